// The release's unfinished sweep is finished, and none of its cases is run again.
#include <finwake/study/sweep.hpp>

#include <atomic>

#include "../support/files.hpp"
#include "../support/harness.hpp"
#include "../support/sweep_case.hpp"

namespace released_1_0_stored_sweep {

namespace fw = finwake;
using namespace released_1_0;

const Registered registered("stored_sweep", [](const Arguments& arguments) {
    const std::vector<fw::Case> cases = sweep_cases();
    const std::vector<fw::SweepRow> unbroken = fw::sweep(cases, solve_sweep_case, {.file = "unbroken.csv"});
    std::atomic<std::size_t> calls = 0;
    bool with_power = false;
    const auto resume = [&](fw::EarlierRows earlier_rows) {
        calls = 0;
        copy_stored(arguments.stored / "sweep.csv", "sweep.csv");
        const auto solve = [&](const fw::Case& one) {
            ++calls;
            fw::CaseResults results = solve_sweep_case(one);
            if (with_power) results["power"] = 1;
            return results;
        };
        return fw::sweep(cases, solve, {.file = "sweep.csv", .earlier_rows = earlier_rows});
    };
    const std::size_t missing = cases.size() - stored_sweep_rows;

    expect(resume(fw::EarlierRows::keep) == unbroken && calls == missing);
    expect(contents("sweep.csv") == contents("unbroken.csv"));
    expect(resume(fw::EarlierRows::retry_failures) == unbroken && calls == missing + 1);

    with_power = true;
    const std::vector<fw::SweepRow> widened = resume(fw::EarlierRows::keep);
    for (std::size_t row = 0; row < stored_sweep_rows; ++row) expect(widened[row] == unbroken[row]);
    expect(widened[stored_sweep_rows].results.at("power") == 1);
    expect(fw::sweep(cases, solve_sweep_case, {.file = "sweep.csv"}) == widened);
});

}  // namespace released_1_0_stored_sweep
