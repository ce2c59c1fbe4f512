#pragma once

#include <array>

#include "finwake/kernels/loops/source_velocity.hpp"

// From panels' corners to what their fields are computed from.
namespace finwake::detail {
inline namespace FINWAKE_WIDTH {

/// 1/x, and zero for zero.
FINWAKE_ALWAYS_INLINE Batch<double> inverse_or_zero(const Batch<double>& x) {
    using B = Batch<double>;
    const auto is_zero = x == B(0.0);
    return xsimd::select(is_zero, B(0.0), B(1.0) / xsimd::select(is_zero, B(1.0), x));
}

/// A panel's unit is half its longer diagonal, but no less than `least_unit`.
FINWAKE_NOINLINE inline void set_outlines(const PanelPack& given, std::size_t lane, double least_unit,
                                          Outlines<double>& outlines) {
    using B = Batch<double>;
    using B3 = Batch3<double>;
    std::array<B3, 4> corners;
    for (std::size_t k = 0; k < 4; ++k) corners[k] = batch_at(given.corners[k], lane);
    const B3 first = corners[2] - corners[0];
    const B3 second = corners[3] - corners[1];
    const B3 area = first.cross(second);
    const auto first_is_longer = first.dot(first) > second.dot(second);
    const B3 longer{xsimd::select(first_is_longer, first.x, second.x),
                    xsimd::select(first_is_longer, first.y, second.y),
                    xsimd::select(first_is_longer, first.z, second.z)};
    const B diagonal = lane_sqrt(longer.dot(longer));
    const B3 along = longer * xsimd::select(area.dot(area) == B(0.0), B(0.0), inverse_or_zero(diagonal));
    // A sliver's cross product has lost digits, so it is made square to the first axis again.
    const B3 sideways = area.cross(along);
    const B3 across = sideways * inverse_or_zero(lane_sqrt(sideways.dot(sideways)));
    const B unit = lane_max(B(least_unit), B(0.5) * diagonal);
    const B inverse_unit = inverse_or_zero(unit);
    const std::array axes{along * inverse_unit, across * inverse_unit, along.cross(across) * inverse_unit};
    unit.store_unaligned(&outlines.unit[lane]);
    for (std::size_t k = 0; k < 3; ++k) store_at(outlines.axes[k], lane, axes[k]);
    for (std::size_t k = 0; k < 4; ++k) {
        const B3 offset = corners[k] - batch_at(given.centre, lane);
        corners[k] = {offset.dot(axes[0]), offset.dot(axes[1]), offset.dot(axes[2])};
        corners[k].x.store_unaligned(&outlines.x[k][lane]);
        corners[k].y.store_unaligned(&outlines.y[k][lane]);
        corners[k].z.store_unaligned(&outlines.warp[k][lane]);
    }
    for (std::size_t k = 0; k < 4; ++k) {
        const B3 edge = corners[next_corner(k)] - corners[k];
        const B length = lane_sqrt(mul_add(edge.x, edge.x, edge.y * edge.y));
        const B inverse = inverse_or_zero(length);
        length.store_unaligned(&outlines.length[k][lane]);
        (edge.y * inverse).store_unaligned(&outlines.outward_x[k][lane]);
        negated(edge.x * inverse).store_unaligned(&outlines.outward_y[k][lane]);
    }
}

/// The centroids of the projected panels, in their own axes.
FINWAKE_NOINLINE inline Pack<double> centroids_of(const Outlines<double>& outlines) {
    using B = Batch<double>;
    Pack<double> centroids;
    for (std::size_t lane = 0; lane < pack_size; lane += B::size) {
        const auto corner = [&](std::size_t k) {
            return Batch3<double>{load(&outlines.x[k][lane]), load(&outlines.y[k][lane])};
        };
        const B first = (corner(1) - corner(0)).cross(corner(2) - corner(0)).z;
        const B second = (corner(2) - corner(0)).cross(corner(3) - corner(0)).z;
        const B share = first * inverse_or_zero(first + second);
        store_at(centroids, lane,
                 (corner(0) + corner(2) + corner(1) * share + corner(3) * (B(1.0) - share)) * B(1.0 / 3));
    }
    return centroids;
}

FINWAKE_NOINLINE inline void round_lanes(const Lanes<double>& from, const Lanes<double>& zero, double factor,
                                         Lanes<float>& to) {
    const auto moved = [&](std::size_t at) { return (load(&from[at]) - load(&zero[at])) * Batch<double>(factor); };
    for (std::size_t lane = 0; lane < pack_size; lane += Batch<float>::size)
        rounded<float>(lane, moved).store_unaligned(&to[lane]);
}

/// Sets the outlines and the series.
FINWAKE_NOINLINE inline void round_panels(const ExactPanels& exact, const PanelLeaf& leaf, SinglePanels& single) {
    using B = Batch<float>;
    const Outlines<double>& from = exact.outlines;
    Outlines<float>& to = single.outlines;
    const Pack<double> centroids = centroids_of(from);
    const Lanes<double> zero{};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        Lanes<double> origin;
        for (std::size_t lane = 0; lane < pack_size; lane += Batch<double>::size) {
            const Batch3<double> way = Batch3<double>::all(leaf.origin) - batch_at(exact.centre, lane);
            way.dot(batch_at(from.axes[axis], lane)).store_unaligned(&origin[lane]);
        }
        round_lanes(origin, centroids[axis], 1, single.shift[axis]);
        for (std::size_t k = 0; k < 3; ++k) round_lanes(from.axes[axis][k], zero, 1 / leaf.scale, to.axes[axis][k]);
    }
    for (std::size_t k = 0; k < 4; ++k) {
        round_lanes(from.x[k], centroids[0], 1, to.x[k]);
        round_lanes(from.y[k], centroids[1], 1, to.y[k]);
        round_lanes(from.warp[k], zero, 1, to.warp[k]);
        round_lanes(from.length[k], zero, 1, to.length[k]);
        round_lanes(from.outward_x[k], zero, 1, to.outward_x[k]);
        round_lanes(from.outward_y[k], zero, 1, to.outward_y[k]);
    }
    round_lanes(from.unit, zero, leaf.scale, to.unit);
    for (std::size_t lane = 0; lane < pack_size; lane += B::size) {
        set_series(to, lane, single.series);
        B radius_squared(0.0F);
        for (std::size_t k = 0; k < 4; ++k) {
            const B warp = load(&to.warp[k][lane]);
            radius_squared =
                lane_max(radius_squared, mul_add(warp, warp, load(&single.series.radius_squared[k][lane])));
        }
        // A point's rounding grows with the panel's distance from the origin.
        const Batch3<float> shift = batch_at(single.shift, lane);
        const B close = lane_max(B(series_start * series_start) * radius_squared, B(0.01F) * shift.dot(shift));
        lane_max(close, B(1.0F)).store_unaligned(&single.series.close_squared[lane]);
    }
}

/// Fills a leaf's panels. `extent` is the radius of their sheet, or zero if velocities are wanted and not potentials.
FINWAKE_NOINLINE inline void prepare_panels(const PanelPack* given, double extent, double tolerance,
                                            const PanelLeaf& leaf) {
    using B = Batch<float>;
    constexpr double least_unit = 1e-12;  // of the scene, so that squared distances stay in single precision's range
    for (std::size_t p = 0; p < pack_count(leaf.count); ++p) {
        ExactPanels& exact = leaf.exact[p];
        exact.centre = given[p].centre;
        exact.doublet = given[p].doublet;
        exact.source = given[p].source;
        for (std::size_t lane = 0; lane < pack_size; lane += Batch<double>::size)
            set_outlines(given[p], lane, leaf.single != nullptr ? least_unit / leaf.scale : 0, exact.outlines);
        if (leaf.single == nullptr) continue;
        SinglePanels& single = leaf.single[p];
        round_panels(exact, leaf, single);
        for (std::size_t lane = 0; lane < pack_size; lane += B::size) {
            if (extent == 0) {
                set_point_sources(lane, tolerance, single);
                continue;
            }
            const B own_extent = B(static_cast<float>(extent * leaf.scale)) / load(&single.outlines.unit[lane]);
            set_expansions(lane, own_extent, tolerance, single);
        }
    }
}

}  // namespace FINWAKE_WIDTH
}  // namespace finwake::detail
