#pragma once

#include <algorithm>
#include <cmath>
#include <memory>

#include "finwake/algebra/array_math.hpp"
#include "finwake/geometry/rim_finding.hpp"
#include "finwake/wake/shed_wake.hpp"

namespace finwake::detail {

inline bool is_sound(const ParticleNet& net) {
    const auto is_sound_knot = [&](const ParticleNet::Knot& knot) {
        const bool is_led = !knot.follows() || (knot.leader < net.knots.size() && !net.knots[knot.leader].follows());
        return is_led && knot.position.squaredNorm() + knot.offset.squaredNorm() < 1e60 &&
               knot.velocity.squaredNorm() + knot.acceleration.squaredNorm() < 1e60;
    };
    const auto is_sound_particle = [&](const ParticleNet::Particle& particle) {
        return std::max(particle.start, particle.end) < net.knots.size() && particle.core > 0 && particle.core < 1e30 &&
               std::isfinite(particle.circulation + particle.release_time + particle.first_length);
    };
    return std::ranges::all_of(net.knots, is_sound_knot) && std::ranges::all_of(net.particles, is_sound_particle);
}

inline bool fits(const Rim& rim, const RimSheet& sheet) {
    const std::size_t stations = rim.stations.size();
    const auto is_none_or_all = [&](const auto& values) {
        return (values.empty() && !sheet.is_shed()) || values.size() == stations;
    };
    const auto is_share = [](const Openness& open) { return open.lower >= 0 && open.upper >= 0 && open.widest() <= 1; };
    const auto is_sane = [](const EdgeReading& reading) {
        return reading.critical >= 0 && reading.speed >= 0 && reading.speed < 1e30 &&
               std::isfinite(reading.excess_rate);
    };
    if (!std::ranges::all_of(sheet.openness, is_share) || !std::ranges::all_of(sheet.readings, is_sane)) return false;
    return sheet.readings.size() == stations && is_none_or_all(sheet.strengths) && is_none_or_all(sheet.idle) &&
           is_none_or_all(sheet.openness) && sheet.knots.size() == (sheet.is_shed() ? rim.joints.size() : 0);
}

/// Writes or reads what a wake has besides its lattice. A shape gets its rim if the stored sheet needs one.
inline void archive_particles(Archive& stored, unsigned layout, Shape& shape, ShedWake& wake) {
    archive_since(3, stored, layout, wake.net);
    archive_since(3, stored, layout, wake.seam);
    archive_since(3, stored, layout, wake.lattice.beyond);
    archive_since(3, stored, layout, wake.rim);
    archive_since(3, stored, layout, wake.aged_at);
    archive_since(3, stored, layout, wake.coarseness, 1.0);
    archive_since(3, stored, layout, wake.pending_potential);
    if (!stored.reading()) return;
    const RimSheet& sheet = wake.rim;
    const bool has_rim = sheet.is_shed() || !sheet.readings.empty() || !sheet.openness.empty() || !sheet.idle.empty();
    if (has_rim && !shape.rim) shape.rim = find_rim(shape.surface.data());
    const auto is_knot = [&](std::size_t knot) { return knot < wake.net.knots.size(); };
    const bool seam_fits = wake.seam.empty() ? wake.lattice.beyond.empty()
                                             : wake.seam.size() == wake.lattice.columns &&
                                                   wake.lattice.beyond.size() == wake.lattice.spans.size();
    const std::vector<double>& pending = wake.pending_potential;
    const bool pending_fits = pending.empty() || (pending.size() == shape.panel_count() && norm(pending) < 1e30);
    if (!is_sound(wake.net) || !pending_fits || !seam_fits || !std::ranges::all_of(wake.seam, is_knot) ||
        !std::ranges::all_of(sheet.knots, is_knot) || (has_rim && !fits(*shape.rim, sheet)) ||
        (wake.has_particles() && shape.edge_count() == 0) || !(wake.coarseness >= 1) || !std::isfinite(wake.aged_at))
        fail("the stored particles do not fit their surface");
}

}  // namespace finwake::detail
