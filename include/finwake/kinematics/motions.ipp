#pragma once

#include "finwake/kinematics/motions.hpp"

namespace finwake {
namespace detail {

FINWAKE_COLD inline void check_oscillation(std::string_view motion, double amplitude, double frequency, double phase) {
    require_finite(join(motion, "'s amplitude"), amplitude);
    require_non_negative(join(motion, "'s frequency"), frequency);
    require_finite(join(motion, "'s phase"), phase);
}

FINWAKE_COLD inline void check_wavelength(std::string_view motion, double wavelength) {
    if (std::isnan(wavelength) || wavelength == 0)
        fail(motion, "'s wavelength is ", wavelength, "; it must not be zero");
}

}  // namespace detail

FINWAKE_COLD FINWAKE_INLINE void Heave::validate() const {
    detail::check_oscillation("Heave", amplitude, frequency, phase);
}

FINWAKE_COLD FINWAKE_INLINE void Pitch::validate() const {
    detail::check_oscillation("Pitch", amplitude, frequency, phase);
    detail::require_finite("Pitch's mean", mean);
    detail::require_finite("Pitch's pivot", pivot);
}

FINWAKE_COLD FINWAKE_INLINE void Flap::validate() const {
    detail::check_oscillation("Flap", amplitude, frequency, phase);
    detail::require_non_negative("Flap's hinge", hinge);
    const double widest = std::abs(mean) + std::abs(amplitude);
    if (!(widest < detail::pi / 2)) detail::fail("Flap reaches ", widest, " rad; it must stay under π/2");
}

FINWAKE_COLD FINWAKE_INLINE void ChordwiseWave::validate() const {
    detail::check_oscillation("ChordwiseWave", amplitude, frequency, phase);
    detail::check_wavelength("ChordwiseWave", wavelength);
    detail::require_non_negative("ChordwiseWave's semispan", semispan);
}

FINWAKE_COLD FINWAKE_INLINE void SpanwiseWave::validate() const {
    detail::check_oscillation("SpanwiseWave", amplitude, frequency, phase);
    detail::check_wavelength("SpanwiseWave", wavelength);
    detail::check_wavelength("SpanwiseWave", chordwise_wavelength);
    detail::require_positive("SpanwiseWave's semispan", semispan);
    detail::require_positive("SpanwiseWave's exponent", exponent);
}

}  // namespace finwake
