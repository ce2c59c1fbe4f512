#pragma once

#include <optional>

#include "finwake/geometry/import/linked_mesh.hpp"
#include "finwake/geometry/import/splitting.hpp"

namespace finwake::detail {

/// The flat, nearly rectangular quad that a triangle makes with the one across `side`, if there is one.
inline std::optional<PanelNodes> rectangle_across(const LinkedMesh& body, std::size_t panel, std::size_t side) {
    constexpr double flat_cosine = 1 - 1e-6;
    constexpr double most_corner_cosine = 0.35;
    const Neighbour& next = body.across(panel, side);
    if (next.kind != Neighbour::Kind::panel || !is_triangle(body.mesh.panels[next.panel])) return std::nullopt;
    if (body.normals[panel].dot(body.normals[next.panel]) < flat_cosine) return std::nullopt;
    const PanelNodes quad{body.node(panel, side), body.node(next.panel, corner_facing(next.side)),
                          body.node(panel, side + 1), body.node(panel, corner_facing(side))};
    const auto direction = [&](std::size_t k) -> Vec3 {
        return (body.mesh.nodes[quad[(k + 1) % 4]] - body.mesh.nodes[quad[k % 4]]).normalized();
    };
    for (std::size_t k = 0; k < 4; ++k) {
        if (std::abs(direction(k).dot(direction(k + 1))) > most_corner_cosine) return std::nullopt;
    }
    return quad;
}

/// Joins the triangles that an exporter made of flat quads. Such a facet is tangent to the true surface at the quad's
/// centre, so that the flow at a triangle's own centre would be wrong to first order. The rows keep their numbers.
inline Mesh pair_triangles(const LinkedMesh& body) {
    Mesh mesh = body.mesh;
    mesh.panels.clear();
    std::vector<std::size_t> new_name(body.size(), no_index);
    std::vector<bool> in_row(body.size());
    for (const Strip& row : mesh.strips) {
        for (const Strip::Station& station : row.stations) in_row[station.panel] = true;
    }
    for (std::size_t p = 0; p < body.size(); ++p) {
        if (new_name[p] != no_index) continue;
        new_name[p] = mesh.panels.size();
        Panel& panel = mesh.panels.emplace_back(body.mesh.panels[p]);
        for (std::size_t side = 0; side < 4 && !in_row[p] && is_triangle(panel); ++side) {
            const std::optional<PanelNodes> quad = rectangle_across(body, p, side);
            if (!quad || new_name[body.across(p, side).panel] != no_index) continue;
            new_name[body.across(p, side).panel] = new_name[p];
            panel = {.nodes = *quad};
        }
    }
    for (SheddingEdge& edge : mesh.shedding_edges) edge = {new_name[edge.upper], new_name[edge.lower]};
    return mesh;
}

}  // namespace finwake::detail
