#pragma once

#include <algorithm>
#include <span>

#include "finwake/core/error.hpp"
#include "finwake/core/parallel.hpp"
#include "finwake/kernels/panel_integrals.hpp"
#include "finwake/kernels/point_packs.hpp"

namespace finwake::detail {

/// Adds the vector potential A = Σ Γ/4π ∫ dl/r of segments without a core, and its derivative (direction·∇)A, at
/// points off the segments.
inline void add_vector_potential(std::span<const VortexSegment> segments, std::span<const Vec3> points,
                                 std::span<const Vec3> directions, std::span<Vec3> potential,
                                 std::span<Vec3> derivative) {
    using B = Batch<double>;
    using B3 = Batch3<double>;
    if (directions.size() != points.size() || potential.size() != points.size() || derivative.size() != points.size()) {
        fail("the vector potential has ", points.size(), " points; it needs as many directions and sums");
    }
    parallel_for((points.size() + B::size - 1) / B::size, [&](std::size_t task, std::size_t) {
        const std::size_t first = task * B::size;
        const std::size_t count = std::min(B::size, points.size() - first);
        const auto gather = [&](std::span<const Vec3> vectors) {
            Pack<double> pack;
            pack_points(
                count, [&](std::size_t i) { return vectors[first + i]; }, &pack);
            return pack.batch(0);
        };
        const auto scatter = [&](const B3& sums, std::span<Vec3> vectors) {
            Pack<double> pack;
            pack.add(0, sums);
            for (std::size_t i = 0; i < count; ++i) vectors[first + i] += pack.get(i) / (4 * pi);
        };
        const B3 point = gather(points);
        const B3 direction = gather(directions);
        B3 sum;
        B3 slope;
        for (const VortexSegment& segment : segments) {
            const Vec3 edge = segment.end - segment.start;
            const double length = edge.norm();
            if (length == 0) continue;
            const B3 a = point - B3::all(segment.start);
            const B3 b = point - B3::all(segment.end);
            const B3 cross = B3::all(edge).cross(a);
            const B to_start = xsimd::sqrt(a.dot(a));
            const B to_end = xsimd::sqrt(b.dot(b));
            const B both = to_start * to_end;
            const EdgeNearness<double> near(both, a.dot(b), cross.dot(cross));
            const B receding = mul_add(direction.dot(a), to_end, direction.dot(b) * to_start);
            sum.add_scaled(B(segment.circulation / length) * near.line_integral(B(length), to_start + to_end),
                           B3::all(edge));
            slope.add_scaled(B(-segment.circulation) * receding * near.numerator / (both * near.denominator),
                             B3::all(edge));
        }
        scatter(sum, potential);
        scatter(slope, derivative);
    });
}

}  // namespace finwake::detail
