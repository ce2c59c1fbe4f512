#pragma once

#include <functional>
#include <optional>
#include <queue>
#include <set>
#include <tuple>

#include "finwake/geometry/import/linked_mesh.hpp"
#include "finwake/geometry/import/welding.hpp"

namespace finwake::detail {

/// Sharpens blunt trailing edges. CAD wings often end in a narrow base, whose two square corners would shed no wake,
/// and so give no lift.
class BaseCloser {
public:
    explicit BaseCloser(const LinkedMesh& body)
        : body_(body),
          patches_(body.regions([&](std::size_t a, std::size_t b) { return !body.is_crease(a, b); })),
          patch_of_(body.size()),
          areas_(patches_.size()) {
        for (std::size_t patch = 0; patch < patches_.size(); ++patch) {
            for (const std::size_t panel : patches_[patch]) {
                patch_of_[panel] = patch;
                areas_[patch] += body.area(panel);
            }
        }
        for (std::size_t patch = 0; patch < patches_.size(); ++patch) {
            if (is_base(patch)) pair_nodes(patch);
        }
    }

    [[nodiscard]] bool found_any() const { return !twin_of_.empty(); }

    /// A place where the nodes on a base's two sides do not face each other, so that it cannot be closed.
    [[nodiscard]] const std::optional<Vec3>& mismatch() const { return mismatch_; }

    /// The ends of the edges that run along the bases.
    [[nodiscard]] const std::vector<std::array<Vec3, 2>>& rims() const { return rims_; }

    /// The faces with each base's two sides drawn together.
    [[nodiscard]] PolygonMesh closed() const {
        PolygonMesh polygons{tapered_nodes(), {}};
        for (const Panel& panel : body_.mesh.panels)
            polygons.faces.emplace_back(panel.nodes.begin(), panel.nodes.end());
        std::vector<std::size_t> new_name(polygons.nodes.size());
        std::iota(new_name.begin(), new_name.end(), std::size_t{0});
        for (const auto& [node, twin] : twin_of_) new_name[node] = merged_name(node);
        rename_corners(polygons, new_name);
        return polygons;
    }

private:
    /// Calls `visit(panel, side, panel beyond)` for each edge between the patch and another.
    template <class Visit>
    void for_rim(std::size_t patch, const Visit& visit) const {
        for (const std::size_t panel : patches_[patch]) {
            for (std::size_t side = 0; side < 4; ++side) {
                const Neighbour& next = body_.across(panel, side);
                if (next.kind == Neighbour::Kind::panel && patch_of_[next.panel] != patch)
                    visit(panel, side, next.panel);
            }
        }
    }

    /// A long, narrow face that looks downstream, between sides that run with the stream.
    [[nodiscard]] bool is_base(std::size_t patch) const {
        constexpr double widest_in_chords = 0.03;
        if (std::ranges::any_of(patches_[patch], [&](std::size_t p) { return body_.normals[p].x() < 0.3; }))
            return false;
        double rim = 0;
        double streamwise_rim = 0;
        std::set<std::size_t> sides;
        for_rim(patch, [&](std::size_t panel, std::size_t side, std::size_t beyond) {
            const Vec3 edge = body_.point(panel, side + 1) - body_.point(panel, side);
            const bool convex = body_.normals[panel].cross(body_.normals[beyond]).dot(edge) > 0;
            rim += edge.norm();
            if (convex && std::abs(body_.normals[beyond].x()) < 0.5) streamwise_rim += edge.norm();
            sides.insert(patch_of_[beyond]);
        });
        double side_area = 0;
        for (const std::size_t side : sides) side_area += areas_[side];
        const double width = 2 * areas_[patch] / rim;
        return streamwise_rim > 0.9 * rim && rim > 20 * width && width < widest_in_chords * side_area / rim;
    }

    /// Each node of a base must have a twin straight across it. Edges that lead across are nearly square to the sides.
    void pair_nodes(std::size_t patch) {
        std::map<std::size_t, Vec3> side_normal;
        for_rim(patch, [&](std::size_t panel, std::size_t side, std::size_t beyond) {
            const double length = (body_.point(panel, side + 1) - body_.point(panel, side)).norm();
            const Vec3 edge = body_.point(panel, side + 1) - body_.point(panel, side);
            if (std::abs(edge.y()) > std::abs(edge.z()))
                rims_.push_back({body_.point(panel, side), body_.point(panel, side + 1)});
            const Vec3 weighted =
                length * areas_[patch_of_[beyond]] * body_.normals[beyond];  // A tip's cap counts little.
            for (const std::size_t end : {side, side + 1}) {
                side_normal.emplace(body_.node(panel, end), Vec3::Zero()).first->second += weighted;
            }
        });
        const auto steepness = [&](std::size_t node, std::size_t other) {
            return (body_.mesh.nodes[node] - body_.mesh.nodes[other]).normalized().dot(side_normal.at(node));
        };
        for (const std::size_t panel : patches_[patch]) {
            for (const std::size_t node : body_.mesh.panels[panel].nodes) {
                std::size_t& twin = twin_of_.emplace(node, node).first->second;
                for (const std::size_t other : body_.mesh.panels[panel].nodes) {
                    if (side_normal.contains(node) && steepness(node, other) > steepness(node, twin)) twin = other;
                }
            }
        }
        for (const std::size_t panel : patches_[patch]) {
            std::set<std::size_t> merged;
            for (const std::size_t node : body_.mesh.panels[panel].nodes) merged.insert(merged_name(node));
            if (merged.size() >= 3) mismatch_ = body_.centre(panel);
        }
    }

    [[nodiscard]] std::size_t merged_name(std::size_t node) const {
        const std::size_t twin = twin_of_.at(node);
        return twin_of_.at(twin) == node ? std::min(node, twin) : node;
    }

    /// Twins meet half way, and the nodes upstream follow less and less, so that the sides get no kink.
    [[nodiscard]] std::vector<Vec3> tapered_nodes() const {
        constexpr double taper_in_widths = 15;
        const std::vector<Vec3>& nodes = body_.mesh.nodes;
        std::vector<Face> linked(nodes.size());
        for (const Edge& edge : body_.topology.edges) {
            linked[edge.start].push_back(edge.end);
            linked[edge.end].push_back(edge.start);
        }
        using Entry = std::tuple<double, std::size_t, std::size_t>;  // distance, node, and the base's node it is from
        std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
        for (const auto& [node, twin] : twin_of_) {
            if (twin != node) queue.emplace(0, node, node);
        }
        std::vector<Vec3> moved = nodes;
        std::vector<bool> reached(nodes.size());
        while (!queue.empty()) {
            const auto [distance, node, source] = queue.top();
            queue.pop();
            const Vec3 gap = nodes[twin_of_.at(source)] - nodes[source];
            const double share = 1 - distance / (taper_in_widths * gap.norm());
            if (reached[node] || share <= 0) continue;
            reached[node] = true;
            moved[node] += share * gap / 2;
            for (const std::size_t next : linked[node]) {
                queue.emplace(distance + (nodes[next] - nodes[node]).norm(), next, source);
            }
        }
        return moved;
    }

    const LinkedMesh& body_;
    std::vector<std::vector<std::size_t>> patches_;
    std::vector<std::size_t> patch_of_;
    std::vector<double> areas_;
    std::map<std::size_t, std::size_t> twin_of_;
    std::optional<Vec3> mismatch_;
    std::vector<std::array<Vec3, 2>> rims_;
};

}  // namespace finwake::detail
