#pragma once

#include "finwake/scene/shape_checks.hpp"

namespace finwake {

/// Where a surface's nodes are and how they move, in the order of its mesh.
struct SurfaceMotion {
    std::span<const Vec3> positions{};   ///< m, from `origin`.
    std::span<const Vec3> velocities{};  ///< m/s, in the frame of the still fluid.
    Vec3 origin = Vec3::Zero();          ///< m. Moments are taken about it.
};

namespace detail {

inline void check_motion(const Mesh& mesh, const SurfaceMotion& motion) {
    if (motion.positions.size() != mesh.nodes.size() || motion.velocities.size() != mesh.nodes.size()) {
        fail("a surface of ", mesh.nodes.size(), " nodes was given ", motion.positions.size(), " positions and ",
             motion.velocities.size(), " velocities");
    }
    require_finite("a surface's origin", motion.origin);
    if (mesh.symmetry == Symmetry::mirror && motion.origin.y() != 0) {
        fail("a surface's origin has y = ", motion.origin.y(), " m, which breaks the declared symmetry");
    }
    for (std::size_t n = 0; n < mesh.nodes.size(); ++n) {
        if (motion.positions[n].allFinite() && motion.velocities[n].allFinite()) continue;
        fail("the motion is not finite: the point at rest at ", mesh.nodes[n], " has the position ",
             motion.positions[n], " and the velocity ", motion.velocities[n]);
    }
}

/// Works out a state's panels and their velocities from those of its nodes, or throws if they are unsound.
inline void follow_nodes(const Scene& scene, SurfaceState& state) {
    const Mesh& mesh = state.mesh();
    check_planes(scene, state.surface, state.shape.nodes);
    state.shape.update(mesh, scene.scheme.collocation);
    check_folds(state.surface, state.shape);
    state.wall_velocities.resize(mesh.panels.size());
    for (std::size_t p = 0; p < mesh.panels.size(); ++p)
        state.wall_velocities[p] = at_collocation(mesh.panels[p], state.node_velocities);
}

inline void take_motion(const Scene& scene, const SurfaceMotion& motion, SurfaceState& state) {
    const Mesh& mesh = state.mesh();
    check_motion(mesh, motion);
    state.origin = motion.origin - scene.anchor;
    state.shape.nodes.resize(mesh.nodes.size());
    for (std::size_t n = 0; n < mesh.nodes.size(); ++n) {
        state.shape.nodes[n] = state.origin + motion.positions[n];
        state.shape.nodes[n].y() *= scene.stretch;
    }
    state.node_velocities.assign(motion.velocities.begin(), motion.velocities.end());
    follow_nodes(scene, state);
}

}  // namespace detail
}  // namespace finwake
