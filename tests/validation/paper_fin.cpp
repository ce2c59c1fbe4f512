#include "support/checks.hpp"
#include "support/validation/fin_cases.hpp"

namespace test_paper_fin {

using namespace finwake;
using namespace finwake::test;

TEST_CASE("the towed fin") { check_all(towed_fin_case<DefaultMethod>()); }
TEST_CASE("a coarse fin cruises as a fine one does") { check_all(coarse_fin_case<DefaultMethod>()); }

TEST_CASE("the two routes to the thrust meet under refinement") {
    const double fine = route_gap(80);
    CHECK(std::abs(fine) < 0.02);
    CHECK(order_of(route_gap(40), fine) > 1);
}

TEST_CASE("the fast path's loads are within 0.1% of the exact path's") {
    Settings exact = paper_settings(40);
    exact.tolerance = 0;
    Towed<> slow(paper_fin(20, 10), paper_wave, {.speed = 0.8}, exact);
    Towed<> fast = towed_fin(20, 10, 40);
    const CycleAverage reference = respond(slow, 3).mean;
    const CycleAverage found = respond(fast, 3).mean;
    CHECK(relative_error(found.thrust, reference.thrust) < 1e-3);
    CHECK(relative_error(found.power, reference.power) < 1e-3);
    CHECK(relative_error(found.drag, reference.drag) < 1e-3);
    CHECK(relative_error(fast.last().inviscid_force, slow.last().inviscid_force) < 1e-3);
}

TEST_CASE("the cruise search agrees with a free swim, in a fifth of its cycles") {
    Towed<> towed = towed_fin(12, 6, 24, 0.5);
    const Cruise found = find_cruise(towed);
    Simulation free(paper_fin(12, 6), paper_wave, SelfPropelled{.mass = 2, .initial_speed = 0.5}, paper_settings(24));
    int cycles = 0;
    const CycleAverage swum = free.run_until_steady({}, [&](const CycleAverage&) { ++cycles; });
    CHECK(relative_error(found.speed, swum.speed) < 0.005);
    CHECK(relative_error(found.efficiency, swum.efficiency) < 0.005);
    CHECK(found.cycles <= cycles / 5.0);
}

TEST_CASE("a cruise whose cycles scatter is found as the mean of several") {
    // A buffet of zero mean, 2% of the thrust, that does not repeat with the cycle.
    const auto buffet = [](const BodyState& state, const Fluid& /*fluid*/) -> Vec3 {
        return {0.007 * std::sin(3.1 * state.time), 0, 0};
    };
    Towed<> buffeted(paper_fin(12, 6), paper_wave, {.speed = 0.8, .extra_forces = {buffet}}, paper_settings(24));
    Towed<> calm = towed_fin(12, 6, 24);
    const Cruise found = find_cruise(buffeted);
    CHECK(found.averaged > 1);
    CHECK(std::abs(found.thrust - found.drag - found.extra_drag) < 1e-3 * found.thrust);
    CHECK(relative_error(found.speed, find_cruise(calm).speed) < 0.01);
}

TEST_CASE("the fin's loads stay sound when its wake lingers round the tip") {
    for (const double speed : {0.04, 0.075}) {
        Towed<> sim = towed_fin(20, 10, 40, speed);
        for (int cycle = 0; cycle < 7; ++cycle) {
            const CycleAverage mean = sim.run_cycle();
            CHECK(relative_error(mean.pressure_thrust, mean.thrust) < 0.1);
        }
    }
}

TEST_CASE("the paper's lump stays behind a slow fin, whose cycles then repeat") {
    Towed<PaperMethod> sim = towed_fin<PaperMethod>(12, 6, 24, 0.2);
    const double earlier = respond(sim, 15).mean.thrust;
    CHECK(relative_error(respond(sim, 5).mean.thrust, earlier) < 1e-3);
}

TEST_CASE("the paper's case 1 swims within 25% of the experiment at 1.2 Hz, with its plate calibrated at 2 Hz") {
    const auto tow = [](double frequency, double speed, double plate_area, int cycles) {
        ChordwiseWave wave = paper_wave;
        wave.frequency = frequency;
        Towed<> sim(paper_fin(12, 6), wave,
                    {.speed = speed, .extra_forces = {CarriageFriction{}, PlateFriction{plate_area, 0.5}}},
                    {.time_step = 1 / frequency / 24, .period = 1 / frequency});
        const CycleAverage mean = respond(sim, cycles).mean;
        return std::pair(mean.net_thrust, mean.extra_drag - CarriageFriction{}(sim.last(), Fluid{}).x());
    };
    // Each tow is of about three chords or more, so that the layer has grown.
    const auto [net_thrust, plate_drag] = tow(2, 0.503, 1, 4);
    const double plate_area = 1 + net_thrust / plate_drag;
    CHECK(tow(1.2, 0.75 * 0.134, plate_area, 8).first > 0);
    CHECK(tow(1.2, 1.25 * 0.134, plate_area, 5).first < 0);
}

TEST_CASE("a body that hardly moves does not cruise on the wake of its faster tows") {
    const Wing wing(naca("2412"), TaperedPlanform{0.1, 0.06, 0.15, 0.2}, {8, 3, Symmetry::mirror});
    for (const double amplitude : {0.0, 1e-6}) {
        Towed<> towed(wing.surface(), Heave{amplitude, 2}, {.speed = 0.5}, {.time_step = 0.025, .period = 0.5});
        CHECK_THROWS_AS(find_cruise(towed), NoCruise);
    }
    const auto propeller = [](const BodyState& /*state*/, const Fluid& /*fluid*/) { return Vec3(-0.05, 0, 0); };
    Towed<> pushed(wing.surface(), Rigid{}, {.speed = 0.3, .extra_forces = {propeller}},
                   {.time_step = 0.025, .period = 0.5});
    const Cruise cruise = find_cruise(pushed);
    CHECK(relative_error(cruise.drag - cruise.thrust, 0.05) < 0.01);
}

TEST_CASE("too much friction leaves no cruise") {
    Towed<> towed(paper_fin(8, 4), paper_wave, {.speed = 0.5, .extra_forces = {CarriageFriction{.weight = 500}}},
                  paper_settings(20));
    CHECK_THROWS_AS(find_cruise(towed), NoCruise);
}

TEST_CASE_TEMPLATE("the fin swims from rest to the cruise that towing finds", M, DefaultMethod, PaperMethod) {
    const std::vector<ExtraForce> rig{CarriageFriction{}, PlateFriction{.wetted_area = 0.5, .length = 0.6}};
    Towed<M> towed(paper_fin(12, 6), paper_wave, {.speed = 0.5, .extra_forces = rig}, paper_settings(24));
    Simulation<Surface, Motion, SelfPropelled, M> free(paper_fin(12, 6), Ramp(paper_wave, 0.5),
                                                       {.mass = 2, .extra_forces = rig}, paper_settings(24));
    CHECK(relative_error(free.run_until_steady().speed, find_cruise(towed).speed) < 0.01);
}

TEST_CASE("a light swimmer is stable by default, and is refused by the lagged update") {
    const SelfPropelled light{.mass = 0.002, .initial_speed = 0.9};
    Simulation<Surface, Motion, SelfPropelled> implicit(paper_fin(12, 6), paper_wave, light, paper_settings(24));
    Towed<> towed = towed_fin(12, 6, 24);
    CHECK(relative_error(implicit.run_until_steady().speed, find_cruise(towed).speed) < 0.05);
    Simulation<Surface, Motion, SelfPropelled, PaperMethod> lagged(paper_fin(12, 6), paper_wave, light,
                                                                   paper_settings(24));
    check_refusal([&] { lagged.run_cycle(); }, {"diverged", "at t = "});
}

}  // namespace test_paper_fin
