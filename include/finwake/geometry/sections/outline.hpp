#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "finwake/core/error.hpp"
#include "finwake/core/input_place.hpp"
#include "finwake/core/vector.hpp"
#include "finwake/geometry/sections/outline_point.hpp"

// Puts a section's points, however they were listed, into one loop from trailing edge to trailing edge.
namespace finwake::detail {

inline constexpr std::size_t fewest_outline_points = 5;
inline constexpr double outline_end_zone = 0.02;  ///< Chords. How near to an end a point is at that end.

inline Eigen::AlignedBox2d bounds(std::span<const OutlinePoint> points) {
    Eigen::AlignedBox2d box;
    for (const OutlinePoint& point : points) box.extend(point.at);
    return box;
}

inline bool is_ahead(const OutlinePoint& a, const OutlinePoint& b) { return a.at.x() < b.at.x(); }

inline void remove_repeats(Outline& points) {
    const auto same = [](const OutlinePoint& a, const OutlinePoint& b) { return (a.at - b.at).norm() < 1e-7; };
    points.erase(std::unique(points.begin(), points.end(), same), points.end());
}

/// Scales and shifts the points so that x runs from 0 to 1.
FINWAKE_COLD inline void scale_to_unit_chord(Outline& points, const InputPlace& place) {
    for (const OutlinePoint& point : points) {
        if (!is_finite(point.at)) place.fail(point.number, "the point is not finite");
    }
    const Eigen::AlignedBox2d box = bounds(points);
    const double chord = box.sizes().x();
    if (!std::isnormal(chord) || box.sizes().y() > 1.5 * chord) {
        fail(place.source, ": from ", place.item, " ", points.front().number, " on, the points span ", chord,
             " in x and ", box.sizes().y(), " across; x must come first and run along the chord, in the same unit");
    }
    for (OutlinePoint& point : points) point.at = (point.at - box.min()) / chord;
}

/// For each passage between the front and the rear quarter of the chord, the first point that has arrived.
inline std::vector<std::size_t> chord_passages(const Outline& points) {
    std::vector<std::size_t> arrivals;
    int last_quarter = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const double x = points[i].at.x();
        const int quarter = x < 0.25 ? -1 : x > 0.75 ? 1 : last_quarter;
        if (quarter * last_quarter < 0) arrivals.push_back(i);
        last_quarter = quarter;
    }
    return arrivals;
}

/// Joins two sides that are listed in the same direction (Lednicer's order), given where the second starts.
inline void join_sides(Outline& points, std::size_t second) {
    const auto split = points.begin() + static_cast<std::ptrdiff_t>(second);
    if (is_ahead(*split, *(split - 1))) {
        std::reverse(points.begin(), split);
    } else {
        std::reverse(split, points.end());
    }
}

/// Restarts at the trailing edge a closed loop that starts elsewhere.
inline void restart_at_tail(Outline& points) {
    std::rotate(points.begin(), std::max_element(points.begin(), points.end(), is_ahead), points.end());
    points.push_back(points.front());
}

/// Whether the step between the last point and the first is like those beside it, as when a loop does not repeat its
/// first point.
inline bool ends_meet(const Outline& points) {
    const auto step = [&](std::size_t a, std::size_t b) { return std::abs(points[a].at.x() - points[b].at.x()); };
    const std::size_t last = points.size() - 1;
    const double usual = std::min(std::max(step(0, 1), step(last, last - 1)), 0.1);
    return step(0, last) <= std::max(1.5 * usual, outline_end_zone / 2);
}

/// Drops the points that draw a blunt base, or turn back, at the end of the list.
inline void drop_base(Outline& points) {
    constexpr double steepest_side = 1.75;  // A slope of 60 degrees.
    while (points.size() > fewest_outline_points && points[points.size() - 2].at.x() > 1 - outline_end_zone) {
        const Vec2 step = points.back().at - points[points.size() - 2].at;
        if (std::abs(step.y()) < steepest_side * step.x()) return;
        points.pop_back();
    }
}

/// Cuts the end of the list back to `x`.
inline void cut_side(Outline& points, double x) {
    while (points.size() > fewest_outline_points && points[points.size() - 2].at.x() >= x) points.pop_back();
    const Vec2 step = points.back().at - points[points.size() - 2].at;
    const double excess = points.back().at.x() - x;
    if (excess > 0 && excess < step.x()) points.back().at -= step * (excess / step.x());
}

/// Brings the end of the list to the x of its start, if it stops short of it.
inline void complete_side(Outline& points) {
    const Vec2 gap = points.front().at - points.back().at;
    const Vec2 step = points.back().at - points[points.size() - 2].at;
    if (gap.x() <= 1e-9 || step.x() <= 0) return;
    constexpr double coarsest_rounding = 5e-4;  // Of a table with three decimals.
    const Vec2 onward = step * (gap.x() / step.x());
    // Either the side heads for the first point, which the list did not repeat, or the base is slanted.
    const double miss = std::abs(onward.y() - gap.y());
    if (gap.x() > 0.1 * step.x() && miss < std::clamp(coarsest_rounding, 0.2 * gap.x(), gap.x())) {
        points.push_back({points.front().at, points.back().number});
    } else {
        points.back().at += onward;
    }
}

/// Leaves both sides ending at the same x, with no base between them.
FINWAKE_COLD inline void mend_tail(Outline& points) {
    const auto at_both_ends = [&](const auto& mend) {
        for (int end = 0; end < 2; ++end) {
            mend(points);
            std::reverse(points.begin(), points.end());
        }
    };
    const std::size_t listed = points.size();
    at_both_ends(drop_base);
    // A rounded edge is cut alike on both sides, or the longer one would act as a flap.
    const double shorter = std::min(points.front().at.x(), points.back().at.x());
    if (points.size() < listed) at_both_ends([&](Outline& loop) { cut_side(loop, shorter); });
    at_both_ends(complete_side);
}

FINWAKE_COLD inline void refuse_spikes(const Outline& points, const InputPlace& place) {
    for (std::size_t i = 1; i + 1 < points.size(); ++i) {
        if (std::abs(points[i].at.x() - 0.5) > 0.5 - outline_end_zone) continue;
        const Vec2 before = (points[i].at - points[i - 1].at).normalized();
        const Vec2 after = (points[i + 1].at - points[i].at).normalized();
        if (before.dot(after) > -0.5) continue;
        place.fail(points[i].number, "the outline turns back sharply at ", 100 * points[i].at.x(),
                   "% of the chord; a point here is mistyped or out of order");
    }
}

inline double signed_area(const Outline& points) {
    double area = 0;
    Vec2 previous = points.back().at;
    for (const OutlinePoint& point : points) {
        area += (previous.x() * point.at.y() - previous.y() * point.at.x()) / 2;
        previous = point.at;
    }
    return area;
}

/// A loop that starts at its front may be a section that points the other way: then its rear is much the thicker end.
FINWAKE_COLD inline void refuse_backwards(const Outline& points, const InputPlace& place) {
    Outline front;
    Outline rear;
    for (const OutlinePoint& point : points) {
        if (std::abs(point.at.x() - 0.5) > 0.39) (point.at.x() < 0.5 ? front : rear).push_back(point);
    }
    if (std::min(front.size(), rear.size()) < fewest_outline_points) return;
    if (std::abs(signed_area(rear)) < 2 * std::abs(signed_area(front))) return;
    place.fail(points.front().number, "the sharp end is at the least x; x must run from leading to trailing edge");
}

/// Finds the layout from how often x runs along the chord: twice in a loop, three times in two separate sides.
FINWAKE_COLD inline void make_one_loop(Outline& points, const InputPlace& place) {
    const std::vector<std::size_t> passages = chord_passages(points);
    const bool starts_at_end = std::abs(points.front().at.x() - 0.5) > 0.25;
    if (passages.size() < 2 && (starts_at_end || !ends_meet(points))) {
        place.fail(points.back().number, "the points end after one side; a section needs an upper and a lower side");
    }
    if (passages.size() == 3 && std::abs(points[passages[1]].at.x() - points[passages[1] - 1].at.x()) > 0.5) {
        join_sides(points, passages[1]);
    } else if (passages.size() > 2) {
        place.fail(points[passages[2]].number, "x runs along the chord ", passages.size(),
                   " times; a point up to here is out of order, or there are several sections with no line between");
    }
    if (!ends_meet(points)) {
        place.fail(points.back().number, "the outline is open: its ends are at ", 100 * points.front().at.x(), "% and ",
                   100 * points.back().at.x(), "% of the chord; a side is cut short");
    }
    if (std::max(points.front().at.x(), points.back().at.x()) < 1 - outline_end_zone / 10) {
        refuse_backwards(points, place);
        restart_at_tail(points);
    }
}

/// One loop of about unit chord, from the trailing edge along the lower side and back along the upper one.
FINWAKE_COLD inline Outline ordered_outline(Outline points, const InputPlace& place) {
    const auto require_enough = [&] {
        if (points.size() >= fewest_outline_points) return;
        fail(place.source, ": there are ", points.size(), " distinct points; a section needs at least ",
             fewest_outline_points);
    };
    require_enough();
    scale_to_unit_chord(points, place);
    remove_repeats(points);
    require_enough();
    make_one_loop(points, place);
    remove_repeats(points);
    require_enough();
    refuse_spikes(points, place);
    mend_tail(points);
    if (signed_area(points) > 0) std::reverse(points.begin(), points.end());
    return points;
}

}  // namespace finwake::detail
