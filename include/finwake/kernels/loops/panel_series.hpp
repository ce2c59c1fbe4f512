#pragma once

#include <array>

#include "finwake/kernels/loops/panel_integrals.hpp"

// A panel's closed forms for points that keep their distance. All angles are then small, and nothing cancels beside an
// edge, so they take a third of the work. They need only the distances to the corners.
namespace finwake::detail {
inline namespace FINWAKE_WIDTH {

/// The forms hold from this many of the panel's radii on, and stay in range up to `series_end` of its units.
inline constexpr float series_start = 1.6F;
inline constexpr float series_end = 500;

using CornerDistances = std::array<Batch<float>, 4>;

/// The squared distances to the projected corners of the panel in lane `j`. `r_squared` is that to the centroid.
FINWAKE_ALWAYS_INLINE CornerDistances flat_squares(const SinglePanels& panels, std::size_t j, const Batch3<float>& at,
                                                   const Batch<float>& r_squared) {
    using B = Batch<float>;
    const B x = at.x + at.x;
    const B y = at.y + at.y;
    CornerDistances squares;
    FINWAKE_UNROLL(4)
    for (std::size_t k = 0; k < 4; ++k) {
        const B apart = r_squared + B(panels.series.radius_squared[k][j]);
        squares[k] = neg_mul_add(x, B(panels.outlines.x[k][j]), neg_mul_add(y, B(panels.outlines.y[k][j]), apart));
    }
    return squares;
}

/// Half the solid angle of two triangles, over `height`, if their `volumes` are given over it (van Oosterom and
/// Strackee, with the dot products written in lengths).
FINWAKE_ALWAYS_INLINE Batch<float> half_angle_over(const Batch<float>& height_squared, const Triangles& triangles,
                                                   std::size_t j, const CornerDistances& r,
                                                   const std::array<Batch<float>, 2>& volumes) {
    using B = Batch<float>;
    const auto length_squared = [&](std::size_t k) { return B(triangles.length_squared[k][j]); };
    const B diagonal = r[0] + r[2];
    const B first =
        mul_sub((r[0] + r[1]) * (r[1] + r[2]), diagonal,
                mul_add(length_squared(0), r[2], mul_add(length_squared(1), r[0], length_squared(4) * r[1])));
    const B second =
        mul_sub((r[2] + r[3]) * (r[3] + r[0]), diagonal,
                mul_add(length_squared(2), r[0], mul_add(length_squared(3), r[2], length_squared(4) * r[3])));
    const B slope = mul_add(volumes[0], second, volumes[1] * first) /
                    mul_sub(first, second, volumes[0] * volumes[1] * height_squared);
    return slope * odd_reciprocal_series<float, 6>(negated(slope * height_squared) * slope);
}

/// Half the solid angle of the flat panel, over the height.
FINWAKE_ALWAYS_INLINE Batch<float> flat_half_angle_over(const Batch<float>& height_squared, const SinglePanels& panels,
                                                        std::size_t j, const CornerDistances& r) {
    using B = Batch<float>;
    const Triangles& flat = panels.series.flat;
    return half_angle_over(height_squared, flat, j, r, {B(flat.volumes[0][2][j]), B(flat.volumes[1][2][j])});
}

/// Half of ∫ dl/r along edge `k`, which is atanh(length/sum of distances): by the sixth convergent of its continued
/// fraction, which errs by 5e-6 at `series_start` on the edge's line, and by 1e-7 at twice the radius.
FINWAKE_ALWAYS_INLINE Batch<float> half_line_integral(const SinglePanels& panels, std::size_t j, std::size_t k,
                                                      const CornerDistances& r) {
    using B = Batch<float>;
    const B s = (r[k] + r[next_corner(k)]) * B(panels.series.inverse_length[k][j]);
    const B z = s * s;
    return s * mul_add(z - B(34.0F / 33), z, B(0.2F)) /
           mul_add(mul_add(z - B(15.0F / 11), z, B(5.0F / 11)), z, B(-5.0F / 231));
}

/// The distances to the corners themselves, from the squares of those to their projections.
FINWAKE_ALWAYS_INLINE CornerDistances warped_distances(const SinglePanels& panels, std::size_t j,
                                                       const Batch<float>& height, const CornerDistances& squares) {
    CornerDistances r;
    FINWAKE_UNROLL(4)
    for (std::size_t k = 0; k < 4; ++k) {
        const Batch<float> warp(panels.outlines.warp[k][j]);
        r[k] = lane_sqrt(mul_add(warp, warp - (height + height), squares[k]));
    }
    return r;
}

/// The doublet's `UnitPotentials`, from the warped distances.
FINWAKE_ALWAYS_INLINE Batch<float> series_doublet(const SinglePanels& panels, std::size_t j, const Batch3<float>& at,
                                                  const CornerDistances& r) {
    using B = Batch<float>;
    const Triangles& warped = panels.series.warped;
    std::array<B, 2> volumes;
    FINWAKE_UNROLL(2)
    for (std::size_t t = 0; t < 2; ++t) {
        const auto& form = warped.volumes[t];
        volumes[t] = at.dot_plus(Batch3<float>::all(form[0][j], form[1][j], form[2][j]), B(form[3][j]));
    }
    return B(static_cast<float>(2 * per_sphere)) * half_angle_over(B(1.0F), warped, j, r, volumes);
}

/// The source's `UnitPotentials`, from the flat distances.
FINWAKE_ALWAYS_INLINE Batch<float> series_source(const SinglePanels& panels, std::size_t j, const Batch3<float>& at,
                                                 const CornerDistances& r) {
    using B = Batch<float>;
    const PanelSeries& series = panels.series;
    B sum(0.0F);
    FINWAKE_UNROLL(4)
    for (std::size_t k = 0; k < 4; ++k) {
        const B outside = mul_add(at.x, B(series.across_x[k][j]),
                                  mul_sub(at.y, B(series.across_y[k][j]), B(series.across_corner[k][j])));
        sum = mul_add(outside, half_line_integral(panels, j, k, r), sum);
    }
    const B height_squared = at.z * at.z;
    return B(static_cast<float>(2 * per_sphere / source_factor)) *
           mul_add(height_squared, flat_half_angle_over(height_squared, panels, j, r), sum);
}

/// A source's series is a small difference between the terms of opposite edges, which magnifies rounding by distance
/// over width. Where that would show before `end_squared`, the panel counts as close all the way.
FINWAKE_ALWAYS_INLINE void bar_series_if_slender(std::size_t lane, const Batch<float>& area,
                                                 const Batch<float>& end_squared, double tolerance,
                                                 PanelSeries& series) {
    using B = Batch<float>;
    constexpr double rounding = 5e-8;
    const B reach = area * B(static_cast<float>(tolerance / rounding));
    const B close = load(&series.close_squared[lane]);
    xsimd::select(reach * reach < end_squared, lane_max(end_squared, close), close)
        .store_unaligned(&series.close_squared[lane]);
}

/// Sets the series of a batch of panels from their outlines.
FINWAKE_NOINLINE inline void set_series(const Outlines<float>& outlines, std::size_t lane, PanelSeries& series) {
    using B = Batch<float>;
    using B3 = Batch3<float>;
    std::array<B3, 4> corners;
    for (std::size_t k = 0; k < 4; ++k) {
        const B3& corner =
            corners[k] = {load(&outlines.x[k][lane]), load(&outlines.y[k][lane]), load(&outlines.warp[k][lane])};
        const B length = load(&outlines.length[k][lane]);
        const B inverse = B(1.0F) / lane_max(length, B(0.01F));
        const B across_x = load(&outlines.outward_x[k][lane]) * length * inverse;
        const B across_y = load(&outlines.outward_y[k][lane]) * length * inverse;
        mul_add(corner.x, corner.x, corner.y * corner.y).store_unaligned(&series.radius_squared[k][lane]);
        inverse.store_unaligned(&series.inverse_length[k][lane]);
        across_x.store_unaligned(&series.across_x[k][lane]);
        across_y.store_unaligned(&series.across_y[k][lane]);
        mul_add(corner.x, across_x, corner.y * across_y).store_unaligned(&series.across_corner[k][lane]);
    }
    for (Triangles* triangles : {&series.warped, &series.flat}) {
        for (std::size_t k = 0; k < 5; ++k) {
            const B3 edge = corners[k < 4 ? next_corner(k) : 2] - corners[k % 4];
            edge.dot(edge).store_unaligned(&triangles->length_squared[k][lane]);
        }
        for (std::size_t t = 0; t < 2; ++t) {
            const B3 area = (corners[t + 1] - corners[0]).cross(corners[t + 2] - corners[0]) * B(2.0F);
            const std::array form{area.x, area.y, area.z, negated(area.dot(corners[0]))};
            for (std::size_t k = 0; k < 4; ++k) form[k].store_unaligned(&triangles->volumes[t][k][lane]);
        }
        for (B3& corner : corners) corner.z = B(0.0F);
    }
}

}  // namespace FINWAKE_WIDTH
}  // namespace finwake::detail
