#pragma once

#include <algorithm>
#include <vector>

#include "finwake/core/buffer.hpp"
#include "finwake/core/error.hpp"
#include "finwake/geometry/topology.hpp"

namespace finwake::detail {

struct HalfEdge {
    std::size_t low, high, panel, side;
};

FINWAKE_NOINLINE inline Buffer<HalfEdge> sorted_half_edges(const Mesh& mesh) {
    Buffer<HalfEdge> halves;
    halves.reserve(4 * mesh.panels.size());
    for (std::size_t p = 0; p < mesh.panels.size(); ++p) {
        for (std::size_t side = 0; side < 4; ++side) {
            const std::size_t a = mesh.panels[p].nodes[side];
            const std::size_t b = mesh.panels[p].nodes[(side + 1) % 4];
            if (a != b) halves.push_back({std::min(a, b), std::max(a, b), p, side});
        }
    }
    std::sort(halves.begin(), halves.end(), [](const HalfEdge& a, const HalfEdge& b) {
        if (a.low != b.low) return a.low < b.low;
        return a.high != b.high ? a.high < b.high : a.panel < b.panel;
    });
    return halves;
}

FINWAKE_COLD inline void join_panels(const Mesh& mesh, Topology& topology) {
    const Buffer<HalfEdge> halves = sorted_half_edges(mesh);
    for (std::size_t i = 0; i < halves.size();) {
        const HalfEdge& one = halves[i];
        std::size_t count = 1;
        while (i + count < halves.size() && halves[i + count].low == one.low && halves[i + count].high == one.high) {
            ++count;
        }
        const std::size_t start = mesh.panels[one.panel].nodes[one.side];
        const std::size_t end = mesh.panels[one.panel].nodes[(one.side + 1) % 4];
        const auto refuse = [&](const char* fault) {
            fail("the surface ", fault, " at the edge from ", mesh.nodes[start], " to ", mesh.nodes[end]);
        };
        if (count > 2) refuse("has more than two panels");
        if (count == 1) {
            // Both ends of a two-dimensional body are planes of symmetry.
            const double plane = mesh.dimensions == Dimensions::two ? mesh.nodes[start].y() : 0;
            if (mesh.symmetry == Symmetry::none || mesh.nodes[start].y() != plane || mesh.nodes[end].y() != plane) {
                refuse("has a hole");
            }
            topology.neighbours[one.panel][one.side] = {Neighbour::Kind::mirror, one.panel, one.side};
            topology.in_symmetry_plane[start] = topology.in_symmetry_plane[end] = true;
        } else {
            const HalfEdge& other = halves[i + 1];
            if (mesh.panels[other.panel].nodes[other.side] != end) refuse("has panels that face opposite ways");
            topology.neighbours[one.panel][one.side] = {Neighbour::Kind::panel, other.panel, other.side};
            topology.neighbours[other.panel][other.side] = {Neighbour::Kind::panel, one.panel, one.side};
            topology.edges.push_back({start, end, one.panel, other.panel});
        }
        i += count;
    }
}

/// Where the mesh line through the collocation point meets a side, as a share of the way along that side.
inline double collocation_along_side(const Panel& panel, std::size_t side) {
    if (panel.gradient != GradientRule::index_space) return 0.5;
    const double coordinate = panel.collocation[eigen_index(side % 2)];
    return side < 2 ? coordinate : 1 - coordinate;
}

FINWAKE_COLD inline void cut_trailing_edges(const Mesh& mesh, Topology& topology) {
    std::vector<std::size_t> column(mesh.nodes.size(), no_index);
    const auto column_of = [&](std::size_t node) {
        if (column[node] == no_index) {
            column[node] = topology.trailing_nodes.size();
            topology.trailing_nodes.push_back(node);
        }
        return column[node];
    };
    for (const SheddingEdge& shedding : mesh.shedding_edges) {
        const std::size_t upper = shedding.upper;
        const std::size_t lower = shedding.lower;
        const auto shares = [&](std::size_t side) {
            const Neighbour& across = topology.neighbours[upper][side];
            return across.kind == Neighbour::Kind::panel && across.panel == lower;
        };
        std::size_t side = 0;
        while (upper < mesh.panels.size() && side < 4 && !shares(side)) ++side;
        if (upper >= mesh.panels.size() || side == 4) {
            fail("a shedding edge names panels ", upper, " and ", lower, ", which share no edge or are named twice");
        }
        const std::size_t lower_side = topology.neighbours[upper][side].side;
        topology.neighbours[upper][side].kind = topology.neighbours[lower][lower_side].kind = Neighbour::Kind::wake;
        const Panel& panel = mesh.panels[upper];
        const std::size_t first = column_of(panel.nodes[(side + 1) % 4]);
        const std::size_t second = column_of(panel.nodes[side]);
        topology.trailing_edges.push_back(
            {first, second, upper, lower, side, lower_side, 1 - collocation_along_side(panel, side)});
    }
    std::vector<std::size_t> edge_counts(topology.trailing_nodes.size());
    for (const TrailingEdge& edge : topology.trailing_edges) {
        for (const std::size_t c : {edge.first, edge.second}) ++edge_counts[c];
    }
    for (std::size_t c = 0; c < edge_counts.size(); ++c) {
        const std::size_t node = topology.trailing_nodes[c];
        if (edge_counts[c] == 1 && !topology.in_symmetry_plane[node]) topology.tips.push_back(node);
    }
    for (Edge& edge : topology.edges) {
        for (std::size_t side = 0; side < 4; ++side) {
            edge.sheds |= topology.neighbours[edge.left][side].kind == Neighbour::Kind::wake &&
                          mesh.panels[edge.left].nodes[side] == edge.start;
        }
    }
}

FINWAKE_COLD inline Topology make_topology(const Mesh& mesh) {
    Topology topology;
    for (const Panel& panel : mesh.panels) topology.panel_nodes.push_back(panel.nodes);
    topology.neighbours = std::vector<std::array<Neighbour, 4>>(mesh.panels.size());
    topology.in_symmetry_plane = std::vector<bool>(mesh.nodes.size());
    join_panels(mesh, topology);
    cut_trailing_edges(mesh, topology);
    return topology;
}

}  // namespace finwake::detail
