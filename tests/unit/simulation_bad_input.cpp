#include "support/checks.hpp"
#include "support/flows.hpp"

namespace test_simulation_bad_input {

using namespace finwake;
using namespace finwake::test;

const double nan = std::numeric_limits<double>::quiet_NaN();
const Settings good{.time_step = 0.1, .period = 1};

Surface wing(Symmetry symmetry = Symmetry::mirror) { return rectangle(naca4("0012"), 2, {6, 2, symmetry}); }

TEST_CASE("bad settings name the quantity") {
    const auto refuse = [](const Settings& settings, const char* word) {
        check_refusal([&] { Towed<>(wing(), Rigid{}, {.speed = 1}, settings).run_cycle(); }, {word});
    };
    for (const double bad : {0.0, -1.0, nan, std::numeric_limits<double>::infinity()}) {
        refuse({.time_step = bad}, "time_step");
        refuse({.time_step = 0.1, .period = bad}, "period");
        refuse({.time_step = 0.1, .fluid = {.density = bad}}, "density");
        refuse({.time_step = 0.1, .core_radius = bad}, "core_radius");
        check_refusal([&] { Simulation(wing(), Motion(Rigid{}), SelfPropelled{.mass = bad}, good); }, {"mass"});
        check_refusal([&] { Wing(naca4("0012"), EllipticalPlanform{bad, 1}); }, {"root_chord"});
        check_refusal([&] { Wing(naca4("0012"), RectangularPlanform{1, bad}); }, {"semispan"});
        check_refusal([&] { Ellipsoid(Vec3(1, bad, 1)); }, {"semi-axis"});
    }
    refuse({.time_step = 0.1}, "period");
    refuse({.time_step = 0.1, .fluid = {.kinematic_viscosity = -1}}, "viscosity");
    refuse({.time_step = 0.1, .tolerance = 1}, "tolerance");
    refuse({.time_step = 0.1, .ground = 0}, "touch the ground");
    refuse({.time_step = 0.1, .onset = [](const Vec3&, double) { return Vec3(nan, 0, 0); }}, "onset flow");
    refuse({.time_step = 0.1, .onset = [](const Vec3&, double) { return Vec3(0, 1, 0); }}, "plane of symmetry");
    refuse({.time_step = 0.1, .memory_limit = 1000}, "GB of memory");
    refuse({.time_step = 1e-12, .period = 1}, "GB of memory");
    check_refusal(
        [] {
            Wing(naca4("0012"), RectangularPlanform{1, 1}, {.chordwise = 2});
        },
        {"chordwise", "at least 3"});
    check_refusal([] { Wing(naca4("0012"), RectangularPlanform{1, 1}, {100000, 100000}); }, {"GB of memory"});
    check_refusal([] { Simulation(wing(), Motion(Rigid{}), FreeBody{.mass = 1}, good); }, {"symmetry"});
    check_refusal([] { Simulation(wing(), Heave{nan, 1}, FixedSpeed{}, good); }, {"Heave's amplitude"});
}

TEST_CASE("a step that fails names time, place and cause, and leaves the last good state") {
    const auto refuse = [](Symmetry symmetry, const std::function<Vec3(const Vec3&)>& spoil, const char* cause) {
        bool spoiled = false;
        const Motion motion = [&](const Vec3& rest, double t) {
            return spoiled ? spoil(rest) : Heave{0.1, 1}(rest, t);
        };
        Towed<> sim(wing(symmetry), motion, {.speed = 1}, good);
        sim.step();
        Towed<> unharmed = sim;
        spoiled = true;
        check_refusal([&] { sim.step(); }, {"t = 0.2 s", cause, "at rest at ("});
        CHECK(sim.last().number == 1);
        CHECK(sim.solver().wake().nodes == unharmed.solver().wake().nodes);
        spoiled = false;
        CHECK(relative_error(sim.step().inviscid_force, unharmed.step().inviscid_force) < 1e-4);
    };
    refuse(
        Symmetry::none, [](const Vec3& p) { return p.x() > 0.5 ? Vec3(0, 0, nan) : p; }, "not finite");
    refuse(
        Symmetry::none, [](const Vec3& p) { return Vec3(p.x(), p.y(), -p.z()); }, "folds");
    refuse(
        Symmetry::none, [](const Vec3& p) { return Vec3(p.x(), p.y(), 0); }, "folds");
    refuse(
        Symmetry::none, [](const Vec3& p) { return Vec3(std::abs(p.x() - 0.4), p.y(), p.z()); }, "folds");
    refuse(
        Symmetry::mirror, [](const Vec3& p) { return Vec3(p.x(), p.y(), p.z() + 0.1 * p.y()); }, "symmetry");
    refuse(
        Symmetry::wall, [](const Vec3& p) { return Vec3(p.x(), p.y() + 0.1, p.z()); }, "symmetry");
}

TEST_CASE("a force that is not finite is named") {
    const auto broken = [](const BodyState& state, const Fluid&) { return Vec3(state.time > 0.15 ? nan : 0, 0, 0); };
    Simulation sim(wing(), Motion(Rigid{}), SelfPropelled{.mass = 100, .initial_speed = 1, .extra_forces = {broken}},
                   good);
    check_refusal([&] { sim.run_cycle(); }, {"t = 0.2 s", "extra force 0"});
    CHECK(sim.last().number == 1);
}

TEST_CASE("bodies that touch, or lie one in the other, are refused") {
    School closing(good);
    closing.add(wing(), Motion(Rigid{}), FixedSpeed{});
    closing.add(wing(), Motion(Rigid{}), FixedSpeed{.speed = 1, .position = {1.25, 0, 0.01}});
    check_refusal([&] { closing.run_cycle(); }, {"t = 0.3 s", "surfaces 0 and 1 touch"});
    School nested(good);
    nested.add(Ellipsoid(Vec3::Ones(), {4, 2}), Motion(Rigid{}), FixedSpeed{});
    nested.add(Ellipsoid(0.1 * Vec3::Ones(), {4, 2}), Motion(Rigid{}), FixedSpeed{});
    check_refusal([&] { nested.step(); }, {"touch"});
    check_refusal([] { School(good).step(); }, {"no surfaces"});
}

TEST_CASE("a body at rest in still fluid has zeros, and says that its ratios are not defined") {
    const CycleAverage mean = Towed<>(wing(), Rigid{}, {}, good).run_cycle();
    CHECK(mean.inviscid_force.isZero(0));
    CHECK(!mean.has_speed);
    CHECK(!mean.has_power);
}

TEST_CASE("a swim that does not settle says so") {
    Simulation sim(wing(), Motion(Heave{0.2, 1}), SelfPropelled{.mass = 1000, .initial_speed = 1}, good);
    check_refusal([&] { sim.run_until_steady({.most_cycles = 2}); }, {"not steady after 2 cycles"});
}

}  // namespace test_simulation_bad_input
