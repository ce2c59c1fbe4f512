// A job must end, and say why, whichever rank fails and whenever. The arguments are the rank, or "all", and the moment.
// ci: 1 handled
// ci fails: 1 before => caught: rank 1 ended without joining the sweep. its last error: no mesh
// ci fails: 0 before => caught: no mesh
// ci fails: all before => caught: no mesh
// ci fails: 1 between => caught: rank 1 ended .* no mesh
// ci fails: 1 after => finwake: rank 1 failed: no mesh
// ci fails: 1 before_barrier => finwake: rank 1 failed: no mesh
// ci fails: 1 own_mpi => caught: rank 1 ended .* no mesh
// ci fails: 1 return => caught: rank 1 ended without joining the sweep
// ci fails: 0 return => finwake: rank 1 failed: rank 0 ended without joining the sweep
// ci fails: 1 uncaught => no reader
#include <chrono>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <thread>

#include "finwake/study/sweep_mpi.hpp"

namespace {

namespace fw = finwake;

void run_sweep(const fw::MpiRanks& ranks) {
    const auto solve = [](const fw::Case& one) { return fw::CaseResults{{"y", one.number("x")}}; };
    fw::sweep(fw::case_grid({{"x", {1, 2, 3}}}), solve, {}, ranks);
}

// An error that is dealt with must not end the job, however long rank 0 goes on working.
void handle_error(const fw::MpiRanks& ranks) {
    try {
        if (ranks.rank() != 0) throw fw::Error("no cache");
        std::this_thread::sleep_for(std::chrono::seconds(4));
    } catch (const fw::Error&) {
        std::puts("doing without the cache");
    }
}

int run(const fw::MpiRanks& ranks, const std::string& culprit, const std::string& moment) {
    const auto is_now = [&](const char* now) {
        return moment == now && (culprit == "all" || culprit == std::to_string(ranks.rank()));
    };
    try {
        if (is_now("return")) return 0;
        if (is_now("uncaught")) throw std::logic_error("no reader");
        if (is_now("before") || is_now("own_mpi")) throw fw::Error("no mesh");
        run_sweep(ranks);
        if (is_now("between")) throw fw::Error("no mesh");
        run_sweep(ranks);
        if (is_now("after") || is_now("before_barrier")) throw fw::Error("no mesh");
        if (moment == "before_barrier") MPI_Barrier(ranks.communicator());
        if (moment == "handled") handle_error(ranks);
        return 0;
    } catch (const fw::Error& error) {
        if (ranks.rank() == 0) std::fprintf(stderr, "caught: %s\n", error.what());
        return 1;
    }
}

}  // namespace

int main(int argc, char** argv) {
    if (argc != 3) return 2;
    const bool starts_mpi = std::string(argv[2]) == "own_mpi";
    if (starts_mpi) MPI_Init(&argc, &argv);
    const fw::MpiRanks ranks;
    const int status = run(ranks, argv[1], argv[2]);
    if (starts_mpi) MPI_Finalize();
    return status;
}
