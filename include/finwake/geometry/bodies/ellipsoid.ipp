#pragma once

#include <cmath>

#include "finwake/geometry/bodies/ellipsoid.hpp"

namespace finwake {

FINWAKE_COLD FINWAKE_INLINE Ellipsoid::Ellipsoid(const Vec3& semi_axes, const Resolution& resolution)
    : surface_(panel(semi_axes, resolution)) {}

FINWAKE_COLD FINWAKE_INLINE Mesh Ellipsoid::panel(const Vec3& semi_axes, const Resolution& resolution) {
    using detail::pi;
    using detail::real;
    for (const double axis : semi_axes) detail::require_positive("a semi-axis of the ellipsoid", axis);
    detail::validate(resolution, /*sheds=*/false);
    const auto rows = static_cast<std::size_t>(resolution.chordwise);
    const auto half_girth = 2 * static_cast<std::size_t>(resolution.spanwise);
    const bool whole = resolution.symmetry == Symmetry::none;
    const std::size_t columns = whole ? 2 * half_girth : half_girth;
    const std::size_t ring = whole ? columns : columns + 1;

    // Columns go from the top, through y > 0, to the bottom.
    const auto point = [&](double row, double column) -> Vec3 {
        const double polar = pi * row / real(rows);
        const double around = pi * column / real(half_girth);
        const double sine = column == real(half_girth) ? 0 : std::sin(around);
        return {semi_axes.x() * -std::cos(polar), semi_axes.y() * (std::sin(polar) * sine),
                semi_axes.z() * (std::sin(polar) * std::cos(around))};
    };
    const auto node = [&](std::size_t row, std::size_t column) -> std::size_t {
        if (row == 0 || row == rows) return row / rows;
        return 2 + (row - 1) * ring + column % ring;
    };

    Mesh mesh{.nodes = {Vec3(-semi_axes.x(), 0, 0), Vec3(semi_axes.x(), 0, 0)},
              .symmetry = resolution.symmetry,
              .reference_area = pi * semi_axes.x() * semi_axes.y() * (resolution.symmetry == Symmetry::wall ? 0.5 : 1)};
    for (std::size_t i = 1; i < rows; ++i) {
        for (std::size_t j = 0; j < ring; ++j) mesh.nodes.push_back(point(real(i), real(j)));
    }
    for (std::size_t j = 0; j < columns; ++j) {
        for (std::size_t i = 0; i < rows; ++i) {
            const auto at = [&](double di, double dj) { return point(real(i) + di, real(j) + dj); };
            mesh.panels.push_back({.nodes = {node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)},
                                   .collocation = {detail::share_along(at(0, 0.5), at(1, 0.5), at(0.5, 0.5)),
                                                   detail::share_along(at(0.5, 0), at(0.5, 1), at(0.5, 0.5))},
                                   .gradient = GradientRule::index_space});
        }
    }
    // A strip joins a lower meridian to the upper one above it.
    for (std::size_t j = 0; j < columns; ++j) {
        const std::size_t below = j / half_girth * half_girth + half_girth - 1 - j % half_girth;
        if (below < j) continue;
        Strip& strip = mesh.strips.emplace_back();
        for (std::size_t i = rows; i-- > 0;) strip.stations.push_back({below * rows + i});
        for (std::size_t i = 0; i < rows; ++i) strip.stations.push_back({j * rows + i});
    }
    return mesh;
}

}  // namespace finwake
