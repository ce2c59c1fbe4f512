#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <span>
#include <utility>

#include "finwake/geometry/import/polygon_mesh.hpp"

namespace finwake::detail {

using NodePair = std::pair<std::size_t, std::size_t>;

/// Renames the corners, and drops what collapses: repeated corners, spikes, and faces left with fewer than three.
inline void rename_corners(PolygonMesh& mesh, std::span<const std::size_t> new_name) {
    for (Face& face : mesh.faces) {
        Face kept;
        for (const std::size_t corner : face) {
            const std::size_t node = new_name[corner];
            if (kept.size() >= 2 && kept[kept.size() - 2] == node) {
                kept.pop_back();
            } else if (kept.empty() || kept.back() != node) {
                kept.push_back(node);
            }
        }
        if (kept.size() >= 2 && kept.front() == kept.back()) kept.pop_back();
        face = std::move(kept);
    }
    std::erase_if(mesh.faces, [](const Face& face) { return face.size() < 3; });
}

/// Merges each of the candidates into an earlier one that is within `tolerance`.
inline void merge_nodes(PolygonMesh& mesh, std::span<const std::size_t> candidates, double tolerance) {
    using Cell = std::array<double, 3>;
    const double cell_size = 16 * tolerance;  // Most nodes are then far from their cell's walls, and look in no other.
    const auto cell_of = [&](const Vec3& point, double shift) {
        const Vec3 cell = ((point.array() + shift) / cell_size + 0.5).floor();
        return Cell{cell.x(), cell.y(), cell.z()};
    };
    std::multimap<Cell, std::size_t> kept;
    const auto twin_of = [&](const Vec3& point) {
        const std::array<Cell, 2> range{cell_of(point, -tolerance), cell_of(point, tolerance)};
        for (std::size_t corner = 0; corner < 8; ++corner) {
            const Cell cell{range[corner % 2][0], range[corner / 2 % 2][1], range[corner / 4][2]};
            for (auto at = kept.lower_bound(cell); at != kept.end() && at->first == cell; ++at) {
                if ((mesh.nodes[at->second] - point).norm() <= tolerance) return at->second;
            }
            if (range[0] == range[1]) break;
        }
        return no_index;
    };
    std::vector<std::size_t> new_name(mesh.nodes.size());
    std::iota(new_name.begin(), new_name.end(), std::size_t{0});
    for (const std::size_t node : candidates) {
        if (const std::size_t twin = twin_of(mesh.nodes[node]); twin != no_index) {
            new_name[node] = twin;
        } else {
            kept.emplace(cell_of(mesh.nodes[node], 0), node);
        }
    }
    rename_corners(mesh, new_name);
}

/// The nodes that faces use, in rising order.
inline std::vector<std::size_t> used_nodes(const PolygonMesh& mesh) {
    std::vector<bool> used(mesh.nodes.size());
    for (const Face& face : mesh.faces) {
        for (const std::size_t node : face) used[node] = true;
    }
    std::vector<std::size_t> nodes;
    for (std::size_t node = 0; node < used.size(); ++node) {
        if (used[node]) nodes.push_back(node);
    }
    return nodes;
}

/// The ends of the edges that only one face has, other than those in a plane of symmetry.
inline std::vector<std::size_t> open_nodes(const PolygonMesh& mesh, Symmetry symmetry) {
    std::vector<NodePair> edges;
    for (const Face& face : mesh.faces) {
        for (std::size_t k = 0; k < face.size(); ++k)
            edges.emplace_back(std::minmax(face[k], face[(k + 1) % face.size()]));
    }
    std::sort(edges.begin(), edges.end());
    std::vector<std::size_t> nodes;
    for (std::size_t i = 0; i < edges.size(); ++i) {
        if ((i > 0 && edges[i - 1] == edges[i]) || (i + 1 < edges.size() && edges[i + 1] == edges[i])) continue;
        const auto [a, b] = edges[i];
        if (symmetry != Symmetry::none && mesh.nodes[a].y() == 0 && mesh.nodes[b].y() == 0) continue;
        nodes.insert(nodes.end(), {a, b});
    }
    std::sort(nodes.begin(), nodes.end());
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    return nodes;
}

/// Joins the faces. Past `round_off`, only nodes on open edges move, and the nearest first, so that the two sides of a
/// thin trailing edge stay apart however wide a crack is allowed.
inline void weld(PolygonMesh& mesh, Symmetry symmetry, double round_off, double widest_crack) {
    merge_nodes(mesh, used_nodes(mesh), round_off);
    for (double tolerance = std::max(round_off, 1e-6 * widest_crack); tolerance < widest_crack;) {
        const std::vector<std::size_t> open = open_nodes(mesh, symmetry);
        if (open.empty()) return;
        tolerance = std::min(10 * tolerance, widest_crack);
        for (const std::size_t node : open) {
            double& y = mesh.nodes[node].y();
            if (symmetry != Symmetry::none && std::abs(y) <= tolerance) y = 0;
        }
        merge_nodes(mesh, open, tolerance);
    }
}

}  // namespace finwake::detail
