#pragma once

#include "finwake/geometry/bodies/wing.hpp"

namespace finwake {

/// The size and the panels of a `Foil`.
struct FoilOptions {
    double chord = 1;    ///< m
    int chordwise = 40;  ///< Panels on one side, from nose to tail. At least 3.
};

/// A section in two-dimensional flow, in the plane of x and z, with its leading edge at the origin.
///
/// It stands for one metre of an endless wing, so loads, power and masses are all per unit span. Its panels run from
/// the tail along the lower side, round the nose, to the tail again. It shares a flow only with other foils.
class Foil {
public:
    /// Panels the foil. Throws `Error` on a chord that is not positive, or too few panels.
    explicit Foil(const Section& section, const FoilOptions& options = {});

    /// The panels.
    [[nodiscard]] const Surface& surface() const { return surface_; }

private:
    static Mesh panel(const Section& section, const FoilOptions& options);

    Surface surface_;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/geometry/bodies/foil.ipp"
#endif
