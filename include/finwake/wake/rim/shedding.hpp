#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "finwake/algebra/array_math.hpp"
#include "finwake/scene/clock.hpp"
#include "finwake/wake/followers.hpp"
#include "finwake/wake/particles/obstacles.hpp"
#include "finwake/wake/particles/sheets.hpp"

// What leading edges and tips shed in a step. It follows from the suction at the end of the last one, so that a step's
// equations stay linear, and the loads of its trials stay smooth in the motion.
namespace finwake::detail {

/// m²/s, for each station: what it sheds in a step.
inline std::vector<double> shed_amounts(const Shape& shape, double step, const RimSheet& sheet) {
    constexpr double response = 0.09;  // in chords of travel: about the way that a new vortex takes to get clear
    constexpr double most_gain = 1.5;  // From 2 on, a pattern along the rim could grow from step to step.
    std::vector<double> amounts(sheet.readings.size());
    for (std::size_t s = 0; s < amounts.size(); ++s) {
        const Rim::Station& station = shape.rim->stations[s];
        const double progress = sheet.readings[s].speed * step / shape.length();
        // A station's strength changes its reading by at most 1/4√d, which is the unit of the gain.
        if (station.can_shed()) {
            amounts[s] = std::min(progress / response, most_gain) * resolved_share(progress) * 4 * station.root_depth *
                         sheet.readings[s].excess();
        }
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
        if (amount > 0) lee += (1 - lee) * amount / (opening_circulation * speed * shape.length() + amount);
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

/// m. Vortices that were much narrower than the gaps between them would be no sheet.
inline double shed_core(const Scene& scene, const Shape& shape, double step, const RimSheet& sheet) {
    constexpr double share_of_travel = 1.0 / 3;
    const double speed = std::ranges::max(sheet.readings, {}, &EdgeReading::speed).speed;
    return std::max(scene.rim_core(shape.mesh()), share_of_travel * speed * step);
}

/// Where the rim's sheet meets the wake, their vortices mostly cancel. Released apart, they would be a jet.
inline bool meets_wake(const Shape& shape, const Rim::Joint& joint) {
    return joint.point[0] == shape.topology().trailing_nodes[joint.column];
}

/// m. A vortex that trails from a joint stands for vorticity all across the stations beside it. Their panels could not
/// resolve one that was much narrower.
inline double leg_core(const Shape& shape, const Rim::Joint& joint) {
    constexpr double share = 0.25;  // of the longer station
    constexpr double widest = 0.2;  // in chords
    double length = 0;
    for (const std::size_t s : {joint.before, joint.after})
        length = std::max(length, s == no_index ? 0 : shape.rim->stations[s].along.norm());
    return std::min(share * length, widest * shape.length());
}

/// 1 if the flow goes round a joint towards the upper side, and -1 if towards the lower.
inline double lee_side(const Rim::Joint& joint, const RimSheet& sheet) {
    double suction = 0;
    for (const std::size_t s : {joint.before, joint.after}) suction += s == no_index ? 0 : sheet.readings[s].suction;
    return suction < 0 ? -1 : 1;
}

/// Where the fluid that left a joint in the middle of the step has got to.
inline Vec3 release_point(const Scene& scene, const Shape& shape, const Obstacles& obstacles, const TimeSpan& step,
                          const ShedWake& wake, std::size_t j) {
    const Rim::Joint& joint = shape.rim->joints[j];
    if (meets_wake(shape, joint)) return shape.edge_node(joint.column) + wake.newest.elements[joint.column];
    const EdgeFrame frame = joint_frame(shape, joint);
    const double side = lee_side(joint, wake.rim);
    const std::size_t corner = joint.point[side < 0 ? 0 : 1];
    const Vec3& root = shape.nodes[corner];
    const Vec3 aside = Obstacles::gap_round(scene, shape) * (frame.outward / 2 + side * frame.normal).normalized();
    const Vec3 start = obstacles.cleared(root + scene.images.fenced(root, aside));
    const std::size_t last = wake.rim.knots[j];
    const bool knows_flow = last != no_index && wake.net.knots[last].has_moved;
    const Vec3 flow = knows_flow ? wake.net.knots[last].velocity : scene.onset(root, step.middle());
    return obstacles.carried(start, step.length / 2 * (flow - shape.node_velocities[corner]), 0);
}

/// Adds a knot for each joint.
inline std::vector<std::size_t> release_knots(const Scene& scene, const Shape& shape, const Obstacles& obstacles,
                                              const TimeSpan& step, ShedWake& wake) {
    const Rim& rim = *shape.rim;
    ParticleNet& net = wake.net;
    std::vector<std::size_t> knots;
    for (std::size_t j = 0; j < rim.joints.size(); ++j)
        knots.push_back(net.add_knot(release_point(scene, shape, obstacles, step, wake, j)));
    const std::vector<Follower> followers = find_followers(shape.surface.data());
    const auto follow = [&](std::size_t own, std::size_t other) {
        if (own == no_index || followers[rim.joints[own].column].leader_of_particles() != rim.joints[other].column)
            return;
        net.follow(knots[own], knots[other],
                   at_point(rim.joints[own].point, shape.nodes) - at_point(rim.joints[other].point, shape.nodes));
    };
    for (const Rim::Station& station : rim.stations) {
        follow(station.first, station.second);
        follow(station.second, station.first);
    }
    return knots;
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
    strengths = carried_strengths(rim, step.length, sheet.readings, strengths);

    std::vector<std::size_t> knots = release_knots(scene, shape, obstacles, step, wake);
    const ParticleNet::Particle like{.core = shed_core(scene, shape, step.length, sheet),
                                     .release_time = step.middle()};
    for (std::size_t j = 0; j < rim.joints.size(); ++j) {
        const Rim::Joint& joint = rim.joints[j];
        if (is_in_symmetry_plane(shape, joint)) continue;
        const double least_core = meets_wake(shape, joint) ? scene.core_radius(shape.mesh()) : 0;
        wake.net.link(
            knots[j], sheet.knots[j], leg_at(joint, sheet.strengths),
            {.core = std::max({like.core, leg_core(shape, joint), least_core}), .release_time = like.release_time});
    }
    for (std::size_t s = 0; s < strengths.size(); ++s) {
        const Rim::Station& station = rim.stations[s];
        if (station.can_shed())
            wake.net.link(knots[station.first], knots[station.second], strengths[s] - sheet.strengths[s], like);
    }
    sheet.strengths = std::move(strengths);
    sheet.knots = std::move(knots);
}

}  // namespace finwake::detail
