// The cruise search, refinement and sweeps.
#include <finwake/study.hpp>
#include <finwake/study/cruise.hpp>
#include <finwake/study/refinement.hpp>
#include <finwake/study/sweep.hpp>
#include <finwake/study/sweep_cases.hpp>
#include <finwake/study/sweep_options.hpp>

#include <array>

#include "../support/harness.hpp"

namespace released_1_0_studies {

namespace fw = finwake;
using namespace released_1_0;

static_assert(std::derived_from<fw::NoCruise, fw::Error> && std::derived_from<fw::Cruise, fw::CycleAverage>);

void cruise_balances_drag() {
    const fw::Wing fin(fw::naca4("0012"), fw::RectangularPlanform{1, 1}, {6, 2, fw::Symmetry::mirror});
    const fw::FixedSpeed tow{.speed = 1, .extra_forces = {fw::DragLaw{0.02, 2}}};
    fw::Simulation sim(fin, fw::Heave{0.1, 0.25}, tow, {.time_step = 0.4, .period = 4, .wake = fw::WakeMotion::frozen});
    int speeds = 0;
    const fw::Cruise cruise = fw::find_cruise(sim, {1e-3}, [&](const fw::CycleAverage& /*mean*/) { ++speeds; });
    expect(speeds > 0 && cruise.cycles > 1 && cruise.averaged >= 1);
    expect_close(cruise.thrust, cruise.drag + cruise.extra_drag, 0.05);
    expect_close(sim.coupling().speed, cruise.speed, 0.01);

    sim.coupling().speed = 0;
    expect_throw<fw::Error>([&] { fw::find_cruise(sim); });
    expect_throw<fw::Error>([] { throw fw::NoCruise("a user's own"); });
}

void refinement_finds_second_order() {
    const auto speed = [](const fw::Fineness& fineness) { return 1 + 10.0 / (fineness.steps * fineness.steps); };
    const fw::Refinement<double> plain = fw::refine(speed, {.resolution = {8, 4}, .steps = 8});
    expect(plain.ratio == 1.5 && plain.levels[2].resolution.chordwise == 18 && plain.estimate().converging);
    expect_close(plain.estimate().order, 2, 1e-6);

    const auto means = fw::refine(
        [&](const fw::Fineness& fineness) {
            fw::CycleAverage mean;
            mean.speed = speed(fineness);
            return mean;
        },
        {}, 2);
    const fw::ErrorEstimate estimate = means.estimate(&fw::CycleAverage::speed);
    expect_close(estimate.extrapolated, 1, 1e-6);
    expect(estimate.value == means.results[2].speed && estimate.error >= estimate.value - 1);
}

fw::CaseResults product(const fw::Case& one) {
    if (one.text("fin") == "broken") throw fw::Error("it is broken");
    return {{"product", one.number("frequency") * one.integer("panels")}};
}

void sweeps() {
    static_assert(fw::CaseFunction<decltype(&product)>);
    const fw::SweepAxis panels("panels", std::array{10, 20});
    expect(panels.name == "panels" && panels.values.size() == 2);
    const std::vector<fw::Case> cases = fw::case_grid({{"fin", {"whole", "broken"}}, {"frequency", {1.5}}, panels});
    fw::Case second{{"fin", "whole"}, {"frequency", 1.5}};
    second.add("panels", 20);
    expect(cases.size() == 4 && cases[1] == second && second.parameters().size() == 3);

    const std::vector<fw::SweepRow> rows = fw::sweep(cases, product);
    expect(rows[1].results.at("product") == 30 && rows[1].error.empty() && rows[2].error == "it is broken");
    std::size_t failed = 0;
    const auto count = [&](const fw::SweepProgress& progress) { failed = progress.failed; };
    expect(fw::sweep(cases, product, {.file = "sweep.csv", .workers = 2, .on_progress = count}) == rows && failed == 2);
}

const Registered registered("studies", [](const Arguments& /*arguments*/) {
    cruise_balances_drag();
    refinement_finds_second_order();
    sweeps();
});

}  // namespace released_1_0_studies
