#pragma once

#include <cmath>
#include <stdexcept>
#include <vector>

#include "finwake/study/sweep.hpp"

namespace support {

inline std::vector<finwake::Case> sweep_cases() {
    return finwake::case_grid({{"x", {0, 0.1, 1, 2, 3, 4, 5, 6, 7, 1e-7}}, {"name", {"0012", "=a,\"b\"", "plain"}}});
}

/// The first cases throw, before any result column is known, and one column turns up late.
inline finwake::CaseResults solve_sweep_case(const finwake::Case& one) {
    const double x = one.number("x");
    if (x == 0) throw std::runtime_error("no \"" + one.text("name") + "\",\nsorry");
    finwake::CaseResults results{{"sine", std::sin(x)}, {"third", x / 3}};
    if (x > 5) results["late"] = -x;
    return results;
}

}  // namespace support
