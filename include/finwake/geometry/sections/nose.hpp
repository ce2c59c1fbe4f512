#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "finwake/core/input_place.hpp"
#include "finwake/core/spline.hpp"
#include "finwake/core/vector.hpp"
#include "finwake/geometry/sections/outline.hpp"
#include "finwake/geometry/sections/spacing.hpp"

// Finds the leading edge of an ordered outline.
namespace finwake::detail {

/// Where a spline that falls and then rises is least.
inline double lowest_between(const CubicSpline& spline, double from, double to) {
    const double nudge = 1e-4 * (to - from);
    return bisect(from, to, [&](double at) { return spline(at + nudge) < spline(at - nudge); });
}

/// The foremost point between point `after` and the one before it, if the nose rises steeply through the four points
/// around. x is then nearly a parabola in z, which places the vertex far better than a spline along the outline does.
FINWAKE_COLD inline std::optional<Vec2> resolved_vertex(const Outline& loop, std::size_t after) {
    if (after < 2 || after + 1 >= loop.size()) return std::nullopt;
    std::vector<double> x;
    std::vector<double> z;
    for (std::size_t i = after - 2; i <= after + 1; ++i) {
        const Vec2& point = loop[i].at;
        if (!z.empty() && point.y() - z.back() <= std::abs(point.x() - x.back()) / 2) return std::nullopt;
        x.push_back(point.x());
        z.push_back(point.y());
    }
    const CubicSpline x_of_z(z, std::move(x));
    const double vertex = lowest_between(x_of_z, z[1], z[2]);
    return Vec2(x_of_z(vertex), vertex);
}

/// How much the slope of height against the root of x changes at a nose point and its two neighbours. It is zero on a
/// parabola.
inline double nose_roughness(const Outline& loop, std::size_t nose) {
    const auto root = [&](std::size_t i) { return std::sqrt(std::abs(loop[i].at.x() - loop[nose].at.x())); };
    const auto slope = [&](std::size_t i) {
        return (loop[i + 1].at.y() - loop[i].at.y()) / std::max(std::abs(root(i + 1) - root(i)), 1e-9);
    };
    double roughness = 0;
    for (std::size_t i = std::max<std::size_t>(nose - 1, 1); i <= nose + 1 && i + 1 < loop.size(); ++i) {
        roughness += std::abs(slope(i) - slope(i - 1));
    }
    return roughness;
}

/// Makes the foremost point of a spline through the loop one of its points, and returns its index. Many files have
/// no point there.
FINWAKE_COLD inline std::size_t insert_nose(Outline& loop, const InputPlace& place) {
    const auto nearest = static_cast<std::size_t>(std::min_element(loop.begin(), loop.end(), is_ahead) - loop.begin());
    if (nearest == 0 || nearest + 1 == loop.size()) place.fail(loop[nearest].number, "the outline has only one side");
    std::vector<double> arc;
    std::vector<double> x;
    std::vector<double> z;
    for (std::size_t i = 0; i < loop.size(); ++i) {
        arc.push_back(i == 0 ? 0 : arc.back() + (loop[i].at - loop[i - 1].at).norm());
        x.push_back(loop[i].at.x());
        z.push_back(loop[i].at.y());
    }
    const CubicSpline x_along(arc, std::move(x), SplineEnds::parabolic);
    const CubicSpline z_along(arc, std::move(z), SplineEnds::parabolic);
    const double vertex = lowest_between(x_along, arc[nearest - 1], arc[nearest + 1]);
    const std::size_t other = vertex < arc[nearest] ? nearest - 1 : nearest + 1;
    const std::size_t index = std::max(nearest, other);
    const Vec2 nose = resolved_vertex(loop, index).value_or(Vec2(x_along(vertex), z_along(vertex)));

    // A listed point close to the vertex is the leading edge: two knots so close would make the spline ring.
    if (loop[nearest].at.x() - nose.x() <= 0.01 * (loop[other].at.x() - nose.x())) return nearest;
    Outline with_vertex = loop;
    with_vertex.insert(with_vertex.begin() + static_cast<std::ptrdiff_t>(index), {nose, loop[nearest].number});
    // On a flat or pointed nose, the vertex is the spline's own overshoot.
    if (nose_roughness(with_vertex, index) > nose_roughness(loop, nearest)) return nearest;
    loop = std::move(with_vertex);
    return index;
}

/// Turns the loop until its foremost point is level with its trailing edge, and so the farthest from it.
FINWAKE_COLD inline void level_chord(Outline& loop, const InputPlace& place) {
    constexpr int turns = 12;  // Each divides the error by the ratio of chord to nose radius.
    for (int i = 0; i < turns; ++i) {
        Outline with_nose = loop;
        const std::size_t nose = insert_nose(with_nose, place);
        const Vec2 chord = (loop.front().at + loop.back().at) / 2 - with_nose[nose].at;
        const Eigen::Matrix2d turn = Eigen::Rotation2Dd(-std::atan2(chord.y(), chord.x())).toRotationMatrix();
        for (OutlinePoint& point : loop) point.at = turn * point.at;
    }
}

}  // namespace finwake::detail
