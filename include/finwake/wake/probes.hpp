#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "finwake/geometry/surface.hpp"
#include "finwake/geometry/surface_data.hpp"
#include "finwake/wake/wake.hpp"

namespace finwake::detail {

/// The nodes of a wake at which the induced velocity is summed, and how the others follow them.
///
/// The flow round a tip reaches about a chord inboard. The tip of a strip that is far wider than that must not carry
/// the strip's wake off with it, and moves as the strip's other side does. That also keeps two-dimensional flow so.
class WakeProbes {
public:
    void place(const Wake& wake, const SurfaceData& rest) {
        find_leaders(rest);
        first_row_ = std::min(wake.passive_rows, wake.rows());
        points_.clear();
        for (std::size_t row = first_row_; row < wake.rows(); ++row) {
            for (std::size_t c = 0; c < wake.columns; ++c) {
                if (columns_[c].following < 1) points_.push_back(wake.node_row(row)[c]);
            }
        }
        velocities_.assign(points_.size(), Vec3::Zero());
    }

    [[nodiscard]] std::span<const Vec3> points() const { return points_; }
    std::span<Vec3> velocities() { return velocities_; }

    /// Writes the velocities of the free nodes, but for the passive ones.
    void spread(std::span<Vec3> nodal) const {
        auto next = velocities_.begin();
        for (std::size_t first = first_row_ * columns_.size(); first < nodal.size(); first += columns_.size()) {
            const std::span<Vec3> row = nodal.subspan(first, columns_.size());
            for (std::size_t c = 0; c < row.size(); ++c) row[c] = columns_[c].following < 1 ? *next++ : Vec3::Zero();
            for (std::size_t c = 0; c < row.size(); ++c) {
                if (columns_[c].following > 0) row[c] += columns_[c].following * (row[columns_[c].leader] - row[c]);
            }
        }
    }

private:
    struct Column {
        std::size_t leader = 0;
        double following = 0;  // from 0, for a column with its own velocity, to 1
    };

    void find_leaders(const SurfaceData& rest) {
        constexpr double narrow = 2;  // Widths in reference lengths, between which a tip follows more and more.
        constexpr double wide = 8;
        const Topology& topology = rest.topology;
        const auto node = [&](std::size_t c) { return rest.mesh.nodes[topology.trailing_nodes[c]]; };
        const auto is_end = [&](std::size_t c) {
            if (rest.mesh.dimensions == Dimensions::two) return node(c).y() > 0;
            return std::ranges::count(topology.tips, topology.trailing_nodes[c]) > 0;
        };
        columns_.assign(topology.trailing_nodes.size(), {});
        for (const TrailingEdge& edge : topology.trailing_edges) {
            const double width = (node(edge.first) - node(edge.second)).norm() / rest.mesh.reference_length;
            if (width <= narrow || is_end(edge.first) == is_end(edge.second)) continue;
            const auto [end, leader] =
                is_end(edge.first) ? std::pair(edge.first, edge.second) : std::pair(edge.second, edge.first);
            columns_[end] = {leader, std::min((width - narrow) / (wide - narrow), 1.0)};
        }
    }

    std::vector<Column> columns_;
    std::size_t first_row_ = 0;
    std::vector<Vec3> points_;
    std::vector<Vec3> velocities_;
};

}  // namespace finwake::detail
