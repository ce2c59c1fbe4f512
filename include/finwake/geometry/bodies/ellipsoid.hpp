#pragma once

#include "finwake/geometry/bodies/resolution.hpp"
#include "finwake/geometry/surface.hpp"

namespace finwake {

/// An ellipsoid about the origin, with its poles on the x axis. It sheds no wake. `chordwise` counts panels from pole
/// to pole and `spanwise` those on a quarter of the girth, so the whole has 4 × chordwise × spanwise, as a wing has.
class Ellipsoid {
public:
    /// Panels the ellipsoid, whose `semi_axes` along x, y and z are in m.
    explicit Ellipsoid(const Vec3& semi_axes, const Resolution& resolution = {});

    /// The panels.
    [[nodiscard]] const Surface& surface() const { return surface_; }

private:
    static Mesh panel(const Vec3& semi_axes, const Resolution& resolution);

    Surface surface_;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/geometry/bodies/ellipsoid.ipp"
#endif
