#pragma once

#include <algorithm>
#include <span>

#include "finwake/core/buffer.hpp"
#include "finwake/core/parallel.hpp"
#include "finwake/kernels/direct/panel_integrals.hpp"
#include "finwake/kernels/direct/point_packs.hpp"
#include "finwake/kernels/elements.hpp"

namespace finwake::detail {

/// The vector potential A = Σ Γ/4π ∫ dl/r of segments without a core, and its slope (direction·∇)A, at points off the
/// segments. Points that follow each other should be neighbours.
class VectorPotential {
public:
    FINWAKE_NOINLINE void evaluate(std::span<const VortexSegment> segments, std::span<const Vec3> points,
                                   std::span<const Vec3> directions, double tolerance) {
        sums_.reset(pack_count(points.size()) * slices);
        parallel_for(sums_.size(), [&](std::size_t task, std::size_t) {
            const std::size_t first = task / slices * pack_size;
            const std::size_t count = std::min(pack_size, points.size() - first);
            const std::size_t begin = task % slices * segments.size() / slices;
            const std::size_t end = (task % slices + 1) * segments.size() / slices;
            sum(segments.subspan(begin, end - begin), points.subspan(first, count), directions.subspan(first, count),
                tolerance, sums_[task]);
        });
    }

    [[nodiscard]] Vec3 value(std::size_t point) const { return total(&Sums<double>::value, point); }
    [[nodiscard]] Vec3 slope(std::size_t point) const { return total(&Sums<double>::slope, point); }

private:
    static constexpr std::size_t slices = 6;  // of the segments, so that a few points give all threads work

    template <class Real>
    struct Sums {
        Pack<Real> value;
        Pack<Real> slope;
    };

    template <class Real>
    struct Probes {
        Pack<Real> points;
        Pack<Real> directions;
    };

    [[nodiscard]] FINWAKE_NOINLINE Vec3 total(Pack<double> Sums<double>::*part, std::size_t point) const {
        Vec3 sum = Vec3::Zero();
        for (std::size_t k = 0; k < slices; ++k)
            sum += (sums_[point / pack_size * slices + k].*part).get(point % pack_size);
        return sum / (4 * pi);
    }

    FINWAKE_NOINLINE static void sum(std::span<const VortexSegment> segments, std::span<const Vec3> points,
                                     std::span<const Vec3> directions, double tolerance, Sums<double>& sums) {
        Probes<double> probes;
        Eigen::AlignedBox3d box;
        for (std::size_t lane = 0; lane < pack_size; ++lane) {
            probes.points.set(lane, points[std::min(lane, points.size() - 1)]);
            probes.directions.set(lane, directions[std::min(lane, points.size() - 1)]);
            box.extend(probes.points.get(lane));
        }
        const Vec3 origin = box.center();
        const Vec3 reach = box.max() - origin;
        const double scale = 1 / (reach.norm() + directions.front().norm());
        const Probes<float> local{localised(probes.points, origin, scale),
                                  localised(probes.directions, Vec3::Zero(), scale)};
        // For the slope, one Gauss point errs by (length/distance)²/4 at most, and two by a thirty-sixth of its fourth
        // power.
        const bool approximate = allows_single(tolerance);
        const double two_points = 1 / std::sqrt(36 * tolerance);
        const double rounded = square(5e-7 / tolerance) * reach.squaredNorm();
        Sums<float> distant;
        for (const VortexSegment& segment : segments) {
            const Vec3 edge = segment.end - segment.start;
            const Vec3 middle = segment.start + 0.5 * edge - origin;
            double gap = 0;
            for (Eigen::Index k = 0; k < 3; ++k) gap += square(std::max(0.0, std::abs(middle[k]) - reach[k]));
            const double length = edge.squaredNorm();
            if (!approximate || gap <= std::max(two_points * length, rounded) || gap * square(scale) > 1e20) {
                if (length > 0) add_exactly(segment, probes, points.size(), sums);
            } else if (4 * tolerance * gap > length) {
                add_point(scale * middle, scale * segment.circulation * edge, local, distant);
            } else {
                for (const double side : {-0.5 / std::numbers::sqrt3, 0.5 / std::numbers::sqrt3}) {
                    add_point(scale * (middle + side * edge), scale * segment.circulation / 2 * edge, local, distant);
                }
            }
        }
        sums.value.add(distant.value);
        sums.slope.add(distant.slope);
    }

    FINWAKE_ALWAYS_INLINE static void add_point(const Vec3& place, const Vec3& strength, const Probes<float>& probes,
                                                Sums<float>& sums) {
        using B3 = Batch3<float>;
        for (std::size_t lane = 0; lane < pack_size; lane += Batch<float>::size) {
            const B3 way = B3::all(place) - probes.points.batch(lane);
            const Batch<float> inverse = inverse_root(way.dot(way));
            B3 value;
            B3 slope;
            value.add_scaled(inverse, B3::all(strength));
            slope.add_scaled(inverse * inverse * way.dot(probes.directions.batch(lane)), value);
            sums.value.add(lane, value);
            sums.slope.add(lane, slope);
        }
    }

    static void add_exactly(const VortexSegment& segment, const Probes<double>& probes, std::size_t count,
                            Sums<double>& sums) {
        using B = Batch<double>;
        using B3 = Batch3<double>;
        const Vec3 edge = segment.end - segment.start;
        const double length = edge.norm();
        for (std::size_t lane = 0; lane < count; lane += B::size) {
            const B3 a = probes.points.batch(lane) - B3::all(segment.start);
            const B3 b = probes.points.batch(lane) - B3::all(segment.end);
            const B3 direction = probes.directions.batch(lane);
            const B3 cross = B3::all(edge).cross(a);
            const B to_start = lane_sqrt(a.dot(a));
            const B to_end = lane_sqrt(b.dot(b));
            const B both = to_start * to_end;
            const EdgeNearness<double> nearness(both, a.dot(b), cross.dot(cross));
            const B receding = mul_add(direction.dot(a), to_end, direction.dot(b) * to_start);
            B3 value;
            B3 slope;
            value.add_scaled(B(segment.circulation / length) * nearness.line_integral(B(length), to_start + to_end),
                             B3::all(edge));
            slope.add_scaled(B(-segment.circulation) * receding * nearness.numerator / (both * nearness.denominator),
                             B3::all(edge));
            sums.value.add(lane, value);
            sums.slope.add(lane, slope);
        }
    }

    Buffer<Sums<double>> sums_;
};

}  // namespace finwake::detail
