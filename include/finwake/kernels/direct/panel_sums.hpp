#pragma once

#include "finwake/kernels/direct/panel_integrals.hpp"
#include "finwake/kernels/direct/point_packs.hpp"

namespace finwake::detail {

/// Adds the potential of a doublet and a source on one panel.
inline void add_panel_potential(const PanelShape& shape, double doublet, double source, const PointRun<double>& run) {
    using B = Batch<double>;
    for (std::size_t i = 0; i < run.count; i += B::size) {
        const UnitPotentials<double> unit = exact_potentials(shape, run.batch(i), doublet != 0, source != 0);
        run.add(i, mul_add(B(doublet), unit.doublet, B(source) * unit.source));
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
