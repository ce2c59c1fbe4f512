#pragma once

#include <concepts>
#include <limits>
#include <span>

#include "finwake/core/error.hpp"
#include "finwake/wake/wake.hpp"

namespace finwake {

/// What a wake acts on.
struct LumpingSurroundings {
    std::span<const Eigen::AlignedBox3d> bodies{};  ///< m: a box round each surface.
    double length = 0;                              ///< m: the reference length of the wake's own surface.
    /// m: where the fluid is. Walls raise its lower corner.
    Eigen::AlignedBox3d fluid{Vec3::Constant(-std::numeric_limits<double>::infinity()),
                              Vec3::Constant(std::numeric_limits<double>::infinity())};
};

/// Bounds the size of a wake: `void operator()(Wake&, double cut) const` is called after every step, and may coarsen
/// the rows that were released before the time `cut`, in s. Closed panels keep Kelvin's theorem whatever it does.
///
/// If it also has `double operator()(Wake&, double cut, const LumpingSurroundings&) const`, that is called instead, and
/// returns an estimate of its relative error for the diagnostics.
template <class T>
concept Lumping = std::copy_constructible<T> && requires(const T& lumping, Wake& wake, double cut) {
    lumping(wake, cut);
};

/// Keeps the whole wake.
struct NoLumping {
    /// Does nothing.
    void operator()(Wake& /*wake*/, double /*cut*/) const {}
};

/// Merges far rows wherever an estimate of the error allows it. A straight wake so becomes a few rows that lengthen
/// with their age, and a helical or turning one keeps the rows that its shape needs. Merges keep the wake's impulse,
/// and a mean lift leaves its starting vortex where it belongs.
struct GradedLumping {
    int rows = 24;  ///< The far wake keeps at least this many panel rows.
    /// The share by which the far wake may change a body's circulation, for each factor of e in its age.
    double tolerance = 1e-2;
    int most_rows = 256;  ///< Beyond this many far rows, or `rows` if that is more, merges ignore the tolerance.

    /// Merges rows released before `cut`, in s. Returns the largest error of a merge, measured as `tolerance` is.
    double operator()(Wake& wake, double cut, const LumpingSurroundings& surroundings) const;

    /// The same for a wake alone, whose trailing edge then stands for the body.
    void operator()(Wake& wake, double cut) const;

    /// Throws `Error` on a bad member.
    void validate() const;
};

/// The paper's lumping (its section 2.7): one far row sums the strengths that it absorbs, at their position weighted by
/// magnitude. Under a mean lift it leaves a false starting vortex at the cut.
struct PaperLumping {
    /// Absorbs rows released before `cut`, in s. Panel row 0 is the lump, and row 1 the empty gap before it.
    void operator()(Wake& wake, double cut) const;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/wake/lumping.ipp"
#endif
