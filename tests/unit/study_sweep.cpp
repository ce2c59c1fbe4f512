#include <doctest/doctest.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <string>
#include <thread>
#include <vector>

#include "finwake/core/parallel.hpp"
#include "finwake/study/sweep.hpp"
#include "support/scratch_folder.hpp"
#include "support/sweep_problem.hpp"

namespace test_study_sweep {

namespace fw = finwake;
using doctest::Contains;
using support::file_contents;

fw::CaseResults doubled(const fw::Case& one) { return {{"y", 2 * one.number("x")}}; }

TEST_CASE("a grid has every combination, the last axis changing fastest") {
    const std::vector<fw::Case> expected{{{"f", 1}, {"section", "0012"}},
                                         {{"f", 1}, {"section", "0020"}},
                                         {{"f", 2.5}, {"section", "0012"}},
                                         {{"f", 2.5}, {"section", "0020"}}};
    CHECK(fw::case_grid({{"f", std::vector{1.0, 2.5}}, {"section", {"0012", "0020"}}}) == expected);
    CHECK(expected[0].integer("f") == 1);
    CHECK(expected[3].text("section") == "0020");
}

TEST_CASE("bad cases and options are refused with their cause") {
    const fw::Case one{{"f", 2.5}, {"section", "0012"}};
    CHECK_THROWS_WITH_AS((void)one.number("g"), "the case has no parameter g; it has f, section", fw::Error);
    CHECK_THROWS_WITH_AS((void)one.number("section"), Contains("must be a number"), fw::Error);
    CHECK_THROWS_WITH_AS((void)one.integer("f"), Contains("f is 2.5"), fw::Error);
    CHECK_THROWS_WITH_AS(fw::case_grid({{"x", {1}}, {"x", {2}}}), Contains("x is given twice"), fw::Error);
    CHECK_THROWS_WITH_AS(fw::case_grid({{"x", {1, NAN}}}), Contains("x is nan"), fw::Error);
    CHECK_THROWS_WITH_AS(fw::case_grid({{"x", {}}}), Contains("values of x is 0"), fw::Error);
    const std::vector<double> many(1000);
    CHECK_THROWS_WITH_AS(fw::case_grid({{"x", many}, {"y", many}, {"z", many}}), Contains("1e+09 cases"), fw::Error);

    CHECK_THROWS_WITH_AS(fw::sweep({}, doubled), Contains("number of cases is 0"), fw::Error);
    CHECK_THROWS_WITH_AS(fw::sweep(fw::case_grid({{"x", {1, 2, 1}}}), doubled), Contains("cases 0 and 2"), fw::Error);
    CHECK_THROWS_WITH_AS(fw::sweep({one, {{"f", 1}}}, doubled), Contains("case 1 has the parameters"), fw::Error);
    CHECK_THROWS_WITH_AS(fw::sweep(fw::case_grid({{"error", {1}}}), doubled), Contains("is named"), fw::Error);
    CHECK_THROWS_WITH_AS(fw::sweep({one}, doubled, {.workers = -1}), Contains("workers is -1"), fw::Error);
    CHECK_THROWS_WITH_AS(fw::sweep({one}, doubled, {.threads_per_case = 0}), Contains("per_case is 0"), fw::Error);
}

TEST_CASE("failures are recorded and the rest go on") {
    const support::ScratchFolder folder;
    const auto solve = [](const fw::Case& one) -> fw::CaseResults {
        switch (one.integer("x")) {
            case 1:
                throw fw::Error("the solve failed, twice");
            case 2:
                throw 2;
            case 3:
                return {{"y", NAN}, {"z", 1}};
            case 4:
                return {{"x", 1}};
            default:
                return {{"y", 0.1}, {"z", -2}};
        }
    };
    const auto rows = fw::sweep(fw::case_grid({{"x", {1, 2, 3, 4, 5}}}), solve, {.file = folder / "a.csv"});
    CHECK(rows[0].error == "the solve failed, twice");
    CHECK(rows[4].results.at("y") == 0.1);
    CHECK(file_contents(folder / "a.csv") ==
          "x,status,y,z,error\n"
          "1,failed,,,\"the solve failed, twice\"\n"
          "2,failed,,,\"an exception that is no std::exception\"\n"
          "3,failed,,1,\"the result y is nan; it must be finite\"\n"
          "4,failed,,,\"a result is named x, as a parameter is; rename one\"\n"
          "5,ok,0.1,-2,\n");
}

TEST_CASE("any number of workers gives the same table") {
    const support::ScratchFolder folder;
    const auto run = [&](int workers) {
        const auto file = folder / std::to_string(workers);
        auto rows = fw::sweep(support::sweep_cases(), support::solve_sweep_case, {.file = file, .workers = workers});
        return std::pair(std::move(rows), file_contents(file));
    };
    const auto serial = run(1);
    for (const int workers : {0, 2, 7}) CHECK(run(workers) == serial);
}

TEST_CASE("a slow case holds up no other") {
    std::atomic<int> finished = 0;
    const auto solve = [&](const fw::Case& one) -> fw::CaseResults {
        for (int wait = 0; one.number("x") == 0 && finished < 5 && wait < 30000; ++wait) {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
        return {{"finished_before", finished++}};
    };
    const auto rows = fw::sweep(fw::case_grid({{"x", {0, 1, 2, 3, 4, 5}}}), solve, {.workers = 2});
    CHECK(rows[0].results.at("finished_before") == 5);
}

#ifdef _OPENMP
TEST_CASE("a case gets the threads that it was given, and the caller keeps its own") {
    const auto team_size = [](const fw::Case& /*one*/) -> fw::CaseResults {
        std::atomic<int> threads = 0;
#pragma omp parallel
        ++threads;
        return {{"threads", threads.load()}};
    };
    const auto callers = std::pair(omp_get_max_threads(), omp_get_max_active_levels());
    for (const int workers : {1, 2}) {
        for (const int threads : {1, 3}) {
            const auto rows = fw::sweep(fw::case_grid({{"x", {1, 2, 3}}}), team_size,
                                        {.workers = workers, .threads_per_case = threads});
            for (const fw::SweepRow& row : rows) CHECK(row.results.at("threads") == threads);
            CHECK(std::pair(omp_get_max_threads(), omp_get_max_active_levels()) == callers);
        }
    }
}
#endif

TEST_CASE("progress counts each case once its row is in the file") {
    const support::ScratchFolder folder;
    std::size_t calls = 0;
    std::size_t failures = 0;
    const auto watch = [&](const fw::SweepProgress& progress) {
        if (!progress.latest.error.empty()) ++failures;
        const std::string text = file_contents(folder / "a.csv");
        CHECK(progress.finished == ++calls);
        CHECK(progress.failed == failures);
        CHECK(std::count(text.begin(), text.end(), '\n') == calls + 1);
        CHECK((progress.time_left > 0) == (calls < progress.total));
    };
    fw::sweep(support::sweep_cases(), support::solve_sweep_case,
              {.file = folder / "a.csv", .workers = 3, .on_progress = watch});
    CHECK(calls == 30);
    CHECK(failures == 3);
}

}  // namespace test_study_sweep
