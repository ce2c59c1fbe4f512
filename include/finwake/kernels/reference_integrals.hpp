#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "finwake/kernels/reference_shape.hpp"

namespace finwake::detail::reference {

/// ∫ ds/√(s² + miss²) from `from` to `to`. For s < 0, r + s is written as miss²/(r - s), which does not cancel.
inline double line_integral(double from, double to, double miss_squared) {
    if (from + to < 0) return line_integral(-to, -from, miss_squared);
    const double first = std::sqrt(from * from + miss_squared);
    const double last = std::sqrt(to * to + miss_squared);
    const double base = from < 0 ? miss_squared / (first - from) : first + from;
    const double excess = (to - from) * (1 + (from + to) / (first + last));
    return std::log1p(excess / std::max(base, excess * square(std::numeric_limits<double>::epsilon())));
}

/// The distance from a segment's line that the rounding of its coordinates cannot tell from zero.
inline double on_line_distance(const VortexSegment& segment) {
    const auto reach = [&](Eigen::Index k) { return std::abs(segment.start[k]) + std::abs(segment.end[k]); };
    return 8 * std::numeric_limits<double>::epsilon() * std::max(reach(0), std::max(reach(1), reach(2)));
}

/// A point in the panel's axes and units.
inline Vec3 local_point(const PanelShape& shape, const Vec3& point) {
    const Vec3 offset = (point - shape.centre) * shape.inverse_size;
    return {offset.dot(shape.axis(0)), offset.dot(shape.axis(1)), offset.dot(shape.axis(2))};
}

/// The solid angle of the warped ring: that of the triangles which its edges span with the normal's direction.
inline double solid_angle(const PanelShape& shape, const Vec3& local) {
    const PanelOutline& outline = shape.outline;
    const double side = local.z() > 0 ? 1 : -1;
    double angle = 0;
    for (std::size_t k = 0; k < 4; ++k) {
        const std::size_t next = (k + 1) % 4;
        const Vec3 a = Vec3(outline.x[k], outline.y[k], outline.warp[k]) - local;
        const Vec3 b = Vec3(outline.x[next], outline.y[next], outline.warp[next]) - local;
        const double dot = (a.norm() - side * a.z()) * (b.norm() - side * b.z()) + a.x() * b.x() + a.y() * b.y();
        angle += 2 * std::atan2(a.cross(b - a).z(), dot);
    }
    return side * angle;
}

struct SourceIntegrals {
    double inverse_distance = 0;         // ∫ dS/r
    Vec3 inverse_square = Vec3::Zero();  // ∫ r dS/r³
};

/// Hess and Smith's integrals over the flat panel, edge by edge, with r² + core² for r².
inline SourceIntegrals source_integrals(const PanelShape& shape, const Vec3& local, double core) {
    const PanelOutline& outline = shape.outline;
    const double height = std::sqrt(square(local.z()) + square(core * shape.inverse_size));
    SourceIntegrals sums;
    double angle = 0;
    for (std::size_t k = 0; k < 4; ++k) {
        if (outline.length[k] == 0) continue;
        const Vec2 outward(outline.outward_x[k], outline.outward_y[k]);
        const Vec2 corner(outline.x[k] - local.x(), outline.y[k] - local.y());
        const double inside = corner.dot(outward);
        const double from = corner.y() * outward.x() - corner.x() * outward.y();
        const double to = from + outline.length[k];
        const double miss_squared = square(inside) + square(height);
        const auto swept = [&](double s) {
            return std::atan2(s * inside, miss_squared + height * std::sqrt(s * s + miss_squared));
        };
        const double line = line_integral(from, to, miss_squared);
        angle += swept(to) - swept(from);
        sums.inverse_distance += inside * line;
        sums.inverse_square += line * (outward.x() * shape.axis(0) + outward.y() * shape.axis(1));
    }
    sums.inverse_distance = (sums.inverse_distance - height * angle) * shape.size;
    sums.inverse_square += (height > 0 ? local.z() / height : -1) * angle * shape.axis(2);
    return sums;
}

/// The law of Biot and Savart, with r² + core² for r².
inline Vec3 segment_velocity(const VortexSegment& segment, const Vec3& point, double core) {
    const double length = (segment.end - segment.start).norm();
    if (length == 0) return Vec3::Zero();
    const Vec3 tangent = (segment.end - segment.start) / length;
    const Vec3 cross = tangent.cross(point - segment.start);
    if (cross.norm() <= on_line_distance(segment)) return Vec3::Zero();
    const double miss_squared = cross.squaredNorm() + core * core;
    const double from = tangent.dot(segment.start - point);
    const double to = from + length;
    const double first = std::sqrt(from * from + miss_squared);
    const double last = std::sqrt(to * to + miss_squared);
    // Beyond the ends, the difference of the two cosines would cancel.
    const double integral = from * to <= 0 ? (to / last - from / first) / miss_squared
                                           : length * (from + to) / (first * last * (to * first + from * last));
    return segment.circulation / (4 * pi) * integral * cross;
}

inline double doublet_potential(const PanelShape& shape, const Vec3& point) {
    return solid_angle(shape, local_point(shape, point)) / (4 * pi);
}

inline double source_potential(const PanelShape& shape, const Vec3& point) {
    return -source_integrals(shape, local_point(shape, point), 0).inverse_distance / (4 * pi);
}

}  // namespace finwake::detail::reference
