#pragma once

#include <algorithm>
#include <vector>

#include "finwake/scene/clock.hpp"
#include "finwake/scene/scene.hpp"
#include "finwake/wake/any_shedding.hpp"
#include "finwake/wake/shed_wake.hpp"

// The ways in which a wake leaves the trailing edge, and how it is kept off the body there.
namespace finwake::detail {

inline void find_edge_directions(const Shape& shape, NewestRows& newest) {
    const Topology& topology = shape.topology();
    newest.bisectors.assign(topology.trailing_nodes.size(), Vec3::Zero());
    for (const TrailingEdge& edge : topology.trailing_edges) {
        const Vec3& first = shape.edge_node(edge.first);
        const Vec3 middle = first + edge.midpoint * (shape.edge_node(edge.second) - first);
        const Vec3 way =
            (middle - shape.centres[edge.upper]).normalized() + (middle - shape.centres[edge.lower]).normalized();
        newest.bisectors[edge.first] += way;
        newest.bisectors[edge.second] += way;
    }
    const auto make_unit = [&](std::vector<Vec3>& ways) {
        for (std::size_t c = 0; c < ways.size(); ++c) {
            if (topology.in_symmetry_plane[topology.trailing_nodes[c]]) ways[c].y() = 0;
            ways[c].normalize();
        }
    };
    make_unit(newest.bisectors);
    newest.outward.assign(newest.bisectors.size(), Vec3::Zero());
    for (const TrailingEdge& edge : topology.trailing_edges) {
        for (const std::size_t c : {edge.first, edge.second}) newest.outward[c] += newest.outward_normal(shape, edge);
    }
    make_unit(newest.outward);
}

/// The shift that keeps a point behind an edge with the outward `normal`, if it lies at `way` from a node of that edge
/// and has come `length` from it. It must be behind both edges that meet there, or a twisted panel could cut the body.
inline Vec3 clearance(const NewestRows& newest, std::size_t column, const Vec3& normal, const Vec3& way,
                      double length) {
    constexpr double least_share = 0.3;  // of the distance from the edge that it would have on the bisector
    constexpr double least_cosine = 0.2;
    const Vec3& outward = newest.outward[column];
    const double lack = (least_share * length * newest.bisectors[column] - way).dot(normal);
    return std::max(0.0, lack) / std::max(outward.dot(normal), least_cosine) * outward;
}

/// Flow that crosses the edge or comes from behind must not lay an element on the body.
inline void clear_elements(const Shape& shape, NewestRows& newest) {
    const std::vector<Vec3> given = newest.elements;
    for (const TrailingEdge& edge : shape.topology().trailing_edges) {
        const Vec3 normal = newest.outward_normal(shape, edge);
        for (const std::size_t c : {edge.first, edge.second})
            newest.elements[c] += clearance(newest, c, normal, newest.elements[c], given[c].norm());
    }
}

/// The lattice's last node row is where the edge was when the step began.
inline void lay_elements(const AnyShedding& shedding, const Scene& scene, const Shape& shape, const Wake& lattice,
                         const TimeSpan& step, NewestRows& newest) {
    const double shortest = 1e-6 * shape.length();  // An edge at rest in still fluid still needs a panel of some area.
    const std::size_t columns = lattice.columns;
    newest.elements.resize(columns);
    const auto edge_node = [&](std::size_t c) { return shape.edge_node(c); };
    const std::vector<Vec3> onsets = scene.onsets(columns, edge_node, step.middle());
    for (std::size_t c = 0; c < columns; ++c) {
        const Vec3& edge = shape.edge_node(c);
        const Vec3& onset = onsets[c];
        EdgeMotion motion{.travel = step.length * onset - (edge - lattice.node_row(lattice.rows())[c]),
                          .bisector = newest.bisectors[c]};
        if (scene.settings.wake == WakeMotion::free && lattice.rows() > 0)
            motion.drift = step.length * (lattice.velocities[(lattice.rows() - 1) * columns + c] - onset);
        const Vec3 element = shedding.element(motion);
        if (!element.allFinite()) fail("the shedding component's element at ", scene.outside(edge), " is ", element);
        newest.elements[c] = scene.images.fenced(edge, 2 * element) / 2;
    }
    clear_elements(shape, newest);
    for (std::size_t c = 0; c < columns; ++c) {
        Vec3& element = newest.elements[c];
        if (element.norm() < shortest) element = shortest * newest.bisectors[c];
        element *= scene.images.free_share(shape.edge_node(c), 2 * element);
    }
}

/// Where the edge runs nearly with the stream, as at a round tip, the least inflow takes a node over its own narrow
/// strip. While it is beside that strip, it keeps the clearance that a new element has.
inline void clear_swept_edges(const Shape& shape, const NewestRows& newest, Wake& lattice) {
    constexpr double sweep_cosine = 0.5;  // An edge that is swept by less than 60° leaves its wake behind.
    const auto edge = lattice.node_row(lattice.rows());
    for (const TrailingEdge& part : shape.topology().trailing_edges) {
        const double length = (edge[part.second] - edge[part.first]).norm();
        const Vec3 normal = newest.outward_normal(shape, part);
        for (const std::size_t c : {part.first, part.second}) {
            const Vec3& aft = newest.bisectors[c];
            if (aft.dot(newest.outward[c]) > sweep_cosine) continue;
            for (std::size_t row = newest.first_row; row-- > 0;) {
                const Vec3 way = lattice.node_row(row)[c] - edge[c];
                if (way.dot(aft) <= 0 || way.dot(aft) > length) break;
                lattice.node_row(row)[c] += clearance(newest, c, normal, way, way.dot(aft));
            }
        }
    }
}

}  // namespace finwake::detail
