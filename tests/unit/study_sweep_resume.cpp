#include <doctest/doctest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <filesystem>
#include <string>
#include <vector>

#include "finwake/study/sweep.hpp"
#include "support/scratch_folder.hpp"
#include "support/sweep_problem.hpp"

namespace test_study_sweep_resume {

namespace fw = finwake;
using doctest::Contains;
using support::file_contents;

struct Fixture {
    support::ScratchFolder folder;
    std::filesystem::path file = folder / "table.csv";
    std::vector<fw::Case> cases = support::sweep_cases();
    std::vector<fw::SweepRow> unbroken = fw::sweep(cases, support::solve_sweep_case, {.file = folder / "whole.csv"});

    /// Finishes the sweep, checks it against the unbroken one, and returns how many cases that took.
    [[nodiscard]] int resume(fw::EarlierRows earlier_rows = fw::EarlierRows::keep) const {
        std::atomic<int> calls = 0;
        const auto solve = [&](const fw::Case& one) {
            ++calls;
            return support::solve_sweep_case(one);
        };
        CHECK(fw::sweep(cases, solve, {.file = file, .earlier_rows = earlier_rows}) == unbroken);
        CHECK(file_contents(file) == file_contents(folder / "whole.csv"));
        return calls;
    }
};

TEST_CASE_FIXTURE(Fixture, "a killed sweep resumes with nothing lost or repeated") {
    for (const int survivors : {0, 2, 4, 25}) {
        std::filesystem::remove(file);
        const pid_t child = fork();
        REQUIRE(child >= 0);
        if (child == 0) {
            int calls = 0;
            const auto solve = [&](const fw::Case& one) {
                if (calls++ == survivors) std::raise(SIGKILL);
                return support::solve_sweep_case(one);
            };
            fw::sweep(cases, solve, {.file = file, .workers = 1});
            _exit(0);
        }
        int status = 0;
        waitpid(child, &status, 0);
        REQUIRE(WIFSIGNALED(status));
        CHECK(resume() == 30 - survivors);
    }
}

TEST_CASE_FIXTURE(Fixture, "a torn row is run again") {
    const std::string whole = file_contents(folder / "whole.csv");
    for (const std::size_t lost : {1U, 9U}) {
        support::write_file(file, whole.substr(0, whole.size() - lost));
        CHECK(resume() == 1);
    }
}

TEST_CASE_FIXTURE(Fixture, "earlier rows are kept, retried or discarded") {
    fw::sweep({cases[20], cases[5]}, support::solve_sweep_case, {.file = file});
    CHECK(resume() == 28);
    CHECK(resume() == 0);
    CHECK(resume(fw::EarlierRows::retry_failures) == 3);
    CHECK(resume(fw::EarlierRows::discard) == 30);
}

TEST_CASE_FIXTURE(Fixture, "an observer that throws stops the sweep and loses no running case") {
    std::atomic<int> calls = 0;
    const auto solve = [&](const fw::Case& one) {
        ++calls;
        return support::solve_sweep_case(one);
    };
    const auto stop = [](const fw::SweepProgress& progress) {
        if (progress.finished == 10) throw fw::Error("enough");
    };
    CHECK_THROWS_WITH(fw::sweep(cases, solve, {.file = file, .workers = 4, .on_progress = stop}), "enough");
    CHECK(calls < 14);
    CHECK(resume() == 30 - calls);
}

TEST_CASE_FIXTURE(Fixture, "a second sweep on the same file is refused") {
    const auto intrude = [&](const fw::SweepProgress& /*progress*/) {
        CHECK_THROWS_WITH_AS(fw::sweep(cases, support::solve_sweep_case, {.file = file}), Contains("another sweep"),
                             fw::Error);
    };
    CHECK(fw::sweep(cases, support::solve_sweep_case, {.file = file, .workers = 1, .on_progress = intrude}) ==
          unbroken);
    CHECK(!std::filesystem::exists(folder / "table.csv.lock"));
}

TEST_CASE("a table whose texts lack their apostrophes is continued") {
    const support::ScratchFolder folder;
    support::write_file(folder / "a.csv", "1/4,status,5%,error\n5%,ok,1,\n1/2,ok,2,\n1e999,failed,,1/0\n");
    const auto solve = [](const fw::Case& /*one*/) { return fw::CaseResults{{"5%", 9}}; };
    fw::sweep(fw::case_grid({{"1/4", {"5%", "1/2", "1e999", "6%"}}}), solve, {.file = folder / "a.csv"});
    CHECK(file_contents(folder / "a.csv") ==
          "'1/4,status,'5%,error\n'5%,ok,1,\n'1/2,ok,2,\n'1e999,failed,,'1/0\n'6%,ok,9,\n");
}

TEST_CASE("another sweep's file is refused and left as it is") {
    const support::ScratchFolder folder;
    const auto run = [](const std::filesystem::path& file) {
        fw::sweep(fw::case_grid({{"x", {1, 2}}}), support::solve_sweep_case, {.file = file});
    };
    for (const auto& [bytes, cause] :
         {std::pair{"x,z,status,y,error\n1,1,ok,2,\n", "line 1: the columns"},
          {"x,status,y,error\n3,ok,2,\n", "line 2: the case \"3\" is not in this sweep"},
          {"x,status,y,error\n1,ok,2,\n1,ok,3,\n", "line 3: the case \"1\" has an earlier"},
          {"x,status,y,error\n1,ok,fast,\n", "line 2: y is \"fast\""},
          {"x,status,y,error\n1,failed,2,\n", "line 2: the status"}}) {
        support::write_file(folder / "a.csv", bytes);
        const Contains message(cause);
        CHECK_THROWS_WITH_AS(run(folder / "a.csv"), message, fw::Error);
        CHECK(file_contents(folder / "a.csv") == bytes);
    }
    CHECK_THROWS_WITH_AS(run(folder.path()), Contains("must be a regular file"), fw::Error);
}

}  // namespace test_study_sweep_resume
