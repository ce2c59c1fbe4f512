// The smallest program that needs the mpi component.
#include <finwake/study/sweep_mpi.hpp>

int main() {
    const finwake::MpiRanks ranks;
    return ranks.size() == 2 ? 0 : 1;
}
