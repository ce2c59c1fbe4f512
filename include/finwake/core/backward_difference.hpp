#pragma once

#include <array>
#include <cstddef>

namespace finwake::detail {

/// Weights for values at the end of a step, and at the ends of up to three steps before it. The steps may differ.
struct BackwardDifference {
    double step = 0;          // zero at the start, where nothing has a rate yet
    double earlier_step = 0;  // zero in the first step
    double earliest_step = 0;

    /// The derivative of the parabola through the newest three values, or of the line through two.
    [[nodiscard]] std::array<double, 3> rate_weights() const {
        if (step == 0) return {};
        if (earlier_step == 0) return {1 / step, -1 / step, 0};
        const double both = step + earlier_step;
        return {1 / step + 1 / both, -both / (step * earlier_step), step / (earlier_step * both)};
    }

    /// Lagrange's extrapolation from the earlier values, newest first.
    [[nodiscard]] std::array<double, 3> extrapolation_weights() const {
        // Far beyond the values' own span, a polynomial is a worse guess than the last value.
        if (earlier_step == 0 || step > 4 * earlier_step) return {1, 0, 0};
        const double a = step;
        const double b = a + earlier_step;
        if (4 * earliest_step < earlier_step) return {b / earlier_step, -a / earlier_step, 0};
        const double c = b + earliest_step;
        return {b * c / ((b - a) * (c - a)), a * c / ((a - b) * (c - b)), a * b / ((a - c) * (b - c))};
    }

    [[nodiscard]] BackwardDifference next(double next_step) const { return {next_step, step, earlier_step}; }

    template <class Archive>
    void archive(Archive& stored) {
        stored(step, earlier_step, earliest_step);
    }
};

}  // namespace finwake::detail
