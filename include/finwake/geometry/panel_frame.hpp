#pragma once

#include <span>

#include "finwake/geometry/mesh.hpp"

namespace finwake::detail {

/// The bilinear interpolation weights of a panel's nodes at (u, v).
inline std::array<double, 4> bilinear_weights(const Vec2& at) {
    const double u = at.x();
    const double v = at.y();
    return {(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v};
}

/// A nodal vector at the panel's collocation point.
FINWAKE_FLATTEN inline Vec3 at_collocation(const Panel& panel, std::span<const Vec3> nodal) {
    const auto weights = bilinear_weights(panel.collocation);
    // Differences keep the digits of a small panel far from the origin.
    const Vec3& base = nodal[panel.nodes[0]];
    Vec3 offset = Vec3::Zero();
    for (std::size_t k = 1; k < 4; ++k) offset += weights[k] * (nodal[panel.nodes[k]] - base);
    return base + offset;
}

/// Area times normal. It depends on the edges alone, so it sums to zero over a closed surface, warped or not.
inline Vec3 area_vector(const PanelNodes& panel, std::span<const Vec3> nodes) {
    return 0.5 * (nodes[panel[2]] - nodes[panel[0]]).cross(nodes[panel[3]] - nodes[panel[1]]);
}

/// A panel's shape at one instant.
struct PanelFrame {
    Vec3 centre = Vec3::Zero();  // the collocation point
    Vec3 centroid = Vec3::Zero();
    Vec3 normal = Vec3::Zero();
    Vec3 along_u = Vec3::Zero();  // ∂x/∂u
    Vec3 along_v = Vec3::Zero();
    Vec3 gradient_u = Vec3::Zero();  // ∇u, which is not parallel to ∂x/∂u on a swept panel
    Vec3 gradient_v = Vec3::Zero();
    double area = 0;
};

/// Where a direction at rest points now, on a panel that has moved and bent.
FINWAKE_FLATTEN inline Vec3 carried_direction(const PanelFrame& rest, const PanelFrame& now, const Vec3& way) {
    return (way.dot(rest.gradient_u) * now.along_u + way.dot(rest.gradient_v) * now.along_v +
            way.dot(rest.normal) * now.normal)
        .normalized();
}

FINWAKE_FLATTEN FINWAKE_NOINLINE inline PanelFrame panel_frame(const Panel& panel, std::span<const Vec3> nodes) {
    const Vec3& origin = nodes[panel.nodes[0]];
    const Vec3 b = nodes[panel.nodes[1]] - origin;
    const Vec3 c = nodes[panel.nodes[2]] - origin;
    const Vec3 d = nodes[panel.nodes[3]] - origin;
    const double u = panel.collocation.x();
    const double v = panel.collocation.y();

    PanelFrame frame;
    frame.centre = at_collocation(panel, nodes);
    const Vec3 area = area_vector(panel.nodes, nodes);
    frame.area = area.norm();
    frame.normal = area / frame.area;
    frame.along_u = (1 - v) * b + v * (c - d);
    frame.along_v = (1 - u) * d + u * (c - b);
    const double jacobian = frame.normal.dot(frame.along_u.cross(frame.along_v));
    frame.gradient_u = frame.along_v.cross(frame.normal) / jacobian;
    frame.gradient_v = frame.normal.cross(frame.along_u) / jacobian;
    // The mean over both splits into triangles, so that no diagonal is favoured.
    const auto weight = [&](const Vec3& p, const Vec3& q) { return frame.normal.dot(p.cross(q)); };
    frame.centroid = origin + (weight(b, c) * (b + c) + weight(c, d) * (c + d) + weight(b, d) * (b + d) +
                               weight(c - b, d - b) * (b + c + d)) /
                                  (12 * frame.area);
    return frame;
}

inline double enclosed_volume(std::span<const PanelFrame> frames, Symmetry symmetry) {
    // The opening of a half body adds nothing when the reference point lies in its plane.
    Vec3 reference = frames.front().centroid;
    if (symmetry != Symmetry::none) reference.y() = 0;
    double volume = 0;
    for (const PanelFrame& frame : frames) volume += frame.area * frame.normal.dot(frame.centroid - reference) / 3;
    return volume;
}

/// The mirror image in the plane y = 0.
inline Vec3 mirrored(const Vec3& point) { return {point.x(), -point.y(), point.z()}; }

}  // namespace finwake::detail
