#pragma once

#include <cmath>
#include <utility>

#include "finwake/geometry/import/orientation.hpp"

namespace finwake::detail {

/// A closed mesh that faces outward, with what it takes to walk over it.
struct LinkedMesh {
    Mesh mesh;
    MeshAxes axes;
    Topology topology;
    std::vector<Vec3> normals;

    explicit LinkedMesh(Mesh closed, MeshAxes mesh_axes = {}) : mesh(std::move(closed)), axes(std::move(mesh_axes)) {
        try {
            topology = make_topology(mesh);
        } catch (const Error&) {
            adjacent_panels(mesh, axes);  // It refuses the same edge, but in the mesh's own axes.
            throw;
        }
        for (const Panel& panel : mesh.panels) normals.push_back(area_vector(panel.nodes, mesh.nodes).normalized());
    }

    [[nodiscard]] std::size_t size() const { return mesh.panels.size(); }

    /// Corners count on past 3, round the panel.
    [[nodiscard]] std::size_t node(std::size_t panel, std::size_t corner) const {
        return mesh.panels[panel].nodes[corner % 4];
    }
    [[nodiscard]] const Vec3& point(std::size_t panel, std::size_t corner) const {
        return mesh.nodes[node(panel, corner)];
    }
    [[nodiscard]] Vec3 centre(std::size_t panel) const { return at_collocation(mesh.panels[panel], mesh.nodes); }
    [[nodiscard]] double area(std::size_t panel) const {
        return area_vector(mesh.panels[panel].nodes, mesh.nodes).norm();
    }
    [[nodiscard]] const Neighbour& across(std::size_t panel, std::size_t side) const {
        return topology.neighbours[panel][side % 4];
    }

    [[nodiscard]] bool is_crease(std::size_t panel, std::size_t neighbour) const {
        return normals[panel].dot(normals[neighbour]) < std::cos(40 * pi / 180);
    }

    /// The groups of panels that hang together over edges for which `joins(panel, neighbour)` holds, both ways.
    template <class Joins>
    [[nodiscard]] std::vector<std::vector<std::size_t>> regions(const Joins& joins) const {
        std::vector<std::vector<std::size_t>> found;
        std::vector<bool> reached(size());
        for (std::size_t seed = 0; seed < size(); ++seed) {
            if (reached[seed]) continue;
            reached[seed] = true;
            std::vector<std::size_t>& region = found.emplace_back(1, seed);
            for (std::size_t i = 0; i < region.size(); ++i) {
                for (const Neighbour& next : topology.neighbours[region[i]]) {
                    if (next.kind != Neighbour::Kind::panel || reached[next.panel]) continue;
                    if (!joins(region[i], next.panel)) continue;
                    reached[next.panel] = true;
                    region.push_back(next.panel);
                }
            }
        }
        return found;
    }
};

/// The part of a vector that is square to the stream.
inline Vec3 across_stream(const Vec3& vector) { return {0, vector.y(), vector.z()}; }

}  // namespace finwake::detail
