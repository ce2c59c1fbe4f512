#pragma once

#include <algorithm>
#include <vector>

#include "finwake/wake/attached_part.hpp"

// The measures of `Diagnostics` that a solved flow shows by itself.
namespace finwake::detail {

/// The share of the trailing edge's length for which `holds(edge, index)` is true.
template <class Predicate>
double share_of_trailing_edge(const SurfaceState& state, const Predicate& holds) {
    const std::vector<std::size_t>& columns = state.topology().trailing_nodes;
    double length = 0;
    double found = 0;
    for (std::size_t e = 0; e < state.edge_count(); ++e) {
        const TrailingEdge& edge = state.topology().trailing_edges[e];
        const double span = (state.shape.nodes[columns[edge.second]] - state.shape.nodes[columns[edge.first]]).norm();
        length += span;
        found += span * static_cast<double>(holds(edge, e));
    }
    return length > 0 ? found / length : 0;
}

inline double reversed_fraction(const SurfaceState& state) {
    return share_of_trailing_edge(state, [&](const TrailingEdge& edge, std::size_t) {
        const Vec3 downstream = state.near.bisectors[edge.first] + state.near.bisectors[edge.second];
        return (state.flow.velocity[edge.upper] + state.flow.velocity[edge.lower]).dot(downstream) < 0;
    });
}

/// The share of the trailing edge whose wake has a node within `reach` of the body's box for which `holds(row,
/// column)`.
template <class Predicate>
double share_of_near_wake(const SurfaceState& state, double reach, const Predicate& holds) {
    const Wake& wake = state.wake;
    const Eigen::AlignedBox3d box = box_of(state.shape.nodes);
    std::vector<double> found(wake.columns);
    for (std::size_t row = 0; row < wake.release_times.size(); ++row) {
        for (std::size_t c = 0; c < wake.columns; ++c) {
            if (found[c] == 0 && box.squaredExteriorDistance(wake.node_row(row)[c]) < square(reach) && holds(row, c))
                found[c] = 1;
        }
    }
    return share_of_trailing_edge(
        state, [&](const TrailingEdge& edge, std::size_t) { return (found[edge.first] + found[edge.second]) / 2; });
}

/// A wake that starts on the plane of symmetry crosses it, and does not run along it.
inline double wall_fraction(const Scene& scene, const SurfaceState& state) {
    const Topology& topology = state.topology();
    const bool beside_wall =
        scene.images.symmetric() &&
        std::ranges::none_of(topology.trailing_nodes, [&](std::size_t n) { return topology.in_symmetry_plane[n]; });
    if (!beside_wall && !scene.images.has_ground()) return 0;
    const double width = 2 * state.core_radius(scene.settings);
    return share_of_near_wake(state, state.mesh().reference_length / 2, [&](std::size_t row, std::size_t c) {
        const Vec3& node = state.wake.node_row(row)[c];
        return (beside_wall && node.y() < width) ||
               (scene.images.has_ground() && node.z() - scene.images.ground < width);
    });
}

/// Whether the vortex across strip `e` at a node row passes within `width` of a panel's centre.
inline bool grazes(const Wake& wake, std::size_t row, std::size_t e, double width, const SurfaceState& state) {
    const Vec3& start = wake.node_row(row)[wake.spans[e][0]];
    const Vec3 along = wake.node_row(row)[wake.spans[e][1]] - start;
    return std::ranges::any_of(state.shape.centres, [&](const Vec3& centre) {
        const double share = std::clamp((centre - start).dot(along) / along.squaredNorm(), 0.0, 1.0);
        return (centre - start - share * along).squaredNorm() < square(width);
    });
}

/// Whether the loose rows of strip `e` graze the body. A lumped row stands for vortices all along the way that the body
/// made in its time.
inline bool returns_to_body(const SurfaceState& state, const Eigen::AlignedBox3d& body, std::size_t e,
                            double core_width) {
    const Wake& wake = state.wake;
    for (std::size_t row = 0; row < state.loose_rows; ++row) {
        const double duration = wake.release_times[row + 1] - wake.release_times[row];
        const double width = core_width + state.now.fastest * duration;
        const std::array ends{wake.node_row(row)[wake.spans[e][0]], wake.node_row(row)[wake.spans[e][1]]};
        if (body.exteriorDistance(box_of(ends)) < width && grazes(wake, row, e, width, state)) return true;
    }
    return false;
}

inline double returned_fraction(const Scene& scene, const SurfaceState& state) {
    if (state.edge_count() == 0) return 0;
    const double width = 2 * state.core_radius(scene.settings);
    const auto edge = state.wake.node_row(state.wake.rows());
    // Rows come loose whole. Within half a chord of the edge, the loads of all strips jump with each that does.
    for (std::size_t c = 0; c < edge.size() && state.loose_rows > 0; ++c) {
        if ((state.wake.node_row(state.loose_rows - 1)[c] - edge[c]).norm() < state.mesh().reference_length / 2)
            return 1;
    }
    const double ahead = share_of_near_wake(state, width, [&](std::size_t row, std::size_t c) {
        const Vec3& node = state.wake.node_row(row)[c];
        const Vec3& aft = state.near.bisectors[c];
        if (row >= state.near.first_row || (node - edge[c]).dot(state.near.outward[c]) >= 0) return false;
        return is_ahead_of_edge(edge, node, aft) && std::ranges::any_of(state.shape.nodes, [&](const Vec3& own) {
                   return (own - node).squaredNorm() < square(width);
               });
    });
    const Eigen::AlignedBox3d body = box_of(state.shape.nodes);
    return std::max(ahead, share_of_trailing_edge(state, [&](const TrailingEdge&, std::size_t e) {
                        return returns_to_body(state, body, e, width);
                    }));
}

/// Whether a vortex of some strength that another surface has shed passes within a core's width of a panel's centre.
inline bool is_struck_by(const Scene& scene, const SurfaceState& state, const Eigen::AlignedBox3d& box,
                         const SurfaceState& other) {
    // The circulation of a lift coefficient of 0.05.
    const double least_strength = 0.025 * state.now.fastest * state.mesh().reference_length;
    const double width = 2 * other.core_radius(scene.settings);
    const Wake& wake = other.wake;
    for (std::size_t row = 0; row < wake.rows(); ++row) {
        if (box.squaredExteriorDistance(box_of(wake.node_row(row))) > square(width)) continue;
        for (std::size_t e = 0; e < wake.spans.size(); ++e) {
            if (std::abs(wake.strength_row(row)[e]) >= least_strength && grazes(wake, row, e, width, state))
                return true;
        }
    }
    return false;
}

inline void count_striking_wakes(const Scene& scene, std::span<SurfaceState> surfaces) {
    if (surfaces.size() < 2) return;
    std::vector<Eigen::AlignedBox3d> wakes;
    for (const SurfaceState& state : surfaces) wakes.push_back(box_of(state.wake.nodes));
    for (std::size_t s = 0; s < surfaces.size(); ++s) {
        const Eigen::AlignedBox3d box = box_of(surfaces[s].shape.nodes);
        double count = 0;
        for (std::size_t other = 0; other < surfaces.size(); ++other) {
            if (other == s || wakes[other].isEmpty()) continue;
            if (box.exteriorDistance(wakes[other]) > 2 * surfaces[other].core_radius(scene.settings)) continue;
            if (is_struck_by(scene, surfaces[s], box, surfaces[other])) ++count;
        }
        surfaces[s].flow.loads.diagnostics.striking_wakes = count;
    }
}

/// The rate of a sinusoid, times its second derivative, is -ω² times its square at every instant.
inline double phase_step(const Scene& scene, const FlowState& flow, const History& history, SurfaceState& state) {
    const auto [step, earlier, earliest] = flow.difference;
    const double declared = scene.settings.period ? 2 * pi * step / *scene.settings.period : 0;
    if (earliest == 0) return declared;
    double size = 0;
    double change = 0;
    double bending = 0;
    double roughness = 0;
    for (std::size_t p = 0; p < state.panel_count(); ++p) {
        const double newer = (state.now.stroke[p] - history[0].stroke[p]) / step;
        const double rate = (history[0].stroke[p] - history[1].stroke[p]) / earlier;
        const double older = (history[1].stroke[p] - history[2].stroke[p]) / earliest;
        const double curvature = 6 * ((newer - rate) / (step + earlier) - (rate - older) / (earlier + earliest)) /
                                 (step + earlier + earliest);
        const double weight = state.shape.frames[p].area * earlier;
        size += weight * square(state.now.stroke[p] / earlier);
        change += weight * square(rate);
        bending -= weight * rate * curvature;
        roughness += weight * square(curvature);
    }
    constexpr double memory = 0.95;
    RecentSigns& recent = state.recent;
    recent.stroke_change = memory * recent.stroke_change + change;
    recent.stroke_bending = memory * recent.stroke_bending + bending;
    recent.stroke_roughness = memory * recent.stroke_roughness + roughness;
    if (recent.stroke_change <= 1e-10 * size || recent.stroke_bending <= 0) return declared;
    // The purity is 1 for a sinusoid. Its power takes out what the overtones of a large stroke add, which is a doubling
    // at most.
    const double squared_frequency = recent.stroke_bending / recent.stroke_change;
    const double purity = squared_frequency * recent.stroke_bending / recent.stroke_roughness;
    const double measured =
        2 * std::asin(std::min(1.0, step / 2 * std::sqrt(squared_frequency))) * std::max(square(purity), 0.5);
    // A start has overtones of its own, so in the first two cycles only a plainly coarse step counts.
    const bool sure = measured * real(flow.steps) > (measured > 2 * pi / 12 ? 4 : 4 * pi);
    // A period that is given holds, unless the motion is clearly faster.
    return sure && measured > 1.5 * declared ? measured : declared;
}

/// All but the measures of the boundary layer and the force routes, and `striking_wakes`.
inline void read_signs(const Scene& scene, const FlowState& flow, const History& history, SurfaceState& state) {
    Diagnostics& signs = state.flow.loads.diagnostics;
    signs.reversed_fraction = reversed_fraction(state);
    signs.phase_step = phase_step(scene, flow, history, state);
    signs.wall_fraction = wall_fraction(scene, state);
    signs.returned_fraction = returned_fraction(scene, state);
    const EdgeSurvey edges = state.now.fastest > 0 ? state.surface.data().edge_survey : EdgeSurvey{};
    signs.unshed_fraction = edges.unshed_fraction;
    signs.edge_gaps = real(edges.gaps);
    signs.lumping_error = state.recent.lumping_error;
    signs.mesh_warnings = real(state.mesh().warnings.size());
}

}  // namespace finwake::detail
