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
class LocalSlopeSegments {
    using B = Batch<float>;
    using B3 = Batch3<float>;

public:
    FINWAKE_ALWAYS_INLINE LocalSlopeSegments(const SegmentPack& pack, const SlopeProbes& probes) {
        constexpr float near_lengths = 1.25F;  // to a segment's middle: each form errs by under 1e-5 from there on
        constexpr float far_lengths = 10;
        constexpr float nearest = 0.05F;  // of the probes' extent, which sets their rounding
        constexpr float farthest = 1e8F;
        for (std::size_t lane = 0; lane < pack_size; lane += B::size) {
            const B3 edge = way_between<float>(pack.start, pack.end, lane, probes.scale);
            const B3 middle = local_batch<float>(pack.start, lane, probes.origin, probes.scale) + edge * B(0.5F);
            B apart(farthest * farthest);
            for (std::size_t i = 0; i < probes.count; ++i) {
                const B3 way = middle - all_of(probes.local_points, i);
                apart = lane_min(way.dot(way), apart);
            }
            const B length_squared = edge.dot(edge);
            const auto holds =
                (apart > lane_max(B(near_lengths * near_lengths) * length_squared, B(nearest * nearest))) &
                (apart < B(farthest * farthest));
            are_far_ = are_far_ && xsimd::all(holds & (apart > B(far_lengths * far_lengths) * length_squared));
            // A harmless segment takes the place of one that is left out.
            const auto or_else = [&](const B3& own, float other) {
                return B3{xsimd::select(holds, own.x, B(other)), xsimd::select(holds, own.y, B(other)),
                          xsimd::select(holds, own.z, B(other))};
            };
            const B3 half = or_else(edge, 0) * B(0.5F);
            store_at(middles_, lane, or_else(middle, 2));
            store_at(halves_, lane, half);
            store_at(strengths_, lane,
                     half * (rounded<float>(pack.circulation, lane) * B(static_cast<float>(per_sphere))));
            xsimd::select(holds, B(0.25F) * length_squared, B(-1.0F)).store_unaligned(&halves_squared_[lane]);
        }
    }

    [[nodiscard]] bool are_far() const { return are_far_; }

    /// Whether one is too near to a probe for a series, or too far for single precision.
    [[nodiscard]] bool leaves_out(std::size_t j) const { return halves_squared_[j] < 0; }

    /// As points with a quadrupole.
    FINWAKE_ALWAYS_INLINE void add_far(std::size_t count, const B3& point, const B3& direction, B3& value,
                                       B3& slope) const {
        std::array<std::array<B, 3>, pack_size> terms;
        for (std::size_t j = 0; j < count; ++j) {
            const B3 way = point - all_of(middles_, j);
            terms[j][0] = twice_inverse_root(way.dot(way));
            terms[j][1] = way.dot(all_of(halves_, j));
            terms[j][2] = way.dot(direction);
        }
        for (std::size_t j = 0; j < count; ++j) {
            const auto& [inverse, along, receding] = terms[j];
            const B u = inverse * inverse * B(0.25F);
            const B lean = along * u;
            const B lengthwise = lean * lean;
            const B spread = u * B(halves_squared_[j]);
            const B3 strength = all_of(strengths_, j);
            value.add_scaled(inverse * mul_add(lengthwise, B(0.5F), mul_add(spread, B(-1.0F / 6), B(1.0F))), strength);
            const B fall = mul_add(lengthwise, B(2.5F), mul_add(spread, B(-0.5F), B(1.0F)));
            slope.add_scaled(inverse * u * neg_mul_add(receding, fall, lean * direction.dot(all_of(halves_, j))),
                             strength);
        }
    }

    /// By the closed form, with a series for its logarithm.
    FINWAKE_ALWAYS_INLINE void add_near(std::size_t count, const B3& point, const B3& direction, B3& value,
                                        B3& slope) const {
        for (std::size_t j = 0; j < count; ++j) {
            const B3 way = point - all_of(middles_, j);
            const B3 a = way + all_of(halves_, j);
            const B3 b = way - all_of(halves_, j);
            const B to_start = lane_sqrt(a.dot(a));
            const B to_end = lane_sqrt(b.dot(b));
            const B mean = B(0.5F) * (to_start + to_end);
            const B inverse = B(1.0F) / mean;
            const B half_squared = lane_max(B(halves_squared_[j]), B(0.0F));
            const B receding = mul_add(direction.dot(a), to_end, direction.dot(b) * to_start);
            const B3 strength = all_of(strengths_, j);
            value.add_scaled((inverse + inverse) * odd_reciprocal_series<float, 6>(half_squared * inverse * inverse),
                             strength);
            slope.add_scaled(receding / (to_start * to_end * neg_mul_add(mean, mean, half_squared)), strength);
        }
    }

private:
    Pack<float> middles_;
    Pack<float> halves_;     // (end - start)/2
    Pack<float> strengths_;  // those times Γ/4π
    Lanes<float> halves_squared_;
    bool are_far_ = true;
};

/// In double precision only where a probe is close.
FINWAKE_NOINLINE inline void add_single_segment_slopes(const SegmentPack* packs, std::size_t count,
                                                       SlopeProbes& probes) {
    Pack<float> values{};
    Pack<float> slopes{};
    for (std::size_t p = 0; p < pack_count(count); ++p) {
        const std::size_t own = lanes_in_pack(count, p);
        const LocalSlopeSegments local(packs[p], probes);
        for (std::size_t j = 0; j < own && !local.are_far(); ++j) {
            if (local.leaves_out(j)) add_segment_slope(packs[p], j, probes);
        }
        for (std::size_t lane = 0; lane < probes.count; lane += Batch<float>::size) {
            const Batch3<float> point = batch_at(probes.local_points, lane);
            const Batch3<float> direction = batch_at(probes.local_directions, lane);
            Batch3<float> value;
            Batch3<float> slope;
            if (local.are_far()) {
                local.add_far(own, point, direction, value, slope);
            } else {
                local.add_near(own, point, direction, value, slope);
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
