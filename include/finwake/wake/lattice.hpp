#pragma once

#include <vector>

#include "finwake/geometry/topology.hpp"
#include "finwake/kernels/elements.hpp"
#include "finwake/wake/rim/sheet.hpp"
#include "finwake/wake/wake.hpp"

namespace finwake::detail {

/// The panel rows from `first` up to, but not including, `last`.
struct RowRange {
    std::size_t first = 0;
    std::size_t last = 0;
};

/// Calls `visit(segment, edge)` for each vortex of some wake rows but those of their newest node row. Shared edges are
/// merged. `edge` is the shedding edge that a spanwise vortex comes from, and `no_index` for one that trails
/// downstream.
template <class Visit>
void for_each_free_vortex(const Wake& wake, const Topology& topology, RowRange rows, std::vector<double>& trailing,
                          const Visit& visit) {
    for (std::size_t row = rows.first; row < rows.last; ++row) {
        const auto older = wake.node_row(row);
        const auto newer = wake.node_row(row + 1);
        const auto strengths = wake.strength_row(row);
        trailing.assign(wake.columns, 0);
        for (std::size_t e = 0; e < wake.spans.size(); ++e) {
            const auto [first, second] = wake.spans[e];
            const double beyond = row == 0 && !wake.beyond.empty() ? wake.beyond[e] : 0;
            const double behind = row > rows.first ? wake.strength_row(row - 1)[e] : beyond;
            visit(VortexSegment{older[first], older[second], strengths[e] - behind}, e);
            trailing[first] += strengths[e];
            trailing[second] -= strengths[e];
        }
        for (std::size_t c = 0; c < wake.columns; ++c) {
            if (topology.in_symmetry_plane[topology.trailing_nodes[c]]) continue;
            visit(VortexSegment{newer[c], older[c], trailing[c]}, no_index);
        }
    }
}

/// Builds lists of vortex segments from doublet panels.
class VortexList {
public:
    void clear() { segments_.clear(); }

    /// Wake rows, open at their front.
    FINWAKE_NOINLINE void add_wake(const Wake& wake, const Topology& topology, RowRange rows) {
        for_each_free_vortex(wake, topology, rows, trailing_,
                             [&](const VortexSegment& segment, std::size_t) { segments_.push_back(segment); });
    }

    void negate() {
        for (VortexSegment& segment : segments_) segment.circulation *= -1;
    }

    /// The vortex that closes the panel rows before node row `row`.
    void add_front(const Wake& wake, std::size_t row) {
        if (row == 0 && wake.beyond.empty()) return;
        const std::span<const double> strengths = row > 0 ? wake.strength_row(row - 1) : wake.beyond;
        for (std::size_t e = 0; e < wake.spans.size(); ++e) {
            const auto [first, second] = wake.spans[e];
            segments_.push_back({wake.node_row(row)[first], wake.node_row(row)[second], -strengths[e]});
        }
    }

    /// A body's doublets. Of each trailing edge's vortex, what the wake does not carry on is kept.
    FINWAKE_NOINLINE void add_body(const Topology& topology, std::span<const Vec3> nodes,
                                   std::span<const double> doublet, std::span<const double> shed) {
        for (const Edge& edge : topology.edges) {
            if (!edge.sheds)
                segments_.push_back({nodes[edge.start], nodes[edge.end], doublet[edge.right] - doublet[edge.left]});
        }
        for (std::size_t e = 0; e < topology.trailing_edges.size(); ++e) {
            const TrailingEdge& edge = topology.trailing_edges[e];
            segments_.push_back({nodes[topology.trailing_nodes[edge.first]],
                                 nodes[topology.trailing_nodes[edge.second]],
                                 doublet[edge.upper] - doublet[edge.lower] - shed[e]});
        }
    }

    /// The vortex that closes a sheet along the rim, and there cancels the body's.
    void add_rim_front(const Shape& shape, const RimSheet& sheet) {
        for_each_rim_edge(shape, sheet, [&](const Edge& edge, double strength) {
            segments_.push_back({shape.nodes[edge.start], shape.nodes[edge.end], -strength});
        });
    }

    [[nodiscard]] std::span<const VortexSegment> segments() const { return segments_; }

private:
    std::vector<VortexSegment> segments_;
    std::vector<double> trailing_;
};

/// Wake rows as doublet panels.
class WakePanels {
public:
    FINWAKE_NOINLINE void set(const Wake& wake, RowRange rows) {
        panels_.clear();
        centres_.clear();
        strengths_.clear();
        halved_.clear();
        for (std::size_t row = rows.first; row < rows.last; ++row) {
            for (std::size_t e = 0; e < wake.spans.size(); ++e) {
                panels_.push_back(wake.panel(row, e));
                centres_.push_back(centre_of(wake, panels_.back()));
                strengths_.push_back(wake.strength_row(row)[e]);
            }
        }
    }

    /// The potential of a warped panel jumps on its mean plane, which reaches beyond its corners. Beside a swept edge
    /// that can take in points of the body, so panels near a body's box become two flat triangles.
    void split_beside(const Wake& wake, const Eigen::AlignedBox3d& box) {
        for (std::size_t p = panels_.size(); p-- > 0;) {
            const auto [a, b, c, d] = panels_[p];
            const double diagonal = (wake.nodes[a] - wake.nodes[c]).squaredNorm();
            const double other_diagonal = (wake.nodes[b] - wake.nodes[d]).squaredNorm();
            if (box.squaredExteriorDistance(centres_[p]) <= std::max(diagonal, other_diagonal)) halve(wake, p);
        }
    }

    /// The same for the newest rows, which are all near. Each panel is a column of a matrix, so only those are split
    /// whose mean plane is far from their halves' own.
    void split_twisted(const Wake& wake) {
        constexpr double least_cosine = 0.95;  // between the normals at opposite corners
        for (std::size_t p = panels_.size(); p-- > 0;) {
            const auto node = [&](std::size_t k) -> const Vec3& { return wake.nodes[panels_[p][k % 4]]; };
            const auto normal = [&](std::size_t k) -> Vec3 {
                return (node(k + 1) - node(k)).cross(node(k + 3) - node(k)).normalized();
            };
            if (std::min(normal(0).dot(normal(2)), normal(1).dot(normal(3))) < least_cosine) halve(wake, p);
        }
    }

    /// The panels that were split. Their second halves come last, in this order.
    [[nodiscard]] std::span<const std::size_t> halved() const { return halved_; }

    /// A warped panel's sides are told apart at its centre. The body's last collocation points can be nearer to the
    /// edge than the warp is deep, so the newest row's centres move onto the edge, in line with them.
    void pin_to_edge(const Wake& wake, const Topology& topology) {
        const auto edge = wake.node_row(wake.rows());
        const std::span<Vec3> newest = std::span(centres_).last(wake.spans.size());
        for (std::size_t e = 0; e < newest.size(); ++e) {
            const auto [first, second] = wake.spans[e];
            newest[e] = edge[first] + topology.trailing_edges[e].midpoint * (edge[second] - edge[first]);
        }
    }

    [[nodiscard]] PanelSheet sheet(const Wake& wake, std::size_t group = 0) const {
        return {.nodes = wake.nodes, .panels = panels_, .centres = centres_, .doublet = strengths_, .group = group};
    }

private:
    static Vec3 centre_of(const Wake& wake, const PanelNodes& panel) {
        Vec3 centre = Vec3::Zero();
        for (const std::size_t node : panel) centre += wake.nodes[node] / 4;
        return centre;
    }

    void halve(const Wake& wake, std::size_t p) {
        const auto [a, b, c, d] = panels_[p];
        const bool along_ac =
            (wake.nodes[a] - wake.nodes[c]).squaredNorm() < (wake.nodes[b] - wake.nodes[d]).squaredNorm();
        panels_[p] = along_ac ? PanelNodes{a, b, c, c} : PanelNodes{a, b, d, d};
        panels_.push_back(along_ac ? PanelNodes{a, c, d, d} : PanelNodes{b, c, d, d});
        centres_[p] = centre_of(wake, panels_[p]);
        centres_.push_back(centre_of(wake, panels_.back()));
        strengths_.push_back(strengths_[p]);
        halved_.push_back(p);
    }

    std::vector<PanelNodes> panels_;
    std::vector<Vec3> centres_;
    std::vector<double> strengths_;
    std::vector<std::size_t> halved_;
};

}  // namespace finwake::detail
