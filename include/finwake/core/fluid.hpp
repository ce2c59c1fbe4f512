#pragma once

namespace finwake {

/// The fluid's properties. The defaults are water's.
struct Fluid {
    double density = 1000;              ///< kg/m³
    double kinematic_viscosity = 1e-6;  ///< m²/s. Zero leaves out the boundary layer.
};

}  // namespace finwake
