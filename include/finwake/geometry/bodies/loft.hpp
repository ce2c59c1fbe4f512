#pragma once

#include <vector>

#include "finwake/geometry/bodies/resolution.hpp"
#include "finwake/geometry/sections/section.hpp"
#include "finwake/geometry/surface.hpp"

namespace finwake {

/// One section of a `Loft`, in a plane of constant y.
struct Station {
    Section section;             ///< Its shape, of unit chord.
    double chord = 0;            ///< m. Only a tip's may be zero.
    double twist = 0;            ///< rad, nose up, about the quarter chord.
    Vec3 offset = Vec3::Zero();  ///< m: the leading edge before the twist.
};

/// A body through stations, with section, chord, twist and offset linear between them.
///
/// Stations that start at y = 0 describe half of a symmetric body. Others describe the whole, and both ends are closed.
class Loft {
public:
    /// Panels the body. The stations' y must rise.
    explicit Loft(const std::vector<Station>& stations, const Resolution& resolution = {});

    /// The panels.
    [[nodiscard]] const Surface& surface() const { return surface_; }

private:
    static void check(const std::vector<Station>& stations);

    static Mesh panel(const std::vector<Station>& stations, const Resolution& resolution);

    Surface surface_;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/geometry/bodies/loft.ipp"
#endif
