#pragma once

#include "finwake/geometry/import/blunt_edges.hpp"
#include "finwake/geometry/import/grading.hpp"
#include "finwake/geometry/import/orientation.hpp"
#include "finwake/geometry/import/rows.hpp"
#include "finwake/geometry/import/strip_cutting.hpp"
#include "finwake/geometry/import/trailing_edges.hpp"
#include "finwake/geometry/surface.hpp"

namespace finwake {
namespace detail {

inline void validate(const ImportOptions& options) {
    require_positive("the import's scale", options.scale);
    require_non_negative("weld_tolerance", options.weld_tolerance);
    if (!(options.trailing_edge_angle >= 0 && options.trailing_edge_angle < pi)) {
        fail("trailing_edge_angle is ", options.trailing_edge_angle, " rad; it must be at least 0 and below pi");
    }
    const Vec3 downstream = options.downstream.value_or(Vec3::UnitX());
    require_finite("downstream", downstream);
    require_finite("up", options.up);
    if (!(downstream.normalized().cross(options.up.normalized()).norm() > 1e-6)) {
        fail("downstream is ", downstream, " and up is ", options.up, "; they must not be zero or parallel");
    }
    for (const std::vector<Vec3>& line : options.trailing_lines) {
        for (const Vec3& point : line) require_finite("a point of a trailing line", point);
    }
}

inline void validate(const PolygonMesh& polygons) {
    if (polygons.faces.empty()) fail("the mesh has no faces");
    if (polygons.faces.size() > most_mesh_faces) {
        fail("the mesh has ", polygons.faces.size(), " faces; the limit is ", most_mesh_faces);
    }
    for (std::size_t f = 0; f < polygons.faces.size(); ++f) {
        const Face& face = polygons.faces[f];
        if (face.size() < 3 || face.size() > most_face_corners) {
            fail("face ", f, " has ", face.size(), " corners; it must have 3 to ", most_face_corners);
        }
        for (const std::size_t node : face) {
            if (node >= polygons.nodes.size())
                fail("face ", f, " names node ", node, " of only ", polygons.nodes.size());
            require_finite("a node of the mesh", polygons.nodes[node]);
        }
    }
}

/// From the mesh's axes to the body's.
inline Mat3 import_rotation(const ImportOptions& options) {
    Mat3 rotation;
    const Vec3 x = options.downstream.value_or(Vec3::UnitX()).normalized();
    const Vec3 y = options.up.normalized().cross(x).normalized();
    rotation << x.transpose(), y.transpose(), x.cross(y).transpose();
    return rotation;
}

/// Drops the cap of a half body, which leaves it open at y = 0.
inline void open_at_symmetry_plane(PolygonMesh& polygons, double tolerance) {
    std::erase_if(polygons.faces, [&](const Face& face) {
        return std::ranges::all_of(face,
                                   [&](std::size_t node) { return std::abs(polygons.nodes[node].y()) <= tolerance; });
    });
    for (const std::size_t node : used_nodes(polygons)) {
        if (std::abs(polygons.nodes[node].y()) <= tolerance) polygons.nodes[node].y() = 0;
    }
}

/// Welded, split and facing outward.
inline Mesh closed_mesh(PolygonMesh polygons, const ImportOptions& options) {
    Eigen::AlignedBox3d box;
    for (const std::size_t node : used_nodes(polygons)) box.extend(polygons.nodes[node]);
    const double size = box.sizes().maxCoeff();
    const double reach = box.min().cwiseAbs().cwiseMax(box.max().cwiseAbs()).maxCoeff();
    if (!(size > 1e-30 && reach < 1e30 && reach < 1e9 * size)) {
        fail("the mesh lies between ", box.min(), " and ", box.max(), " m; it is too small, too large or too far away");
    }
    const double widest_crack = options.weld_tolerance > 0 ? options.weld_tolerance * options.scale : 1e-5 * size;
    if (widest_crack >= size) fail("weld_tolerance is ", options.weld_tolerance, "; it must be below the mesh's size");
    if (options.symmetry != Symmetry::none) open_at_symmetry_plane(polygons, 1e-7 * size);
    weld(polygons, options.symmetry, 1e-14 * reach, widest_crack);
    Mesh mesh = split_into_panels(std::move(polygons));
    if (mesh.panels.empty()) fail("the mesh has no faces with an area");
    mesh.symmetry = options.symmetry;
    for (const Vec3& node : mesh.nodes) {
        if (options.symmetry == Symmetry::none || node.y() >= 0) continue;
        fail("the node at ", node, " has y < 0; with a symmetry, the mesh must be the half at y >= 0");
    }
    orient_outward(mesh);
    return mesh;
}

inline void refuse_flat_parts(const LinkedMesh& body) {
    for (std::size_t panel = 0; panel < body.size(); ++panel) {
        if (!(body.area(panel) > 0)) fail("the face at ", body.centre(panel), " has no area");
    }
    for (const Edge& edge : body.topology.edges) {
        if ((body.normals[edge.left] + body.normals[edge.right]).norm() > 1e-7) continue;
        fail("the surface has zero thickness at the edge from ", body.mesh.nodes[edge.start], " to ",
             body.mesh.nodes[edge.end]);
    }
}

inline std::vector<SheddingEdge> find_shedding_edges(const LinkedMesh& body, const ImportOptions& options) {
    const TrailingEdgeFinder finder(body);
    std::vector<std::size_t> edges;
    for (std::vector<Vec3> line : options.trailing_lines) {
        for (Vec3& point : line) point = options.scale * (import_rotation(options) * point);
        std::ranges::copy(finder.follow(line), std::back_inserter(edges));
    }
    if (edges.empty()) {
        edges = finder.search(options.trailing_edge_angle, 1);
        if (!options.downstream && edges.empty() && !finder.search(options.trailing_edge_angle, -1).empty()) {
            fail("all sharp edges face -x, so the body seems to be back to front; ",
                 "set downstream to (-1, 0, 0) to turn it round, or to (1, 0, 0) to keep it");
        }
    }
    return finder.with_sides(edges);
}

}  // namespace detail

/// Makes a body of polygons: welds them, turns them outward, finds the trailing edges and cuts strips for the boundary
/// layer. Triangles that form the rows of a lofted wing become quads again. Throws `Error`, with the place, on a hole,
/// an edge with more than two faces, or zero thickness.
inline Surface make_surface(PolygonMesh polygons, const ImportOptions& options = {}) {
    using namespace detail;
    validate(options);
    validate(polygons);
    const Mat3 rotation = import_rotation(options);
    for (Vec3& node : polygons.nodes) node = options.scale * (rotation * node);

    LinkedMesh body(closed_mesh(std::move(polygons), options));
    refuse_flat_parts(body);
    if (options.trailing_edge_angle > 0) {
        if (const BaseCloser bases(body); bases.found_any()) body = LinkedMesh(closed_mesh(bases.closed(), options));
    }
    body.mesh.shedding_edges = find_shedding_edges(body, options);
    body = LinkedMesh(restore_rows(LinkedMesh(std::move(body.mesh))));
    RowGrader(body).apply();
    number_patches(body);
    StripCutter(body).apply();
    body.mesh.reference_area = options.reference_area;
    body.mesh.reference_length = options.reference_length;
    return Surface(std::move(body.mesh));
}

}  // namespace finwake
