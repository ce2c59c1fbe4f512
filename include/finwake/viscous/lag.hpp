#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <utility>

#include "finwake/core/config.hpp"

namespace finwake::detail {

/// The exact step of y′ = μ (g − y), for a target g that is linear over the step. It is stable at any length, and an
/// infinite one ends on the target.
struct Relaxation {
    double settled = 1;  ///< share of the gap to the old target that closes
    double ramped = 1;   ///< share of the target's change that is followed

    /// `span` is μ times the step.
    static Relaxation over(double span) {
        constexpr double series_span = 1e-5;  // Below it the closed form cancels, and two terms are good to 1e-11.
        const double share = -std::expm1(-span);
        return {share, span < series_span ? span * (3 - span) / 6 : 1 - share / span};
    }

    [[nodiscard]] double operator()(double value, double old_target, double target) const {
        return value + settled * (old_target - value) + ramped * (target - old_target);
    }
};

/// Signals that pass through equal first-order lags, one after the other. It starts from zero.
template <std::size_t Signals, std::size_t Stages>
struct Lag {
    using Values = std::array<double, Signals>;

    Values input{};  ///< at the end of the last step
    std::array<Values, Stages> stages{};

    /// Takes a step that ends on the input `now`, and returns the last stage.
    Values advance(const Values& now, const Relaxation& relax) {
        Values last{};
        FINWAKE_UNROLL(8)
        for (std::size_t k = 0; k < Signals; ++k) {
            double old_target = std::exchange(input[k], now[k]);
            last[k] = now[k];
            FINWAKE_UNROLL(2)
            for (std::size_t s = 0; s < Stages; ++s) {
                last[k] = relax(stages[s][k], old_target, last[k]);
                old_target = std::exchange(stages[s][k], last[k]);
            }
        }
        return last;
    }
};

}  // namespace finwake::detail
