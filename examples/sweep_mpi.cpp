// The sweep of sweep.cpp on MPI ranks: mpirun -n 2 sweep_mpi. Either program resumes the other's table.
#include <finwake/study/sweep_mpi.hpp>

#include <cstdio>

#include "sweep_fins.hpp"

int main() {
    using namespace fin_sweep;
    const fw::MpiRanks ranks;
    try {
        const auto rows = fw::sweep(cases(), tow, {.file = "out/sweep.csv", .on_progress = show}, ranks);
        if (ranks.rank() == 0) std::puts("The table is in out/sweep.csv");
        return status(rows);
    } catch (const fw::Error& error) {
        if (ranks.rank() == 0) std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
