#pragma once

#include "finwake/kernels/loops/grid_basis.hpp"
#include "finwake/kernels/loops/panel_integrals.hpp"

// The vector potential A = Σ Γ/4π ∫ dl/r of vortices without a core, and its slope (direction·∇)A.
namespace finwake::detail {
inline namespace FINWAKE_WIDTH {

/// Of the segment in lane `j`. The probes must be off it.
FINWAKE_NOINLINE inline void add_segment_slope(const SegmentPack& pack, std::size_t j, SlopeProbes& probes) {
    using B = Batch<double>;
    using B3 = Batch3<double>;
    const B3 start = all_of(pack.start, j);
    const B3 end = all_of(pack.end, j);
    const B3 edge = end - start;
    const B length = lane_sqrt(edge.dot(edge));
    if (xsimd::any(length == B(0.0))) return;
    const B3 strength = edge * B(pack.circulation[j] * per_sphere);
    const B3 tangent = strength * (B(1.0) / length);
    for (std::size_t lane = 0; lane < probes.count; lane += B::size) {
        const B3 a = batch_at(probes.points, lane) - start;
        const B3 b = batch_at(probes.points, lane) - end;
        const B3 direction = batch_at(probes.directions, lane);
        const B3 cross = edge.cross(a);
        const B to_start = lane_sqrt(a.dot(a));
        const B to_end = lane_sqrt(b.dot(b));
        const B both = to_start * to_end;
        const EdgeNearness<double> nearness(both, a.dot(b), cross.dot(cross));
        const B receding = mul_add(direction.dot(a), to_end, direction.dot(b) * to_start);
        add_at(probes.values, lane, tangent * nearness.line_integral(length, to_start + to_end));
        add_at(probes.slopes, lane, strength * negated(receding * nearness.numerator / (both * nearness.denominator)));
    }
}

inline void add_exact_segment_slopes(const SegmentPack* packs, std::size_t count, SlopeProbes& probes) {
    for (std::size_t n = 0; n < count; ++n) add_segment_slope(packs[n / pack_size], n % pack_size, probes);
}

/// A pack of segments in single precision, in the probes' own coordinates.
struct LocalSlopeSegments {
    Pack<float> starts;
    Pack<float> ends;
    Pack<float> strengths;  // Γ (end - start)/2π, or zero for one that is not to be summed like this
    Lanes<float> lengths_squared;
};

/// Returns as bits those that are too near to the probes for a series, or too far for single precision. A harmless
/// segment takes their place.
FINWAKE_ALWAYS_INLINE unsigned localise_for_slopes(const SegmentPack& pack, const SlopeProbes& probes,
                                                   LocalSlopeSegments& local) {
    using B = Batch<float>;
    using B3 = Batch3<float>;
    constexpr float least_lengths = 1.25F;  // to a segment's middle: the series then errs by 1e-6
    constexpr float nearest = 0.05F;        // of the probes' extent, which sets their rounding
    constexpr float farthest = 1e8F;
    Lanes<float> fails;
    for (std::size_t lane = 0; lane < pack_size; lane += B::size) {
        const B3 start = local_batch<float>(pack.start, lane, probes.origin, probes.scale);
        const B3 edge = way_between<float>(pack.start, pack.end, lane, probes.scale);
        const B3 middle = start + edge * B(0.5F);
        B apart(farthest * farthest);
        for (std::size_t i = 0; i < probes.count; ++i) {
            const B3 way = middle - all_of(probes.local_points, i);
            apart = lane_min(way.dot(way), apart);
        }
        const auto holds = (apart > lane_max(B(least_lengths * least_lengths) * edge.dot(edge), B(nearest * nearest))) &
                           (apart < B(farthest * farthest));
        const auto or_else = [&](const B3& own, float other) {
            return B3{xsimd::select(holds, own.x, B(other)), xsimd::select(holds, own.y, B(other)),
                      xsimd::select(holds, own.z, B(other))};
        };
        const B3 kept = or_else(edge, 0);
        store_at(local.starts, lane, or_else(start, 2));
        store_at(local.ends, lane, or_else(start, 2) + kept);
        store_at(local.strengths, lane,
                 kept * (rounded<float>(pack.circulation, lane) * B(static_cast<float>(2 * per_sphere))));
        kept.dot(kept).store_unaligned(&local.lengths_squared[lane]);
        xsimd::select(holds, B(0.0F), B(1.0F)).store_unaligned(&fails[lane]);
    }
    unsigned bits = 0;
    for (std::size_t j = 0; j < pack_size; ++j) bits |= fails[j] > 0 ? 1U << j : 0U;
    return bits;
}

/// In double precision only where a probe is close.
FINWAKE_NOINLINE inline void add_single_segment_slopes(const SegmentPack* packs, std::size_t count,
                                                       SlopeProbes& probes) {
    using B = Batch<float>;
    using B3 = Batch3<float>;
    Pack<float> values{};
    Pack<float> slopes{};
    for (std::size_t p = 0; p < pack_count(count); ++p) {
        const std::size_t own = lanes_in_pack(count, p);
        LocalSlopeSegments local;
        const unsigned left_out = localise_for_slopes(packs[p], probes, local);
        for (std::size_t j = 0; j < own && left_out != 0; ++j) {
            if ((left_out >> j & 1U) != 0) add_segment_slope(packs[p], j, probes);
        }
        for (std::size_t lane = 0; lane < probes.count; lane += B::size) {
            const B3 point = batch_at(probes.local_points, lane);
            const B3 direction = batch_at(probes.local_directions, lane);
            std::array<std::array<B, 3>, pack_size> terms;
            for (std::size_t j = 0; j < own; ++j) {
                const B3 a = point - all_of(local.starts, j);
                const B3 b = point - all_of(local.ends, j);
                terms[j][0] = lane_sqrt(a.dot(a));
                terms[j][1] = lane_sqrt(b.dot(b));
                terms[j][2] = mul_add(direction.dot(a), terms[j][1], direction.dot(b) * terms[j][0]);
            }
            for (std::size_t j = 0; j < own; ++j) {
                const B both = terms[j][0] + terms[j][1];
                terms[j][2] /= terms[j][0] * terms[j][1] * neg_mul_add(both, both, B(local.lengths_squared[j]));
                terms[j][0] = B(1.0F) / both;
            }
            B3 value;
            B3 slope;
            for (std::size_t j = 0; j < own; ++j) {
                const B inverse = terms[j][0];
                const B3 strength = all_of(local.strengths, j);
                value.add_scaled(
                    inverse * odd_reciprocal_series<float, 6>(B(local.lengths_squared[j]) * inverse * inverse),
                    strength);
                slope.add_scaled(terms[j][2], strength);
            }
            add_at(values, lane, value);
            add_at(slopes, lane, slope);
        }
    }
    for (std::size_t k = 0; k < 3; ++k) {
        add_lanes(values[k], probes.values[k]);
        add_lanes(slopes[k], probes.slopes[k]);
    }
}

/// The charges are stored as for `add_charges`, in the units of coordinates times `scale`.
template <class Real>
FINWAKE_NOINLINE void add_charge_slopes(const ProxyGrid& grid, const Charge<Real>* charges, double scale,
                                        SlopeProbes& probes) {
    using B = Batch<Real>;
    using B3 = Batch3<Real>;
    const auto coordinates = node_coordinates<Real>(grid, grid.centre, scale);
    const std::array axes{turned_axis(grid, 0), turned_axis(grid, 1), turned_axis(grid, 2)};
    const auto turned = [&](const B3& v) {
        const std::array parts{v.x, v.y, v.z};
        return B3{parts[axes[0]], parts[axes[1]], parts[axes[2]]};
    };
    Pack<Real> values{};
    Pack<Real> slopes{};
    for (std::size_t lane = 0; lane < probes.count; lane += B::size) {
        const B3 point = turned(local_batch<Real>(probes.points, lane, grid.centre, scale));
        const B3 direction = turned(local_batch<Real>(probes.directions, lane, {}, scale));
        const Charge<Real>* charge = charges;
        B3 value;
        B3 slope;
        for (std::size_t k = 0; k < grid.rules[axes[2]]->count; ++k) {
            for (std::size_t j = 0; j < grid.rules[axes[1]]->count; ++j) {
                for (std::size_t i = 0; i < grid.rules[axes[0]]->count; ++i, ++charge) {
                    const B3 way =
                        B3::all(coordinates[axes[0]][i], coordinates[axes[1]][j], coordinates[axes[2]][k]) - point;
                    const B inverse = inverse_root(way.dot(way));
                    value.add_scaled(inverse, B3::all(*charge));
                    slope.add_scaled(inverse * inverse * (inverse * way.dot(direction)), B3::all(*charge));
                }
            }
        }
        store_at(values, lane, value * B(static_cast<Real>(1 / scale)));
        store_at(slopes, lane, slope * B(static_cast<Real>(1 / scale)));
    }
    for (std::size_t k = 0; k < 3; ++k) {
        add_lanes(values[k], probes.values[axes[k]]);
        add_lanes(slopes[k], probes.slopes[axes[k]]);
    }
}

}  // namespace FINWAKE_WIDTH
}  // namespace finwake::detail
