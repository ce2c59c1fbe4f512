#include "support/checks.hpp"
#include "support/flows.hpp"

namespace test_several_bodies {

using namespace finwake;
using namespace finwake::test;

const Settings settings{.time_step = 0.1, .period = 2, .fluid = {1, 1e-5}};
const Motion stroke = Composed(Pitch{0.15, 0.5, pi / 2}, Heave{0.15, 0.5});

Surface small_wing(Symmetry symmetry = Symmetry::mirror) { return rectangle(naca4("0012"), 2, {10, 4, symmetry}); }

TEST_CASE("bodies far apart give their lone results, each with its own types") {
    const Ellipsoid ball(Vec3::Constant(0.3), {8, 4, Symmetry::mirror});
    const SelfPropelled swimmer{.mass = 0.5, .initial_speed = 1, .position = {0, 0, 300}};
    School school(settings);
    school.add(small_wing(), stroke, FixedSpeed{.speed = 1});
    school.add(small_wing(), stroke, swimmer);
    school.add(ball, Rigid{}, FixedSpeed{.speed = 2, .position = {0, 0, -300}});
    const std::vector<CycleAverage> means = school.run_cycle();
    const CycleAverage towed = Towed<>(small_wing(), stroke, {.speed = 1}, settings).run_cycle();
    const CycleAverage swum = Simulation(small_wing(), stroke, swimmer, settings).run_cycle();
    CHECK(relative_error(means[0].thrust, towed.thrust) < 1e-3);
    CHECK(relative_error(means[0].power, towed.power) < 1e-3);
    CHECK(relative_error(means[1].speed, swum.speed) < 1e-4);
    CHECK(relative_error(means[2].drag, Towed<>(ball.surface(), Rigid{}, {.speed = 2}, settings).run_cycle().drag) <
          1e-3);
}

TEST_CASE("two spheres abreast attract as potential theory says") {
    School school({.time_step = 0.1, .fluid = ideal_fluid});
    const Ellipsoid sphere(Vec3::Ones(), {24, 12, Symmetry::mirror});
    const double distance = 8;
    school.add(sphere, Rigid{}, FixedSpeed{.speed = 1});
    school.add(sphere, Rigid{}, FixedSpeed{.speed = 1, .position = {0, 0, distance}});
    for (int n = 0; n < 3; ++n) school.step();
    // Lamb, Hydrodynamics, article 138.
    const Vec3 force(0, 0, 3 * pi / std::pow(distance, 4));
    CHECK(relative_error(school.last(0).inviscid_force, force) < 0.03);
    CHECK(relative_error(school.last(1).inviscid_force, -force) < 0.03);
}

TEST_CASE("a follower in the leader's wake has bounded loads that converge in the time step") {
    const auto follow = [](int steps) {
        Settings fine = settings;
        fine.time_step = 2.0 / steps;
        School school(fine);
        school.add(small_wing(), stroke, FixedSpeed{.speed = 1});
        school.add(small_wing(), stroke, FixedSpeed{.speed = 1, .position = {2, 0, 0}});
        school.run_cycle();
        school.run_cycle();
        Vec2 peaks = Vec2::Zero();
        const std::vector<CycleAverage> means = school.run_cycle([&](const School<>& now) {
            peaks = peaks.cwiseMax(Vec2(now.last(0).inviscid_force.norm(), now.last(1).inviscid_force.norm()));
        });
        CHECK(peaks[1] < 2 * peaks[0]);
        CHECK(relative_error(means[1].thrust, means[0].thrust) > 0.1);
        return means[1];
    };
    const CycleAverage coarse = follow(40);
    const CycleAverage medium = follow(80);
    const CycleAverage fine = follow(160);
    CHECK(relative_error(medium.thrust, fine.thrust) < 0.03);
    CHECK(relative_error(medium.power, fine.power) < 0.03);
    CHECK(std::abs(medium.power - fine.power) < std::abs(coarse.power - medium.power));
}

TEST_CASE("a tail in a wing's wake feels Prandtl's downwash") {
    const Wing wing(teardrop(0.02), EllipticalPlanform{1, pi}, {10, 12, Symmetry::mirror});
    const Surface tail = Wing(teardrop(0.02), EllipticalPlanform{0.3, 0.6}, {10, 6, Symmetry::mirror}).surface();
    School school({.time_step = 1e4, .fluid = ideal_fluid, .wake = WakeMotion::frozen});
    school.add(wing, Pitch{.mean = 0.05, .pivot = 1}, FixedSpeed{.speed = 1});
    school.add(tail, Rigid{}, FixedSpeed{.speed = 1, .position = {60, 0, 0.5}});
    for (int n = 0; n < 5; ++n) school.step();
    // Far behind, the wake moves as a flat plate of the wing's span does.
    const double wash =
        2 * coefficient(school.last(0).inviscid_force.z(), wing.surface()) / (8 * pi) * (1 - 0.5 / std::hypot(0.5, pi));
    CHECK(relative_error(school.last(1).inviscid_force.z(), steady(tail, -wash).last().inviscid_force.z()) < 0.02);
}

TEST_CASE("the ground equals the explicit mirrored pair") {
    const Motion mirrored = [](const Vec3& rest, double t) -> Vec3 {
        const Vec3 flip(1, 1, -1);
        return flip.cwiseProduct(stroke(flip.cwiseProduct(rest), t));
    };
    for (const Symmetry symmetry : {Symmetry::none, Symmetry::mirror}) {
        Settings exact = settings;
        exact.tolerance = 0;
        School pair(exact);
        pair.add(small_wing(symmetry), stroke, FixedSpeed{.speed = 1});
        pair.add(small_wing(symmetry), mirrored, FixedSpeed{.speed = 1, .position = {0, 0, -0.9}});
        Towed<> open(small_wing(symmetry), stroke, {.speed = 1}, exact);
        exact.ground = -0.45;
        Towed<> low(small_wing(symmetry), stroke, {.speed = 1}, exact);
        for (int n = 0; n < 30; ++n) {
            pair.step();
            CHECK(relative_error(low.step().inviscid_force, pair.last(0).inviscid_force) < 1e-6);
            open.step();
        }
        CHECK(relative_error(low.last().inviscid_force, open.last().inviscid_force) > 0.01);
    }
}

TEST_CASE("the parts of one swimmer add up to the same parts as a school") {
    const Surface rear = small_wing().placed({1.5, 0, 0.5});
    const auto by_part = [](const Vec3& rest, double t, std::size_t part) {
        return part == 0 ? rest : stroke(rest, t);
    };
    Simulation whole(Composite{{small_wing(), rear}}, by_part, FixedSpeed{.speed = 1}, settings);
    School school(settings);
    school.add(small_wing(), Rigid{}, FixedSpeed{.speed = 1});
    school.add(rear, stroke, FixedSpeed{.speed = 1});
    const CycleAverage sum = whole.run_cycle();
    const std::vector<CycleAverage> parts = school.run_cycle();
    CHECK(relative_error(sum.inviscid_force, parts[0].inviscid_force + parts[1].inviscid_force) < 1e-9);
    CHECK(relative_error(sum.inviscid_moment, parts[0].inviscid_moment + parts[1].inviscid_moment) < 1e-9);
    CHECK(relative_error(sum.power, parts[1].power) < 1e-9);
}

TEST_CASE("a current past a standing body equals towing it") {
    Settings current = settings;
    current.onset = [](const Vec3&, double) { return Vec3(1, 0, 0); };
    const CycleAverage standing = Towed<>(small_wing(), stroke, {}, current).run_cycle();
    const CycleAverage towed = Towed<>(small_wing(), stroke, {.speed = 1}, settings).run_cycle();
    CHECK(relative_error(standing.thrust, towed.thrust) < 2e-3);
    CHECK(relative_error(standing.drag, towed.drag) < 1e-3);
    CHECK(relative_error(standing.efficiency, towed.efficiency) < 2e-3);
}

TEST_CASE("a sphere in an accelerating stream feels its displaced and its added mass") {
    const Surface sphere = Ellipsoid(Vec3::Ones(), {20, 10}).surface();
    Towed<> sim(sphere, Rigid{}, {},
                {.time_step = 0.1, .fluid = ideal_fluid, .onset = [](const Vec3&, double t) { return Vec3(0, t, 0); }});
    sim.step();
    CHECK(relative_error(sim.step().inviscid_force, Vec3(0, 1.5 * sphere.volume(), 0)) < 0.01);
}

TEST_CASE("a surface too large for one dense block gives the lift of a smaller one") {
    const auto lift = [](int spanwise) {
        return steady(rectangle(naca4("0012"), 8, {20, spanwise, Symmetry::none}), 0.05).last().inviscid_force;
    };
    CHECK(relative_error(lift(56), lift(48)) < 1e-3);
}

}  // namespace test_several_bodies
