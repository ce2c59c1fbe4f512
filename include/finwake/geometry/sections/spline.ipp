#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "finwake/geometry/sections/nose.hpp"
#include "finwake/geometry/sections/outline.hpp"
#include "finwake/geometry/sections/spacing.hpp"
#include "finwake/geometry/sections/spline.hpp"

namespace finwake::detail {

inline constexpr double outline_tolerance = 2e-3;  ///< Chords. What rounding and digitising may do to a point.

/// One side as (square root of x, height), from the leading edge on.
FINWAKE_COLD inline std::vector<Vec2> side_knots(const Outline& side, const InputPlace& place) {
    std::vector<Vec2> knots{Vec2::Zero()};
    for (const OutlinePoint& point : side) {
        const double x = point.at.x();
        const Vec2 step = point.at - Vec2(square(knots.back().x()), knots.back().y());
        const bool is_cliff =
            x > outline_end_zone && std::abs(step.y()) > 10 * std::max(step.x(), outline_tolerance / 4);
        if (step.x() < -outline_tolerance || is_cliff) {
            place.fail(point.number, "the side ", is_cliff ? "has a step" : "turns back", " at ", 100 * x,
                       "% of the chord; x must rise along each side from leading to trailing edge");
        }
        if (step.x() > 1e-12) knots.emplace_back(std::sqrt(x), point.at.y());
    }
    if (knots.back().x() < 1 - outline_end_zone) place.fail(side.back().number, "the side is cut short");

    // Of two points far closer than their neighbours, one is enough: their rounding would set the slope of all.
    std::vector<Vec2> spread{knots.front()};
    for (std::size_t i = 1; i + 1 < knots.size(); ++i) {
        const double before = knots[i].x() - spread.back().x();
        const double after = i + 2 < knots.size() ? knots[i + 2].x() - knots[i + 1].x() : before;
        if (15 * (knots[i + 1].x() - knots[i].x()) > std::min(before, after)) spread.push_back(knots[i]);
    }
    spread.push_back(knots.back());
    return spread;
}

FINWAKE_COLD FINWAKE_INLINE SplinedSection::SplinedSection(Outline points, const InputPlace& place, SectionAxis axis)
    : height_(fit(ordered_outline(std::move(points), place), place, axis)), gap_(open_thickness(1)) {}

FINWAKE_INLINE Vec2 SplinedSection::operator()(double s) const {
    const double x = cosine_spaced(s);
    const double root = std::sqrt(x);
    const double thickness =
        std::max(open_thickness(root) - closing(x, open_thickness(root)), least_wedge * x * (1 - x));
    return {x, (height_(root) + height_(-root) + std::copysign(thickness, s)) / 2};
}

FINWAKE_INLINE double SplinedSection::open_thickness(double root) const {
    return std::max({height_(root) - height_(-root), (height_.linear(root) - height_.linear(-root)) / 8, 0.0});
}

FINWAKE_INLINE double SplinedSection::closing(double x, double thickness) const {
    const double length = std::clamp(10 * gap_, 0.05, 0.5);
    return square(std::max(0.0, 1 - (1 - x) / length)) * std::min(gap_, thickness);
}

FINWAKE_COLD FINWAKE_INLINE CubicSpline SplinedSection::fit(Outline loop, const InputPlace& place, SectionAxis axis) {
    if (axis == SectionAxis::chord_line) level_chord(loop, place);
    const auto nose = static_cast<std::ptrdiff_t>(insert_nose(loop, place));
    const Vec2 origin = loop.begin()[nose].at;
    const double chord = std::max(loop.front().at.x(), loop.back().at.x()) - origin.x();
    for (OutlinePoint& point : loop) point.at = (point.at - origin) / chord;

    std::vector<double> roots;
    std::vector<double> heights;
    const std::vector<Vec2> lower = side_knots({loop.rend() - nose, loop.rend()}, place);
    for (std::size_t i = lower.size() - 1; i > 0; --i) {
        roots.push_back(-lower[i].x());
        heights.push_back(lower[i].y());
    }
    for (const Vec2& knot : side_knots({loop.begin() + nose + 1, loop.end()}, place)) {
        roots.push_back(knot.x());
        heights.push_back(knot.y());
    }
    CubicSpline height(std::move(roots), std::move(heights), SplineEnds::parabolic);
    height.damp_ringing();
    require_thickness(height, loop, place);
    return height;
}

FINWAKE_COLD FINWAKE_INLINE void SplinedSection::require_thickness(const CubicSpline& height, const Outline& loop,
                                                                   const InputPlace& place) {
    double thickest = 0;
    for (const OutlinePoint& point : loop) {
        const double root = std::sqrt(std::max(point.at.x(), 0.0));
        const double thickness = height(root) - height(-root);
        thickest = std::max(thickest, thickness);
        if (thickness > -outline_tolerance) continue;
        place.fail(point.number, "the sides cross, by ", -100 * thickness, "% of the chord at ", 100 * point.at.x(),
                   "% of it; the upper side must stay above the lower one");
    }
    if (thickest < least_wedge) {
        place.fail(loop.front().number, "the outline's thickness is ", thickest, " chords; it must be at least ",
                   least_wedge);
    }
}

}  // namespace finwake::detail
