#pragma once

#include <array>

#include "finwake/kernels/loops/panel_series.hpp"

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

/// By the panels' series where those hold, and otherwise in double precision.
FINWAKE_NOINLINE inline void add_single_source_velocity(const PanelLeaf& leaf, double core,
                                                        const PointRun<double>& run) {
    using B = Batch<float>;
    std::array<float, panels_in_leaf> cores_squared;
    std::array<float, panels_in_leaf> strengths;
    for (std::size_t panel = 0; panel < leaf.count; ++panel) {
        const ExactPanels& panels = leaf.exact[panel / pack_size];
        const double unit = panels.outlines.unit[panel % pack_size];
        cores_squared[panel] = static_cast<float>(core * core / (unit * unit));
        strengths[panel] = static_cast<float>(panels.source[panel % pack_size] * 2 * per_sphere * unit * leaf.scale);
    }
    struct Pair {
        CornerDistances distances;
        B height;
        std::size_t panel;
    };
    for (std::size_t i = 0; i < run.count; i += B::size) {
        const Batch3<float> points =
            local_batch<float>(run.points[i / pack_size], i % pack_size, leaf.origin, leaf.scale);
        std::array<Pair, panels_in_leaf> pairs;
        std::array<std::size_t, panels_in_leaf> close;
        std::size_t count = 0;
        for (std::size_t panel = 0; panel < leaf.count; ++panel) {
            const SinglePanels& panels = leaf.single[panel / pack_size];
            const std::size_t j = panel % pack_size;
            const Batch3<float> at = in_panel(panels, j, points);
            const B r_squared = at.dot_plus(at, B(cores_squared[panel]));
            const CornerDistances squares = flat_squares(panels, j, at, r_squared);
            FINWAKE_UNROLL(4)
            for (std::size_t k = 0; k < 4; ++k) pairs[count].distances[k] = lane_sqrt(squares[k]);
            pairs[count].height = at.z;
            pairs[count].panel = close[panel - count] = panel;
            const auto fails =
                (r_squared < B(panels.series.close_squared[j])) | (r_squared > B(series_end * series_end));
            count += xsimd::any(fails) ? 0U : 1U;
        }
        std::array<B, panels_in_leaf> normal;
        for (std::size_t n = 0; n < count; ++n) {
            const auto& [distances, height, panel] = pairs[n];
            normal[n] = height * flat_half_angle_over(mul_add(height, height, B(cores_squared[panel])),
                                                      leaf.single[panel / pack_size], panel % pack_size, distances);
        }
        Batch3<float> sum;
        for (std::size_t n = 0; n < count; ++n) {
            const std::size_t panel = pairs[n].panel;
            const SinglePanels& panels = leaf.single[panel / pack_size];
            const std::size_t j = panel % pack_size;
            Batch3<float> own{.z = normal[n]};
            FINWAKE_UNROLL(4)
            for (std::size_t k = 0; k < 4; ++k) {
                const B line = half_line_integral(panels, j, k, pairs[n].distances);
                own.x = mul_add(B(panels.series.across_x[k][j]), line, own.x);
                own.y = mul_add(B(panels.series.across_y[k][j]), line, own.y);
            }
            add_turned(panels.outlines, j, strengths[panel], own, sum);
        }
        Pack<float> sums;
        store_at(sums, 0, sum);
        for (std::size_t half = 0; half < B::size && i + half < run.count; half += Batch<double>::size) {
            add_at(run, i + half,
                   {load_as_double(&sums[0][half]), load_as_double(&sums[1][half]), load_as_double(&sums[2][half])});
            for (std::size_t n = 0; n < leaf.count - count; ++n)
                add_closed_source_velocity(leaf, close[n], core, run, i + half);
        }
    }
}

}  // namespace FINWAKE_WIDTH
}  // namespace finwake::detail
