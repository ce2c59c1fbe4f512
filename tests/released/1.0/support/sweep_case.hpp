// The sweep of which the release stored a part.
#pragma once

#include <finwake/study/sweep.hpp>

#include <cmath>
#include <vector>

namespace released_1_0 {

inline constexpr std::size_t stored_sweep_rows = 5;

/// Texts that look like a number or a formula, or that hold a comma and quotes, are stored with marks round them.
inline std::vector<finwake::Case> sweep_cases() {
    return finwake::case_grid({{"frequency", {0.1, 1.0 / 3}}, {"section", {"0012", "=wide", "a, \"b\"", "broken"}}});
}

inline finwake::CaseResults solve_sweep_case(const finwake::Case& one) {
    if (one.text("section") == "broken") throw finwake::Error("no section is named \"broken\", sorry");
    finwake::CaseResults results{{"speed", std::sqrt(one.number("frequency"))}};
    if (one.text("section") == "0012") results["thrust"] = -1e-7 / one.number("frequency");
    return results;
}

}  // namespace released_1_0
