#include "support/checks.hpp"
#include "support/flows.hpp"
#include "support/lumped_vortices.hpp"

namespace test_plane_flow {

using namespace finwake;
using namespace finwake::test;

/// The foil, and the long wings that stand for one.
std::vector<Surface> ways_to_plane_flow(const Section& section, int chordwise) {
    return {Foil(section, {.chordwise = chordwise}).surface(), foil(section, chordwise),
            rectangle(section, 2e4, {chordwise, 1, Symmetry::none}),
            rectangle(section, 2e4, {chordwise, 3, Symmetry::mirror})};
}

TEST_CASE("a foil has the loads, the mass and the flow of a unit span") {
    const double chord = 0.2;
    const Surface plate = Foil(naca4(Naca4{.thickness = 0.002}), {chord, 30}).surface();
    CHECK(plate.mesh().panels.size() == 60);
    Towed<> sim = steady(plate, 0.05);
    const double lift = pi * chord * std::sin(0.05);
    CHECK(relative_error(sim.last().inviscid_force.z(), lift) < 0.01);
    CHECK(relative_error(sim.last().inviscid_moment.y(), -lift * chord / 4) < 0.01);
    Vec3 nodal = Vec3::Zero();
    for (const Vec3& force : sim.solver().flow().nodal_forces) nodal += 2 * force;
    CHECK(relative_error(nodal.z(), sim.last().inviscid_force.z()) < 1e-12);
    for (const Vec3& node : sim.solver().wake().nodes) CHECK(node.y() <= 0.5 + 1e-12);

    // From afar it is a vortex at the quarter chord, at any y.
    const Vec3 above = sim.last().position + Vec3(chord / 4, 3e4, 20 * chord);
    CHECK(relative_error(sim.solver().field().velocity(std::array{above})[0].x(), lift / (2 * pi * 20 * chord)) < 0.01);

    FlowSolver flow = Towed<>(plate, Rigid{}, {}, {.time_step = 1, .fluid = ideal_fluid}).solver();
    CHECK(relative_error(flow.added_mass()(2, 2), pi * chord * chord / 4) < 0.01);
    // The thickness of a closed NACA section, integrated along its chord.
    const double area = 10 * 0.12 * (0.2969 * 2 / 3 - 0.126 / 2 - 0.3516 / 3 + 0.2843 / 4 - 0.1036 / 5);
    CHECK(relative_error(Foil(naca4("0012")).surface().volume(), area) < 0.002);
}

TEST_CASE("a free foil moves as a long wing of the same mass per span") {
    const auto swim = [](const Surface& body, double span) {
        const FreeBody mount{.mass = 0.5 * span, .free = {Freedom::surge, Freedom::heave}, .velocity = {-1, 0, 0}};
        Simulation sim(body, Motion(Pitch{0.1, 0.5}), mount, {.time_step = 0.0625, .period = 2, .fluid = {1, 1e-5}});
        sim.run_cycle();
        return sim.last().position;
    };
    CHECK(relative_error(swim(Foil(naca4("0012"), {1, 12}).surface(), 1), swim(foil(naca4("0012"), 12), 2e4)) < 1e-3);
}

TEST_CASE("near the ground, a free wake gives the mean lift of a lumped-vortex model") {
    const Pitch pitch{.amplitude = 8 * degree, .frequency = 1 / 1.5};
    const auto model = [&](int steps) {
        LumpedVortexPlate plate([&](double t) { return pitch.amplitude * std::sin(2 * pi * t / 1.5); }, 0.3, 0.05,
                                2 * steps / 3);
        double mean = 0;
        for (int n = 0; n < 4 * steps; ++n) mean += plate.step(1.5 / steps) * (n >= 3 * steps ? 1.0 / steps : 0);
        return mean;
    };
    // The model converges slowly, so it is taken to its limit by Aitken's rule.
    const std::array lifts{model(30), model(60), model(120)};
    const double reference = lifts[2] + detail::square(lifts[2] - lifts[1]) / (2 * lifts[1] - lifts[0] - lifts[2]);
    for (const Surface& body : ways_to_plane_flow(naca4("0002"), 20)) {
        Towed<> sim(
            body, pitch, {.speed = 1},
            {.time_step = 1.5 / 120, .period = 1.5, .fluid = ideal_fluid, .resolved_cycles = 4, .ground = -0.3});
        CHECK(relative_error(coefficient(respond(sim, 4).mean.inviscid_force.z(), body), reference) < 0.05);
    }
}

TEST_CASE("in tandem and in a turbine, the span's panels make no difference") {
    const auto tandem = [](const Surface& body) {
        School school({.time_step = 1.5 / 30, .period = 1.5, .fluid = ideal_fluid});
        school.add(body, Motion(Pitch{0.14, 1 / 1.5}), FixedSpeed{1});
        school.add(body, Motion(Pitch{0.14, 1 / 1.5, 1}), FixedSpeed{1, {2, 0, 0}});
        school.run_cycle();
        return school.run_cycle()[1].thrust_coefficient;
    };
    const auto turbine = [](const Surface& body) {
        School school(
            {.time_step = 12 * pi / 48, .period = 12 * pi, .fluid = ideal_fluid, .onset = [](const Vec3&, double) {
                 return Vec3(0.3, 0, 0);
             }});
        for (const double phase : {0.0, pi}) {
            const Motion spin = [phase](const Vec3& rest, double t) -> Vec3 {
                return detail::rotation_by({0, phase - t / 6, 0}) * (rest + Vec3(-0.5, 0, 6));
            };
            school.add(body, spin, FixedSpeed{});
        }
        school.run_cycle();
        return school.run_cycle()[0].power_coefficient;
    };
    const std::vector<Surface> bodies = ways_to_plane_flow(naca4("0012"), 10);
    const double thrust = tandem(bodies.back());
    const double power = turbine(bodies.back());
    for (std::size_t k = 0; k + 1 < bodies.size(); ++k) {
        CHECK(relative_error(tandem(bodies[k]), thrust) < 0.005);
        CHECK(relative_error(turbine(bodies[k]), power) < 0.005);
    }
}

TEST_CASE("what is not two-dimensional is refused") {
    const Surface plate = Foil(naca4("0012"), {1, 6}).surface();
    const Settings settings{.time_step = 0.1};
    const Motion twist = [](const Vec3& rest, double t) -> Vec3 { return rest + Vec3(0, 0, t * std::abs(rest.y())); };
    check_refusal([&] { Towed<>(plate, twist, {1}, settings).step(); }, {"two-dimensional", "same at every y"});
    check_refusal([&] { static_cast<void>(plate.placed(Vec3::Zero(), detail::rotation_by({0, 0, -0.1}))); }, {"y"});
    check_refusal([] { Foil(naca4("0012"), {.chord = 0}); }, {"chord"});
    School school(settings);
    school.add(plate, Motion(Rigid{}), FixedSpeed{1});
    school.add(foil(naca4("0012"), 6), Motion(Rigid{}), FixedSpeed{1, {3, 0, 0}});
    check_refusal([&] { school.start(); }, {"only with foils"});
}

}  // namespace test_plane_flow
