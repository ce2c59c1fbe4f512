#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "finwake/kinematics/concept.hpp"

namespace finwake {
namespace detail {

/// sin(2π cycles + phase)
inline double oscillation(double cycles, double phase) { return std::sin(2 * pi * cycles + phase); }

inline double envelope(double share, double exponent) { return exponent == 1 ? share : std::pow(share, exponent); }

}  // namespace detail

/// No motion: a rigid body.
struct Rigid {
    /// The point stays at rest.
    Vec3 operator()(const Vec3& rest, double /*t*/) const { return rest; }
};

/// z = amplitude sin(2π frequency t + phase).
struct Heave {
    double amplitude = 0;  ///< m
    double frequency = 0;  ///< Hz
    double phase = 0;      ///< rad

    /// The position (m) at t (s).
    Vec3 operator()(const Vec3& rest, double t) const { return scaled(rest, t, 1); }
    /// The same with the amplitude times `gain`, for `Ramp`.
    [[nodiscard]] Vec3 scaled(const Vec3& rest, double t, double gain) const;
    /// Throws `Error` on a bad member.
    void validate() const;
};

template <>
struct detail::SharedInstant<Heave> {
    static auto of(const Heave& heave, double t, double gain) {
        const double rise = gain * heave.amplitude * oscillation(heave.frequency * t, heave.phase);
        return [rise](const Vec3& rest) { return Vec3(rest.x(), rest.y(), rest.z() + rise); };
    }
};

inline Vec3 Heave::scaled(const Vec3& rest, double t, double gain) const {
    return detail::SharedInstant<Heave>::of(*this, t, gain)(rest);
}

/// A nose-up angle mean + amplitude sin(2π frequency t + phase), about an axis along y.
struct Pitch {
    double amplitude = 0;  ///< rad
    double frequency = 0;  ///< Hz
    double phase = 0;      ///< rad
    double mean = 0;       ///< rad. Alone, it sets an angle of attack.
    double pivot = 0;      ///< x of the axis, m

    /// The position (m) at t (s).
    Vec3 operator()(const Vec3& rest, double t) const { return scaled(rest, t, 1); }
    /// The same with the amplitude times `gain`, for `Ramp`.
    [[nodiscard]] Vec3 scaled(const Vec3& rest, double t, double gain) const;
    /// Throws `Error` on a bad member.
    void validate() const;
};

template <>
struct detail::SharedInstant<Pitch> {
    static auto of(const Pitch& pitch, double t, double gain) {
        const double angle = pitch.mean + gain * pitch.amplitude * oscillation(pitch.frequency * t, pitch.phase);
        return [pivot = pitch.pivot, cosine = std::cos(angle), sine = std::sin(angle)](const Vec3& rest) {
            const double x = rest.x() - pivot;
            return Vec3(pivot + cosine * x + sine * rest.z(), rest.y(), cosine * rest.z() - sine * x);
        };
    }
};

inline Vec3 Pitch::scaled(const Vec3& rest, double t, double gain) const {
    return detail::SharedInstant<Pitch>::of(*this, t, gain)(rest);
}

/// Both tips swing up by mean + amplitude sin(2π frequency t + phase), about hinges along x. The joint is mitred:
/// sections stay parallel to the plane of symmetry, and the wing keeps its length and its thickness.
struct Flap {
    double amplitude = 0;  ///< rad
    double frequency = 0;  ///< Hz
    double phase = 0;      ///< rad
    double mean = 0;       ///< rad: the dihedral.
    double hinge = 0;      ///< |y| of the hinges, m. What lies between them stays.

    /// The position (m) at t (s).
    Vec3 operator()(const Vec3& rest, double t) const { return scaled(rest, t, 1); }
    /// The same with the amplitude times `gain`, for `Ramp`.
    [[nodiscard]] Vec3 scaled(const Vec3& rest, double t, double gain) const {
        const double arm = std::abs(rest.y()) - hinge;
        if (arm < 0) return rest;
        const double angle = mean + gain * amplitude * detail::oscillation(frequency * t, phase);
        const double cosine = std::cos(angle);
        return {rest.x(), std::copysign(hinge + arm * cosine, rest.y()), arm * std::sin(angle) + rest.z() / cosine};
    }
    /// Throws `Error` on a bad member.
    void validate() const;
};

/// The paper's undulation: z = amplitude (|y| / semispan) sin(2π (frequency t - x / wavelength) + phase).
struct ChordwiseWave {
    double amplitude = 0;   ///< m, at the tip.
    double frequency = 0;   ///< Hz
    double wavelength = 0;  ///< m. A positive wave travels aft.
    double semispan = 0;    ///< m. Zero gives the same amplitude along the whole span.
    double phase = 0;       ///< rad

    /// The position (m) at t (s).
    Vec3 operator()(const Vec3& rest, double t) const {
        const double growth = semispan > 0 ? std::abs(rest.y()) / semispan : 1;
        return {rest.x(), rest.y(),
                rest.z() + amplitude * growth * detail::oscillation(frequency * t - rest.x() / wavelength, phase)};
    }
    /// Throws `Error` on a bad member.
    void validate() const;
};

/// A bending wave that runs from root to tip and keeps the spanwise length, as a ray's fin does. At s = |y| the fin's
/// slope is amplitude (s / semispan)^exponent sin(2π (frequency t - s / wavelength - x / chordwise_wavelength) +
/// phase).
struct SpanwiseWave {
    double amplitude = 0;                                                   ///< rad, of the slope at the tip.
    double frequency = 0;                                                   ///< Hz
    double wavelength = 0;                                                  ///< m. A positive wave travels outward.
    double semispan = 0;                                                    ///< m
    double chordwise_wavelength = std::numeric_limits<double>::infinity();  ///< m. A positive wave travels aft.
    double exponent = 1;                                                    ///< Higher keeps the root stiffer.
    double phase = 0;                                                       ///< rad

    /// The position (m) at t (s).
    Vec3 operator()(const Vec3& rest, double t) const { return scaled(rest, t, 1); }
    /// The same with the amplitude times `gain`, for `Ramp`.
    [[nodiscard]] Vec3 scaled(const Vec3& rest, double t, double gain) const {
        const auto slope = [&](double s) {
            return gain * amplitude * detail::envelope(s / semispan, exponent) *
                   detail::oscillation(frequency * t - s / wavelength - rest.x() / chordwise_wavelength, phase);
        };
        // Three-point Gauss-Legendre on at least two pieces, and on six a wavelength.
        const double length = std::abs(rest.y());
        const int pieces = 2 + static_cast<int>(std::min(6 * semispan / std::abs(wavelength), 1000.0));
        const double piece = length / pieces;
        double spine_y = 0;
        double spine_z = 0;
        for (int i = 0; i < pieces; ++i) {
            for (const int k : {-1, 0, 1}) {
                const double angle = slope(piece * (i + 0.5 + k * std::sqrt(0.15)));
                const double weight = piece * (k == 0 ? 8.0 : 5.0) / 18;
                spine_y += weight * std::cos(angle);
                spine_z += weight * std::sin(angle);
            }
        }
        const double angle = slope(length);
        const double y = spine_y - rest.z() * std::sin(angle);
        return {rest.x(), rest.y() < 0 ? -y : y, spine_z + rest.z() * std::cos(angle)};
    }
    /// Throws `Error` on a bad member.
    void validate() const;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/kinematics/motions.ipp"
#endif
