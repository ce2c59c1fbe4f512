#pragma once

#include <array>
#include <cmath>

#include "finwake/kernels/elements.hpp"

namespace finwake::detail::reference {

/// A panel in its own axes, about its centre. Lengths are in units of its size, so that their powers stay in range.
/// That of a panel without area is all zeros, and induces nothing.
struct PanelOutline {
    using Corners = std::array<double, 4>;

    std::array<std::array<double, 3>, 3> axes{};  // unit vectors; the last is the normal
    Corners x{};
    Corners y{};
    Corners warp{};
    Corners length{};  // of the projected edge from each corner to the next
    Corners outward_x{};
    Corners outward_y{};
};

struct PanelShape {
    Vec3 centre = Vec3::Zero();
    double size = 0;  // half the longer diagonal
    double inverse_size = 0;
    PanelOutline outline{};

    [[nodiscard]] Vec3 axis(std::size_t k) const {
        return {outline.axes[k][0], outline.axes[k][1], outline.axes[k][2]};
    }
};

FINWAKE_NOINLINE inline PanelShape panel_shape(const PanelSheet& sheet, std::size_t panel) {
    const auto corner = [&](std::size_t k) -> const Vec3& { return sheet.nodes[sheet.panels[panel][k]]; };
    const Vec3 first = corner(2) - corner(0);
    const Vec3 second = corner(3) - corner(1);
    const Vec3 area = first.cross(second);
    PanelShape shape{.centre = sheet.centres[panel]};
    if (area.squaredNorm() == 0) return shape;

    const Vec3& longer = first.squaredNorm() > second.squaredNorm() ? first : second;
    shape.size = longer.norm() / 2;
    shape.inverse_size = 1 / shape.size;
    const Vec3 along = longer * (shape.inverse_size / 2);
    // A sliver's cross product has lost digits, so it is made square to the first axis again.
    const Vec3 across = area.cross(along).normalized();
    const Vec3 normal = along.cross(across);
    PanelOutline& outline = shape.outline;
    for (std::size_t k = 0; k < 3; ++k) {
        outline.axes[0][k] = along[eigen_index(k)];
        outline.axes[1][k] = across[eigen_index(k)];
        outline.axes[2][k] = normal[eigen_index(k)];
    }
    for (std::size_t k = 0; k < 4; ++k) {
        const Vec3 offset = (corner(k) - shape.centre) * shape.inverse_size;
        outline.x[k] = offset.dot(along);
        outline.y[k] = offset.dot(across);
        outline.warp[k] = offset.dot(normal);
    }
    for (std::size_t k = 0; k < 4; ++k) {
        const double dx = outline.x[(k + 1) % 4] - outline.x[k];
        const double dy = outline.y[(k + 1) % 4] - outline.y[k];
        outline.length[k] = std::sqrt(dx * dx + dy * dy);
        const double inverse = outline.length[k] > 0 ? 1 / outline.length[k] : 0;
        outline.outward_x[k] = dy * inverse;
        outline.outward_y[k] = -dx * inverse;
    }
    return shape;
}

}  // namespace finwake::detail::reference
