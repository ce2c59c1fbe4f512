#pragma once

#include "finwake/wake/ambient_flow.hpp"
#include "finwake/wake/attached_part.hpp"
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

/// The wake's last node row is where the edge was when the step began.
template <Shedding S>
void lay_elements(const S& shedding, const Scene& scene, double time, double step, SurfaceState& state) {
    const Wake& wake = state.wake;
    const std::size_t columns = wake.columns;
    state.near.elements.resize(columns);
    for (std::size_t c = 0; c < columns; ++c) {
        const Vec3& edge = state.shape.nodes[state.topology().trailing_nodes[c]];
        const Vec3 onset = onset_velocity(scene, edge, time - step / 2);
        EdgeMotion motion{.travel = step * onset - (edge - wake.node_row(wake.rows())[c]),
                          .bisector = state.near.bisectors[c]};
        if (scene.settings.wake == WakeMotion::free && wake.rows() > 0) {
            motion.drift = step * (wake.velocities[(wake.rows() - 1) * columns + c] - onset);
        }
        Vec3 element = shedding.element(motion);
        if (!element.allFinite()) fail("the shedding component's element at ", scene.outside(edge), " is ", element);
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

/// Moves a wake's free nodes through a step.
inline void carry_wake(const Scene& scene, const BackwardDifference& difference, Wake& wake) {
    // An acceleration that was measured over a short step does not hold for a long one.
    const double trusted = std::min(difference.step, 10 * difference.earlier_step);
    const double curving = scene.scheme.convection == Convection::adams_bashforth ? trusted / 2 : 0;
    for (std::size_t n = 0; n < wake.rows() * wake.columns; ++n) {
        const Vec3 way = difference.step * (wake.velocities[n] + curving * wake.accelerations[n]);
        wake.nodes[n] += fenced(scene.images, wake.nodes[n], way);
    }
}

/// How a split vortex shares what a step sheds. The wake does not have that step's rows yet.
inline void share_split_vortex(const Wake& wake, double step, NearWake& near) {
    const std::size_t rows = wake.rows();
    // The first step's vortex is the singular one of a sudden start, and tells nothing of a slope.
    const double earlier_step = rows < 2 ? 0 : 2 * (wake.release_times[rows] - wake.release_times[rows - 1]);
    const double slope_share = step < 2 * earlier_step ? VortexSplit::slope_share : 0;
    near.outer_gain = 1 - VortexSplit::share - slope_share;
    near.outer_offset.assign(wake.spans.size(), 0);
    for (std::size_t e = 0; e < wake.spans.size() && rows > 0; ++e) {
        const double before = wake.strength_row(rows - 1)[e];
        near.outer_offset[e] = (1 - near.outer_gain) * before;
        if (slope_share > 0)
            near.outer_offset[e] += slope_share * step / earlier_step * (before - wake.strength_row(rows - 2)[e]);
    }
}

/// Adds to a state's wake the rows that the step which ends at `time` sheds.
template <Shedding S>
void shed_rows(const S& shedding, const Scene& scene, double time, double step, const Level& last, Loosening loosening,
               SurfaceState& state) {
    if (state.edge_count() == 0) return;
    Wake& wake = state.wake;
    const std::size_t first = state.near.first_row = wake.rows();
    const bool split = shedding.newest_vortex == NewestVortex::split;
    update_bisectors(state);
    lay_elements(shedding, scene, time, step, state);
    if (split) share_split_vortex(wake, step, state.near);

    wake.release_times.back() = time - step / 2;
    place_newest_row(state, first, split ? 2 : 1);
    if (split) {
        append_row(wake, time);
        place_newest_row(state, first + 1, 2 * VortexSplit::inner_age);
    }
    append_row(wake, time);
    place_newest_row(state, wake.rows(), 0);
    if (scene.settings.wake == WakeMotion::free) clear_swept_edges(state);
    if (scene.scheme.returning_wake == ReturningWake::cored) loosen_returning_wake(last, loosening, state);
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
