#include <map>

#include "finwake/wake/attached_part.hpp"
#include "finwake/wake/elements.hpp"
#include "support/checks.hpp"
#include "support/separated_flows.hpp"

namespace test_particles {

using namespace finwake;
using namespace finwake::test;

TEST_CASE("the loads of a wing that backs into its wake stay bounded as the step shrinks") {
    const Motion to_and_fro = [](const Vec3& rest, double t) -> Vec3 {
        return Pitch{.mean = 12 * degree, .pivot = 0.25}(rest, t) - Vec3(1 - std::cos(t), 0, 0);
    };
    for (const double time_step : {0.08, 0.04, 0.005}) {
        Towed<> sim(rectangle(naca4("0006"), 3, {10, 3, Symmetry::mirror}), to_and_fro, {},
                    {.time_step = time_step, .fluid = ideal_fluid});
        std::array peaks{0.0, 0.0};  // before and after the wing has slowed down to turn back
        while (sim.time() < 6) {
            const double force = sim.step().inviscid_force.norm();
            double& peak = peaks[sim.time() < 2.5 ? 0 : 1];
            if (sim.time() > 0.1) peak = std::max(peak, force);
        }
        CHECK(peaks[1] < 2 * peaks[0]);
        CHECK(!sim.solver().particles().empty());
    }
}

TEST_CASE("close to the ground, the mean lift converges with the step") {
    const auto lift = [](int steps) {
        Towed<> sim(rectangle(naca4("0010"), 3, {16, 4, Symmetry::mirror}), Pitch{8 * degree, 1 / 1.5}, {.speed = 1},
                    {.time_step = 1.5 / steps, .period = 1.5, .fluid = ideal_fluid, .ground = -0.2});
        return respond(sim, 4).mean.inviscid_force.z();
    };
    CHECK(relative_error(lift(48), lift(96)) < 0.05);
}

TEST_CASE("a wake of particles gives the loads of a lattice, and its cores spread with viscosity") {
    DefaultMethod ageing;
    ageing.scheme.ageing = Ageing::always;
    const auto heaving = [](const DefaultMethod& method, double viscosity) {
        return Towed<>(rectangle(naca4("0012"), 3, {10, 4, Symmetry::mirror}),
                       Composed(Pitch{.mean = 0.1}, Heave{0.15, 0.25}), {.speed = 1},
                       {.time_step = 0.1, .period = 4, .fluid = {1, viscosity}}, method);
    };
    auto lattice = heaving({}, 0);
    auto particles = heaving(ageing, 0);
    const Response expected = respond(lattice, 2);
    const Response found = respond(particles, 2);
    CHECK(std::abs(found.lift / expected.lift - 1.0) < 0.02);
    CHECK(relative_error(found.mean.inviscid_force.z(), expected.mean.inviscid_force.z()) < 0.02);
    CHECK(particles.solver().wake().rows() < 8);

    // Lamb and Oseen: the square of the core grows by 4 ν t. Here that is far more than the eddies add.
    auto viscous = heaving(ageing, 0.05);
    while (viscous.time() < 1.99) viscous.step();
    const VortexParticle oldest = std::ranges::min(viscous.solver().particles(), {}, &VortexParticle::release_time);
    CHECK(relative_error(std::pow(oldest.core_radius, 2), 4 * 0.05 * (viscous.time() - oldest.release_time)) < 0.3);
}

TEST_CASE("a hovering wing with two free tips has no spikes in its separated loads") {
    const auto peak = []<class M>(M method) {
        method.scheme.most_particles = 1500;
        Towed<M> sim(insect_wing(12, 5), insect_stroke, {}, insect_settings(80), method);
        double largest = 0;
        sim.run_cycle([&](const Towed<M>& now) { largest = std::max(largest, whole_force(now.last()).norm()); });
        return largest;
    };
    CHECK(peak(RealFlowMethod{}) < 1.5 * peak(DefaultMethod{}));
}

TEST_CASE("a row that slides over its strip along a swept edge comes loose") {
    detail::Shape shape(insect_wing(8, 4));
    shape.nodes = shape.mesh().nodes;
    shape.update_panels(Collocation::mid_angle);
    detail::ShedWake wake = detail::start_wake(shape);
    detail::find_edge_directions(shape, wake.newest);
    detail::append_row(wake.lattice, 1);
    wake.newest.first_row = 1;
    for (std::size_t c = 0; c < wake.lattice.columns; ++c) {
        wake.lattice.node_row(1)[c] = shape.edge_node(c);
        wake.lattice.node_row(0)[c] = shape.edge_node(c) + 0.005 * wake.newest.bisectors[c];
    }
    CHECK(detail::first_attached_row(shape, wake, detail::Astray::ahead) == 0);

    const auto& edges = shape.topology().trailing_edges;
    const auto is_swept = [](const detail::TrailingEdge& edge) { return edge.first + edge.second == 2; };
    const detail::TrailingEdge& edge = *std::ranges::find_if(edges, is_swept);
    const Vec3 inboard = (shape.edge_node(2) - shape.edge_node(0)).normalized();
    const Vec3 way = 0.04 * inboard - 0.03 * wake.newest.outward_normal(shape, edge);
    REQUIRE(way.dot(wake.newest.bisectors[0]) > 0);
    wake.lattice.node_row(0)[0] = shape.edge_node(0) + way;
    CHECK(detail::first_attached_row(shape, wake, detail::Astray::ahead) == 1);
}

TEST_CASE("the separated lift of a hover stays as it is when the step shrinks") {
    RealFlowMethod method;
    method.scheme.most_particles = 1000;
    const auto lift = [&](int steps) {
        Towed<RealFlowMethod> sim(insect_wing(8, 4), insect_stroke, {}, insect_settings(steps), method);
        return whole_force(sim.run_cycle()).z();
    };
    CHECK(relative_error(lift(200), lift(800)) < 0.05);
}

TEST_CASE("as much circulation leaves each knot as enters it, and an insect hovers with a steady count") {
    RealFlowMethod method;
    method.scheme.most_particles = 500;
    Towed<RealFlowMethod> sim(insect_wing(6, 2), insect_stroke, {}, insect_settings(40), method);
    std::vector<double> lifts;
    std::vector<double> counts;
    for (int cycle = 0; cycle < 20; ++cycle) {
        lifts.push_back(whole_force(sim.run_cycle()).z());
        counts.push_back(detail::real(sim.solver().particles().size()));
    }
    for (std::size_t cycle = 4; cycle < 20; ++cycle) {
        CHECK(relative_error(lifts[cycle], lifts[3]) < 0.25);
        CHECK(counts[cycle] < 1.5 * 500);
    }

    std::map<std::array<double, 3>, double> inflow;
    for (const VortexParticle& particle : sim.solver().particles()) {
        inflow[{particle.start.x(), particle.start.y(), particle.start.z()}] -= particle.circulation;
        inflow[{particle.end.x(), particle.end.y(), particle.end.z()}] += particle.circulation;
    }
    // Vortices go on into the body, the lattice and the mirror image.
    for (const std::vector<Vec3>& nodes : {sim.solver().nodes(), sim.solver().wake().nodes}) {
        for (const Vec3& node : nodes) inflow.erase({node.x(), node.y(), node.z()});
    }
    double worst = 0;
    for (const auto& [knot, sum] : inflow) worst = std::max(worst, knot[1] > 0 ? std::abs(sum) : 0);
    CHECK(inflow.size() > 50);
    CHECK(worst < 1e-9);
}

}  // namespace test_particles
