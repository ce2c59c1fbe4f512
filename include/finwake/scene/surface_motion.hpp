#pragma once

#include <span>

#include "finwake/core/vector.hpp"

namespace finwake {

/// Where a surface's nodes are and how they move, in the order of its mesh.
struct SurfaceMotion {
    std::span<const Vec3> positions{};   ///< m, from `origin`.
    std::span<const Vec3> velocities{};  ///< m/s, in the frame of the still fluid.
    Vec3 origin = Vec3::Zero();          ///< m. Moments are taken about it.
};

}  // namespace finwake
