#include "finwake/wake/shed_wake.hpp"
#include "support/checks.hpp"
#include "support/flows.hpp"

namespace test_curved_wakes {

using namespace finwake;
using namespace finwake::test;

constexpr double whole = std::numeric_limits<double>::infinity();

/// One blade of an axial turbine.
Towed<> rotor(double resolved_cycles, const DefaultMethod& method = {}) {
    const Loft blade({{naca4("0012"), 1.5, -0.035, {-0.4, 1, 0}}, {naca4("0012"), 1.5, -0.035, {-0.4, 6, 0}}}, {5, 1});
    const Motion spin = [](const Vec3& rest, double t) -> Vec3 { return detail::rotation_by({0, 0, t / 6}) * rest; };
    return {blade.surface(),
            spin,
            {},
            {.time_step = 12 * pi / 20,
             .period = 12 * pi,
             .fluid = ideal_fluid,
             .resolved_cycles = resolved_cycles,
             .onset = [](const Vec3&, double) { return Vec3(0, 0, 0.15); }},
            method};
}

TEST_CASE("a helical wake keeps the power of the whole wake, in rows that stop growing") {
    Towed<> lumped = rotor(2);
    Towed<> kept = rotor(whole);
    for (int turn = 1; turn <= 30; ++turn) {
        const CycleAverage mean = lumped.run_cycle();
        CHECK(relative_error(mean.power, kept.run_cycle().power) < 0.02);
        CHECK(!mean.diagnostics.coarse_lumping());
    }
    CHECK(2 * lumped.solver().wake().rows() < kept.solver().wake().rows());
    respond(lumped, 60);
    CHECK(lumped.solver().wake().rows() <= 2 * 20 + 1 + static_cast<std::size_t>(GradedLumping{}.most_rows));
}

TEST_CASE("a helix that is denied its rows says so") {
    Towed<> starved = rotor(2, {.lumping = {.rows = 12, .most_rows = 12}});
    CHECK(respond(starved, 8).mean.diagnostics.coarse_lumping());
    CHECK(starved.solver().wake().rows() <= 2 * 20 + 13);
}

/// A heaving wing that comes round in 19 cycles.
Towed<> circling(double incidence, double resolved_cycles) {
    const Motion turning = [incidence](const Vec3& rest, double t) -> Vec3 {
        return detail::rotation_by({0, 0, t / 6}) *
               (Pitch{.mean = incidence}(rest, t) + Vec3(-0.5, 6, 0.2 * std::sin(pi * t)));
    };
    return {rectangle(naca4("0012"), 3, {6, 2}),
            turning,
            {},
            {.time_step = 0.1, .period = 2, .fluid = ideal_fluid, .resolved_cycles = resolved_cycles}};
}

TEST_CASE("a wing that flies a curve keeps the lift of the whole wake") {
    const auto lift = [](double resolved_cycles) {
        Towed<> sim = circling(0.1, resolved_cycles);
        return respond(sim, 14).mean.inviscid_force.z();
    };
    CHECK(relative_error(lift(2), lift(whole)) < 0.02);
}

TEST_CASE("a wing that comes round to its lumped wake passes through it without spikes, and warns") {
    Towed<> sim = circling(0, 2);
    sim.run_cycle();
    double undisturbed_peak = 0;
    int warned = 0;
    for (int cycle = 2; cycle <= 21; ++cycle) {
        CAPTURE(cycle);
        double peak = 0;
        const CycleAverage mean =
            sim.run_cycle([&](const auto& run) { peak = std::max(peak, run.last().inviscid_force.norm()); });
        if (cycle == 2) undisturbed_peak = peak;
        CHECK(peak < 1.2 * undisturbed_peak);
        if (cycle <= 15) CHECK(sim.warnings().empty());
        if (cycle >= 19 && mean.diagnostics.wake_over_body()) ++warned;
    }
    // Its nose gets to where its tail began in cycle 19. The old wake is chaotic by then, and may have a gap.
    CHECK(warned >= 2);
}

TEST_CASE("a straight wake needs no more than the least rows") {
    Towed<> sim(paper_fin(8, 4), paper_wave, {.speed = 0.8}, paper_settings(24));
    respond(sim, 10);
    CHECK(sim.solver().wake().rows() <= 2 * 24 + 25);
}

TEST_CASE("merges keep the area of a ring") {
    Wake wake{.columns = 2, .spans = {{0, 1}}};
    for (int row = 0; row <= 200; ++row) {
        detail::append_row(wake, row);
        const Vec3 outward(std::cos(pi * row / 25), std::sin(pi * row / 25), 0);
        wake.node_row(wake.rows())[0] = Vec3(0, 0, 50 - 0.25 * row) + outward;
        wake.node_row(wake.rows())[1] = Vec3(0, 0, 50 - 0.25 * row) + 2 * outward;
        if (row > 0) wake.strengths.back() = 1;
    }
    GradedLumping{.rows = 24, .most_rows = 24}(wake, 150.5);
    REQUIRE(wake.rows() == 24 + 50);
    double impulse = 0;
    for (std::size_t row = 0; row < wake.rows(); ++row)
        impulse += wake.strength_row(row)[0] * detail::area_vector(wake.panel(row, 0), wake.nodes).z();
    // Four turns between the radii 1 and 2. Octagons through the same nodes would lack 10% on three of them.
    CHECK(relative_error(std::abs(impulse), 4 * 3 * pi) < 0.02);
}

}  // namespace test_curved_wakes
