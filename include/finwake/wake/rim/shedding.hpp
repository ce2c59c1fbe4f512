#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "finwake/algebra/array_math.hpp"
#include "finwake/wake/rim/release.hpp"

// What leading edges and tips shed in a step. It follows from the suction at the end of the last one, so that a step's
// equations stay linear, and the loads of its trials stay smooth in the motion.
namespace finwake::detail {

/// The excess `lead` seconds after the reading. It keeps its sign, and vanishes with the reading's.
inline double excess_ahead(const EdgeReading& reading, double lead) {
    const double excess = reading.excess();
    return excess + std::clamp(lead * reading.excess_rate, -std::abs(excess), std::abs(excess));
}

/// m²/s, for each station: what it sheds in a step.
inline std::vector<double> shed_amounts(const Shape& shape, double step, const RimSheet& sheet) {
    constexpr double response = 0.09;  // in chords of travel: about the way that a new vortex takes to get clear
    constexpr double most_gain = 1.5;  // From 2 on, a pattern along the rim could grow from step to step.
    std::vector<double> amounts(sheet.readings.size());
    for (std::size_t s = 0; s < amounts.size(); ++s) {
        const Rim::Station& station = shape.rim->stations[s];
        const double progress = sheet.readings[s].speed * step / shape.length();
        if (!station.can_shed()) continue;
        // A station's strength changes its reading by at most 1/4√d, which is the unit of the gain. Looking ahead to
        // the middle of the step doubles the gain of a pattern that alternates, so a long step looks less far.
        const double gain = std::min(progress / response, most_gain);
        const double lead = step / 2 * (2 * gain > most_gain ? most_gain / gain - 1 : 1);
        amounts[s] = gain * resolved_share(progress) * 4 * station.root_depth * excess_ahead(sheet.readings[s], lead);
    }
    return amounts;
}

/// A separation opens with the circulation that it sheds, and closes with the way that the wing travels.
inline void follow_separation(const Shape& shape, double step, std::span<const double> amounts, RimSheet& sheet) {
    constexpr double opening_circulation = 1.5;  // of speed times chord
    constexpr double closing_way = 3;            // in chords
    sheet.idle.resize(amounts.size());
    sheet.openness.resize(amounts.size());
    for (std::size_t s = 0; s < amounts.size(); ++s) {
        const double amount = std::abs(amounts[s]);
        const double speed = sheet.readings[s].speed;
        const double progress = speed * step / shape.length();
        Openness& openness = sheet.openness[s];
        double& lee = amounts[s] > 0 ? openness.upper : openness.lower;
        if (amount > 0) lee -= (1 - lee) * std::expm1(-amount / (opening_circulation * speed * shape.length()));
        for (double* side : {&openness.lower, &openness.upper}) *side *= std::exp(-progress / closing_way);
        sheet.idle[s] = amount > 0 ? 0 : sheet.idle[s] + progress;
    }
}

/// Along a swept edge the stream carries the strengths aft, which by itself sheds nothing. In a long step a station
/// keeps half of its own, or what it sheds would never reach its own reading.
inline std::vector<double> carried_strengths(const Rim& rim, double step, std::span<const EdgeReading> readings,
                                             const std::vector<double>& strengths) {
    std::vector<double> carried = strengths;
    for (std::size_t s = 0; s < strengths.size(); ++s) {
        const Rim::Station& station = rim.stations[s];
        if (!station.can_shed()) continue;
        const double drift = readings[s].drift;
        const std::size_t upstream = drift > 0 ? rim.joints[station.first].before : rim.joints[station.second].after;
        if (upstream == no_index) continue;
        const double share = std::min(std::abs(drift) * step / station.along.norm(), 0.5);
        carried[s] += share * (strengths[upstream] - strengths[s]);
    }
    return carried;
}

/// Adds to a wake what its surface's rim sheds in a step.
FINWAKE_NOINLINE inline void shed_from_rim(const Scene& scene, const Shape& shape, const Obstacles& obstacles,
                                           const TimeSpan& step, ShedWake& wake) {
    RimSheet& sheet = wake.rim;
    const Rim& rim = *shape.rim;
    const std::vector<double> amounts =
        scene.rims_shed ? shed_amounts(shape, step.length, sheet) : std::vector<double>(rim.stations.size());
    follow_separation(shape, step.length, amounts, sheet);
    if (!sheet.is_shed() && std::ranges::all_of(amounts, [](double each) { return each == 0; })) return;
    sheet.strengths.resize(amounts.size());
    sheet.knots.resize(rim.joints.size(), no_index);
    std::vector<double> strengths = sheet.strengths;
    add_scaled(strengths, 1, amounts);
    release_from_rim(scene, shape, obstacles, step, carried_strengths(rim, step.length, sheet.readings, strengths),
                     wake);
}

}  // namespace finwake::detail
