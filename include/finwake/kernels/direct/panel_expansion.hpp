#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "finwake/kernels/direct/panel_integrals.hpp"

namespace finwake::detail {

/// A panel's far field, to its second moments about the centroid, in single precision and scaled lengths.
class PanelExpansion {
    using B = Batch<float>;
    using Quadratic = std::array<float, 3>;  // the coefficients of x², xy and y²

public:
    PanelExpansion() = default;

    /// Takes the moments, and returns the centroid. `extent` is the radius of the whole sheet.
    Vec3 set(const PanelShape& shape, double scale, double extent, double tolerance) {
        *this = {};
        if (shape.size == 0) return shape.centre;
        const PanelOutline<double>& outline = shape.outline;
        const double size = shape.size * scale;
        const auto corner = [&](std::size_t k) {
            return Vec3(size * outline.x[k], size * outline.y[k], size * outline.warp[k]);
        };
        BilinearPatch patch(corner(0), corner(1), corner(2), corner(3));
        double area = 0;
        Vec3 centroid = Vec3::Zero();
        patch.for_each_gauss_point(2, 2, [&](const Vec3& at, const Vec3& piece) {
            area += piece.z();
            centroid += piece.z() * Vec3(at.x(), at.y(), 0);
        });
        if (!(area > 0)) return shape.centre;
        centroid = centroid / area;
        patch.middle -= centroid;
        take_moments(patch, area, extent * scale, tolerance);
        axes_ = outline.single().axes;
        return shape.centre + (centroid.x() * shape.axis(0) + centroid.y() * shape.axis(1)) / scale;
    }

    /// Whether the expansion alone serves at this squared distance.
    [[nodiscard]] FINWAKE_ALWAYS_INLINE bool serves(const B& r_squared) const {
        return !xsimd::any(r_squared < B(blend_ratio * inner_squared_));
    }

    /// The expansion's share of the result. It rises smoothly with distance, so the error has no jump, in space or
    /// time.
    [[nodiscard]] FINWAKE_ALWAYS_INLINE B share(const B& r_squared) const {
        const B rise = mul_sub(r_squared, B(1 / ((blend_ratio - 1) * inner_squared_)), B(1 / (blend_ratio - 1)));
        const B t = lane_min(lane_max(rise, B(0.0F)), B(1.0F));
        return t * t * mul_add(t, B(-2.0F), B(3.0F));
    }

    /// `offset` is from the centroid. The result is finite even where the expansion has no share.
    [[nodiscard]] FINWAKE_ALWAYS_INLINE UnitPotentials<float> at(const Batch3<float>& offset,
                                                                 const B& r_squared) const {
        const B x = offset.dot(Batch3<float>::all(axes_[0]));
        const B y = offset.dot(Batch3<float>::all(axes_[1]));
        const B height = offset.dot(Batch3<float>::all(axes_[2]));
        const auto value = [&](const Quadratic& form) {
            return mul_add(x, mul_add(B(form[0]), x, B(form[1]) * y), B(form[2]) * (y * y));
        };
        const B inverse = inverse_root(lane_max(r_squared, B(inner_squared_)));
        const B u = inverse * inverse;
        const B spread = u * value(spread_);
        const B flat = mul_add(u, mul_add(B(5.0F), spread, B(thrice_trace_)), B(area_));
        const B warped = mul_add(u, value(warp_), B(warp_trace_));
        return {inverse * u * mul_add(height, flat, warped), inverse * neg_mul_add(u, spread + B(trace_), B(-area_))};
    }

private:
    static constexpr float blend_ratio = 1.4F;

    void take_moments(const BilinearPatch& patch, double area, double extent, double tolerance) {
        Vec3 second = Vec3::Zero();  // ∫ (x², xy, y²) dS
        Vec3 tilt = Vec3::Zero();    // ∫ (x n_x, x n_y + y n_x, y n_y) dS
        double lift = 0;             // ∫ z n_z dS
        Vec3 third = Vec3::Zero();   // ∫ (x³, x²y, xy²) dS
        double third_in_y = 0;       // ∫ y³ dS
        double fourth = 0;
        double warp = 0;
        patch.for_each_gauss_point(2, 2, [&](const Vec3& at, const Vec3& piece) {
            const double x = at.x();
            const double y = at.y();
            second += piece.z() * Vec3(x * x, x * y, y * y);
            tilt += Vec3(x * piece.x(), x * piece.y() + y * piece.x(), y * piece.y());
            lift += at.z() * piece.z();
            third += piece.z() * Vec3(x * x * x, x * x * y, x * y * y);
            third_in_y += piece.z() * (y * y * y);
            fourth += std::abs(piece.z()) * square(x * x + y * y);
            warp += std::abs(at.z() * piece.z()) * at.squaredNorm();
        });
        const auto single = [](double x) { return static_cast<float>(x / (4 * pi)); };
        area_ = single(area);
        trace_ = single(-(second[0] + second[2]) / 2);
        thrice_trace_ = 3 * trace_;
        spread_ = {single(1.5 * second[0]), single(3 * second[1]), single(1.5 * second[2])};
        warp_trace_ = single(2 * lift - tilt[0] - tilt[2]);
        warp_ = {single(3 * (tilt[0] - lift)), single(3 * tilt[1]), single(3 * (tilt[2] - lift))};

        // The first terms left out set the distance. On a thin wing, those of even order add up over the panels near
        // that distance to extent/distance times their own size.
        const double odd =
            std::cbrt(0.3 * (std::sqrt(third.squaredNorm() + square(third_in_y)) + warp) / (area * tolerance));
        const double even = std::pow(0.3 * fourth * extent / (area * tolerance), 0.2);
        const double reach = patch.along_u.norm() + patch.along_v.norm() + patch.twist.norm();
        inner_squared_ = static_cast<float>(square(std::max({odd, even, 2 * reach, 1e-6})));
    }

    std::array<std::array<float, 3>, 3> axes_{};
    float area_ = 0;
    float trace_ = 0;
    float thrice_trace_ = 0;
    Quadratic spread_{};
    float warp_trace_ = 0;
    Quadratic warp_{};
    float inner_squared_ = 1;  // within this the expansion has no share
};

}  // namespace finwake::detail
