#pragma once

#include "finwake/scene/shape_checks.hpp"
#include "finwake/scene/surface_motion.hpp"

// Moves a shape as it is told, or throws if the motion is unsound.
namespace finwake::detail {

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

/// Works out the panels and their velocities from those of the nodes.
FINWAKE_NOINLINE inline void follow_nodes(const Scene& scene, Shape& shape) {
    check_planes(scene, shape.surface, shape.nodes);
    shape.update_panels(scene.scheme.collocation);
    check_folds(shape);
    shape.wall_velocities.resize(shape.panel_count());
    parallel_runs(shape.panel_count(), [&](std::size_t p) {
        shape.wall_velocities[p] = at_collocation(shape.mesh().panels[p], shape.node_velocities);
    });
}

inline void take_motion(const Scene& scene, const SurfaceMotion& motion, Shape& shape) {
    check_motion(shape.mesh(), motion);
    shape.origin = motion.origin - scene.anchor;
    shape.nodes.resize(motion.positions.size());
    shape.node_velocities.resize(motion.positions.size());
    for (std::size_t n = 0; n < shape.nodes.size(); ++n) {
        shape.nodes[n] = shape.origin + motion.positions[n];
        shape.nodes[n].y() *= scene.stretch;
        shape.node_velocities[n] = motion.velocities[n];
    }
    follow_nodes(scene, shape);
}

/// Adds rigid velocities about its origin to a shape, and the way that they make in `time`.
FINWAKE_NOINLINE inline void amend_motion(const Scene& scene, const Vec6& velocities, double time, Shape& shape) {
    const Mat3 turn = rotation_by(time * angular_part(velocities));
    const Vec3 origin = shape.origin + time * linear_part(velocities);
    for (std::size_t n = 0; n < shape.nodes.size() && !velocities.isZero(0); ++n) {
        const Vec3 arm = shape.nodes[n] - shape.origin;
        shape.nodes[n] = origin + turn * arm;
        shape.node_velocities[n] += rigid_velocity(velocities, arm);
    }
    shape.origin = origin;
    follow_nodes(scene, shape);
}

}  // namespace finwake::detail
