#pragma once

#include <algorithm>

#include "finwake/kernels/direct/panel_integrals.hpp"
#include "finwake/kernels/direct/point_packs.hpp"

namespace finwake::detail {

/// Adds the potentials of a doublet and of a source on one panel, in the lanes from `first` to `end`. The two sums may
/// be the same. The formulas are long, so the assembler and the tree share this one copy.
FINWAKE_NOINLINE inline void add_panel_potentials(const PanelShape& shape, double doublet, double source,
                                                  const Pack<double>& points, std::size_t first, std::size_t end,
                                                  Lanes<double>& doublet_sums, Lanes<double>& source_sums) {
    using B = Batch<double>;
    const B doublet_factor(doublet * (0.5 / pi));
    const B source_factor(source * (-0.25 / pi * shape.size));
    for (std::size_t lane = first; lane < end; lane += B::size) {
        const PanelIntegrals<double> panel(shape.outline, points.batch(lane) - Batch3<double>::all(shape.centre),
                                           shape.inverse_size);
        if (doublet != 0) add_to(&doublet_sums[lane], doublet_factor * panel.half_solid_angle());
        if (source != 0) add_to(&source_sums[lane], source_factor * panel.inverse_distance());
    }
}

/// Adds the potential of a doublet and a source on one panel.
inline void add_panel_potential(const PanelShape& shape, double doublet, double source, const PointRun<double>& run) {
    for (std::size_t p = 0; p < pack_count(run.count); ++p) {
        add_panel_potentials(shape, doublet, source, run.points[p], 0, std::min(pack_size, run.count - p * pack_size),
                             run.sums[p].x, run.sums[p].x);
    }
}

/// Adds the velocity of a source on one panel. `outline` is the shape's, in the precision of the points.
template <class Real>
FINWAKE_NOINLINE void add_source_velocity(const PanelShape& shape, const PanelOutline<Real>& outline, double source,
                                          double core, const PointRun<Real>& run) {
    using B = Batch<Real>;
    using B3 = Batch3<Real>;
    const B3 centre = B3::all(run.local(shape.centre));
    const B strength(static_cast<Real>(source / (4 * pi)));
    const auto inverse_size = static_cast<Real>(shape.inverse_size / run.scale);
    for (std::size_t i = 0; i < run.count; i += B::size) {
        const PanelIntegrals<Real> panel(outline, run.batch(i) - centre, inverse_size);
        const B3 local = panel.inverse_square(static_cast<Real>(core * shape.inverse_size));
        B3 velocity;
        velocity.add_scaled(strength * local.x, B3::all(outline.axes[0]));
        velocity.add_scaled(strength * local.y, B3::all(outline.axes[1]));
        velocity.add_scaled(strength * local.z, B3::all(outline.axes[2]));
        run.add(i, velocity);
    }
}

}  // namespace finwake::detail
