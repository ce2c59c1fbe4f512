#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "finwake/algebra/array_math.hpp"
#include "finwake/wake/attached_part.hpp"
#include "finwake/wake/rim/release.hpp"

// Once a station has stopped shedding, the sheet lies down on the wing and becomes its bound vorticity again. The
// vortices that tied the sheet to the rim then leave from the trailing edge instead.
namespace finwake::detail {

/// The strengths at which the stations that have reattached leave no vortices between them. Those beside a
/// station that still sheds are its own, and stay.
inline std::vector<double> levelled_strengths(const Rim& rim, const RimSheet& sheet) {
    constexpr double reattached_after = 0.25;  // chords: a pause that is shorter is part of the shedding
    const auto sheds = [&](std::size_t s) { return sheet.idle[s] < reattached_after; };
    std::vector<double> level = sheet.strengths;
    for (std::size_t s = 0; s < level.size(); ++s) {
        if (sheds(s) || !rim.stations[s].can_shed()) continue;
        double sum = 0;
        double count = 0;
        for (const bool forward : {false, true}) {
            std::size_t last = s;
            std::size_t other = s;
            do {
                last = other;
                const Rim::Station& station = rim.stations[other];
                other = forward ? rim.joints[station.second].after : rim.joints[station.first].before;
            } while (other != no_index && other != s && !sheds(other));
            if (other == no_index || other == s) continue;
            sum += sheet.strengths[last];
            ++count;
        }
        level[s] = count > 0 ? sum / count : 0;
    }
    return level;
}

/// A strength that all stations of a chain share is one ring round wing and wake, which cancels theirs. It would grow
/// for ever in a stall, and at the tips its cored vortex would have to cancel the lattice's, which has no core.
inline void remove_shared(const Shape& shape, const Rim::Chain& chain, std::span<double> strengths) {
    const Rim& rim = *shape.rim;
    const bool at_first = !is_in_symmetry_plane(shape, rim.joints[rim.stations[chain.first].first]);
    const bool at_last = !is_in_symmetry_plane(shape, rim.joints[rim.stations[chain.last - 1].second]);
    const double shared =
        (strengths[at_first ? chain.first : chain.last - 1] + strengths[at_last ? chain.last - 1 : chain.first]) / 2;
    for (std::size_t s = chain.first; s < chain.last; ++s) strengths[s] -= shared;
}

/// m²/s, for each station: the strength that it keeps after a `duration`. It gives up no more than the square of its
/// speed in a second, as a strong vortex laid along the wing would jolt the loads.
inline std::vector<double> kept_strengths(const Shape& shape, const RimSheet& sheet, double duration) {
    constexpr double least_change = 0.02;  // of speed times chord
    std::vector<double> kept = levelled_strengths(*shape.rim, sheet);
    bool is_worthwhile = std::ranges::all_of(kept, [](double each) { return each == 0; });
    double share = 1;
    for (std::size_t s = 0; s < kept.size(); ++s) {
        const double change = std::abs(kept[s] - sheet.strengths[s]);
        const double speed = sheet.readings[s].speed;
        is_worthwhile = is_worthwhile || change > least_change * speed * shape.length();
        if (share * change > square(speed) * duration) share = square(speed) * duration / change;
    }
    if (!is_worthwhile) share = 0;
    for (std::size_t s = 0; s < kept.size(); ++s) kept[s] += (1 - share) * (sheet.strengths[s] - kept[s]);
    for (const Rim::Chain& chain : shape.rim->chains) remove_shared(shape, chain, kept);
    return kept;
}

/// The points from a joint along the wing and the lattice, on the side where its vortex lies.
inline std::vector<Vec3> way_to_seam(const Scene& scene, const Shape& shape, const ShedWake& wake, std::size_t j) {
    const Rim::Joint& joint = shape.rim->joints[j];
    const Vec3& knot = wake.net.knots[wake.rim.knots[j]].position;
    const Vec3 normal = joint_frame(shape, joint).normal;
    const bool above = (knot - at_point(joint.point, shape.nodes)).dot(normal) >= 0;
    const double gap = Obstacles::gap_round(scene, shape);
    std::vector<Vec3> way;
    const auto add = [&](const Vec3& point) {
        if ((point - (way.empty() ? knot : way.back())).norm() > 2 * gap) way.push_back(point);
    };
    for (const std::size_t node : joint.rails[above ? 1 : 0])
        add(shape.nodes[node] + scene.images.fenced(shape.nodes[node], (above ? gap : -gap) * normal));
    for (std::size_t row = wake.lattice.rows(); row-- > 0;) add(wake.lattice.node_row(row)[joint.column]);
    return way;
}

/// Returns what the wing has taken back from each station, in m²/s. The lattice must have a seam.
FINWAKE_NOINLINE inline std::vector<double> reattach(const Scene& scene, const Shape& shape, const Obstacles& obstacles,
                                                     const TimeSpan& since, ShedWake& wake) {
    const std::vector<double> kept = kept_strengths(shape, wake.rim, since.length);
    std::vector<double> returned = wake.rim.strengths;
    for (std::size_t s = 0; s < kept.size(); ++s) returned[s] -= kept[s];
    const double rounding = 1e-13 * norm(wake.rim.strengths);
    const Rim& rim = *shape.rim;
    ParticleNet& net = wake.net;
    for (std::size_t j = 0; j < rim.joints.size(); ++j) {
        const double leg = leg_at(rim.joints[j], returned);
        if (std::abs(leg) <= rounding || is_in_symmetry_plane(shape, rim.joints[j])) continue;
        // It lies right on the panels, which need it wider still.
        const ParticleNet::Particle like{
            .core = std::max(scene.rim_core(shape.mesh()), 2 * leg_core(shape, rim.joints[j])),
            .release_time = since.end};
        std::size_t last = wake.rim.knots[j];
        for (const Vec3& point : net.knots[last].follows() ? std::vector<Vec3>() : way_to_seam(scene, shape, wake, j)) {
            const std::size_t next = net.add_knot(obstacles.cleared(point));
            net.link(next, std::exchange(last, next), leg, like);
        }
        net.link(wake.seam[rim.joints[j].column], last, leg, like);
    }
    Wake& lattice = wake.lattice;
    for (std::size_t s = 0; s < returned.size(); ++s) {
        wake.rim.strengths[s] = kept[s];
        for (const std::size_t e : rim.stations[s].trailing_edges) {
            lattice.beyond[e] -= returned[s];
            for (std::size_t row = 0; row < lattice.rows(); ++row) lattice.strength_row(row)[e] -= returned[s];
            if (!wake.newest.outer_offset.empty())
                wake.newest.outer_offset[e] -= (1 - wake.newest.outer_gain) * returned[s];
        }
    }
    if (std::ranges::all_of(kept, [](double each) { return each == 0; }) && !wake.rim.has_excess()) {
        wake.rim.strengths.clear();
        wake.rim.knots.clear();
    }
    split_off_attached_part(shape, wake);
    return returned;
}

}  // namespace finwake::detail
