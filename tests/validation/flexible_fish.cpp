#include "finwake/geometry/panel_frame.hpp"
#include "support/checks.hpp"
#include "support/flexible_fins.hpp"

namespace test_flexible_fish {

using namespace finwake;
using namespace finwake::test;
using enum Freedom;

Bent<Beam, FreeBody, CountingMethod> eel(double density, int& solves, int steps = 32) {
    const Surface fish = Fish(eel_shape(0.15), {24, 3}).surface();
    return {{fish, eel_backbone()},
            Rigid{},
            {.mass = 1000 * fish.volume(), .free = {surge, sway, yaw}},
            {.time_step = 0.25 / steps, .period = 0.25, .fluid = {density, 1e-6}},
            CountingMethod(solves)};
}

/// Of a surface's volume, in columns along z.
Vec3 centre_of(const Surface& surface, const std::vector<Vec3>& nodes) {
    Vec3 moment = Vec3::Zero();
    double volume = 0;
    for (const Panel& each : surface.mesh().panels) {
        const detail::PanelFrame frame = detail::panel_frame(each, nodes);
        const double column = frame.area * frame.normal.z() * frame.centroid.z();
        moment += column * frame.centroid;
        volume += column;
    }
    return {moment.x() / volume, moment.y() / volume, 0};
}

TEST_CASE("in a vacuum, a fish's muscles do not move its centre of mass") {
    int solves = 0;
    auto sim = eel(1e-9, solves);
    const Surface& fish = sim.solver().surface();
    const Vec3 start = centre_of(fish, sim.solver().nodes());
    double drift = 0;
    double recoil = 0;
    for (int n = 0; n < 40; ++n) {
        recoil = std::max(recoil, sim.step().position.norm());
        drift = std::max(drift, (centre_of(fish, sim.solver().nodes()) - start).norm());
        CHECK(sim.last().momentum.head<3>().norm() < 1e-12);
    }
    CHECK(recoil > 5e-3);
    CHECK(drift < 0.02 * recoil);
}

TEST_CASE("a wave of muscle swims a fish forwards, with the momentum that the water gave") {
    int solves = 0;
    auto sim = eel(1000, solves);
    std::array<Vec3, 2> earlier{Vec3::Zero(), Vec3::Zero()};
    CycleAverage mean;
    for (int cycle = 0; cycle < 3; ++cycle) {
        mean = sim.run_cycle([&](const auto& now) {
            const Step& step = now.last();
            const Vec3 momentum = step.momentum.head<3>();
            const Vec3 rate = (1.5 * momentum - 2 * earlier[0] + 0.5 * earlier[1]) / now.settings().time_step;
            if (step.number > 1) CHECK((rate - step.inviscid_force - step.viscous_force).head<2>().norm() < 1e-10);
            earlier = {momentum, earlier[0]};
        });
    }
    CHECK(mean.speed > 0.05);
    CHECK(relative_error(mean.power + mean.viscous_power + mean.damping_power, mean.actuator_power) < 0.1);
}

TEST_CASE("a free fish with a light head takes three solves a step") {
    int solves = 0;
    auto sim = eel(1000, solves, 64);
    for (int n = 0; n < 96; ++n) sim.step();
    CHECK(solves <= 3 * 96);
}

TEST_CASE("a fish's tail and fins bend as plates, and a stiff tail is a rigid one") {
    const FishShape shape = tuna_shape(0.15);
    const Surface fish = Fish(shape, {24, 3}).surface();
    const Motion gait =
        Ramp(BodyCurve{0.15,
                       [](double x, double t) {
                           return x < 0.125 ? 5 * std::sin(8 * pi * t - 20 * x) * std::sin(pi * x / 0.125) : 0;
                       }},
             0.125);
    const FreeBody body{.mass = 1000 * fish.volume(), .free = {surge, sway, yaw}, .velocity = {-0.3, 0, 0}};
    const Settings settings{.time_step = 0.25 / 20, .period = 0.25};
    const auto fins = [&](double modulus, const FlexibleParts& free) {
        return Flexible{fish, Plate{.youngs_modulus = modulus, .density = 1000, .clamped = clamp_all_but(shape, free)}};
    };
    const CycleAverage rigid = Simulation<Surface, Motion, FreeBody>(fish, gait, body, settings).run_cycle();
    CHECK(relative_error(Bent<Plate, FreeBody>(fins(1e13, {.tail = true}), gait, body, settings).run_cycle().power,
                         rigid.power) < 0.005);

    Bent<Plate, FreeBody> sim(fins(1e8, {true, {0, 2}}), gait, body, settings);
    sim.run_cycle();
    const SurfaceBending bent = sim.bending();
    const auto largest = [&](const FlexibleParts& part) {
        const Clamped others = clamp_all_but(shape, part);
        double found = 0;
        for (std::size_t n = 0; n < bent.deflection.size(); ++n)
            found = std::max(found, others(fish.mesh().nodes[n]) ? 0 : bent.deflection[n].norm());
        return found;
    };
    CHECK(largest({.tail = true}) > 2e-4);
    CHECK(largest({.fins = {2}}) > 1e-5);
    CHECK(largest({.fins = {1}}) == 0);
    check_refusal([&] { clamp_all_but(shape, {.fins = {3}}); }, {"fin 3", "3 fins"});
}

TEST_CASE("a beaten fin is clamped as far as its hinge, and a run says so if it is not") {
    const FishShape shape = ray_shape(1);
    const Surface ray = Fish(shape, {16, 3, Symmetry::mirror}).surface();
    const Motion beat = Ramp(FinBeat(shape, {{.fin = 0, .frequency = 1, .flap = 0.3, .hinge = 0.3}}), 0.5);
    const auto mean = [&](double hinge) {
        const Plate stiff{
            .youngs_modulus = 1e12, .density = 1000, .clamped = clamp_all_but(shape, {.fins = {0}, .hinge = hinge})};
        return Bent<>({ray, stiff}, beat, {.speed = 1}, panel_settings(20)).run_cycle();
    };
    const CycleAverage beaten = mean(0.3);
    // The stroke turns each section about its own root, which no stiff sheet can quite follow.
    CHECK(relative_error(beaten.power, Towed<>(ray, beat, {.speed = 1}, panel_settings(20)).run_cycle().power) < 0.1);
    CHECK(!beaten.diagnostics.idle_clamp());
    CHECK(mean(0).diagnostics.idle_clamp());
}

}  // namespace test_flexible_fish
