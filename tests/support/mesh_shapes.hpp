#pragma once

#include <cmath>
#include <numbers>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "finwake/geometry/import/make_surface.hpp"
#include "finwake/geometry/sections/section.hpp"
#include "finwake/io/mesh/writers.hpp"

namespace support {

using finwake::PolygonMesh;
using finwake::Vec3;

/// The message of the `finwake::Error` that the action throws.
template <class Action>
std::string refusal_of(const Action& action) {
    try {
        action();
    } catch (const finwake::Error& error) {
        return error.what();
    }
    return "(not refused)";
}

/// Both meshes, the second scaled and moved.
inline PolygonMesh joined(PolygonMesh mesh, const PolygonMesh& other, double scale, const Vec3& offset) {
    for (auto face : other.faces) {
        for (std::size_t& node : face) node += mesh.nodes.size();
        mesh.faces.push_back(face);
    }
    for (const Vec3& node : other.nodes) mesh.nodes.emplace_back(scale * node + offset);
    return mesh;
}

/// A prism from z = 0 to `height`, on an outline that runs anticlockwise.
inline PolygonMesh prism(const std::vector<finwake::Vec2>& outline, double height) {
    PolygonMesh mesh{{}, {{}, {}}};
    const std::size_t count = outline.size();
    for (std::size_t i = 0; i < count; ++i) {
        for (const double z : {0.0, height}) mesh.nodes.emplace_back(outline[i].x(), outline[i].y(), z);
        const std::size_t next = (i + 1) % count;
        mesh.faces.push_back({2 * i, 2 * next, 2 * next + 1, 2 * i + 1});
        mesh.faces[0].push_back(2 * (count - 1 - i));
        mesh.faces[1].push_back(2 * i + 1);
    }
    return mesh;
}

/// 1 by 2 by 3.
inline PolygonMesh box() { return prism({{0, 0}, {1, 0}, {1, 2}, {0, 2}}, 3); }

/// A unit sphere of 8 × 4^levels triangles.
inline PolygonMesh octasphere(int levels) {
    PolygonMesh mesh{{{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}}, {}};
    for (std::size_t i = 0; i < 4; ++i) mesh.faces.insert(mesh.faces.end(), {{i, (i + 1) % 4, 4}, {(i + 1) % 4, i, 5}});
    for (int level = 0; level < levels; ++level) {
        const auto middle = [&](std::size_t a, std::size_t b) {
            mesh.nodes.push_back((mesh.nodes[a] + mesh.nodes[b]).normalized());
            return mesh.nodes.size() - 1;
        };
        for (const auto& f : std::exchange(mesh.faces, {})) {
            const std::size_t ab = middle(f[0], f[1]);
            const std::size_t bc = middle(f[1], f[2]);
            const std::size_t ca = middle(f[2], f[0]);
            mesh.faces.insert(mesh.faces.end(), {{f[0], ab, ca}, {f[1], bc, ab}, {f[2], ca, bc}, {ab, bc, ca}});
        }
    }
    return mesh;
}

/// Triangles that share no nodes, split along either diagonal, wound either way and listed in no order.
inline PolygonMesh triangle_soup(const PolygonMesh& mesh, unsigned seed = 1) {
    std::mt19937 random(seed);
    PolygonMesh soup;
    for (const auto& face : mesh.faces) {
        const std::size_t first = random() % face.size();
        for (std::size_t k = first + 1; k + 1 < first + face.size(); ++k) {
            const std::size_t base = soup.nodes.size();
            for (const std::size_t at : {first, k, k + 1}) soup.nodes.push_back(mesh.nodes[face[at % face.size()]]);
            const std::size_t turn = random() % 2;
            soup.faces.push_back({base + turn, base + 1 - turn, base + 2});
            std::swap(soup.faces.back(), soup.faces[random() % soup.faces.size()]);
        }
    }
    return soup;
}

inline PolygonMesh triangle_soup(const finwake::Surface& surface) {
    return triangle_soup(finwake::detail::polygons_of(surface.mesh()));
}

/// Half of a wing of unit chord, open at y = 0, whose triangles form no rows: each ring of nodes has its own count,
/// and the nodes stray from their ring's plane.
inline PolygonMesh unstructured_half_wing(const finwake::Section& section, double semispan, double sweep,
                                          std::size_t chordwise, std::size_t spanwise) {
    using finwake::detail::real;
    std::mt19937 random(7);
    const auto stray = [&] { return real(random() % 1001) / 1000 - 0.5; };
    PolygonMesh mesh;
    std::vector<double> along;  // s of each node
    std::vector<std::size_t> ring;
    for (std::size_t j = 0; j <= spanwise; ++j) {
        const std::vector<std::size_t> inner = std::exchange(ring, {});
        const std::size_t side = chordwise + 2 * j % 5;
        const double phase = 6 * stray();
        for (std::size_t k = 0; k < 2 * side; ++k) {
            const double s = real(k) / real(side) - 1;
            const finwake::Vec2 point = section.point(s);
            const double index = real(j) + (j % spanwise == 0 ? 0 : 0.15 * std::sin(phase + 4 * point.x()));
            const double y = semispan * std::sin(std::numbers::pi / 2 * index / real(spanwise));
            ring.push_back(mesh.nodes.size());
            mesh.nodes.emplace_back(point.x() + y * std::tan(sweep), y, point.y());
            along.push_back(s);
        }
        for (std::size_t a = 0, b = 0; j > 0 && a + b < inner.size() + ring.size();) {
            const auto next_s = [&](const auto& nodes, std::size_t k) {
                return k + 1 < nodes.size() ? along[nodes[k + 1]] : real(k + 2 - nodes.size());
            };
            auto& face = mesh.faces.emplace_back(std::vector{ring[b % ring.size()], inner[a % inner.size()]});
            face.push_back(next_s(inner, a) < next_s(ring, b) ? inner[++a % inner.size()] : ring[++b % ring.size()]);
        }
    }
    mesh.faces.push_back(ring);
    return mesh;
}

}  // namespace support
