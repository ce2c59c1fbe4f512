#pragma once

#include <functional>

#include "finwake/core/profile.hpp"
#include "finwake/kinematics/backbone.hpp"
#include "finwake/structure/elastic_part.hpp"

namespace finwake {

/// Where a beam runs, and so what its profiles are functions of.
enum class BeamAxis {
    span,     ///< Along a wing, at |y| in m. It bends up and down.
    backbone  ///< Along x from the nose, at x in m. It bends in the beam's `plane`.
};

/// A wave of muscle moment that travels aft: amplitude(x) sin(2π (frequency t - x / wavelength) + phase).
struct MuscleWave {
    Profile amplitude{};    ///< N m, at x in m.
    double wavelength = 0;  ///< m. Infinity is a standing wave.
    double frequency = 0;   ///< Hz
    double phase = 0;       ///< rad
    double ramp = 0;        ///< s, over which it grows from nothing, as in `Ramp`.

    /// The moment (N m) at x (m) and t (s). Throws `Error` on a bad member.
    double operator()(double x, double t) const;
};

/// A rod that keeps its length, for deflections of any size. The body's sections ride on it unchanged. It goes out from
/// the clamp to a free end, on either side. Profiles are of a whole section, also with a symmetry; those of a `Foil`
/// are for a metre of span.
struct Beam {
    BeamAxis along = BeamAxis::span;  ///< A wing's span or a fish's backbone.
    Profile bending_stiffness{};      ///< EI, N m²
    Profile torsional_stiffness{};    ///< GJ, N m². Without it the beam does not twist.
    Profile mass{};                   ///< kg for each m of y or x. By default the sections' at `density`.
    Profile inertia{};                ///< kg m, about the axis. By default the mass is spread as the section's area is.
    Profile elastic_axis{};           ///< Of a wing: the share of the chord behind the nose. By default a quarter.
    Profile centre_of_mass{};         ///< Of a wing, likewise. By default the middle of the section's area.
    Clamped clamped{};                ///< It is asked along the axis, and must hold on one stretch, or at zero.
    BendPlane plane = BendPlane::sideways;  ///< Of a backbone.
    Profile edgewise_stiffness{};           ///< EI in the other plane, N m². Without it the beam does not bend there.
    /// The moment (N m) of the muscles at a place (m) and time (s), such as a `MuscleWave`. A positive one curves the
    /// beam towards +y or +z.
    std::function<double(double place, double t)> muscle{};
    double damping_time = 0;  ///< s: the loss factor at a frequency f is 2π f times this (Kelvin and Voigt).
    double density = 1000;    ///< kg/m³, if `mass` is not given.
    int elements = 24;        ///< On each side of the clamp.

    /// Throws `Error` on a bad property, or a clamp that it cannot have.
    [[nodiscard]] ElasticParts fit(const Surface& surface) const;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/structure/beam.ipp"
#endif
