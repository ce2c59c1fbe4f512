#pragma once

#include <algorithm>
#include <concepts>
#include <functional>

#include "finwake/core/error.hpp"

namespace finwake {

/// A planform at one distance from the root.
struct PlanformCut {
    double leading_edge = 0;  ///< x, m
    double chord = 0;         ///< m. Only the tip's may be zero.
};

/// The outline of half a wing: a `semispan` in m, and `at(y)` for 0 ≤ y ≤ semispan.
template <class T>
concept Planform = requires(const T& planform, double y) {
    { planform.semispan } -> std::convertible_to<double>;
    { planform.at(y) } -> std::convertible_to<PlanformCut>;
};

/// A constant chord.
struct RectangularPlanform {
    double chord = 0;     ///< m
    double semispan = 0;  ///< m, from root to tip.

    /// The cut at y, in m.
    [[nodiscard]] PlanformCut at(double /*y*/) const {
        detail::require_positive("chord", chord);
        return {0, chord};
    }
};

/// Straight leading and trailing edges.
struct TaperedPlanform {
    double root_chord = 0;  ///< m
    double tip_chord = 0;   ///< m. Zero gives a pointed tip.
    double semispan = 0;    ///< m, from root to tip.
    double sweep = 0;       ///< rad, of the leading edge, positive aft.

    /// The cut at y, in m.
    [[nodiscard]] PlanformCut at(double y) const {
        detail::require_positive("root_chord", root_chord);
        detail::require_non_negative("tip_chord", tip_chord);
        if (!(std::abs(sweep) < detail::pi / 2)) detail::fail("sweep is ", sweep, " rad; it must lie within ±π/2");
        const double share = y / semispan;
        return {y * std::tan(sweep), (1 - share) * root_chord + share * tip_chord};
    }
};

/// An elliptical chord distribution.
struct EllipticalPlanform {
    double root_chord = 0;       ///< m
    double semispan = 0;         ///< m, from root to tip.
    double straight_line = 0.5;  ///< The chord fraction that is straight: 1 for a straight trailing edge.

    /// The cut at y, in m.
    [[nodiscard]] PlanformCut at(double y) const {
        detail::require_positive("root_chord", root_chord);
        detail::require_finite("straight_line", straight_line);
        const double chord = root_chord * std::sqrt(std::max(0.0, 1 - detail::square(y / semispan)));
        return {straight_line * (root_chord - chord), chord};
    }
};

/// A planform given by functions of y.
struct FunctionPlanform {
    double semispan = 0;                           ///< m, from root to tip.
    std::function<double(double)> chord{};         ///< m
    std::function<double(double)> leading_edge{};  ///< x, m. Left empty, it is zero.

    /// The cut at y, in m.
    [[nodiscard]] PlanformCut at(double y) const {
        if (!chord) detail::fail("the planform has no chord function");
        return {leading_edge ? leading_edge(y) : 0, chord(y)};
    }
};

}  // namespace finwake
