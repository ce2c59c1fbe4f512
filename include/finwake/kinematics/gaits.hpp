#pragma once

#include <functional>

#include "finwake/core/profile.hpp"
#include "finwake/kinematics/backbone.hpp"

namespace finwake {

/// A wave that runs along a backbone, which lies on the x axis at rest with its nose at the origin. The point x m
/// behind the nose swings by amplitude(x) sin(2π (frequency t - x / wavelength) + phase). The backbone keeps its
/// length, and the sections turn with it.
struct BodyWave {
    double length = 0;                      ///< m, of the backbone. Beyond its ends it goes on straight.
    Profile amplitude{};                    ///< m, at x.
    double wavelength = 0;                  ///< m, along the backbone. A positive wave travels aft.
    double frequency = 0;                   ///< Hz
    double phase = 0;                       ///< rad
    BendPlane plane = BendPlane::sideways;  ///< As a fish's or a whale's.
    Profile curvature{};                    ///< 1/m, at x: in place of `amplitude`, that of a wave of curvature.
    double bias = 0;     ///< 1/m, added to the curvature. If positive, both ends bend towards +y or +z.
    Profile steering{};  ///< 1/m, at a time in s: added to the bias.

    /// The position (m) at t (s).
    Vec3 operator()(const Vec3& rest, double t) const { return at_instant(t, 1)(rest); }
    /// The positions at t as a function of `rest`, with the wave and the bias times `gain`.
    [[nodiscard]] detail::Backbone at_instant(double t, double gain) const;
    /// Throws `Error` on a bad member.
    void validate() const;
};

/// An eel's wave, for a length in m and a frequency in Hz: the whole body swings, and the tail by a tenth of it.
BodyWave anguilliform(double length, double frequency);

/// A mackerel's wave: the rear half swings.
BodyWave carangiform(double length, double frequency);

/// A tuna's wave: the rear third swings. In the other plane it is a dolphin's.
BodyWave thunniform(double length, double frequency);

/// A backbone with any curvature, such as that of a C-start. It keeps its length, and the sections turn with it.
/// The straight line that fits it best stays where the body lies at rest.
struct BodyCurve {
    double length = 0;  ///< m, of the backbone. Beyond its ends it goes on straight.
    /// 1/m, at x m behind the nose and at t s. If positive, both ends bend towards +y or +z.
    std::function<double(double x, double t)> curvature{};
    BendPlane plane = BendPlane::sideways;  ///< As a fish's or a whale's.

    /// The position (m) at t (s).
    Vec3 operator()(const Vec3& rest, double t) const { return at_instant(t, 1)(rest); }
    /// The positions at t as a function of `rest`, with the curvature times `gain`.
    [[nodiscard]] detail::Backbone at_instant(double t, double gain) const;
    /// Throws `Error` on a bad member.
    void validate() const;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/kinematics/gaits.ipp"
#endif
