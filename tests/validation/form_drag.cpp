#include "support/built_fish.hpp"
#include "support/checks.hpp"

namespace test_form_drag {

using namespace finwake;
using namespace finwake::test;

TEST_CASE("form drag never tilts the force on a plate aft of its normal") {
    const Section thin = naca4("0002");
    for (const Surface& plate : {rectangle(thin, 3, {16, 5, Symmetry::mirror}), Foil(thin).surface(),
                                 Wing(thin, TaperedPlanform{1, 0.3, 1, 0.7}, {16, 5, Symmetry::mirror}).surface()}) {
        for (const double last_angle : {10 * degree, 25 * degree, -45 * degree}) {
            const auto angle = [=](double t) { return last_angle * (1 + std::tanh(2 * t - 3)) / 2; };
            const Motion ramp = [=](const Vec3& rest, double t) { return Pitch{.mean = angle(t)}(rest, t); };
            Towed<> sim(plate, ramp, {.speed = 1}, {.time_step = 0.1, .fluid = {1, 1e-4}});
            while (sim.time() < 3.5) {
                const Step& step = sim.step();
                const Vec3 chord(std::cos(angle(step.time)), 0, -std::sin(angle(step.time)));
                const double aft = (step.inviscid_force + step.viscous_force - step.friction_force).dot(chord);
                // What is left is the form drag of 2% thickness, a tenth of the friction at most.
                CHECK(aft < 0.1 * step.friction_force.norm());
            }
            // A sharp nose does lose its suction.
            CHECK(sim.last().drag > 2 * sim.last().friction_force.x());
        }
    }
}

TEST_CASE("the drag of an undulating fish with a swept tail converges with its mesh") {
    const auto drag = [](std::size_t rings, std::size_t around) {
        Towed<> sim = undulating(forked_fish(rings, around));
        return respond(sim, 2).mean.drag;
    };
    const double fine = drag(80, 40);
    CHECK(relative_error(drag(45, 24), fine) < 0.1);
    CHECK(relative_error(drag(60, 32), fine) < 0.05);
}

TEST_CASE("power and viscous power are all the work of the prescribed motion") {
    const Heave heave{0.3, 0.2};
    Towed<> sim(rectangle(naca4("0012"), 3, {12, 3, Symmetry::mirror}), heave, {.speed = 1},
                {.time_step = 0.25, .period = 5, .fluid = {1, 1e-3}});
    double mean = 0;
    const CycleAverage cycle = sim.run_cycle([&](const Towed<>& now) {
        const double rise = 0.3 * 0.4 * pi * std::cos(0.4 * pi * now.time());
        const Step& step = now.last();
        CHECK(std::abs(step.viscous_power + rise * step.viscous_force.z()) < 1e-7);
        CHECK(std::abs(step.power + rise * step.inviscid_force.z()) < 1e-6);
        mean += step.viscous_power / 20;
    });
    CHECK(mean > 0.01 * cycle.power);
    CHECK(relative_error(cycle.viscous_power, mean) < 1e-12);
}

}  // namespace test_form_drag
