// Simulations and schools with the library's own components, and their use as values.
#include <finwake/dynamics/fixed_speed.hpp>
#include <finwake/dynamics/free_body.hpp>
#include <finwake/dynamics/self_propelled.hpp>
#include <finwake/finwake.hpp>
#include <finwake/simulation/school.hpp>
#include <finwake/simulation/simulation.hpp>

#include <functional>
#include <numbers>
#include <utility>

#include "../support/harness.hpp"

namespace released_1_0_swimming {

namespace fw = finwake;
using namespace released_1_0;
using std::numbers::pi;

using TowedFin = fw::Simulation<fw::Wing, fw::Heave, fw::FixedSpeed>;
static_assert(std::is_same_v<TowedFin, fw::Simulation<fw::Wing, fw::Heave, fw::FixedSpeed, fw::DefaultMethod>>);
static_assert(std::copyable<TowedFin> && std::copyable<fw::School<>> && std::copyable<fw::FlowSolver<>>);
static_assert(std::copyable<fw::Wing> && std::copyable<fw::FreeBody> && std::copyable<fw::FlowField>);
static_assert(std::semiregular<fw::DefaultMethod> && std::semiregular<fw::PaperMethod>);

fw::Wing fin() {
    return {fw::naca4("0012"),
            fw::EllipticalPlanform{.root_chord = 1, .semispan = 3},
            {.chordwise = 8, .spanwise = 3, .symmetry = fw::Symmetry::mirror}};
}

const fw::Heave heave{.amplitude = 0.1, .frequency = 0.25};
const fw::Settings settings{.time_step = 0.25, .period = 4};

template <class Method>
void lift_follows_helmbold() {
    fw::Simulation sim(fin(), fw::Pitch{.mean = 0.05}, fw::FixedSpeed{.speed = 1},
                       {.time_step = 10, .wake = fw::WakeMotion::frozen}, Method{});
    for (int n = 0; n < 5; ++n) sim.step();
    const double area = sim.solver().surface().mesh().reference_area;
    const double aspect_ratio = 36 / area;
    const double slope = 2 * pi * aspect_ratio / (2 + std::hypot(aspect_ratio, 2));
    expect_close(sim.last().inviscid_force.z(), 500 * area * slope * 0.05, 0.2);
}

void heaving_gives_thrust() {
    TowedFin sim(fin(), heave, {.speed = 1}, settings);
    int cycles = 0;
    std::size_t steps = 0;
    const fw::CycleAverage mean = sim.run_until_steady(
        {.tolerance = 0.01}, [&](const fw::CycleAverage& /*mean*/) { ++cycles; },
        [&](const TowedFin& run) { steps = run.last().number; });
    expect(cycles >= 2 && steps == 16 * static_cast<std::size_t>(cycles) && mean.time == sim.time());
    expect(mean.has_power && mean.efficiency > 0.3 && mean.efficiency < 1 && mean.drag > 0);
    expect_close(mean.efficiency, mean.thrust * mean.speed / mean.power);
    expect_close(mean.net_thrust, mean.thrust - mean.drag);
    expect_close(mean.strouhal, 0.025, 0.02);
    expect_close(mean.reduced_frequency, pi / 2);
    expect_close(mean.stride, 4);
    expect_throw<fw::Error>([&] { sim.run_until_steady({.tolerance = 1e-12, .most_cycles = 2}, fw::Unobserved{}); });
}

void simulations_are_values() {
    fw::Simulation sim(fin(), heave, fw::FixedSpeed{1}, settings);
    static_assert(std::is_same_v<decltype(sim), TowedFin>);
    sim.step();
    TowedFin copy = sim;
    TowedFin assigned(fin(), {}, {2}, {1});
    assigned = sim;
    std::vector<TowedFin> moved;
    moved.push_back(TowedFin(sim));
    moved.push_back(std::move(assigned));
    assigned = std::move(moved.front());
    const fw::Step& next = sim.step();
    expect(copy.time() == 0.25 && &next == &sim.last());
    for (TowedFin* other : {&copy, &assigned, &moved.back()}) expect_close(other->step().power, next.power);

    copy.coupling().speed = 2;
    copy.kinematics().amplitude = 0;
    expect_close(copy.step(0.125).speed, 2);
    expect(sim.coupling().speed == 1 && sim.kinematics().amplitude == 0.1);
    expect_throw<fw::Error>([&] { sim.step(-1); });
    expect(sim.time() == 0.5 && sim.school().size() == 1);

    const fw::Step& (TowedFin::*step_by)(double) = &TowedFin::step;
    const auto time = &TowedFin::time;
    (sim.*step_by)(0.5);
    expect((sim.*time)() == 1 && std::mem_fn(&TowedFin::settings)(sim).period == 4);
    expect(std::invoke(&fw::Step::speed, std::invoke(&TowedFin::last, sim)) == 1);
}

void free_bodies() {
    const fw::Settings inviscid{.time_step = 0.01, .fluid = {.kinematic_viscosity = 0}};
    const fw::Ellipsoid ball(fw::Vec3::Ones(), {6, 2});
    const double displaced = 1000 * ball.surface().volume();
    // Twice as dense as the fluid, and with half of the displaced mass added, a sphere sinks at 0.4 g.
    fw::Simulation sinking(ball, fw::Rigid{}, fw::FreeBody{.mass = 2 * displaced, .gravity = {0, 0, -10}}, inviscid);
    for (int n = 0; n < 10; ++n) sinking.step();
    expect_close(sinking.last().velocity.z(), -0.4, 0.1);
    expect(sinking.last().rotation().norm() < 1e-3);

    const fw::SelfPropelled coasting{.mass = 1e4, .initial_speed = 1, .extra_forces = {fw::DragLaw{1, 2}}};
    const auto still = [](const fw::Vec3& rest, double /*t*/) { return rest; };
    fw::Simulation slowing(fin(), still, coasting, {.time_step = 0.25, .period = 2, .fluid = {1000, 0}});
    expect(slowing.run_cycle().extra_drag > 0);
    expect_close(slowing.last().speed, 1 / 1.2, 0.02);
}

void schools() {
    fw::School school(settings);
    static_assert(std::is_same_v<decltype(school), fw::School<>>);
    expect(school.add(fin(), heave, fw::FixedSpeed{.speed = 1}) == 0);
    expect(school.add(fin().surface(), fw::Ramp(heave, 0.1), fw::FixedSpeed{.speed = 1, .position = {0, 0, 50}}) == 1);
    school.start();
    expect(school.size() == 2 && school.first_surface(1) == 1 && school.solver().surface_count() == 2);
    const fw::School<> at_start = school;
    school.step();
    school.step(school.settings().time_step);
    int steps = 0;
    const std::vector<fw::CycleAverage> means = school.run_cycle([&](const fw::School<>& /*run*/) { ++steps; });
    expect(steps == 16 && school.last(1).number == 18 && at_start.time() == 0);
    expect_close(means[1].power, means[0].power, 0.05);
    expect(school.run_until_steady({.tolerance = 0.01}).size() == 2);

    fw::School paper(settings, fw::PaperMethod{});
    paper.add(fin(), heave, fw::FixedSpeed{.speed = 1});
    expect(paper.run_cycle().front().power > 0);
}

const Registered registered("swimming", [](const Arguments& /*arguments*/) {
    lift_follows_helmbold<fw::DefaultMethod>();
    lift_follows_helmbold<fw::PaperMethod>();
    heaving_gives_thrust();
    simulations_are_values();
    free_bodies();
    schools();
});

}  // namespace released_1_0_swimming
