// A sweep on all cores, written to out/sweep.csv. Stop it at any moment and run it again: it resumes.
#include <cstdio>

#include "sweep_fins.hpp"

int main() {
    using namespace fin_sweep;
    try {
        const auto rows = fw::sweep(cases(), tow, {.file = "out/sweep.csv", .on_progress = show});
        std::puts("The table is in out/sweep.csv");
        return status(rows);
    } catch (const fw::Error& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
