#pragma once

#include "finwake/core/input_place.hpp"
#include "finwake/core/spline.hpp"
#include "finwake/core/vector.hpp"
#include "finwake/geometry/sections/outline_point.hpp"

namespace finwake {

/// The direction of zero incidence of a section that is made from points.
enum class SectionAxis {
    as_given,    ///< The points' own x axis, to which published polars refer. The chord is measured along it.
    chord_line,  ///< The line to the trailing edge from the point farthest from it.
};

namespace detail {

/// A section through listed points. Height is splined against the signed square root of x, in which a round nose is
/// smooth however few its points, and both sides can be taken at the same x.
class SplinedSection {
public:
    SplinedSection(Outline points, const InputPlace& place, SectionAxis axis);

    Vec2 operator()(double s) const;

private:
    static constexpr double least_wedge = 1e-4;  ///< rad. What is left of a cusp, so that panels never coincide.

    /// Near a cusp the splines may cross between points that do not; straight lines cannot.
    [[nodiscard]] double open_thickness(double root) const;

    /// The thickness taken away to close an open edge. The mean line, which sets the lift, stays; the length keeps the
    /// wedge sharp and spreads the change over several panels.
    [[nodiscard]] double closing(double x, double thickness) const;

    static CubicSpline fit(Outline loop, const InputPlace& place, SectionAxis axis);

    static void require_thickness(const CubicSpline& height, const Outline& loop, const InputPlace& place);

    CubicSpline height_;
    double gap_;
};

}  // namespace detail
}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/geometry/sections/spline.ipp"
#endif
