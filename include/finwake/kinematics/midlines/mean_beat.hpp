#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "finwake/kinematics/midlines/posture.hpp"
#include "finwake/kinematics/midlines/traces.hpp"

// The mean of a record's beats, and the wave that it shows.
namespace finwake::detail {

inline constexpr std::size_t beat_phases = 64;

/// A record's whole beats, each stretched to the same duration.
struct Beats {
    const PostureSpline& record;
    std::vector<double> bounds;

    [[nodiscard]] std::size_t count() const { return bounds.empty() ? 0 : bounds.size() - 1; }

    [[nodiscard]] Posture at(std::size_t beat, std::size_t phase) const {
        return record(std::lerp(bounds[beat], bounds[beat + 1], real(phase) / beat_phases));
    }
};

/// The postures at even phases, from the start of a beat to its end.
using Cycle = std::vector<Posture>;

/// The drift from the first beat's start to the last one's end is taken out, so that the cycle closes.
inline Cycle mean_beat(const Beats& beats) {
    Cycle mean(beat_phases + 1, Posture{});
    for (std::size_t phase = 0; phase <= beat_phases; ++phase) {
        for (std::size_t beat = 0; beat < beats.count(); ++beat) {
            const Posture posture = beats.at(beat, phase);
            for (std::size_t k = 0; k < posture.size(); ++k) mean[phase][k] += posture[k] / real(beats.count());
        }
    }
    for (std::size_t k = 0; k < Posture().size(); ++k) {
        const double drift = mean.back()[k] - mean.front()[k];
        for (std::size_t phase = 0; phase <= beat_phases; ++phase)
            mean[phase][k] -= drift * (real(phase) / beat_phases - 0.5);
    }
    return mean;
}

inline Planar phasor(std::size_t harmonic, std::size_t phase) {
    return std::polar(1.0, 2 * pi * real(harmonic * phase) / beat_phases);
}

/// Only the harmonics up to `highest`, which rounds off the seam. A symmetric cycle has only the odd ones.
inline Cycle harmonics_of(const Cycle& cycle, std::size_t highest, Playback playback) {
    Cycle kept(cycle.size(), Posture{});
    for (std::size_t harmonic = 0; harmonic <= std::min(highest, beat_phases / 2 - 1); ++harmonic) {
        if (playback == Playback::symmetric_cycle && harmonic % 2 == 0) continue;
        for (std::size_t k = 0; k < Posture().size(); ++k) {
            Planar sum;
            for (std::size_t phase = 0; phase < beat_phases; ++phase)
                sum += cycle[phase][k] * std::conj(phasor(harmonic, phase));
            sum *= (harmonic == 0 ? 1.0 : 2.0) / beat_phases;
            for (std::size_t phase = 0; phase < beat_phases; ++phase)
                kept[phase][k] += (sum * phasor(harmonic, phase)).real();
        }
    }
    kept.back() = kept.front();
    return kept;
}

/// m: how far to the side even points of the backbone are.
inline std::vector<double> swings_of(const Posture& posture, double length) {
    const Backbone backbone = backbone_of(posture, length, BendPlane::sideways);
    std::vector<double> swings;
    for (const Planar& knot : backbone.knots()) swings.push_back(knot.imag());
    return swings;
}

/// The wavelength follows from the lag of the first harmonic along the body, weighted by its amplitude squared.
inline void report_wave(const Cycle& mean, double length, MidlineReport& report) {
    std::vector<std::vector<double>> swings;
    for (std::size_t phase = 0; phase < beat_phases; ++phase) swings.push_back(swings_of(mean[phase], length));
    const double spacing = length / real(swings[0].size() - 1);
    std::vector<double> places;
    std::vector<double> amplitudes;
    Planar lag;
    Planar ahead;
    for (std::size_t k = 0; k < swings[0].size(); ++k) {
        const auto [least, most] = std::minmax_element(swings.begin(), swings.end(),
                                                       [&](const auto& a, const auto& b) { return a[k] < b[k]; });
        places.push_back(spacing * real(k));
        amplitudes.push_back(((*most)[k] - (*least)[k]) / 2);
        Planar first;
        for (std::size_t phase = 0; phase < beat_phases; ++phase)
            first += swings[phase][k] * std::conj(phasor(1, phase));
        lag += ahead * std::conj(first);
        ahead = first;
    }
    report.amplitude = amplitudes.back();
    report.envelope = Profile(std::move(places), std::move(amplitudes));
    report.wavelength = 2 * pi * spacing / std::arg(lag);
}

/// m: the root mean square of the beats' sideways distance from their mean.
inline double spread_of(const Beats& beats, const Cycle& mean, double length) {
    double squares = 0;
    std::size_t count = 0;
    for (std::size_t phase = 0; phase < beat_phases; ++phase) {
        const std::vector<double> usual = swings_of(mean[phase], length);
        for (std::size_t beat = 0; beat < beats.count(); ++beat) {
            const std::vector<double> own = swings_of(beats.at(beat, phase), length);
            for (std::size_t k = 0; k < own.size(); ++k) squares += square(own[k] - usual[k]);
            count += own.size();
        }
    }
    return std::sqrt(squares / real(count));
}

/// The mean of a glide and a beat, or of a beat and a miscounted pair, is no motion of the animal's.
inline void require_steady_beats(const Beats& beats, double start) {
    constexpr double most_ratio = 1.5;
    constexpr std::string_view advice =
        "; choose steady swimming with MidlineOptions::start_time and to, or set playback to Playback::record";
    if (beats.count() == 0) fail("the midlines show no whole beat to repeat", advice);
    const std::vector<double> periods = steps_of(beats.bounds);
    const double usual = median_of(periods);
    for (std::size_t i = 0; i < periods.size(); ++i) {
        if (std::max(periods[i] / usual, usual / periods[i]) <= most_ratio) continue;
        fail("the beat from ", start + beats.bounds[i], " s takes ", periods[i], " s, and the usual one ", usual,
             " s, so they have no mean", advice);
    }
}

}  // namespace finwake::detail
