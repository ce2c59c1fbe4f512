#pragma once

#include <array>
#include <limits>

#include "finwake/kernels/loops/packs.hpp"

namespace finwake::detail {
inline namespace FINWAKE_WIDTH {

/// 1/(|a||b| + a·b) as a fraction, for vectors a and b from a point to the ends of an edge. The sum cancels beside
/// the edge; there it is taken as |a × b|²/(|a||b| - a·b).
template <class Real>
struct EdgeNearness {
    Batch<Real> numerator;
    Batch<Real> denominator;

    FINWAKE_ALWAYS_INLINE EdgeNearness(const Batch<Real>& lengths, const Batch<Real>& dot,
                                       const Batch<Real>& cross_squared) {
        const auto beside = dot < Batch<Real>(Real{0});
        numerator = xsimd::select(beside, lengths - dot, Batch<Real>(1));
        denominator = xsimd::select(beside, cross_squared, lengths + dot);
    }

    /// ∫ dl/r along the edge. It stays finite on the edge itself.
    [[nodiscard]] FINWAKE_ALWAYS_INLINE Batch<Real> line_integral(const Batch<Real>& length,
                                                                  const Batch<Real>& both_distances) const {
        using B = Batch<Real>;
        constexpr Real epsilon = std::numeric_limits<Real>::epsilon();
        constexpr Real smallest = std::numeric_limits<Real>::min();
        const B excess = length * (both_distances + length) * numerator;
        const B least = mul_add(excess, B(epsilon * epsilon), B(smallest));
        return log1p_ratio(excess, lane_max(denominator, least));
    }
};

/// Points in the axes and units of the panel in lane `j`.
FINWAKE_ALWAYS_INLINE Batch3<double> in_panel(const ExactPanels& panels, std::size_t j, const Batch3<double>& points) {
    const Batch3<double> offset = points - all_of(panels.centre, j);
    const auto& axes = panels.outlines.axes;
    return {offset.dot(all_of(axes[0], j)), offset.dot(all_of(axes[1], j)), offset.dot(all_of(axes[2], j))};
}

FINWAKE_ALWAYS_INLINE Batch3<float> in_panel(const SinglePanels& panels, std::size_t j, const Batch3<float>& points) {
    const Batch3<float> shift = all_of(panels.shift, j);
    const auto& axes = panels.outlines.axes;
    return {points.dot_plus(all_of(axes[0], j), shift.x), points.dot_plus(all_of(axes[1], j), shift.y),
            points.dot_plus(all_of(axes[2], j), shift.z)};
}

/// The potentials of a unit doublet, and of a unit source over `source_factor` and the panel's unit.
template <class Real>
struct UnitPotentials {
    Batch<Real> doublet = Batch<Real>(Real{0});
    Batch<Real> source = Batch<Real>(Real{0});
};

/// The closed-form integrals over one panel, at a batch of points. Lengths are in the panel's units.
template <class Real>
class PanelIntegrals {
    using B = Batch<Real>;
    using Corners = std::array<B, 4>;

public:
    /// `points` are in the axes and units of the panel in lane `j`.
    FINWAKE_ALWAYS_INLINE PanelIntegrals(const Outlines<Real>& outlines, std::size_t j, const Batch3<Real>& points)
        : outlines_(&outlines), j_(j), height_(points.z) {
        side_ = xsimd::select(height_ > B(Real{0}), B(1), B(-1));
        Corners to_x;
        Corners to_y;
        FINWAKE_UNROLL(4)
        for (std::size_t k = 0; k < 4; ++k) {
            to_x[k] = B(outlines.x[k][j]) - points.x;
            to_y[k] = B(outlines.y[k][j]) - points.y;
        }
        FINWAKE_UNROLL(4)
        for (std::size_t k = 0; k < 4; ++k) {
            radius_squared_[k] = mul_add(to_x[k], to_x[k], to_y[k] * to_y[k]);
            dot_[k] = mul_add(to_x[k], to_x[next_corner(k)], to_y[k] * to_y[next_corner(k)]);
            inside_[k] = mul_add(to_x[k], B(outlines.outward_x[k][j]), to_y[k] * B(outlines.outward_y[k][j]));
        }
    }

    /// Half the solid angle of the warped ring of edges.
    [[nodiscard]] FINWAKE_ALWAYS_INLINE B half_solid_angle() const {
        Corners reach;
        FINWAKE_UNROLL(4)
        for (std::size_t k = 0; k < 4; ++k) {
            const B above = height_ - B(outlines_->warp[k][j_]);
            reach[k] = mul_add(side_, above, lane_sqrt(mul_add(above, above, radius_squared_[k])));
        }
        return side_ * half_angle(reach);
    }

    /// ∫ dS/r over the flat panel (Hess and Smith).
    [[nodiscard]] FINWAKE_ALWAYS_INLINE B inverse_distance() const {
        const B height = xsimd::abs(height_);
        Corners lines;
        B sum = B(-2) * height * flat_integrals(height, lines);
        FINWAKE_UNROLL(4)
        for (std::size_t k = 0; k < 4; ++k) sum = mul_add(inside_[k], lines[k], sum);
        return sum;
    }

    /// ∫ r dS/(r² + δ²)^(3/2) over the flat panel, in the panel's axes. A core acts as a greater height.
    [[nodiscard]] FINWAKE_ALWAYS_INLINE Batch3<Real> inverse_square(Real core) const {
        const B height = lane_sqrt(mul_add(height_, height_, B(core * core)));
        Corners lines;
        Batch3<Real> sum;
        sum.z = B(2) * flat_integrals(height, lines) * (core * core > 0 ? height_ / height : side_);
        FINWAKE_UNROLL(4)
        for (std::size_t k = 0; k < 4; ++k) {
            sum.x = mul_add(B(outlines_->outward_x[k][j_]), lines[k], sum.x);
            sum.y = mul_add(B(outlines_->outward_y[k][j_]), lines[k], sum.y);
        }
        return sum;
    }

private:
    // Each edge spans a triangle with the direction of the normal. Half its solid angle is the argument of a complex
    // number (van Oosterom and Strackee), so one arctangent of their product serves all four. `reach` is each corner's
    // distance plus its depth along that direction.
    [[nodiscard]] FINWAKE_ALWAYS_INLINE B half_angle(const Corners& reach) const {
        Corners re;
        Corners im;
        const B in_range = is_single<Real> ? B(1) / mul_add(reach[0], reach[2], B(1)) : B(1);
        FINWAKE_UNROLL(4)
        for (std::size_t k = 0; k < 4; ++k) {
            re[k] = mul_add(reach[k], reach[next_corner(k)], dot_[k]) * in_range;
            im[k] = inside_[k] * B(outlines_->length[k][j_]) * in_range;
        }
        multiply(re[0], im[0], re[1], im[1]);
        multiply(re[2], im[2], re[3], im[3]);
        multiply(re[0], im[0], re[2], im[2]);
        return argument(re[0], im[0]);
    }

    FINWAKE_ALWAYS_INLINE static void multiply(B& re, B& im, const B& by_re, const B& by_im) {
        const B real_part = mul_sub(re, by_re, im * by_im);
        im = mul_add(re, by_im, im * by_re);
        re = real_part;
    }

    // Gives ∫ dl/r along each edge, and returns half the solid angle, at a positive height over the flat panel.
    FINWAKE_ALWAYS_INLINE B flat_integrals(const B& height, Corners& lines) const {
        const B height_squared = height * height;
        Corners distance;
        Corners reach;
        FINWAKE_UNROLL(4)
        for (std::size_t k = 0; k < 4; ++k) {
            distance[k] = lane_sqrt(radius_squared_[k] + height_squared);
            reach[k] = distance[k] + height;
        }
        FINWAKE_UNROLL(4)
        for (std::size_t k = 0; k < 4; ++k) {
            const B length(outlines_->length[k][j_]);
            const EdgeNearness<Real> edge(distance[k] * distance[next_corner(k)], dot_[k] + height_squared,
                                          length * length * mul_add(inside_[k], inside_[k], height_squared));
            lines[k] = edge.line_integral(length, distance[k] + distance[next_corner(k)]);
        }
        return half_angle(reach);
    }

    const Outlines<Real>* outlines_;
    std::size_t j_;
    B height_;
    B side_;
    // In the panel's plane, from the points: to each corner, to it and the next, and to each edge's line.
    Corners radius_squared_;
    Corners dot_;
    Corners inside_;
};

}  // namespace FINWAKE_WIDTH
}  // namespace finwake::detail
