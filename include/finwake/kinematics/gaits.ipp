#pragma once

#include <algorithm>
#include <cmath>

#include "finwake/kinematics/gaits.hpp"

namespace finwake {
namespace detail {

/// A function at even stations from nose to tail.
template <class Function>
std::vector<double> along_backbone(std::string_view name, double length, std::size_t stations, const Function& value) {
    std::vector<double> values(stations);
    for (std::size_t i = 0; i < stations; ++i) {
        const double x = length * (real(i) / real(stations - 1));
        values[i] = value(x);
        if (!std::isfinite(values[i])) fail(name, " is ", values[i], " at x = ", x, " m; it must be finite");
    }
    return values;
}

inline void check_body_wave(const BodyWave& wave) {
    constexpr double most_waves = 100;
    require_positive("BodyWave's length", wave.length);
    require_non_negative("BodyWave's frequency", wave.frequency);
    require_finite("BodyWave's phase", wave.phase);
    require_finite("BodyWave's bias", wave.bias);
    if (!(most_waves * std::abs(wave.wavelength) >= wave.length)) {
        fail("BodyWave's wavelength is ", wave.wavelength, " m; it must be at least ", 1 / most_waves,
             " of the length, ", wave.length, " m");
    }
    if (static_cast<bool>(wave.amplitude) == static_cast<bool>(wave.curvature))
        fail("BodyWave needs an amplitude or a curvature, and has ", wave.amplitude ? "both" : "neither");
}

inline std::size_t stations_of(const BodyWave& wave) {
    constexpr double pieces_a_wave = 32;
    const auto pieces = static_cast<std::size_t>(pieces_a_wave * wave.length / std::abs(wave.wavelength));
    return std::max(backbone_stations, 2 * pieces + 1);
}

inline double phase_of(const BodyWave& wave, double x, double t) {
    return 2 * pi * (wave.frequency * t - x / wave.wavelength) + wave.phase;
}

/// The slope of the parabola through the three nearest values.
inline double slope_at(std::span<const double> values, std::size_t i, double step) {
    const std::size_t k = std::clamp<std::size_t>(i, 1, values.size() - 2);
    const double bend = values[k + 1] - 2 * values[k] + values[k - 1];
    return ((values[k + 1] - values[k - 1]) / 2 + (real(i) - real(k)) * bend) / step;
}

/// The sine of the backbone's angle is the derivative of its swing along it.
inline Backbone swung_backbone(const BodyWave& wave, double t, double gain, double bias) {
    constexpr double steepest = 0.98;  // Towards 1, the sections' angular acceleration has no bound.
    const std::vector<double> amplitudes =
        along_backbone("BodyWave's amplitude", wave.length, stations_of(wave), wave.amplitude);
    const double step = wave.length / real(amplitudes.size() - 1);
    std::vector<double> angles(amplitudes.size());
    for (std::size_t i = 0; i < angles.size(); ++i) {
        const double x = step * real(i);
        const double growth = gain * slope_at(amplitudes, i, step);
        const double travel = gain * 2 * pi * amplitudes[i] / wave.wavelength;
        if (square(growth) + square(travel) > square(steepest)) {
            fail("BodyWave's amplitude is too steep for a backbone that keeps its length: at x = ", x, " m it is ",
                 amplitudes[i], " m, and the wave rises by ", std::hypot(growth, travel),
                 " m for each m of backbone; the limit is ", steepest,
                 ", so lower the amplitude, lengthen the wave, or give a curvature");
        }
        const double phase = phase_of(wave, x, t);
        angles[i] = std::asin(growth * std::sin(phase) - travel * std::cos(phase)) + bias * (x - wave.length / 2);
    }
    Backbone backbone(wave.length, angles, wave.plane);
    backbone.shift({0, gain * amplitudes[0] * std::sin(phase_of(wave, 0, t))});
    return backbone;
}

/// The amplitude is a polynomial in x. All but the frequency is in lengths.
inline BodyWave polynomial_gait(double length, double frequency, double wavelength, std::array<double, 4> terms) {
    const auto amplitude = [=](double x) {
        const double share = x / length;
        return length * (terms[0] + share * (terms[1] + share * (terms[2] + share * terms[3])));
    };
    BodyWave wave{.length = length, .amplitude = amplitude, .wavelength = wavelength * length, .frequency = frequency};
    wave.validate();
    return wave;
}

}  // namespace detail

FINWAKE_INLINE detail::Backbone BodyWave::at_instant(double t, double gain) const {
    detail::check_body_wave(*this);
    const double turn = bias + steering(t);
    detail::require_finite("BodyWave's steering", turn);
    if (amplitude) return detail::swung_backbone(*this, t, gain, gain * turn);
    const auto bend = [&](double x) { return gain * (turn + curvature(x) * std::sin(detail::phase_of(*this, x, t))); };
    return detail::curved_backbone(
        length, detail::along_backbone("BodyWave's curvature", length, detail::stations_of(*this), bend), plane);
}

FINWAKE_INLINE void BodyWave::validate() const { static_cast<void>(at_instant(0, 1)); }

// The first two envelopes are those of a swimming foil written for IBAMR (IBNACA0012Kinematics), which credits the
// second to Khalid et al. (2016). The third envelope and the wavelengths are assumed.
FINWAKE_INLINE BodyWave anguilliform(double length, double frequency) {
    return detail::polynomial_gait(length, frequency, 0.75, {0.0367, 0.0323, 0.0310, 0});
}

FINWAKE_INLINE BodyWave carangiform(double length, double frequency) {
    return detail::polynomial_gait(length, frequency, 1, {0.02, -0.0825, 0.1625, 0});
}

FINWAKE_INLINE BodyWave thunniform(double length, double frequency) {
    return detail::polynomial_gait(length, frequency, 1.2, {0.02, -0.04, -0.04, 0.16});
}

FINWAKE_INLINE detail::Backbone BodyCurve::at_instant(double t, double gain) const {
    detail::require_positive("BodyCurve's length", length);
    if (!curvature) detail::fail("BodyCurve has no curvature; it needs a function of x and t");
    const auto bend = [&](double x) { return gain * curvature(x, t); };
    return detail::curved_backbone(
        length, detail::along_backbone("BodyCurve's curvature", length, detail::backbone_stations, bend), plane);
}

FINWAKE_INLINE void BodyCurve::validate() const { static_cast<void>(at_instant(0, 1)); }

}  // namespace finwake
