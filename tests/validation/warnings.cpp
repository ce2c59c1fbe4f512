#include "support/built_fish.hpp"
#include "support/checks.hpp"

namespace test_warnings {

using namespace finwake;
using namespace finwake::test;

template <class Run>
bool says(const Run& run, std::string_view words) {
    return std::ranges::any_of(run.warnings(),
                               [&](const std::string& text) { return text.find(words) != std::string::npos; });
}

Surface small_wing() { return rectangle(naca4("0010"), 3, {10, 3, Symmetry::mirror}); }

TEST_CASE("sound cases at 20 steps a cycle raise nothing, with or without a period") {
    const Composed large(Pitch{0.5, 0.4, pi / 2, 0, 0.25}, Heave{0.5, 0.4});
    const std::vector<std::tuple<Surface, Motion, double>> cases{
        {paper_fin(12, 6), paper_wave, 0.5},
        {Foil(naca4("0002")).surface(), Heave{0.1, 0.4}, 2.5},
        {small_wing(), large, 2.5},
        {small_wing(), Ramp(large, 2.5), 2.5},
        {Ellipsoid({1, 0.6, 0.3}, {8, 4}).surface(), Heave{0.1, 0.4}, 2.5}};
    for (const auto& [body, motion, period] : cases) {
        for (const bool declared : {true, false}) {
            Towed<> sim(body, motion, {.speed = 1},
                        {.time_step = period / 20,
                         .period = declared ? std::optional(period) : std::nullopt,
                         .fluid = ideal_fluid});
            std::string raised;
            for (int n = 0; n < 60; ++n) {
                for (const std::string& warning : sim.step().diagnostics.warnings()) raised = warning;
            }
            CHECK(raised.empty());
            if (!raised.empty()) MESSAGE(raised);
        }
    }
}

TEST_CASE("a coarse step is measured, whatever period is declared") {
    for (const std::optional<double> period : {std::optional<double>(), std::optional(4.0)}) {
        Towed<> sim(small_wing(), Heave{0.01, 1}, {.speed = 1},
                    {.time_step = 1.0 / 16, .period = period, .fluid = ideal_fluid});
        for (int n = 0; n < 40; ++n) sim.step();
        CHECK(says(sim, "only 16 steps a cycle"));
    }
}

TEST_CASE("a period that is not the motion's is reported, and a multiple of it or a first ramp is not") {
    const auto warns = [](const Motion& motion) {
        Towed<> sim(foil(naca4("0012"), 8), motion, {.speed = 1},
                    {.time_step = 0.021, .period = 1, .fluid = ideal_fluid});
        sim.run_cycle();
        CHECK(!says(sim, "does not repeat"));
        sim.run_cycle();
        return says(sim, "does not repeat");
    };
    for (const double frequency : {0.5, 1.1, 1.5}) CHECK(warns(Heave{0.01, frequency}));
    for (const double frequency : {0.0, 1.0, 2.0}) CHECK(!warns(Ramp(Heave{0.01, frequency, pi / 2}, 1)));
}

TEST_CASE("a wake along the ground or a wall is reported") {
    const auto near_wall = [](const Surface& body, const Motion& motion, std::optional<double> ground) {
        Towed<> sim(body, motion, {.speed = 1},
                    {.time_step = 1.5 / 24, .period = 1.5, .fluid = ideal_fluid, .ground = ground});
        respond(sim, 2);
        return says(sim, "of a wall");
    };
    CHECK(near_wall(small_wing(), Pitch{0.14, 1 / 1.5}, -0.2));
    CHECK(!near_wall(small_wing(), Pitch{0.14, 1 / 1.5}, -0.5));
    const auto upright = [](double gap) {
        Mesh mesh = rectangle(naca4("0010"), 2, {8, 2}).placed({0, gap, 0}, detail::rotation_by({pi / 2, 0, 0})).mesh();
        mesh.symmetry = Symmetry::wall;
        return Surface(mesh);
    };
    CHECK(near_wall(upright(0.08), Rigid{}, {}));
    CHECK(!near_wall(upright(0.5), Rigid{}, {}));
}

TEST_CASE("a wing that backs into its wake is reported, and not before") {
    const Motion stroke = [](const Vec3& rest, double t) -> Vec3 {
        return Pitch{.mean = 0.17, .pivot = 0.25}(rest, t) - Vec3(1 - std::cos(t), 0, 0);
    };
    Towed<> sim(small_wing(), stroke, {}, {.time_step = 0.1, .fluid = ideal_fluid});
    while (sim.time() < 2.5) CHECK(!sim.step().diagnostics.wake_over_body());
    while (sim.time() < 4.2) sim.step();
    CHECK(says(sim, "back over the body"));
}

TEST_CASE("a follower is told when it is in the leader's wake") {
    for (const double height : {0.0, 1.5}) {
        School school({.time_step = 0.1, .period = 2, .fluid = ideal_fluid});
        school.add(small_wing(), Motion(Heave{0.1, 0.5}), FixedSpeed{1});
        school.add(small_wing(), Motion(Rigid{}), FixedSpeed{1, {2, 0, height}});
        school.run_cycle();
        CHECK(says(school, "Body 1: The wake of another surface") == (height == 0));
        CHECK(!says(school, "Body 0"));
    }
}

TEST_CASE("force routes that part grossly are reported") {
    // Three panels a side see nothing of the suction, which at this incidence is as large as the normal force.
    const Towed<> sim = steady(Foil(naca4("0002"), {1, 3}).surface(), 40 * degree);
    CHECK(says(sim, "from momentum and from pressure"));
    CHECK(steady(Foil(naca4("0002"), {1, 12}).surface(), 8 * degree).warnings().empty());
}

TEST_CASE("shedding edges that are missing or in patches are reported once the body moves") {
    const auto stepped = [](const Surface& body, double speed = 1) {
        Towed<> sim(body, Rigid{}, {.speed = speed}, {.time_step = 0.1, .fluid = ideal_fluid});
        sim.step();
        return sim;
    };
    Mesh mesh = rectangle(naca4("0010"), 4, {8, 6}).mesh();
    mesh.shedding_edges.erase(mesh.shedding_edges.begin() + 3);
    CHECK(says(stepped(Surface(mesh)), "in patches (gaps: 1)"));
    mesh.shedding_edges.clear();
    CHECK(says(stepped(Surface(mesh)), "no shedding edge"));
    CHECK(stepped(Surface(mesh), 0).warnings().empty());
    CHECK(says(stepped(Ellipsoid({1, 2, 0.1}, {10, 6}).surface()), "no shedding edge"));
    CHECK(stepped(Ellipsoid({1, 0.05, 0.05}, {10, 6}).surface()).warnings().empty());
    CHECK(!says(stepped(tapering_fish(40, 48)), "in patches"));
    CHECK(!says(stepped(forked_fish(30, 16)), "in patches"));
}

TEST_CASE("a run's list has the import's own words") {
    Mesh mesh = small_wing().mesh();
    mesh.warnings = {"It lies on its side."};
    Towed<> sim(Surface(mesh), Rigid{}, {.speed = 1}, {.time_step = 0.1, .fluid = ideal_fluid});
    CHECK(sim.warnings() == mesh.warnings);
    CHECK(says(sim.step().diagnostics, "mesh().warnings"));
}

/// A wing on a torsion spring and damper that answers the last step's moment.
struct LateSpring {
    double twist = 0, rate = 0, since = 0;

    Vec3 operator()(const Vec3& rest, double t) const {
        return Pitch{.mean = 0.05 + twist + rate * (t - since), .pivot = 0.4}(rest, t);
    }

    void observe(const Step& step) {
        twist += rate * (step.time - std::exchange(since, step.time));
        const double moment = step.inviscid_moment.y() + 0.4 * step.inviscid_force.z();
        if (step.number > 2) rate = (moment / 3 - twist) / 2;
    }
};

TEST_CASE("an unstable feedback is named, and a stable one is not") {
    const auto run = [](double time_step) {
        Simulation sim(small_wing(), LateSpring{}, FixedSpeed{1},
                       {.time_step = time_step, .period = 2, .fluid = ideal_fluid});
        bool warned = false;
        while (sim.time() < 8) warned = sim.step().diagnostics.unstable_feedback() || warned;
        return warned;
    };
    CHECK(!run(0.2));
    for (const double time_step : {0.03, 0.005})
        check_refusal([&] { run(time_step); }, {"observe", "unstable", "added mass"});
}

}  // namespace test_warnings
