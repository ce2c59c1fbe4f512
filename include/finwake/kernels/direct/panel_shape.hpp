#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "finwake/kernels/direct/gauss_rule.hpp"
#include "finwake/kernels/elements.hpp"

namespace finwake::detail {

/// A panel in its own axes, about its centre. Lengths are in units of its size, so that their powers stay in range.
/// That of a panel without area is all zeros, and induces nothing.
template <class Real>
struct PanelOutline {
    using Corners = std::array<Real, 4>;

    std::array<std::array<Real, 3>, 3> axes{};  // unit vectors; the last is the normal
    Corners x{};
    Corners y{};
    Corners warp{};
    Corners length{};  // of the projected edge from each corner to the next
    Corners outward_x{};
    Corners outward_y{};

    [[nodiscard]] FINWAKE_NOINLINE PanelOutline<float> single() const {
        PanelOutline<float> copy;
        const auto narrow = [](const auto& from, auto& to) {
            for (std::size_t k = 0; k < from.size(); ++k) to[k] = static_cast<float>(from[k]);
        };
        for (std::size_t k = 0; k < 3; ++k) narrow(axes[k], copy.axes[k]);
        narrow(x, copy.x);
        narrow(y, copy.y);
        narrow(warp, copy.warp);
        narrow(length, copy.length);
        narrow(outward_x, copy.outward_x);
        narrow(outward_y, copy.outward_y);
        return copy;
    }
};

struct PanelShape {
    Vec3 centre = Vec3::Zero();
    double size = 0;  // half the longer diagonal
    double inverse_size = 0;
    PanelOutline<double> outline{};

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
    PanelOutline<double>& outline = shape.outline;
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

/// The surface middle + u along_u + v along_v + u v twist through a panel's corners, for u and v from -1 to 1.
struct BilinearPatch {
    Vec3 middle;
    Vec3 along_u;
    Vec3 along_v;
    Vec3 twist;

    BilinearPatch(const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& d)
        : middle((a + b + c + d) / 4),
          along_u((b - a + (c - d)) / 4),
          along_v((d - a + (c - b)) / 4),
          twist((a - b + (c - d)) / 4) {}

    /// Calls `visit(position, vector area)` at the nodes of a Gauss rule.
    template <class Visit>
    void for_each_gauss_point(std::size_t count_u, std::size_t count_v, const Visit& visit) const {
        const GaussRule& rule_u = gauss_rule(count_u);
        const GaussRule& rule_v = gauss_rule(count_v);
        for (std::size_t j = 0; j < count_v; ++j) {
            const Vec3 start = middle + rule_v.nodes[j] * along_v;
            const Vec3 tangent = along_u + rule_v.nodes[j] * twist;
            for (std::size_t i = 0; i < count_u; ++i) {
                const Vec3 area = tangent.cross(along_v + rule_u.nodes[i] * twist);
                visit(start + rule_u.nodes[i] * tangent, rule_u.weights[i] * rule_v.weights[j] * area);
            }
        }
    }
};

}  // namespace finwake::detail
