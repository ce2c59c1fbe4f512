#pragma once

#include <array>

#include "finwake/kernels/loops/bilinear_patch.hpp"
#include "finwake/kernels/loops/panel_series.hpp"

// A panel's far field, in moments about its centroid. Those of second order are exact. Those of fourth order are taken
// as κ times a Gaussian's with the same second moments M, where κ matches ∫ρ⁴ dS. That is exact for a slender panel,
// and for any other leaves an error without a mean over the directions, which does not add up over a wing.
//
// With T and D the trace and determinant of M, n the unit vector to the point, q = n·Mn and c = n_z, Gegenbauer's
// series give the flat panel's doublet and source these factors over a point's:
//     1 + (15 q - 3 T)/2r² + κ (945 q² - 630 T q + 45 T² + 360 D - 420 D c²)/8r⁴
//     1 + (3 q - T)/2r² + κ (105 q² - 90 T q + 9 T² + 48 D - 60 D c²)/8r⁴
namespace finwake::detail {
inline namespace FINWAKE_WIDTH {

/// The expansion has no share within `far_squared` over this.
inline constexpr float blend_ratio = 1.4F;

/// The expansion's share of the result. It rises smoothly with distance, so the error has no jump, in space or time.
FINWAKE_ALWAYS_INLINE Batch<float> expansion_share(const Batch<float>& r_squared, float far_squared) {
    using B = Batch<float>;
    const B rise = mul_sub(r_squared, B(blend_ratio / (blend_ratio - 1) / far_squared), B(1 / (blend_ratio - 1)));
    const B t = lane_min(lane_max(rise, B(0.0F)), B(1.0F));
    return t * t * mul_add(t, B(-2.0F), B(3.0F));
}

enum class ExpansionOrder { second, fourth };

/// The expansion of one panel at a pack of points, in three stages.
class ExpansionTerms {
    using B = Batch<float>;

public:
    [[nodiscard]] FINWAKE_ALWAYS_INLINE B r_squared(std::size_t lane) const { return load(&r_squared_[lane]); }

    /// Takes what is a polynomial in the points, which are in the panel's axes.
    FINWAKE_ALWAYS_INLINE void set(const PanelExpansions& all, std::size_t j, std::size_t lane, const B& x, const B& y,
                                   const B& height) {
        const B xx = x * x;
        const B xy = x * y;
        const B yy = y * y;
        const auto value = [&](const std::array<Lanes<float>, 3>& form) {
            return mul_add(B(form[0][j]), xx, mul_add(B(form[1][j]), xy, B(form[2][j]) * yy));
        };
        const B spread = value(all.spread);
        const B warp = value(all.warp);
        mul_add(height, height, xx + yy).store_unaligned(&r_squared_[lane]);
        height.store_unaligned(&height_[lane]);
        spread.store_unaligned(&spread_[lane]);
        warp.store_unaligned(&warp_[lane]);
    }

    FINWAKE_ALWAYS_INLINE void take_root(std::size_t lane) {
        twice_inverse_root(r_squared(lane)).store_unaligned(&inverse_[lane]);
    }

    /// Gives the `UnitPotentials`. At the centroid they are not finite.
    template <bool with_source, ExpansionOrder order>
    FINWAKE_ALWAYS_INLINE void finish(const PanelExpansions& all, std::size_t j, std::size_t lane, B& doublet,
                                      B& source) const {
        const B inverse = load(&inverse_[lane]);
        const B height = load(&height_[lane]);
        const B u = inverse * inverse;
        const B q = u * load(&spread_[lane]);
        const B steepness = height * height * u;
        const auto plus_fourth = [&](const B& second, const std::array<Lanes<float>, 5>& terms) {
            if constexpr (order == ExpansionOrder::second) return second;
            const B constant = mul_add(B(terms[4][j]), steepness, B(terms[3][j]));
            return mul_add(u, mul_add(mul_add(B(terms[1][j]), q, B(terms[2][j])), q, constant), second);
        };
        const B flat = plus_fourth(mul_add(B(5.0F), q, B(all.doublet[0][j])), all.doublet);
        const B area(all.area[j]);
        doublet = inverse * u *
                  mul_add(u, mul_add(height, flat, load(&warp_[lane])), mul_add(height, area, B(all.warp_trace[j])));
        if constexpr (with_source)
            source = inverse * mul_add(u, plus_fourth(q + B(all.source[0][j]), all.source), area);
    }

private:
    Lanes<float> r_squared_;
    Lanes<float> height_;
    Lanes<float> spread_;
    Lanes<float> warp_;
    Lanes<float> inverse_;  // 2/r
};

/// Integrals over a batch of panels, in their own axes.
struct PanelMoments {
    using B = Batch<float>;

    B area = B(0.0F);
    std::array<B, 3> second{area, area, area};  // x², xy, y²
    std::array<B, 3> tilt = second;             // x n_x, x n_y + y n_x, y n_y
    B lift = area;                              // z n_z
    std::array<B, 4> third{area, area, area, area};
    std::array<B, 5> fourth{area, area, area, area, area};
    B warp = area;   // |z| ρ²
    B sixth = area;  // ρ⁶

    FINWAKE_NOINLINE explicit PanelMoments(const BilinearPatches<float>& patch) {
        constexpr std::array nodes{-0.77459667F, 0.0F, 0.77459667F};  // Gauss's rule: √(3/5)
        constexpr std::array weights{5.0F / 9, 8.0F / 9, 5.0F / 9};
        for (std::size_t point = 0; point < 9; ++point) {
            add(patch.position(nodes[point % 3], nodes[point / 3]),
                patch.area(nodes[point % 3], nodes[point / 3]) * B(weights[point % 3] * weights[point / 3]));
        }
    }

private:
    FINWAKE_ALWAYS_INLINE void add(const Batch3<float>& at, const Batch3<float>& piece) {
        const std::array squares{at.x * at.x, at.x * at.y, at.y * at.y};
        const B radius_squared = squares[0] + squares[2];
        area += piece.z;
        FINWAKE_UNROLL(3)
        for (std::size_t k = 0; k < 3; ++k) {
            second[k] += piece.z * squares[k];
            third[k] += piece.z * squares[k] * at.x;
            fourth[k] += piece.z * squares[k] * squares[0];
        }
        third[3] += piece.z * squares[2] * at.y;
        fourth[3] += piece.z * squares[2] * squares[1];
        fourth[4] += piece.z * squares[2] * squares[2];
        tilt = {mul_add(at.x, piece.x, tilt[0]), tilt[1] + mul_add(at.x, piece.y, at.y * piece.x),
                mul_add(at.y, piece.y, tilt[2])};
        lift += at.z * piece.z;
        warp += xsimd::abs(at.z * piece.z) * at.dot(at);
        sixth += xsimd::abs(piece.z) * radius_squared * radius_squared * radius_squared;
    }
};

/// x to a power below one, given by its first seven binary digits. That is good to a few per cent.
FINWAKE_NOINLINE inline Batch<float> rough_power(const Batch<float>& x, unsigned digits) {
    Batch<float> root = lane_max(x, Batch<float>(1.0F));
    Batch<float> power(1.0F);
    for (unsigned digit = 0b1000000; digit > 0; digit /= 2) {
        root = lane_sqrt(root);
        if ((digits & digit) != 0) power *= root;
    }
    return power;
}

/// Sets the expansions of a batch of panels whose outlines and series are set. `extent` is the radius of the whole
/// sheet, in each panel's units.
FINWAKE_NOINLINE inline void set_expansions(std::size_t lane, const Batch<float>& extent, double tolerance,
                                            SinglePanels& panels) {
    using B = Batch<float>;
    const Outlines<float>& outlines = panels.outlines;
    std::array<Batch3<float>, 4> corners;
    for (std::size_t k = 0; k < 4; ++k)
        corners[k] = {load(&outlines.x[k][lane]), load(&outlines.y[k][lane]), load(&outlines.warp[k][lane])};
    const PanelMoments moments{BilinearPatches<float>(corners)};
    const B smallest(1e-15F);
    const B area = moments.area;
    const B per_area = B(1.0F) / lane_max(area, smallest);
    const B xx = moments.second[0] * per_area;
    const B xy = moments.second[1] * per_area;
    const B yy = moments.second[2] * per_area;
    const B trace = xx + yy;
    const B determinant = xx * yy - xy * xy;
    const B fourth = moments.fourth[0] + moments.fourth[2] + moments.fourth[2] + moments.fourth[4];
    const B kappa_area = fourth / lane_max(B(3.0F) * trace * trace - B(4.0F) * determinant, smallest);

    // They are scaled for `inverse` and u, which are 2/r and 4/r². A spread of one stands for q = 1/per_q.
    PanelExpansions& all = panels.expansions;
    constexpr double unit = per_sphere / 8;
    const B per_q = per_area * B(static_cast<float>(1 / (1.5 / 4 * unit)));
    const auto keep = [&](Lanes<float>& to, double factor, const B& moment) {
        (B(static_cast<float>(factor * unit)) * moment).store_unaligned(&to[lane]);
    };
    keep(all.area, 1, area);
    for (std::size_t k = 0; k < 3; ++k) {
        keep(all.spread[k], (k == 1 ? 3 : 1.5) / 16, moments.second[k]);
        keep(all.warp[k], 3.0 / 4, k == 1 ? moments.tilt[k] : moments.tilt[k] - moments.lift);
    }
    keep(all.warp_trace, 1, moments.lift + moments.lift - moments.tilt[0] - moments.tilt[2]);
    keep(all.doublet[0], -1.5 / 4, area * trace);
    keep(all.doublet[1], 945.0 / 128, kappa_area * per_q * per_q);
    keep(all.doublet[2], -630.0 / 128, kappa_area * per_q * trace);
    keep(all.doublet[3], 45.0 / 128, kappa_area * (trace * trace + B(8.0F) * determinant));
    keep(all.doublet[4], -420.0 / 128 / 4, kappa_area * determinant);
    keep(all.source[0], -0.5 / 4, area * trace);
    keep(all.source[1], 105.0 / 128, kappa_area * per_q * per_q);
    keep(all.source[2], -90.0 / 128, kappa_area * per_q * trace);
    keep(all.source[3], 3.0 / 128, kappa_area * (B(3.0F) * trace * trace + B(16.0F) * determinant));
    keep(all.source[4], -60.0 / 128 / 4, kappa_area * determinant);

    // The first terms left out set the distance. On a thin wing, those of sixth order add up over the panels near that
    // distance to extent/distance times their own size.
    const std::array gaussian{B(3.0F) * xx * xx, B(3.0F) * xx * xy, xx * yy + B(2.0F) * xy * xy, B(3.0F) * xy * yy,
                              B(3.0F) * yy * yy};
    constexpr std::array repeats{1.0F, 4.0F, 6.0F, 4.0F, 1.0F};
    B left_out(0.0F);
    B skew(0.0F);
    for (std::size_t k = 0; k < 5; ++k) {
        const B rest = neg_mul_add(kappa_area, gaussian[k], moments.fourth[k]);
        left_out += B(repeats[k]) * rest * rest;
        if (k < 4) skew += moments.third[k] * moments.third[k];
    }
    const B allowance = per_area * B(static_cast<float>(0.3 / tolerance));
    const B coherent = B(static_cast<float>(1.2 / tolerance)) * per_area * extent;
    const B by_third = rough_power(allowance * (lane_sqrt(skew) + moments.warp), 0b1010110);
    const B by_fourth = lane_sqrt(allowance * lane_sqrt(left_out));
    const B by_sixth = rough_power(coherent * moments.sixth, 0b0100101);
    const B needed =
        lane_min(lane_max(by_third, lane_max(by_fourth, by_sixth)), B(series_end * series_end / blend_ratio));
    const B least = lane_max(load(&panels.series.close_squared[lane]), B(4.0F));
    const B alone = B(blend_ratio) * lane_max(needed, least);
    alone.store_unaligned(&all.far_squared[lane]);
    bar_series_if_slender(lane, area, alone, tolerance, panels.series);

    // The doublet's term of fourth order is at most 315/8 ∫ρ⁴ dS/4πr⁶. Where it is dropped, an entry jumps by no more
    // than the large ones are rounded.
    constexpr double rounding = 3e-8;
    const B unseen = rough_power(fourth * B(static_cast<float>(315.0 / 8 * per_sphere / rounding)), 0b0101011);
    const B harmless = rough_power(coherent * fourth, 0b0110100);
    lane_max(alone, lane_max(unseen, harmless)).store_unaligned(&all.plain_squared[lane]);
}

}  // namespace FINWAKE_WIDTH
}  // namespace finwake::detail
