// What a sweep costs on MPI ranks beyond its cases: mpirun -n 2 bench_sweep_mpi.
// It keeps its own time, since every rank must make the same calls.
#include "finwake/study/sweep_mpi.hpp"

#include <atomic>
#include <chrono>
#include <cstdio>
#include <filesystem>
#include <thread>

#include "sweep_load.hpp"

namespace {

using Seconds = std::chrono::duration<double>;

template <class Function>
double seconds_to_sweep(std::size_t count, const Function& solve, const finwake::SweepOptions& options,
                        const finwake::MpiRanks& ranks) {
    const auto cases = sweep_load::cases(count);
    MPI_Barrier(ranks.communicator());
    const double start = MPI_Wtime();
    finwake::sweep(cases, solve, options, ranks);
    return MPI_Wtime() - start;
}

void keep_busy(Seconds duration) {
    const auto end = std::chrono::steady_clock::now() + duration;
    while (std::chrono::steady_clock::now() < end) {
    }
}

}  // namespace

int main() {
    const finwake::MpiRanks ranks;
    if (ranks.size() < 2) {
        std::puts("Start it with mpirun and at least two ranks.");
        return 1;
    }

    // Rank 0 sits out all but one case, so that the others' go through messages, as fast as it can deal.
    constexpr std::size_t empty_cases = 20000;
    std::atomic<bool> is_last = false;
    finwake::SweepOptions options = sweep_load::options();
    options.on_progress = [&](const finwake::SweepProgress& progress) {
        if (progress.finished + 1 >= progress.total) is_last = true;
    };
    const auto empty = [&](const finwake::Case& one) {
        while (ranks.rank() == 0 && !is_last) std::this_thread::sleep_for(std::chrono::milliseconds(5));
        return sweep_load::results(one);
    };
    const double dealing = seconds_to_sweep(empty_cases, empty, options, ranks) / empty_cases;

    constexpr std::size_t cases_per_rank = 50;
    constexpr Seconds case_time(0.05);
    const auto busy = [&](const finwake::Case& one) {
        keep_busy(case_time);
        return sweep_load::results(one);
    };
    const std::size_t busy_cases = cases_per_rank * static_cast<std::size_t>(ranks.size());
    const double taken = seconds_to_sweep(busy_cases, busy, sweep_load::options(), ranks) / cases_per_rank;

    if (ranks.rank() != 0) return 0;
    std::printf("empty cases: %.1f us each\n", 1e6 * dealing);
    std::printf("cases of 50 ms: %.2f ms lost on each\n", 1e3 * (taken - case_time.count()));
    std::filesystem::remove(options.file);
    return 0;
}
