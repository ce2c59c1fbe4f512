#pragma once

#include "finwake/kernels/loops/grid_basis.hpp"
#include "finwake/kernels/loops/panel_integrals.hpp"

// The vector potential A = Σ Γ/4π ∫ dl/r of vortices without a core, and its slope (direction·∇)A.
namespace finwake::detail {
inline namespace FINWAKE_WIDTH {

/// The probes must be off the segments.
FINWAKE_NOINLINE inline void add_segment_slopes(const SegmentPack* packs, std::size_t count, SlopeProbes& probes) {
    using B = Batch<double>;
    using B3 = Batch3<double>;
    for (std::size_t n = 0; n < count; ++n) {
        const SegmentPack& pack = packs[n / pack_size];
        const B3 start = all_of(pack.start, n % pack_size);
        const B3 end = all_of(pack.end, n % pack_size);
        const B3 edge = end - start;
        const B length = lane_sqrt(edge.dot(edge));
        if (xsimd::any(length == B(0.0))) continue;
        const B3 strength = edge * B(pack.circulation[n % pack_size] * per_sphere);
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
            add_at(probes.slopes, lane,
                   strength * negated(receding * nearness.numerator / (both * nearness.denominator)));
        }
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
