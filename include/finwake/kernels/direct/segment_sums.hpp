#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>

#include "finwake/kernels/direct/panel_integrals.hpp"
#include "finwake/kernels/direct/point_packs.hpp"

namespace finwake::detail {

/// The distance from a segment's line that the rounding of its coordinates cannot tell from zero.
inline double on_line_distance(const VortexSegment& segment) {
    const auto reach = [&](Eigen::Index k) { return std::abs(segment.start[k]) + std::abs(segment.end[k]); };
    return 8 * std::numeric_limits<double>::epsilon() * std::max(reach(0), std::max(reach(1), reach(2)));
}

/// Adds the velocity of segments with the core r² + δ², at any distance.
inline void add_segments(std::span<const VortexSegment> segments, double core, const PointRun<double>& run) {
    using B = Batch<double>;
    using B3 = Batch3<double>;
    const B core_squared(core * core);
    for (const VortexSegment& segment : segments) {
        const Vec3 edge = segment.end - segment.start;
        const B cored_cross(edge.squaredNorm() * core * core);
        const B on_line(edge.squaredNorm() * square(on_line_distance(segment)));
        const B strength(segment.circulation / (4 * pi));
        for (std::size_t i = 0; i < run.count; i += B::size) {
            const B3 a = run.batch(i) - B3::all(segment.start);
            const B3 b = run.batch(i) - B3::all(segment.end);
            const B3 cross = B3::all(edge).cross(a);
            const B cross_squared = cross.dot(cross);
            const B to_start = lane_sqrt(a.dot_plus(a, core_squared));
            const B to_end = lane_sqrt(b.dot_plus(b, core_squared));
            const B both = to_start * to_end;
            const EdgeNearness<double> nearness(both, a.dot_plus(b, core_squared), cross_squared + cored_cross);
            const auto nothing = cross_squared <= on_line;
            const B factor = xsimd::select(nothing, B(0.0), strength * (to_start + to_end) * nearness.numerator) /
                             xsimd::select(nothing, B(1.0), both * nearness.denominator);
            run.add(i, B3{factor * cross.x, factor * cross.y, factor * cross.z});
        }
    }
}

/// A segment in single precision, about a nearby origin.
struct LocalSegment {
    std::array<float, 3> start{};
    std::array<float, 3> end{};
    std::array<float, 3> strength{};  // Γ (end - start)/2π
    float length_squared = 0;

    static LocalSegment of(const VortexSegment& segment, const Vec3& origin, double scale) {
        const auto single = [&](const Vec3& v) {
            return std::array{static_cast<float>(v.x() * scale), static_cast<float>(v.y() * scale),
                              static_cast<float>(v.z() * scale)};
        };
        const Vec3 edge = segment.end - segment.start;
        return {single(segment.start - origin), single(segment.end - origin),
                single(edge * (segment.circulation * scale / (2 * pi))),
                static_cast<float>(edge.squaredNorm() * scale * scale)};
    }
};

/// The same velocity in single precision. The formula cancels beside a segment, so the points must keep their distance.
inline void add_local_segments(std::span<const LocalSegment> segments, const Vec3& origin, double core,
                               const PointRun<float>& run) {
    using B = Batch<float>;
    using B3 = Batch3<float>;
    const B core_squared(static_cast<float>(square(core * run.scale)));
    const B3 shift = B3::all(run.local(origin));
    for (std::size_t i = 0; i < run.count; i += B::size) {
        const B3 point = run.batch(i) - shift;
        B3 sum;
        for (const LocalSegment& segment : segments) {
            const B3 a = point - B3::all(segment.start);
            const B3 b = point - B3::all(segment.end);
            const B to_start = lane_sqrt(a.dot_plus(a, core_squared));
            const B to_end = lane_sqrt(b.dot_plus(b, core_squared));
            const B both = to_start + to_end;
            sum.add_scaled(both / (to_start * to_end * mul_sub(both, both, B(segment.length_squared))),
                           B3::all(segment.strength).cross(a));
        }
        run.add(i, sum);
    }
}

}  // namespace finwake::detail
