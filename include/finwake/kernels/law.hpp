#pragma once

namespace finwake::detail {

/// What elements induce. With r from a point charge (w, q) to the point, and the 1/4π taken into the charge:
enum class Law {
    potential,     // (w·r + q r²)/r³
    source,        // q r/(r² + δ²)^(3/2)
    vortex,        // w × r/(r² + δ²)^(3/2)
    cubic_vortex,  // w × r/(r³ + δ³)
};

}  // namespace finwake::detail
