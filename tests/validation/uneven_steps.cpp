#include "support/checks.hpp"
#include "support/random_cases.hpp"
#include "support/validation/fin_cases.hpp"

namespace test_uneven_steps {

using namespace finwake;
using namespace finwake::test;

/// The length of step n, as a share of an even one.
using Sequence = std::function<double(int)>;

std::vector<Sequence> sequences() {
    std::vector<Sequence> all;
    for (const double ratio : {1.2, 2.0, 10.0, 40.0, 1e3, 1e15})
        all.emplace_back([ratio](int n) { return n % 2 == 0 ? 1 : 1 / ratio; });
    all.emplace_back([](int n) { return n % 30 > 10 ? 0.05 : 1; });
    all.emplace_back(
        [dice = Dice(1)](int) mutable { return std::pow(10, -4 * dice.between(0, 1) * dice.between(0, 1)); });
    return all;
}

/// The largest distance of the force from that of even steps, over the largest force, after a third of the run.
template <class Sim>
double worst_departure(const Sim& start, int steps, const Sequence& sequence) {
    const double step = start.settings().time_step;
    std::vector<Vec3> even{Vec3::Zero()};
    double largest = 0;
    Sim sim = start;
    for (int n = 0; n < steps + 3; ++n) {
        even.push_back(sim.step().inviscid_force);
        if (3 * n > steps) largest = std::max(largest, even.back().norm());
    }
    double worst = 0;
    Sim uneven = start;
    for (int n = 0; uneven.time() < steps * step; ++n) {
        const Vec3 force = uneven.step(sequence(n) * step).inviscid_force;
        const double place = uneven.time() / step;
        if (3 * place < steps) continue;
        const auto k = static_cast<std::size_t>(std::lround(place));
        const double x = place - detail::real(k);
        const Vec3 between = x * (x - 1) / 2 * even[k - 1] + (1 - x * x) * even[k] + x * (x + 1) / 2 * even[k + 1];
        worst = std::max(worst, (force - between).norm() / largest);
    }
    return worst;
}

TEST_CASE_TEMPLATE("any sequence of steps gives a foil the loads of even ones", M, DefaultMethod, PaperMethod) {
    const Towed<M> start(foil(naca4("0006"), 16), Heave{0.05, 1 / pi}, {.speed = 1},
                         {.time_step = pi / 40, .period = pi, .fluid = ideal_fluid});
    for (const Sequence& sequence : sequences()) CHECK(worst_departure(start, 80, sequence) < 0.05);
}

TEST_CASE("the same holds for a bending fin, above the ground, and for a free fish") {
    const Towed<> fin(paper_fin(10, 4), paper_wave, {.speed = 0.8}, paper_settings(32));
    const Towed<> low(rectangle(naca4("0010"), 3, {10, 3, Symmetry::mirror}), Pitch{0.14, 1 / pi}, {.speed = 1},
                      {.time_step = pi / 32, .period = pi, .fluid = ideal_fluid, .ground = -0.5});
    for (const std::size_t k : {1U, 3U, 5U, 7U}) {
        CAPTURE(k);
        CHECK(worst_departure(fin, 48, sequences()[k]) < 0.05);
        CHECK(worst_departure(low, 48, sequences()[k]) < 0.05);
        CHECK(worst_departure(swimming_fish(48), 72, sequences()[k]) < 0.05);
    }
}

TEST_CASE("it holds for the pressure Kutta condition, on panels so few that it is far from the explicit one") {
    const Towed<PressureKuttaMethod> fin(paper_fin(10, 4), paper_wave, {.speed = 0.8}, paper_settings(32));
    for (const std::size_t k : {2U, 3U, 7U}) {
        CAPTURE(k);
        CHECK(worst_departure(fin, 48, sequences()[k]) < 0.05);
    }
}

TEST_CASE("the pressure Kutta condition stays stable in very short steps") {
    const auto lift = [](int steps) {
        Towed<PressureKuttaMethod> sim(foil(naca4("0012"), 12), Heave{0.02, 1 / pi}, {.speed = 1},
                                       {.time_step = 1.0 / steps, .fluid = ideal_fluid, .wake = WakeMotion::frozen});
        for (int n = 0; n < steps; ++n) sim.step();
        return sim.last().inviscid_force.z();
    };
    CHECK(relative_error(lift(1000), lift(200)) < 0.05);
}

TEST_CASE("uneven steps do not bias the power") {
    const OscillatingPlate plate{.k = 1, .heave = 0.02};
    const Surface wing = foil(naca4("0002"), 25);
    for (const double ratio : {2.0, 10.0}) {
        Towed<> sim(wing, Heave{0.02, 1 / pi}, {.speed = 1}, harmonic(1, 50));
        double work = 0;
        for (int n = 0; n < 200; ++n) {
            const double step = 2 * pi / 50 / (1 + ratio) * (n % 2 == 0 ? 1 : ratio);
            const double before = sim.last().power;
            if (const double power = sim.step(step).power; n >= 150) work += (before + power) / 2 * step;
        }
        CHECK(relative_error(coefficient(work / pi, wing), 2 * plate.mean_power()) < 0.02);
    }
}

TEST_CASE("a step of rounding size moves the clock, and keeps the loads") {
    Towed<> sim(foil(naca4("0012"), 12), Heave{0.05, 0.3}, {.speed = 1}, {.time_step = 0.1, .fluid = ideal_fluid});
    Towed<> even = sim;
    sim.step(1e-18);
    while (sim.time() < 1) sim.step(std::min(0.1, 1 - sim.time()));
    for (int n = 0; n < 10; ++n) even.step();
    CHECK(sim.time() == 1);
    CHECK(sim.last().time == 1);
    CHECK(sim.last().number == 12);
    CHECK(relative_error(sim.last().inviscid_force, even.last().inviscid_force) < 1e-4);
    CHECK(relative_error(sim.step().inviscid_force, even.step().inviscid_force) < 1e-4);
}

TEST_CASE("short steps after the long ones of a steady flow follow Wagner's function") {
    const Surface wing = foil(naca4(Naca4{.thickness = 0.002}), 30);
    Towed<> sim = steady(wing, 2 * degree);
    const double start = sim.time();
    const double steady_lift = sim.last().inviscid_force.z();
    // To sink at a steady rate is to gain a degree of incidence.
    sim.kinematics() = [start](const Vec3& rest, double t) -> Vec3 {
        return Pitch{.mean = 2 * degree}(rest, t) - Vec3(0, 0, degree * (t - start));
    };
    for (int n = 1; n <= 80; ++n) {
        const double gain = coefficient(sim.step(0.025).inviscid_force.z() - steady_lift, wing) / (2 * pi * degree);
        if (n >= 20) CHECK(relative_error(gain, wagner(0.025 * n)) < 0.02);
    }
}

TEST_CASE("a host's very short trial that changes the velocity meets the added mass") {
    const Surface ball = Ellipsoid({1, 1, 1}, {8, 4}).surface();
    const std::vector<Vec3>& nodes = ball.mesh().nodes;
    const std::vector<Vec3> steady_way(nodes.size(), Vec3(-1, 0, 0));
    const std::vector<Vec3> faster(nodes.size(), Vec3(-1.1, 0, 0));
    FlowSolver flow({ball}, {.fluid = ideal_fluid}, std::array{SurfaceMotion{nodes, steady_way}});
    for (const double t : {1.0, 2.0}) {
        flow.solve(1, std::array{SurfaceMotion{nodes, steady_way, {-t, 0, 0}}});
        flow.commit();
    }
    const Vec3 origin(-2.0001, 0, 0);
    flow.solve(1e-4, std::array{SurfaceMotion{nodes, steady_way, origin}});
    CHECK((flow.nodes()[0] - nodes[0] - origin).norm() < 1e-12);
    CHECK(flow.flow().loads.inviscid_force.norm() < 1e-3);
    flow.solve(1e-4, std::array{SurfaceMotion{nodes, faster, origin}});
    const double force = flow.flow().loads.inviscid_force.x();
    CHECK(relative_error(force, flow.added_mass()(0, 0) * 0.1 / 1e-4) < 0.01);
}

}  // namespace test_uneven_steps
