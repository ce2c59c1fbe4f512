#pragma once

#include <array>
#include <vector>

#include "finwake/core/error.hpp"
#include "finwake/geometry/panel_frame.hpp"

namespace finwake::detail {

/// An edge between two panels. `left` runs along it from `start` to `end`.
struct Edge {
    std::size_t start = 0;
    std::size_t end = 0;
    std::size_t left = 0;
    std::size_t right = 0;
    bool sheds = false;
};

/// What lies across one side of a panel. Side k runs from node k to node k + 1.
struct Neighbour {
    enum class Kind { nothing, panel, wake, mirror };
    Kind kind = Kind::nothing;
    std::size_t panel = no_index;
    std::size_t side = 0;
};

/// A shedding edge. Its wake panel starts (first, second), and so continues the upper panel's orientation.
struct TrailingEdge {
    std::size_t first = 0;  // into Topology::trailing_nodes
    std::size_t second = 0;
    std::size_t upper = 0;
    std::size_t lower = 0;
    std::size_t upper_side = 0;
    std::size_t lower_side = 0;
    double midpoint = 0.5;  // the share of the way from first to second that is in line with the collocation points
};

/// How the panels of a mesh join.
struct Topology {
    std::vector<PanelNodes> panel_nodes;
    std::vector<std::array<Neighbour, 4>> neighbours;
    std::vector<Edge> edges;  // without those in the plane of symmetry, whose vortices their images cancel
    std::vector<TrailingEdge> trailing_edges;
    std::vector<std::size_t> trailing_nodes;
    std::vector<std::size_t> tips;        // the nodes at which a trailing edge ends in the fluid
    std::vector<bool> in_symmetry_plane;  // for each node
};

}  // namespace finwake::detail
