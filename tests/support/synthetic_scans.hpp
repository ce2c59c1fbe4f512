#pragma once

#include <random>

#include "finwake/geometry/fish/closed_profiles.hpp"
#include "finwake/geometry/fish/fish.hpp"
#include "finwake/kinematics/gaits.hpp"
#include "support/mesh_shapes.hpp"

// Animals of known shape, 1 m long, and the harm that posing and scanning do to them.
namespace finwake::test::scans {

inline constexpr double degree = detail::pi / 180;

/// A half axis that is greatest at a third of the trunk, and falls to `last` at its end.
inline Profile spindle(double greatest, double last, double end) {
    return [=](double x) {
        const double s = std::clamp(x / end, 0.0, 1.0);
        return greatest * 2.6 * std::sqrt(s) * std::pow(1 - s, 1 + s / 2) + last * s;
    };
}

inline FishShape mackerel() {
    return {.length = 1,
            .half_width = spindle(0.06, 0.012, 0.86),
            .half_height = spindle(0.1, 0.02, 0.86),
            .tail = FishTail{.form = TailForm::forked, .start = 0.86, .span = 0.28},
            .fins = {{.kind = FinKind::paired,
                      .start = 0.22,
                      .chord = 0.07,
                      .span = 0.11,
                      .tip_chord = 0.025,
                      .sweep = 40 * degree,
                      .elevation = -20 * degree,
                      .dihedral = -25 * degree},
                     {.kind = FinKind::dorsal,
                      .start = 0.33,
                      .chord = 0.16,
                      .span = 0.09,
                      .tip_chord = 0.04,
                      .sweep = 45 * degree},
                     {.kind = FinKind::anal,
                      .start = 0.6,
                      .chord = 0.1,
                      .span = 0.06,
                      .tip_chord = 0.03,
                      .sweep = 45 * degree}}};
}

inline FishShape whale() {
    FishShape shape = mackerel();
    shape.half_width = spindle(0.09, 0.018, 0.88);
    shape.half_height = spindle(0.095, 0.022, 0.88);
    shape.tail = {.form = TailForm::lunate, .plane = TailPlane::level, .start = 0.88, .span = 0.26};
    shape.fins.pop_back();
    return shape;
}

/// No fins, and a flat end.
inline FishShape eel() {
    return {.length = 1,
            .half_width = [](double x) { return 0.08 * std::sqrt(x) * (1 - x); },
            .half_height = [](double x) { return 0.04 * std::pow(x, 0.25); }};
}

/// Broader than it is long.
inline FishShape ray() {
    return {.length = 1,
            .half_width = spindle(0.14, 0.005, 1),
            .half_height = spindle(0.06, 0.005, 1),
            .fins = {{.kind = FinKind::paired,
                      .start = 0.15,
                      .chord = 0.5,
                      .span = 0.6,
                      .tip_chord = 0.08,
                      .sweep = 35 * degree,
                      .dihedral = -8 * degree}}};
}

inline PolygonMesh scan_of(const FishShape& shape, const Resolution& resolution = {120, 16}) {
    return detail::polygons_of(Fish(shape, resolution).surface().mesh());
}

template <class Map>
PolygonMesh moved(PolygonMesh mesh, const Map& map) {
    for (Vec3& node : mesh.nodes) node = map(node);
    return mesh;
}

/// Its backbone turns by `turn` rad from end to end, and swings by `swing` rad in one wave on top of that.
inline PolygonMesh bent(const PolygonMesh& mesh, double turn, double swing = 0, BendPlane plane = BendPlane::sideways) {
    const auto curvature = [=](double x, double) {
        return turn + swing * 2 * detail::pi * std::sin(2 * detail::pi * x);
    };
    return moved(mesh, BodyCurve{.length = 1, .curvature = curvature, .plane = plane}.at_instant(0, 1));
}

/// Evenly from -1 to 1, and the same with every standard library.
inline double draw(std::mt19937& random) { return static_cast<double>(random() % 2001) / 1000 - 1; }

inline Vec3 draw_vector(std::mt19937& random) { return {draw(random), draw(random), draw(random)}; }

inline PolygonMesh roughened(const PolygonMesh& mesh, double noise, std::mt19937& random) {
    return moved(mesh, [&](const Vec3& node) -> Vec3 { return node + noise * draw_vector(random); });
}

/// Without the faces that lie within a radius of a place.
inline PolygonMesh holed(PolygonMesh mesh, const Vec3& place, double radius) {
    std::erase_if(mesh.faces, [&](const detail::Face& face) {
        return std::ranges::all_of(face, [&](std::size_t node) { return (mesh.nodes[node] - place).norm() < radius; });
    });
    return mesh;
}

/// Balls of 4 mm, anywhere within a metre of the animal's middle.
inline PolygonMesh specked(PolygonMesh mesh, int count, std::mt19937& random) {
    for (int k = 0; k < count; ++k)
        mesh = support::joined(std::move(mesh), support::octasphere(1), 0.002, Vec3(0.5, 0, 0) + draw_vector(random));
    return mesh;
}

inline PolygonMesh spheroid(const Vec3& half_axes) {
    return moved(support::octasphere(4), [&](const Vec3& node) -> Vec3 { return node.cwiseProduct(half_axes); });
}

/// As an artist builds it: a whole trunk, and each fin on a thinner trunk of its own inside that.
inline PolygonMesh overlapping_shells(const FishShape& shape) {
    FishShape part = shape;
    part.fins.clear();
    PolygonMesh mesh = scan_of(part);
    part.tail.reset();
    part.length = detail::trunk_length(shape);
    part.half_width = [&](double x) { return 0.9 * shape.half_width(x); };
    part.half_height = [&](double x) { return 0.9 * shape.half_height(x); };
    for (const FishFin& fin : shape.fins) {
        part.fins = {fin};
        part.fins[0].span += 0.1 * (fin.kind == FinKind::paired ? shape.half_width : shape.half_height)(fin.start);
        mesh = support::joined(std::move(mesh), scan_of(part), 1, Vec3::Zero());
    }
    return mesh;
}

/// Each triangle as four.
inline PolygonMesh quartered(const PolygonMesh& mesh) {
    PolygonMesh finer{.nodes = mesh.nodes};
    for (const detail::Face& face : mesh.faces) {
        const std::size_t first = finer.nodes.size();
        for (std::size_t k = 0; k < 3; ++k) {
            finer.nodes.emplace_back((mesh.nodes[face[k]] + mesh.nodes[face[(k + 1) % 3]]) / 2);
            finer.faces.push_back({face[k], first + k, first + (k + 2) % 3});
        }
        finer.faces.push_back({first, first + 1, first + 2});
    }
    return finer;
}

}  // namespace finwake::test::scans
