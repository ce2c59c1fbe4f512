#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <vector>

#include "finwake/core/fluid.hpp"
#include "finwake/system/solved_flow.hpp"
#include "finwake/wake/any_separation.hpp"

// The suction at leading edges and tips, and how much of it they can hold.
namespace finwake::detail {

inline double thickness_ratio(const Rim::Station& station) { return std::min(station.thickness / station.chord, 0.3); }

/// By this factor a Joukowski section has more lift and suction than a plate.
inline double suction_gain(const Rim::Station& station) {
    return 1 + 4 / (3 * std::sqrt(3.0)) * thickness_ratio(station);
}

/// By this factor a NACA section has more flow round its nose than a plate, at the depth of the probes. It is from the
/// steady potential flow round sections of 2 to 20%.
inline double reading_gain(const Rim::Station& station) { return 1 + 1.25 * thickness_ratio(station); }

/// m^1.5/s. Across a swept edge, only the flow and the section at right angles to it count. The flow along it holds on
/// to the edge as well, in proportion to its thickness, and that is all that a tip has.
inline double critical_strength(const AnySeparation& separation, const Fluid& fluid, const Rim::Station& station,
                                const EdgeReading& reading) {
    constexpr double least_cosine = 0.5;  // A section across a steeper sweep is no longer the wing's own.
    constexpr double whole_hold = 0.25;   // the thickness over chord at which a tip holds as much as a nose
    const double hold = std::min(station.thickness / (whole_hold * station.chord), 1.0);
    const double cosine = std::max(station.sweep_cosine, least_cosine);
    const double reynolds = fluid.kinematic_viscosity > 0
                                ? square(cosine) * reading.speed * station.chord / fluid.kinematic_viscosity
                                : std::numeric_limits<double>::infinity();
    const double critical = separation.critical({station.nose_radius / (square(cosine) * station.chord), reynolds});
    if (!(critical >= 0))
        fail("the separation component's critical suction is ", critical, "; it must not be negative");
    if (std::isinf(critical)) return critical;
    const double across = std::sqrt(std::max(square(reading.speed) - square(reading.drift), 0.0));
    return critical * std::sqrt(station.chord) *
           std::max(across * std::sqrt(station.sweep_cosine), hold * std::abs(reading.drift));
}

inline void read_edges(const AnySeparation& separation, const Fluid& fluid, const SolvedSurface& solved, double step,
                       std::vector<EdgeReading>& readings) {
    const Shape& shape = solved.shape;
    const RimSheet& sheet = solved.wake.rim;
    readings.resize(shape.rim->stations.size());
    for (std::size_t s = 0; s < readings.size(); ++s) {
        const Rim::Station& station = shape.rim->stations[s];
        double jump = sheet.is_shed() ? -sheet.strengths[s] : 0;
        Vec3 stream = Vec3::Zero();
        for (const auto& [lower, upper, weight] : station.probes) {
            const Vec3 oncoming = (solved.ambient.oncoming(shape, lower) + solved.ambient.oncoming(shape, upper)) / 2;
            jump += weight * (solved.strengths.doublet[upper] - solved.strengths.doublet[lower] +
                              oncoming.dot(shape.centres[upper] - shape.centres[lower]));
            stream += weight *
                      (solved.ambient.onset_velocities[upper] - shape.wall_velocities[upper] +
                       solved.ambient.onset_velocities[lower] - shape.wall_velocities[lower]) /
                      2;
        }
        EdgeReading& reading = readings[s];
        const double last_excess = reading.excess();
        reading = {.suction = jump / (4 * station.root_depth * reading_gain(station)),
                   .speed = stream.norm(),
                   .drift = stream.dot(edge_frame(shape, station).along)};
        reading.critical = critical_strength(separation, fluid, station, reading);
        if (!sheet.openness.empty())
            reading.critical *= 1 - (reading.suction > 0 ? sheet.openness[s].upper : sheet.openness[s].lower);
        reading.excess_rate = (reading.excess() - last_excess) / step;
    }
}

/// The share of a station's excess suction that acts along the normal, by Polhamus's analogy. While an edge sheds, its
/// excess is the vortex that is about to form, and is lost. But along a swept edge it is a steady part of the vortex,
/// too thin for the particles, and in long steps it is all of it.
inline double turned_share(const Shape& shape, const RimSheet& sheet, std::size_t s, double step) {
    const EdgeReading& reading = sheet.readings[s];
    if (step == 0 || !shape.rim->stations[s].can_shed() || !(reading.speed > 0)) return 1;
    return 1 - resolved_share(reading.speed * step / shape.length()) * (1 - square(reading.drift / reading.speed));
}

/// Takes the suction that the edges cannot hold out of the panels' forces. `step` is zero if they do not shed.
inline void turn_excess_suction(const Shape& shape, const RimSheet& sheet, double density, double step,
                                std::span<Vec3> forces) {
    for (std::size_t s = 0; s < sheet.readings.size(); ++s) {
        const EdgeReading& reading = sheet.readings[s];
        if (reading.excess() == 0) continue;
        const Rim::Station& station = shape.rim->stations[s];
        const EdgeFrame frame = edge_frame(shape, station);
        const double size = density * pi * suction_gain(station) * station.along.norm() *
                            (square(reading.suction) - square(reading.critical));
        const double turned = std::copysign(turned_share(shape, sheet, s, step), reading.suction);
        for (const Rim::Probe& probe : station.probes)
            forces[reading.suction > 0 ? probe.upper : probe.lower] +=
                probe.weight * size * (turned * frame.normal - frame.outward);
    }
}

}  // namespace finwake::detail
