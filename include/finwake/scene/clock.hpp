#pragma once

#include <cstddef>
#include <string_view>

#include "finwake/core/backward_difference.hpp"
#include "finwake/core/error.hpp"

namespace finwake::detail {

/// Where a step ends, and how the steps before it were spaced.
struct Clock {
    double time = 0;  // s
    std::size_t steps = 0;
    BackwardDifference difference{};
};

/// A stretch of time, in s.
struct TimeSpan {
    double end = 0;
    double length = 0;

    [[nodiscard]] double middle() const { return end - length / 2; }
};

/// The share of a step over which a user's function is differenced for its rate.
inline constexpr double differencing_share = 1e-3;

/// Whether a step is under half as long as the one before it.
inline bool shortens_sharply(const BackwardDifference& difference) {
    return difference.step < difference.earlier_step / 2;
}

/// Runs `work`, and puts the time in front of the message of any `Error` that lacks it.
template <class Work>
void at_time(double time, const Work& work) {
    try {
        work();
    } catch (const Error& error) {
        if (std::string_view(error.what()).starts_with("at t = ")) throw;
        fail("at t = ", time, " s: ", error.what());
    }
}

}  // namespace finwake::detail
