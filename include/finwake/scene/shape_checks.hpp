#pragma once

#include <span>
#include <vector>

#include "finwake/scene/scene.hpp"
#include "finwake/scene/shape.hpp"

namespace finwake::detail {

/// Throws if a node has left, or crossed, a plane that bounds the flow. Rounding off a plane of symmetry is undone.
inline void check_planes(const Scene& scene, const Surface& surface, std::vector<Vec3>& nodes) {
    const Mesh& mesh = surface.mesh();
    const double slack = 1e-9 * mesh.reference_length;
    const bool planar = mesh.dimensions == Dimensions::two;
    if (planar) check_planar(surface, nodes);
    for (std::size_t n = 0; n < nodes.size(); ++n) {
        Vec3& node = nodes[n];
        const auto refuse = [&](const char* fault) {
            fail("the motion ", fault, ": the point at rest at ", scene.shrunk(mesh.nodes[n]), " is now at ",
                 scene.outside(node));
        };
        if (surface.data().topology.in_symmetry_plane[n] && !planar) {
            if (std::abs(node.y()) > slack) refuse("breaks the declared symmetry, as it leaves the plane y = 0");
            node.y() = 0;
        } else if (scene.images.symmetric() && node.y() <= 0 && !planar) {
            refuse("breaks the declared symmetry, as it crosses the plane y = 0");
        }
        if (scene.images.has_ground() && node.z() <= scene.images.ground) refuse("makes the body touch the ground");
    }
}

FINWAKE_FLATTEN inline bool is_twisted_over(const PanelNodes& panel, std::span<const Vec3> nodes,
                                            const PanelFrame& frame) {
    // A dart has one reflex corner, and is still a panel. A bow tie has two.
    int reflex_corners = 0;
    for (std::size_t k = 0; k < 4; ++k) {
        const Vec3& corner = nodes[panel[k]];
        const Vec3 turn = (nodes[panel[(k + 1) % 4]] - corner).cross(nodes[panel[(k + 3) % 4]] - corner);
        if (turn.dot(frame.normal) < -1e-9 * frame.area) ++reflex_corners;
    }
    return reflex_corners > 1;
}

[[noreturn]] inline void refuse_fold(const Surface& surface, std::size_t panel, const char* fault) {
    fail("the motion folds the surface: the panel at rest at ", surface.data().frames[panel].centre, " ", fault);
}

/// Throws if the surface has collapsed, creased back on itself or turned inside out.
inline void check_folds(const Shape& shape) {
    constexpr double smooth_cosine = 0.5;   // Neighbours that meet at under 60° at rest ...
    constexpr double folded_cosine = -0.7;  // ... have folded at about 135°.
    const Surface& surface = shape.surface;
    const SurfaceData& rest = surface.data();
    parallel_runs(shape.frames.size(), [&](std::size_t p) {
        const PanelFrame& frame = shape.frames[p];
        const Panel& panel = rest.mesh.panels[p];
        if (!(frame.area > 1e-9 * rest.frames[p].area) || !frame.gradient_u.allFinite()) {
            refuse_fold(surface, p, "has no area left");
        }
        if (is_twisted_over(panel.nodes, shape.nodes, frame)) {
            if (!is_twisted_over(panel.nodes, rest.mesh.nodes, rest.frames[p]))
                refuse_fold(surface, p, "has twisted over");
            fail("the surface folds even at rest: the panel at ", rest.frames[p].centre,
                 " is twisted over; panel the body at another resolution");
        }
        if (panel.opposite == no_index) return;
        const auto thickness = [&](std::span<const PanelFrame> frames) {
            return (frames[p].centre - frames[panel.opposite].centre)
                .dot(frames[p].normal - frames[panel.opposite].normal);
        };
        if (thickness(rest.frames) > 0 && thickness(shape.frames) <= 0) {
            refuse_fold(surface, p, "has met or passed through the other side");
        }
    });
    parallel_runs(rest.topology.edges.size(), [&](std::size_t e) {
        const Edge& edge = rest.topology.edges[e];
        const auto alignment = [&](std::span<const PanelFrame> frames) {
            return frames[edge.left].normal.dot(frames[edge.right].normal);
        };
        if (alignment(rest.frames) > smooth_cosine && alignment(shape.frames) < folded_cosine) {
            refuse_fold(surface, edge.left, "has turned back on its neighbour");
        }
    });
    if (!(enclosed_volume(shape.frames, rest.mesh.symmetry) > 0)) refuse_fold(surface, 0, "is turned inside out");
}

}  // namespace finwake::detail
