#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "finwake/geometry/surface.hpp"
#include "finwake/geometry/surface_data.hpp"

// Two-dimensional flow is solved on surfaces that are stretched along y until their ends are out of reach, so that it
// runs on the same kernels and components as any other. Positions are stretched on the way in, and loads shrunk on the
// way out.
namespace finwake::detail {

/// 1 for three-dimensional surfaces.
inline double stretch_for(std::span<const Surface> surfaces) {
    constexpr double semispan = 1e4;  // in chords. The ends then change the lift by 1e-4 of it.
    double stretch = 0;
    for (const Surface& surface : surfaces) {
        if (surface.mesh().dimensions == Dimensions::three) return 1;
        stretch = std::max(stretch, semispan * surface.mesh().reference_length / surface.data().box.max().y());
    }
    return stretch;
}

inline Surface stretched(const Surface& surface, double stretch) {
    if (stretch == 1) return surface;
    Mesh mesh = surface.mesh();
    for (Vec3& node : mesh.nodes) node.y() *= stretch;
    return Surface(std::move(mesh));
}

/// Throws unless a two-dimensional surface has moved alike at both of its ends. Rounding is undone.
inline void check_planar(const Surface& surface, std::vector<Vec3>& nodes) {
    const Mesh& mesh = surface.mesh();
    for (const Edge& edge : surface.data().topology.edges) {
        const bool rising = mesh.nodes[edge.start].y() == 0;
        const std::size_t at_plane = rising ? edge.start : edge.end;
        const std::size_t at_end = rising ? edge.end : edge.start;
        const double span = mesh.nodes[at_end].y();
        const Vec3 apart = nodes[at_end] - nodes[at_plane];
        if (std::abs(nodes[at_plane].y()) + std::abs(apart.y() - span) > 1e-9 * span ||
            std::hypot(apart.x(), apart.z()) > 1e-9 * (mesh.reference_length + nodes[at_plane].norm())) {
            fail(
                "the motion of a two-dimensional body must keep y and be the same at every y; that of the point at rest"
                " at x = ",
                mesh.nodes[at_plane].x(), " m, z = ", mesh.nodes[at_plane].z(), " m is not");
        }
        nodes[at_plane].y() = 0;
        nodes[at_end] = {nodes[at_plane].x(), span, nodes[at_plane].z()};
    }
}

}  // namespace finwake::detail
