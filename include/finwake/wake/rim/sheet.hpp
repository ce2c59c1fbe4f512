#pragma once

#include <algorithm>
#include <vector>

#include "finwake/core/archive.hpp"
#include "finwake/kernels/elements.hpp"
#include "finwake/scene/shape.hpp"

namespace finwake::detail {

/// What a solved flow shows at one station of the rim. A flow round a sharp edge has a jump in potential of 4 K √d at
/// the distance d from it, and pulls on it with ρ π K² for each metre.
struct EdgeReading {
    double suction = 0;      // K in m^1.5/s, positive if the flow goes round towards the upper side
    double critical = 0;     // the most that the edge can hold
    double speed = 0;        // m/s, of the undisturbed fluid past the edge
    double drift = 0;        // m/s, its part along the edge
    double excess_rate = 0;  // m^1.5/s², over the last step

    /// With the sign of the suction.
    [[nodiscard]] double excess() const { return suction - std::clamp(suction, -critical, critical); }
    void archive(Archive& stored) { stored(suction, critical, speed, drift, excess_rate); }
};

/// On each side of a station: from 0 for attached flow to 1 for a wide separation.
struct Openness {
    double lower = 0;
    double upper = 0;

    [[nodiscard]] double widest() const { return std::max(lower, upper); }
    void archive(Archive& stored) { stored(lower, upper); }
};

/// The sheet that leaves a surface's leading edges and tips. All but its front belongs to the particles.
struct RimSheet {
    std::vector<EdgeReading> readings;  // for each station
    std::vector<double> strengths;      // m²/s, for each station: all that it has shed. Empty if none has.
    std::vector<double> idle;           // for each station: chords travelled since it last shed
    std::vector<Openness> openness;     // for each station
    std::vector<std::size_t> knots;     // for each joint: the newest that it released, if any

    [[nodiscard]] bool is_shed() const { return !strengths.empty(); }
    [[nodiscard]] bool has_excess() const {
        return std::ranges::any_of(readings, [](const EdgeReading& reading) { return reading.excess() != 0; });
    }

    void archive(Archive& stored) { stored(readings, strengths, idle, openness, knots); }
};

/// From 1 to 0: how far a step of `progress` chords can follow a vortex over the wing.
inline double resolved_share(double progress) {
    constexpr double longest = 0.2;
    return std::clamp(2 - progress / longest, 0.0, 1.0);
}

/// For each trailing edge, the value of the station ahead of it. An edge's own strength, less that of its station, is
/// the circulation round the section.
inline std::vector<double> at_trailing_edges(const Shape& shape, std::span<const double> on_stations) {
    std::vector<double> on_edges(shape.edge_count());
    for (std::size_t s = 0; s < on_stations.size(); ++s) {
        for (const std::size_t e : shape.rim->stations[s].trailing_edges) on_edges[e] += on_stations[s];
    }
    return on_edges;
}

/// The circulation of the vortex that leaves a joint, for values on the stations.
inline double leg_at(const Rim::Joint& joint, std::span<const double> strengths) {
    return (joint.after == no_index ? 0 : strengths[joint.after]) -
           (joint.before == no_index ? 0 : strengths[joint.before]);
}

inline bool is_in_symmetry_plane(const Shape& shape, const Rim::Joint& joint) {
    return shape.topology().in_symmetry_plane[joint.point[0]];
}

inline Vec3 at_point(const Rim::Point& point, std::span<const Vec3> nodal) {
    return (nodal[point[0]] + nodal[point[1]]) / 2;
}

/// Calls `visit(edge, strength)` for the edges of the mesh from which the sheet leaves. At a flat tip, half of it
/// leaves from each corner.
template <class Visit>
void for_each_rim_edge(const Shape& shape, const RimSheet& sheet, const Visit& visit) {
    for (std::size_t s = 0; s < sheet.strengths.size(); ++s) {
        const Rim::Station& station = shape.rim->stations[s];
        if (sheet.strengths[s] == 0) continue;
        const double strength = station.trailing_edges.empty() ? sheet.strengths[s] / 2 : sheet.strengths[s];
        for (const Edge& edge : station.edges) visit(edge, strength);
    }
}

/// Calls `visit(node, joint, circulation)` for the vortices that leave the mesh.
template <class Visit>
void for_each_rim_leg(const Shape& shape, const RimSheet& sheet, const Visit& visit) {
    for (std::size_t j = 0; sheet.is_shed() && j < shape.rim->joints.size(); ++j) {
        const Rim::Joint& joint = shape.rim->joints[j];
        const double leg = leg_at(joint, sheet.strengths);
        if (leg == 0 || is_in_symmetry_plane(shape, joint)) continue;
        const bool is_nose = joint.point[0] == joint.point[1];
        for (std::size_t side = is_nose ? 1 : 0; side < 2; ++side) visit(joint.point[side], j, is_nose ? leg : leg / 2);
    }
}

/// Unit vectors at a station.
struct EdgeFrame {
    Vec3 along;
    Vec3 normal;   // from the lower side to the upper
    Vec3 outward;  // away from the wing, in its plane
};

inline EdgeFrame edge_frame(const Shape& shape, const Rim::Station& station) {
    Vec3 normal = Vec3::Zero();
    for (const Rim::Probe& probe : station.probes)
        normal += probe.weight * (shape.frames[probe.upper].normal - shape.frames[probe.lower].normal);
    const std::size_t panel = station.probes.front().upper;
    const Vec3 along =
        station.can_shed()
            ? (at_point(station.points.back(), shape.nodes) - at_point(station.points.front(), shape.nodes))
                  .normalized()
            : carried_direction(shape.surface.data().frames[panel], shape.frames[panel], station.along);
    const Vec3 outward = normal.cross(along).normalized();
    return {along, along.cross(outward), outward};
}

/// The mean of the frames that meet at a joint.
inline EdgeFrame joint_frame(const Shape& shape, const Rim::Joint& joint) {
    EdgeFrame sum{Vec3::Zero(), Vec3::Zero(), Vec3::Zero()};
    for (const std::size_t s : {joint.before, joint.after}) {
        if (s == no_index) continue;
        const EdgeFrame frame = edge_frame(shape, shape.rim->stations[s]);
        sum = {sum.along + frame.along, sum.normal + frame.normal, sum.outward + frame.outward};
    }
    if (is_in_symmetry_plane(shape, joint)) sum.normal.y() = sum.outward.y() = 0;
    return {sum.along.normalized(), sum.normal.normalized(), sum.outward.normalized()};
}

}  // namespace finwake::detail
