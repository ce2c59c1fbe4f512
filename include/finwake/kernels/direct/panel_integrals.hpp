#pragma once

#include <array>
#include <limits>

#include "finwake/core/simd.hpp"
#include "finwake/kernels/direct/panel_shape.hpp"

namespace finwake::detail {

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
        using Limits = std::numeric_limits<Real>;
        const B excess = length * (both_distances + length) * numerator;
        const B least = mul_add(excess, B(Limits::epsilon() * Limits::epsilon()), B(Limits::min()));
        return log1p_ratio(excess, lane_max(denominator, least));
    }
};

/// The closed-form integrals over one panel, at a batch of points. Lengths are in units of the panel's size.
template <class Real>
class PanelIntegrals {
    using B = Batch<Real>;
    using Corners = std::array<B, 4>;

public:
    /// `offset` runs from the panel's centre to the points, and `inverse_size` takes it to the panel's units.
    FINWAKE_ALWAYS_INLINE PanelIntegrals(const PanelOutline<Real>& outline, const Batch3<Real>& offset,
                                         Real inverse_size)
        : outline_(&outline), height_(offset.dot(Batch3<Real>::all(outline.axes[2])) * B(inverse_size)) {
        const B x = offset.dot(Batch3<Real>::all(outline.axes[0])) * B(inverse_size);
        const B y = offset.dot(Batch3<Real>::all(outline.axes[1])) * B(inverse_size);
        side_ = xsimd::select(height_ > B(Real{0}), B(1), B(-1));
        FINWAKE_UNROLL(4)
        for (std::size_t k = 0; k < 4; ++k) {
            const B to_x = B(outline.x[k]) - x;
            const B to_y = B(outline.y[k]) - y;
            radius_squared_[k] = mul_add(to_x, to_x, to_y * to_y);
            dot_[k] = mul_add(to_x, B(outline.x[next(k)]) - x, to_y * (B(outline.y[next(k)]) - y));
            inside_[k] = mul_add(to_x, B(outline.outward_x[k]), to_y * B(outline.outward_y[k]));
        }
    }

    /// Half the solid angle of the warped ring of edges.
    [[nodiscard]] FINWAKE_ALWAYS_INLINE B half_solid_angle() const {
        Corners reach;
        FINWAKE_UNROLL(4)
        for (std::size_t k = 0; k < 4; ++k) {
            const B above = height_ - B(outline_->warp[k]);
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
            sum.x = mul_add(B(outline_->outward_x[k]), lines[k], sum.x);
            sum.y = mul_add(B(outline_->outward_y[k]), lines[k], sum.y);
        }
        return sum;
    }

private:
    static constexpr std::size_t next(std::size_t k) { return (k + 1) % 4; }

    // Each edge spans a triangle with the direction of the normal. Half its solid angle is the argument of a complex
    // number (van Oosterom and Strackee), so one arctangent of their product serves all four. `reach` is each corner's
    // distance plus its depth along that direction.
    [[nodiscard]] FINWAKE_ALWAYS_INLINE B half_angle(const Corners& reach) const {
        Corners re;
        Corners im;
        const B in_range = is_single<Real> ? B(1) / mul_add(reach[0], reach[2], B(1)) : B(1);
        FINWAKE_UNROLL(4)
        for (std::size_t k = 0; k < 4; ++k) {
            re[k] = mul_add(reach[k], reach[next(k)], dot_[k]) * in_range;
            im[k] = inside_[k] * B(outline_->length[k]) * in_range;
        }
        const auto multiply = [&](std::size_t k, std::size_t by) {
            const B real_part = mul_sub(re[k], re[by], im[k] * im[by]);
            im[k] = mul_add(re[k], im[by], im[k] * re[by]);
            re[k] = real_part;
        };
        multiply(0, 1);
        multiply(2, 3);
        multiply(0, 2);
        return argument(re[0], im[0]);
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
            const B length(outline_->length[k]);
            const EdgeNearness<Real> edge(distance[k] * distance[next(k)], dot_[k] + height_squared,
                                          length * length * mul_add(inside_[k], inside_[k], height_squared));
            lines[k] = edge.line_integral(length, distance[k] + distance[next(k)]);
        }
        return half_angle(reach);
    }

    const PanelOutline<Real>* outline_;
    B height_;
    B side_;
    // In the panel's plane, from the points: to each corner, to it and the next, and to each edge's line.
    Corners radius_squared_;
    Corners dot_;
    Corners inside_;
};

/// The potentials of a unit doublet and a unit source.
template <class Real>
struct UnitPotentials {
    Batch<Real> doublet;
    Batch<Real> source;
};

/// `offset` is from the panel's centre, and the source's potential is in the units of `size`. A part that is not wanted
/// is zero.
template <class Real>
FINWAKE_ALWAYS_INLINE UnitPotentials<Real> unit_potentials(const PanelOutline<Real>& outline,
                                                           const Batch3<Real>& offset, Real size, Real inverse_size,
                                                           bool with_doublet, bool with_source) {
    using B = Batch<Real>;
    const PanelIntegrals<Real> panel(outline, offset, inverse_size);
    const auto per_turn = static_cast<Real>(0.5 / pi);
    return {with_doublet ? B(per_turn) * panel.half_solid_angle() : B(Real{0}),
            with_source ? B(-per_turn / 2 * size) * panel.inverse_distance() : B(Real{0})};
}

/// The same in double precision. The formulas are long, so all callers share this one copy.
FINWAKE_NOINLINE inline UnitPotentials<double> exact_potentials(const PanelShape& shape, const Batch3<double>& points,
                                                                bool with_doublet, bool with_source) {
    return unit_potentials(shape.outline, points - Batch3<double>::all(shape.centre), shape.size, shape.inverse_size,
                           with_doublet, with_source);
}

}  // namespace finwake::detail
