#pragma once

#include "finwake/flow/ambient_flow.hpp"
#include "finwake/flow/attached_wake.hpp"
#include "finwake/wake/shedding.hpp"

namespace finwake::detail {

inline void append_row(Wake& wake, double release_time) {
    wake.release_times.push_back(release_time);
    const std::size_t nodes = wake.release_times.size() * wake.columns;
    wake.nodes.resize(nodes, Vec3::Zero());
    wake.velocities.resize(nodes, Vec3::Zero());
    wake.accelerations.resize(nodes, Vec3::Zero());
    wake.strengths.resize(wake.rows() * wake.spans.size());
}

/// Sets the wake's newest row at `reach` elements from the trailing edge.
inline void place_newest_row(SurfaceState& state, std::size_t row, double reach) {
    for (std::size_t c = 0; c < state.wake.columns; ++c) {
        state.wake.node_row(row)[c] = state.shape.nodes[state.topology().trailing_nodes[c]];
        if (reach > 0) state.wake.node_row(row)[c] += reach * state.near.elements[c];
    }
}

/// An empty wake: one row of nodes on the trailing edge.
inline void start_wake(SurfaceState& state, double time) {
    state.wake = Wake{.columns = state.topology().trailing_nodes.size()};
    for (const TrailingEdge& edge : state.topology().trailing_edges)
        state.wake.spans.push_back({edge.first, edge.second});
    if (state.edge_count() == 0) return;
    append_row(state.wake, time);
    place_newest_row(state, 0, 0);
}

/// Shortens a step that would take a point more than half way to a wall, which the true flow never lets it reach.
inline Vec3 fenced(const Images& images, const Vec3& point, Vec3 step) {
    if (images.symmetric()) step.y() = point.y() == 0 ? 0 : std::max(step.y(), -point.y() / 2);
    if (images.has_ground()) step.z() = std::max(step.z(), (images.ground - point.z()) / 2);
    return step;
}

inline void update_bisectors(SurfaceState& state) {
    const Topology& topology = state.topology();
    std::vector<Vec3>& bisectors = state.near.bisectors;
    bisectors.assign(topology.trailing_nodes.size(), Vec3::Zero());
    for (const TrailingEdge& edge : topology.trailing_edges) {
        const Vec3& first = state.shape.nodes[topology.trailing_nodes[edge.first]];
        const Vec3 middle = first + edge.midpoint * (state.shape.nodes[topology.trailing_nodes[edge.second]] - first);
        const Vec3 way = (middle - state.shape.centres[edge.upper]).normalized() +
                         (middle - state.shape.centres[edge.lower]).normalized();
        bisectors[edge.first] += way;
        bisectors[edge.second] += way;
    }
    const auto make_unit = [&](std::vector<Vec3>& ways) {
        for (std::size_t c = 0; c < ways.size(); ++c) {
            if (topology.in_symmetry_plane[topology.trailing_nodes[c]]) ways[c].y() = 0;
            ways[c].normalize();
        }
    };
    make_unit(bisectors);
    state.near.outward.assign(bisectors.size(), Vec3::Zero());
    for (const TrailingEdge& edge : topology.trailing_edges) {
        for (const std::size_t c : {edge.first, edge.second}) state.near.outward[c] += outward_normal(state, edge);
    }
    make_unit(state.near.outward);
}

template <Shedding S>
void lay_elements(const S& shedding, const Scene& scene, const FlowState& flow, const SurfaceState& last,
                  SurfaceState& state) {
    const double step = flow.difference.step;
    const std::size_t columns = last.wake.columns;
    state.near.elements.resize(columns);
    for (std::size_t c = 0; c < columns; ++c) {
        const std::size_t node = state.topology().trailing_nodes[c];
        const Vec3& edge = state.shape.nodes[node];
        const Vec3 onset = onset_velocity(scene, edge, flow.time - step / 2);
        EdgeMotion motion{.travel = step * onset - (edge - last.shape.nodes[node]),
                          .bisector = state.near.bisectors[c]};
        if (scene.settings.wake == WakeMotion::free && last.wake.rows() > 0) {
            motion.drift = step * (last.wake.velocities[(last.wake.rows() - 1) * columns + c] - onset);
        }
        Vec3 element = shedding.element(motion);
        if (!element.allFinite())
            fail("the shedding component's element at ", Vec3(edge + scene.anchor), " is ", element);
        // Flow that crosses the edge or comes from behind must not lay the element on the body.
        const Vec3& outward = state.near.outward[c];
        element += std::max(0.0, (0.3 * element.norm() * motion.bisector - element).dot(outward)) * outward;
        // An edge at rest in still fluid still needs a panel of some area.
        const double shortest = 1e-6 * state.mesh().reference_length;
        if (element.norm() < shortest) element = shortest * motion.bisector;
        state.near.elements[c] = fenced(scene.images, edge, 2 * element) / 2;
    }
}

/// Where the edge runs nearly with the stream, as at a round tip, the least inflow takes a node over its own narrow
/// strip. While it is beside that strip, it keeps the clearance that a new element has.
inline void clear_swept_edges(SurfaceState& state) {
    Wake& wake = state.wake;
    const auto edge = wake.node_row(wake.rows());
    for (const auto& [first, second] : wake.spans) {
        const double length = (edge[second] - edge[first]).norm();
        for (const std::size_t c : {first, second}) {
            const Vec3& aft = state.near.bisectors[c];
            const Vec3& outward = state.near.outward[c];
            if (aft.dot(outward) > 0.5) continue;
            for (std::size_t row = state.near.first_row; row-- > 0;) {
                const Vec3 way = wake.node_row(row)[c] - edge[c];
                if (way.dot(aft) <= 0 || way.dot(aft) > length) break;
                wake.node_row(row)[c] += std::max(0.0, (0.3 * way.dot(aft) * aft - way).dot(outward)) * outward;
            }
        }
    }
}

/// Gives a trial state its wake: the last one, carried along for a step, and the rows that this step sheds.
template <Shedding S>
void advance_wake(const S& shedding, const Scene& scene, const FlowState& flow, const SurfaceState& last,
                  const History& history, SurfaceState& state) {
    Wake& wake = state.wake = last.wake;
    if (state.edge_count() == 0) return;
    const double step = flow.difference.step;
    const std::size_t first = state.near.first_row = wake.rows();
    const double curving = scene.scheme.convection == Convection::adams_bashforth ? step / 2 : 0;
    for (std::size_t n = 0; n < first * wake.columns; ++n) {
        wake.nodes[n] +=
            fenced(scene.images, wake.nodes[n], step * (wake.velocities[n] + curving * wake.accelerations[n]));
    }
    update_bisectors(state);
    lay_elements(shedding, scene, flow, last, state);

    wake.release_times.back() = flow.time - step / 2;
    const bool split = shedding.newest_vortex == NewestVortex::split;
    place_newest_row(state, first, split ? 2 : 1);
    if (split) {
        append_row(wake, flow.time);
        place_newest_row(state, first + 1, 2 * VortexSplit::inner_age);
        // The first step's vortex is the singular one of a sudden start, and tells nothing of a slope.
        const double slope_share = flow.steps > 2 ? VortexSplit::slope_share : 0;
        const double step_ratio = flow.steps > 2 ? std::min(step / flow.difference.earlier_step, 2.0) : 0;
        state.near.outer_gain = 1 - VortexSplit::share - slope_share;
        state.near.outer_offset.resize(state.edge_count());
        for (std::size_t e = 0; e < state.edge_count(); ++e) {
            const double before = history[0].shed[e];
            state.near.outer_offset[e] =
                (1 - state.near.outer_gain) * before + slope_share * step_ratio * (before - history[1].shed[e]);
        }
    }
    append_row(wake, flow.time);
    place_newest_row(state, wake.rows(), 0);
    if (scene.settings.wake == WakeMotion::free) clear_swept_edges(state);
    if (scene.scheme.returning_wake == ReturningWake::cored) loosen_returning_wake(history[0], state);
}

/// Writes the solved strengths into the near rows.
inline void set_near_strengths(SurfaceState& state) {
    const std::size_t count = state.wake.strengths.size() - state.near.first_row * state.edge_count();
    state.near.fill_strengths(state.now.shed, true, std::span(state.wake.strengths).last(count));
    if (state.loose_rows > 0)
        state.near.fill_strengths(state.now.shed, true, std::span(state.attached_part.strengths).last(count));
}

/// Makes the near rows one row, whose vortex then travels as all others do.
inline void release_near_rows(SurfaceState& state) {
    if (state.edge_count() == 0) return;
    const std::size_t first = state.near.first_row;
    if (state.wake.rows() > first + 1) state.wake.remove_row(first + 1);
    place_newest_row(state, first, 1);
    std::copy(state.now.shed.begin(), state.now.shed.end(), state.wake.strength_row(first).begin());
}

}  // namespace finwake::detail
