// Every rank runs every test. None may leave a test early, or the others would wait for it.
#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <filesystem>
#include <set>
#include <thread>

#include "finwake/study/sweep_mpi.hpp"
#include "support/scratch_folder.hpp"
#include "support/sweep_problem.hpp"

namespace test_mpi_sweep {

namespace fw = finwake;
using doctest::Contains;
using support::file_contents;

struct Fixture {
    fw::MpiRanks ranks;
    support::ScratchFolder folder;  // Each rank has its own, so only rank 0's can matter.
    std::filesystem::path file = folder / "table.csv";
    std::vector<fw::Case> cases = support::sweep_cases();
    std::vector<fw::SweepRow> serial =
        fw::sweep(cases, support::solve_sweep_case, {.file = folder / "serial.csv", .workers = 1});
    std::atomic<int> calls = 0;

    std::vector<fw::SweepRow> run(const fw::SweepOptions& options) {
        const auto solve = [this](const fw::Case& one) {
            ++calls;
            std::this_thread::sleep_for(std::chrono::milliseconds(2));
            return support::solve_sweep_case(one);
        };
        return fw::sweep(cases, solve, options, ranks);
    }

    void check_table_and_calls() const {
        if (ranks.rank() == 0) {
            CHECK(file_contents(file) == file_contents(folder / "serial.csv"));
        } else {
            CHECK(!std::filesystem::exists(file));
        }
        int total = calls;
        MPI_Allreduce(MPI_IN_PLACE, &total, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
        CHECK(total == 30);
    }
};

TEST_CASE_FIXTURE(Fixture, "ranks give the serial table, and run each case once") {
    CHECK(ranks.size() > 1);
    CHECK(run({.file = file}) == serial);
    check_table_and_calls();
}

TEST_CASE_FIXTURE(Fixture, "every rank works, also rank 0 while it deals") {
    // No case can finish until each rank has one.
    const auto meet = [&](const fw::Case& /*one*/) -> fw::CaseResults {
        MPI_Barrier(MPI_COMM_WORLD);
        return {{"rank", ranks.rank()}};
    };
    cases.resize(static_cast<std::size_t>(ranks.size()));
    std::set<double> seen;
    for (const fw::SweepRow& row : fw::sweep(cases, meet, {}, ranks)) seen.insert(row.results.at("rank"));
    CHECK(seen.size() == cases.size());
}

TEST_CASE_FIXTURE(Fixture, "a stopped sweep throws on every rank, and resumes") {
    const auto stop = [](const fw::SweepProgress& progress) {
        if (progress.finished == 10) throw fw::Error("enough");
    };
    CHECK_THROWS_WITH_AS(run({.file = file, .on_progress = stop}), "enough", fw::Error);
    CHECK(run({.file = file}) == serial);
    check_table_and_calls();
}

TEST_CASE_FIXTURE(Fixture, "a bad file or unequal lists throw on every rank") {
    support::write_file(file, "some,other,table\n");
    CHECK_THROWS_WITH_AS(run({.file = file}), Contains("line 1: the columns"), fw::Error);
    if (ranks.rank() == 1) std::reverse(cases.begin(), cases.end());
    CHECK_THROWS_WITH_AS(run({}), Contains("different cases"), fw::Error);
    CHECK(calls == 0);
}

TEST_CASE_FIXTURE(Fixture, "a communicator of one rank runs all of the cases") {
    CHECK(fw::sweep(cases, support::solve_sweep_case, {}, fw::MpiRanks(MPI_COMM_SELF)) == serial);
}

}  // namespace test_mpi_sweep

int main(int argc, char** argv) {
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_MULTIPLE, &provided);
    const int status = doctest::Context(argc, argv).run();
    MPI_Finalize();
    return status;
}
