#pragma once

#include <vector>

#include "finwake/structure/elastic_part.hpp"

namespace finwake {

/// One mode of a finite-element model, in a vacuum.
struct DryMode {
    double frequency = 0;          ///< Hz
    std::vector<Vec3> shape{};     ///< The displacement of each point, at any scale.
    double damping_ratio = 0;      ///< Of the critical damping.
    std::vector<double> stress{};  ///< Pa at each point, with its sign, for the shape in m. Optional.
};

/// The modes of your own finite-element model of a clamped structure. They add linearly, so they hold for small
/// deflections from the clamp's frame, however that moves. The clamp itself must stay rigid.
///
/// The points may lie on a surface or fill a volume, and need not be the body's nodes. With a symmetry they cover the
/// panelled half; those of a `Foil` lie in its section, and their masses are for a metre of span.
struct Modes {
    std::vector<Vec3> points{};    ///< m, at rest.
    std::vector<double> masses{};  ///< kg, lumped at each point.
    std::vector<DryMode> modes{};  ///< At least one.
    Clamped clamped{};             ///< It must hold at some of the points, where all modes vanish.

    /// Throws `Error` on arrays that do not fit each other, the clamp or the body.
    [[nodiscard]] ElasticParts fit(const Surface& surface) const;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/structure/modes.ipp"
#endif
