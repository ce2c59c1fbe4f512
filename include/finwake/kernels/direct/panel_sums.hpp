#pragma once

#include "finwake/kernels/direct/panel_integrals.hpp"
#include "finwake/kernels/direct/point_packs.hpp"

namespace finwake::detail {

/// Adds the potential of a doublet and a source on one panel.
inline void add_panel_potential(const PanelShape& shape, double doublet, double source, const PointRun<double>& run) {
    using B = Batch<double>;
    for (std::size_t i = 0; i < run.count; i += B::size) {
        const PanelIntegrals<double> panel(shape.outline, run.batch(i) - Batch3<double>::all(shape.centre),
                                           shape.inverse_size);
        if (doublet != 0) run.add(i, B(doublet / (2 * pi)) * panel.half_solid_angle());
        if (source != 0) run.add(i, B(-source * shape.size / (4 * pi)) * panel.inverse_distance());
    }
}

/// Adds the velocity of a source on one panel. `outline` is the shape's, in the precision of the points.
template <class Real>
void add_source_velocity(const PanelShape& shape, const PanelOutline<Real>& outline, double source, double core,
                         const PointRun<Real>& run) {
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
