#pragma once

#include "finwake/geometry/bodies/foil.hpp"

namespace finwake {

FINWAKE_COLD FINWAKE_INLINE Foil::Foil(const Section& section, const FoilOptions& options)
    : surface_(panel(section, options)) {}

FINWAKE_COLD FINWAKE_INLINE Mesh Foil::panel(const Section& section, const FoilOptions& options) {
    const Wing metre(section, RectangularPlanform{options.chord, 0.5}, {options.chordwise, 1, Symmetry::mirror});
    Mesh mesh = metre.surface().mesh();
    mesh.dimensions = Dimensions::two;
    mesh.panels.resize(mesh.strips.front().stations.size());  // without the cap
    for (Panel& each : mesh.panels) each.collocation.y() = 0.5;
    return mesh;
}

}  // namespace finwake
