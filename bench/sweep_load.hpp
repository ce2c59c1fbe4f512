// The empty sweep of sweep.cpp and sweep_mpi.cpp.
#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

#include "finwake/study/sweep.hpp"

namespace sweep_load {

inline std::vector<finwake::Case> cases(std::size_t count) {
    std::vector<double> frequencies(count);
    std::iota(frequencies.begin(), frequencies.end(), 0.5);
    return finwake::case_grid({{"frequency", frequencies}, {"amplitude", {0.025}}, {"section", {"NACA 0020"}}});
}

inline finwake::CaseResults results(const finwake::Case& one) {
    const double x = one.number("frequency") / 7;
    return {{"speed", x}, {"thrust", x / 2}, {"drag", x / 3}, {"power", x / 4}, {"economy", x / 5}, {"lift", x / 6}};
}

inline finwake::SweepOptions options(int workers = 0) {
    return {.file = "bench_sweep.csv", .earlier_rows = finwake::EarlierRows::discard, .workers = workers};
}

}  // namespace sweep_load
