#include "finwake/geometry/surface_data.hpp"
#include "support/checks.hpp"
#include "support/flows.hpp"

namespace test_flow_embedding {

using namespace finwake;
using namespace finwake::test;

/// A host's view of a wing that is towed, and bends as it likes.
struct Host {
    Surface wing = Wing(naca4("2412"), TaperedPlanform{1, 0.5, 1, 0.3}, {6, 3}).surface();
    Settings settings{.time_step = 0.1, .fluid = {1, 1e-5}, .tolerance = 0};
    std::vector<Vec3> positions{};
    std::vector<Vec3> velocities{};

    static Vec3 bent(const Vec3& rest, double t) {
        return rest + Vec3(0, 0, 0.1 * std::sin(t - rest.x()) * (1 + rest.y()));
    }

    std::array<SurfaceMotion, 1> at(double t, double speed = 1) {
        positions.clear();
        velocities.clear();
        for (const Vec3& rest : wing.mesh().nodes) {
            positions.push_back(bent(rest, t));
            velocities.emplace_back(-speed, 0, 0.1 * std::cos(t - rest.x()) * (1 + rest.y()));
        }
        return {SurfaceMotion{positions, velocities, {-speed * t, 0, 0}}};
    }

    FlowSolver<> start() { return {{wing}, settings, at(0)}; }
};

TEST_CASE("a host gets the simulation's loads, whatever it tries and drops on the way") {
    Host host;
    FlowSolver flow = host.start();
    Towed<> sim(host.wing, Host::bent, {.speed = 1}, host.settings);
    for (const double step : {0.1, 0.05, 0.2, 0.1}) {
        const double before = flow.time();
        flow.solve(0.3, host.at(before + 0.3, 1.1));
        flow.drop();
        CHECK(flow.time() == before);
        flow.solve(step, host.at(before + step, 0.9));
        flow.solve(step, host.at(before + step));
        flow.commit();
        CHECK(relative_error(flow.flow().loads.inviscid_force, sim.step(step).inviscid_force) < 1e-5);
    }
    CHECK(flow.wake().rows() == 4);
}

TEST_CASE("nodal loads keep force, moment and power") {
    Host host;
    FlowSolver flow = host.start();
    flow.solve(0.1, host.at(0.1));
    const SurfaceFlow& solved = flow.flow();
    Vec3 force = Vec3::Zero();
    Vec3 moment = Vec3::Zero();
    double power = 0;
    for (std::size_t n = 0; n < host.positions.size(); ++n) {
        force += solved.nodal_forces[n];
        moment += host.positions[n].cross(solved.nodal_forces[n]);
        power += host.velocities[n].dot(solved.nodal_forces[n]);
    }
    double panel_power = 0;
    for (std::size_t p = 0; p < solved.pressure.size(); ++p) {
        panel_power += detail::at_collocation(host.wing.mesh().panels[p], host.velocities)
                           .dot(solved.inviscid_forces[p] + solved.viscous_forces[p]);
    }
    CHECK(relative_error(force, solved.loads.inviscid_force + solved.loads.viscous_force) < 1e-12);
    CHECK(relative_error(moment, solved.loads.inviscid_moment + solved.loads.viscous_moment) < 1e-12);
    CHECK(relative_error(power, panel_power) < 1e-12);
}

TEST_CASE("uneven steps keep the accuracy of even ones") {
    const OscillatingPlate plate{.k = 1, .heave = 0.01};
    const Surface wing = foil(naca4(Naca4{.thickness = 0.002}), 12);
    Towed<> sim(wing, Heave{0.01, 1 / pi}, {.speed = 1}, harmonic(1, 50));
    while (sim.time() < 12) {
        const Step& step = sim.step(pi / 50 * (1 + 0.4 * std::sin(3.3 * sim.time())));
        const double exact = 2 * (plate.lift() * std::exp(plate.rate() * step.time)).imag();
        if (step.time > 9)
            CHECK(std::abs(coefficient(step.inviscid_force.z(), wing) - exact) < 0.04 * std::abs(plate.lift()));
    }
}

TEST_CASE("a host's mistakes are named, and cost no committed step") {
    Host host;
    FlowSolver flow = host.start();
    check_refusal([&] { flow.commit(); }, {"no trial"});
    check_refusal([&] { flow.solve(-1, host.at(1)); }, {"time step", "-1"});
    check_refusal([&] { flow.solve(0.1, {}); }, {"0 motions"});
    check_refusal([&] { flow.solve(0.1, std::array{SurfaceMotion{}}); }, {"0 positions"});
    check_refusal([&] { static_cast<void>(flow.flow(1)); }, {"no surface 1"});
    const auto motions = host.at(0.1);
    host.velocities[3].x() = std::nan("");
    check_refusal([&] { flow.solve(0.1, motions); }, {"t = 0.1", "not finite"});
    CHECK(flow.time() == 0);
}

}  // namespace test_flow_embedding
