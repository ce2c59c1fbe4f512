#pragma once

#include <array>

#include "finwake/kernels/loops/panel_expansion.hpp"

// The velocity of a leaf of source panels with the core r² + δ².
namespace finwake::detail {
inline namespace FINWAKE_WIDTH {

/// Adds a vector that is given in the axes of the panel in lane `j`, times `strength`.
template <class Real>
FINWAKE_ALWAYS_INLINE void add_turned(const Outlines<Real>& outlines, std::size_t j, Real strength,
                                      const Batch3<Real>& own, Batch3<Real>& sum) {
    const Batch3<Real> scaled = own * Batch<Real>(strength);
    sum.add_scaled(scaled.x, all_of(outlines.axes[0], j));
    sum.add_scaled(scaled.y, all_of(outlines.axes[1], j));
    sum.add_scaled(scaled.z, all_of(outlines.axes[2], j));
}

/// Adds that of one panel at one batch of points.
FINWAKE_NOINLINE inline void add_closed_source_velocity(const PanelLeaf& leaf, std::size_t panel, double core,
                                                        const PointRun<double>& run, std::size_t i) {
    const ExactPanels& panels = leaf.exact[panel / pack_size];
    const std::size_t j = panel % pack_size;
    const double unit = panels.outlines.unit[j];
    if (unit == 0) return;
    const PanelIntegrals<double> integrals(panels.outlines, j, in_panel(panels, j, batch_at(run, i)));
    Batch3<double> velocity;
    add_turned(panels.outlines, j, panels.source[j] * per_sphere * unit, integrals.inverse_square(core / unit),
               velocity);
    add_at(run, i, velocity);
}

FINWAKE_NOINLINE inline void add_exact_source_velocity(const PanelLeaf& leaf, double core,
                                                       const PointRun<double>& run) {
    for (std::size_t panel = 0; panel < leaf.count; ++panel) {
        for (std::size_t i = 0; i < run.count; i += Batch<double>::size)
            add_closed_source_velocity(leaf, panel, core, run, i);
    }
}

/// Sets the point sources of a batch of panels whose outlines and series are set.
FINWAKE_NOINLINE inline void set_point_sources(std::size_t lane, double tolerance, SinglePanels& panels) {
    using B = Batch<float>;
    using B3 = Batch3<float>;
    const Outlines<float>& outlines = panels.outlines;
    std::array<B3, 4> corners;
    for (std::size_t k = 0; k < 4; ++k) corners[k] = {load(&outlines.x[k][lane]), load(&outlines.y[k][lane])};
    const PanelMoments moments{BilinearPatches<float>(corners)};
    const B per_area = B(1.0F) / lane_max(moments.area, B(1e-15F));
    const B unit = load(&outlines.unit[lane]);
    const auto axis = [&](std::size_t k) { return batch_at(outlines.axes[k], lane) * unit * unit; };
    const B3 along = axis(0);
    const B3 across = axis(1);
    const B3 shift = batch_at(panels.shift, lane);
    PointSources& all = panels.points;
    store_at(all.centroid, lane, B3{} - (along * shift.x + across * shift.y + axis(2) * shift.z));
    (moments.area * unit * unit).store_unaligned(&all.area[lane]);
    const B3 first = (along * moments.second[0] + across * moments.second[1]) * per_area;
    const B3 second = (along * moments.second[1] + across * moments.second[2]) * per_area;
    const B3 by_x = first * along.x + second * across.x;
    const B3 by_y = first * along.y + second * across.y;
    const B zz = mul_add(first.z, along.z, second.z * across.z);
    const std::array spread{by_x.x, by_y.y, zz, by_x.y, by_y.z, by_x.z};
    for (std::size_t k = 0; k < 6; ++k) spread[k].store_unaligned(&all.spread[k][lane]);
    (by_x.x + by_y.y + zz).store_unaligned(&all.trace[lane]);

    // A moment m of order n adds at most (n + 1) m/rⁿ of the point's own velocity.
    const B allowance = per_area * B(static_cast<float>(1 / tolerance));
    const B skew = xsimd::abs(moments.third[0]) + xsimd::abs(moments.third[3]) +
                   B(1.5F) * (xsimd::abs(moments.third[1]) + xsimd::abs(moments.third[2]));
    const B fourth = moments.fourth[0] + moments.fourth[2] + moments.fourth[2] + moments.fourth[4];
    const B needed = lane_max(rough_power(B(4.0F) * allowance * skew, 0b1010110),
                              lane_sqrt(lane_max(B(5.0F) * allowance * fourth, B(0.0F))));
    const B far_squared = lane_max(needed, load(&panels.series.close_squared[lane]));
    (far_squared * unit * unit).store_unaligned(&all.far_squared[lane]);
    bar_series_if_slender(lane, moments.area, far_squared, tolerance, panels.series);
}

/// Finds a leaf's velocity in single precision: as of points when far, by the series when nearer, and in double
/// precision when close.
class SingleSourceVelocity {
    using B = Batch<float>;
    using B3 = Batch3<float>;

public:
    FINWAKE_ALWAYS_INLINE SingleSourceVelocity(const PanelLeaf& leaf, double core)
        : leaf_(leaf), core_(core), core_squared_(static_cast<float>(core * leaf.scale * core * leaf.scale)) {
        for (std::size_t panel = 0; panel < leaf.count; ++panel) {
            const ExactPanels& panels = leaf.exact[panel / pack_size];
            const std::size_t j = panel % pack_size;
            const double unit = panels.outlines.unit[j];
            cores_squared_[panel] = static_cast<float>(core * core / (unit * unit));
            strengths_[panel] = static_cast<float>(panels.source[j] * 2 * per_sphere * unit * leaf.scale);
            fluxes_[panel] = static_cast<float>(panels.source[j] * per_sphere / 8) * pack_of(panel).points.area[j];
        }
    }

    /// At the batch of points from `i` on.
    FINWAKE_ALWAYS_INLINE void add(const PointRun<double>& run, std::size_t i) const {
        const B3 points = local_batch<float>(run.points[i / pack_size], i % pack_size, leaf_.origin, leaf_.scale);
        PanelList distant;
        PanelList nearby;
        for (std::size_t panel = 0; panel < leaf_.count; ++panel) {
            const PointSources& all = pack_of(panel).points;
            const B3 way = points - all_of(all.centroid, panel % pack_size);
            const bool is_far = xsimd::all(way.dot_plus(way, B(core_squared_)) > B(all.far_squared[panel % pack_size]));
            distant.add_if(is_far, panel);
            nearby.add_if(!is_far, panel);
        }
        B3 sum;
        PanelList close;
        add_distant(distant, points, sum);
        add_nearby(nearby, points, sum, close);
        Pack<float> sums;
        store_at(sums, 0, sum);
        for (std::size_t half = 0; half < B::size && i + half < run.count; half += Batch<double>::size) {
            add_at(run, i + half,
                   {load_as_double(&sums[0][half]), load_as_double(&sums[1][half]), load_as_double(&sums[2][half])});
            for (std::size_t n = 0; n < close.count; ++n)
                add_closed_source_velocity(leaf_, close.panels[n], core_, run, i + half);
        }
    }

private:
    [[nodiscard]] const SinglePanels& pack_of(std::size_t panel) const { return leaf_.single[panel / pack_size]; }

    /// With M the spread and T its trace, that is (1 + (15 r·Mr/r² - 3 T)/2r²) r/r³ - 3 Mr/r⁵.
    FINWAKE_ALWAYS_INLINE void add_distant(const PanelList& distant, const B3& points, B3& sum) const {
        for (std::size_t n = 0; n < distant.count; ++n) {
            const std::size_t panel = distant.panels[n];
            const std::size_t j = panel % pack_size;
            const PointSources& all = pack_of(panel).points;
            const B3 way = points - all_of(all.centroid, j);
            const auto row = [&](std::size_t x, std::size_t y, std::size_t z) {
                return way.dot(B3::all(all.spread[x][j], all.spread[y][j], all.spread[z][j]));
            };
            const B3 spread{row(0, 3, 5), row(3, 1, 4), row(5, 4, 2)};
            const B inverse = twice_inverse_root(way.dot_plus(way, B(core_squared_)));
            const B u = inverse * inverse;
            const B plain = inverse * B(fluxes_[panel]) * u;
            const B small = plain * u * B(-0.75F);
            sum.add_scaled(small, spread);
            sum.add_scaled(mul_add(small, mul_add(way.dot(spread) * u, B(-0.625F), B(0.5F * all.trace[j])), plain),
                           way);
        }
    }

    /// Lists those that are `close` instead.
    FINWAKE_ALWAYS_INLINE void add_nearby(const PanelList& nearby, const B3& points, B3& sum, PanelList& close) const {
        struct Pair {
            CornerDistances distances;
            B height;
            std::size_t panel;
        };
        std::array<Pair, panels_in_leaf> pairs;
        std::size_t count = 0;
        for (std::size_t n = 0; n < nearby.count; ++n) {
            const std::size_t panel = nearby.panels[n];
            const SinglePanels& panels = pack_of(panel);
            const std::size_t j = panel % pack_size;
            const B3 at = in_panel(panels, j, points);
            const B r_squared = at.dot_plus(at, B(cores_squared_[panel]));
            const CornerDistances squares = flat_squares(panels, j, at, r_squared);
            FINWAKE_UNROLL(4)
            for (std::size_t k = 0; k < 4; ++k) pairs[count].distances[k] = lane_sqrt(squares[k]);
            pairs[count].height = at.z;
            pairs[count].panel = panel;
            const bool fails =
                xsimd::any((r_squared < B(panels.series.close_squared[j])) | (r_squared > B(series_end * series_end)));
            close.add_if(fails, panel);
            count += fails ? 0U : 1U;
        }
        std::array<B, panels_in_leaf> normal;
        for (std::size_t n = 0; n < count; ++n) {
            const auto& [distances, height, panel] = pairs[n];
            normal[n] = height * flat_half_angle_over(mul_add(height, height, B(cores_squared_[panel])), pack_of(panel),
                                                      panel % pack_size, distances);
        }
        for (std::size_t n = 0; n < count; ++n) {
            const std::size_t panel = pairs[n].panel;
            const SinglePanels& panels = pack_of(panel);
            const std::size_t j = panel % pack_size;
            B3 own{.z = normal[n]};
            FINWAKE_UNROLL(4)
            for (std::size_t k = 0; k < 4; ++k) {
                const B line = half_line_integral(panels, j, k, pairs[n].distances);
                own.x = mul_add(B(panels.series.across_x[k][j]), line, own.x);
                own.y = mul_add(B(panels.series.across_y[k][j]), line, own.y);
            }
            add_turned(panels.outlines, j, strengths_[panel], own, sum);
        }
    }

    const PanelLeaf& leaf_;
    double core_;
    float core_squared_;
    std::array<float, panels_in_leaf> cores_squared_;  // in each panel's units
    std::array<float, panels_in_leaf> strengths_;
    std::array<float, panels_in_leaf> fluxes_;  // over 32π, as the inverse distance is doubled
};

FINWAKE_NOINLINE inline void add_single_source_velocity(const PanelLeaf& leaf, double core,
                                                        const PointRun<double>& run) {
    const SingleSourceVelocity velocity(leaf, core);
    for (std::size_t i = 0; i < run.count; i += Batch<float>::size) velocity.add(run, i);
}

}  // namespace FINWAKE_WIDTH
}  // namespace finwake::detail
