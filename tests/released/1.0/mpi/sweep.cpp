// MPI ranks finish the release's unfinished sweep. The argument is the folder of the stored files.
#include <finwake/study/sweep_mpi.hpp>

#include "../support/files.hpp"
#include "../support/harness.hpp"
#include "../support/sweep_case.hpp"

int main(int argc, char** argv) {
    namespace fw = finwake;
    using namespace released_1_0;
    if (argc != 2) return 2;

    const fw::MpiRanks ranks;
    if (ranks.rank() == 0) copy_stored(std::filesystem::path(argv[1]) / "sweep.csv", "sweep.csv");
    int calls = 0;
    const auto solve = [&](const fw::Case& one) {
        ++calls;
        return solve_sweep_case(one);
    };
    const std::vector<fw::Case> cases = sweep_cases();
    const std::vector<fw::SweepRow> rows = fw::sweep(cases, solve, {.file = "sweep.csv"}, ranks);
    int all_calls = 0;
    MPI_Allreduce(&calls, &all_calls, 1, MPI_INT, MPI_SUM, ranks.communicator());
    expect(ranks.size() == 2 && static_cast<std::size_t>(all_calls) == cases.size() - stored_sweep_rows);
    expect(rows == fw::sweep(cases, solve_sweep_case));

    const fw::MpiRanks alone(MPI_COMM_SELF);
    expect(alone.size() == 1 && fw::sweep(cases, solve_sweep_case, {}, alone) == rows);
    return failures == 0 ? 0 : 1;
}
