#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "finwake/scene/clock.hpp"
#include "finwake/wake/followers.hpp"
#include "finwake/wake/particles/obstacles.hpp"
#include "finwake/wake/particles/sheets.hpp"

// Where the sheet that leaves the rim in a step lies, and the particles that stand for it.
namespace finwake::detail {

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

/// The way of the fluid that leaves a joint.
struct Streak {
    Vec3 start;
    Vec3 velocity;  // past the joint
};

inline Streak streak_from(const Scene& scene, const Shape& shape, const Obstacles& obstacles, const TimeSpan& step,
                          const ShedWake& wake, std::size_t j) {
    const Rim::Joint& joint = shape.rim->joints[j];
    const EdgeFrame frame = joint_frame(shape, joint);
    const double side = lee_side(joint, wake.rim);
    const std::size_t corner = joint.point[side < 0 ? 0 : 1];
    const Vec3& root = shape.nodes[corner];
    const Vec3 aside = Obstacles::gap_round(scene, shape) * (frame.outward / 2 + side * frame.normal).normalized();
    const std::size_t last = wake.rim.knots[j];
    const bool knows_flow = last != no_index && wake.net.knots[last].has_moved;
    const Vec3 flow = knows_flow ? wake.net.knots[last].velocity : scene.onset(root, step.middle());
    return {obstacles.cleared(root + scene.images.fenced(root, aside)), flow - shape.node_velocities[corner]};
}

/// Ties the knots at the far end of a very wide strip to those at its other end.
inline void tie_followers(const Shape& shape, std::span<const Follower> followers, std::span<const std::size_t> knots,
                          ParticleNet& net) {
    const Rim& rim = *shape.rim;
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
}

/// Joins a row of `knots` to the sheet, and puts on it the vortices that bring the stations to their `strengths`.
inline void add_rim_row(const Scene& scene, const Shape& shape, std::span<const std::size_t> knots,
                        std::span<const double> strengths, const ParticleNet::Particle& like, ShedWake& wake) {
    const Rim& rim = *shape.rim;
    RimSheet& sheet = wake.rim;
    for (std::size_t j = 0; j < rim.joints.size(); ++j) {
        const Rim::Joint& joint = rim.joints[j];
        if (is_in_symmetry_plane(shape, joint) || knots[j] == sheet.knots[j]) continue;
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
    sheet.strengths.assign(strengths.begin(), strengths.end());
    sheet.knots.assign(knots.begin(), knots.end());
}

/// Brings the stations to their `strengths`, by rows of vortices along the way that the fluid has gone in the step.
/// They lie closer than their cores: the suction would depend on just where a single vortex was put.
inline void release_from_rim(const Scene& scene, const Shape& shape, const Obstacles& obstacles, const TimeSpan& step,
                             std::span<const double> strengths, ShedWake& wake) {
    constexpr double least_core = 1.0 / 3;  // of the step's travel
    const Rim& rim = *shape.rim;
    const double travel = step.length * std::ranges::max(wake.rim.readings, {}, &EdgeReading::speed).speed;
    const double core = std::max(scene.rim_core(shape.mesh()), least_core * travel);
    const int rows = std::max(static_cast<int>(std::ceil(travel / (finest_knot_spacing * core))), 1);

    const std::vector<Follower> followers = find_followers(shape.surface.data());
    std::vector<Streak> streaks;
    for (std::size_t j = 0; j < rim.joints.size(); ++j)
        streaks.push_back(streak_from(scene, shape, obstacles, step, wake, j));
    std::vector<std::size_t> knots(rim.joints.size());
    std::vector<double> partial(strengths.size());
    for (int left = rows; left > 0; --left) {
        const double age = step.length * (left - 0.5) / rows;
        for (std::size_t j = 0; j < knots.size(); ++j) {
            const std::size_t column = rim.joints[j].column;
            if (!meets_wake(shape, rim.joints[j])) {
                knots[j] = wake.net.add_knot(obstacles.carried(streaks[j].start, age * streaks[j].velocity, 0));
            } else if (left == rows) {
                knots[j] = wake.net.add_knot(shape.edge_node(column) + wake.newest.elements[column]);
            }
        }
        tie_followers(shape, followers, knots, wake.net);
        for (std::size_t s = 0; s < partial.size(); ++s)
            partial[s] = std::lerp(wake.rim.strengths[s], strengths[s], 1.0 / left);
        add_rim_row(scene, shape, knots, partial, {.core = core, .release_time = step.end - age}, wake);
    }
}

}  // namespace finwake::detail
