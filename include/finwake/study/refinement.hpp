#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "finwake/geometry/bodies/resolution.hpp"

namespace finwake {

/// How finely a case is resolved in space and time.
struct Fineness {
    Resolution resolution{};  ///< The panels.
    int steps = 40;           ///< In a cycle.
};

/// What three ever finer runs say of a quantity's error. All but `order` are in the quantity's unit.
struct ErrorEstimate {
    double value = 0;         ///< Of the finest run.
    double extrapolated = 0;  ///< Richardson's estimate of the converged value.
    double error = 0;         ///< A bound on the distance from `value` to the converged value.
    double order = 0;         ///< The observed order of convergence; zero unless `converging`.
    bool converging = false;  ///< Whether the changes keep their sign and shrink. If not, `error` is a rough guide.
};

/// A case at three finenesses, coarsest first.
template <class Result>
struct Refinement {
    std::array<Fineness, 3> levels;  ///< What was run.
    std::array<Result, 3> results;   ///< What it gave.
    double ratio = 0;                ///< Of panels in each direction, and of steps, between levels.

    /// Roache's grid convergence index (J. Fluids Eng. 116, 1994) for a member, such as `&CycleAverage::speed`, or a
    /// function of the result.
    template <class Quantity = std::identity>
    [[nodiscard]] ErrorEstimate estimate(const Quantity& quantity = {}) const {
        const auto at = [&](std::size_t level) -> double { return std::invoke(quantity, results[level]); };
        for (std::size_t level = 0; level < 3; ++level) detail::require_finite("a refined quantity", at(level));
        const double first = at(1) - at(0);
        const double second = at(2) - at(1);
        if (first * second <= 0 || std::abs(second) >= std::abs(first)) {
            return {at(2), at(2), 3 * std::max(std::abs(first), std::abs(second))};
        }
        const double order = std::log(first / second) / std::log(ratio);
        // The method is of second order, so more than that is a coincidence.
        const double rest = second / (std::pow(ratio, std::min(order, 2.0)) - 1);
        return {at(2), at(2) + rest, (order > 1.5 && order < 2.5 ? 1.25 : 3) * std::abs(rest), order, true};
    }
};

/// Calls `run(fineness)` for `coarsest` and two finer levels. Counts that are multiples of 4 keep the default ratio
/// exact.
template <std::invocable<const Fineness&> Run>
auto refine(Run&& run, const Fineness& coarsest, double ratio = 1.5) {
    if (!(ratio >= 1.2 && ratio <= 4)) detail::fail("the refinement's ratio is ", ratio, "; it must be from 1.2 to 4");
    detail::validate(coarsest.resolution);
    detail::require_at_least("the number of steps in a cycle", coarsest.steps, 2);
    const auto finer = [&](double factor) {
        const auto scaled = [&](int count) { return static_cast<int>(std::lround(count * factor)); };
        const Resolution& panels = coarsest.resolution;
        return Fineness{{scaled(panels.chordwise), scaled(panels.spanwise), panels.symmetry}, scaled(coarsest.steps)};
    };
    const std::array levels{coarsest, finer(ratio), finer(ratio * ratio)};
    return Refinement<std::decay_t<decltype(run(coarsest))>>{
        levels, {run(levels[0]), run(levels[1]), run(levels[2])}, ratio};
}

}  // namespace finwake
