#pragma once

#include <algorithm>
#include <vector>

#include "finwake/geometry/surface_data.hpp"

namespace finwake::detail {

/// The flow round a tip reaches about a chord inboard. The tip of a strip that is far wider than that must not carry
/// the strip's wake off with it, and moves as the strip's other side does. That also keeps two-dimensional flow so.
struct Follower {
    std::size_t leader = no_index;
    double following = 0;  // from 0, for a column with its own velocity, to 1

    /// Particles follow wholly or not at all, and do from a width of four reference lengths.
    [[nodiscard]] std::size_t leader_of_particles() const { return following >= 1.0 / 3 ? leader : no_index; }
};

/// For each node of the trailing edge.
inline std::vector<Follower> find_followers(const SurfaceData& rest) {
    constexpr double narrow = 2;  // Widths in reference lengths, between which a tip follows more and more.
    constexpr double wide = 8;
    const Topology& topology = rest.topology;
    const auto node = [&](std::size_t c) { return rest.mesh.nodes[topology.trailing_nodes[c]]; };
    const auto is_end = [&](std::size_t c) {
        if (rest.mesh.dimensions == Dimensions::two) return node(c).y() > 0;
        return std::ranges::count(topology.tips, topology.trailing_nodes[c]) > 0;
    };
    std::vector<Follower> columns(topology.trailing_nodes.size());
    for (const TrailingEdge& edge : topology.trailing_edges) {
        const double width = (node(edge.first) - node(edge.second)).norm() / rest.mesh.reference_length;
        if (width <= narrow || is_end(edge.first) == is_end(edge.second)) continue;
        const auto [end, leader] =
            is_end(edge.first) ? std::pair(edge.first, edge.second) : std::pair(edge.second, edge.first);
        columns[end] = {leader, std::min((width - narrow) / (wide - narrow), 1.0)};
    }
    return columns;
}

}  // namespace finwake::detail
