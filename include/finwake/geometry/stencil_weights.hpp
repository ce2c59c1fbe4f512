#pragma once

#include <array>
#include <span>
#include <vector>

#include "finwake/geometry/gradient_stencil.hpp"
#include "finwake/geometry/topology.hpp"

namespace finwake::detail {

/// Up to two panels in a row.
struct MeshLine {
    std::array<std::size_t, 2> panels{};
    std::size_t size = 0;
};

/// The panels met by leaving `panel` through `side` and going straight on. A plane of symmetry reflects the walk.
inline MeshLine mesh_line(const Mesh& mesh, const Topology& topology, std::size_t panel, std::size_t side) {
    MeshLine line;
    while (line.size < 2) {
        const Neighbour& next = topology.neighbours[panel][side];
        if (next.kind != Neighbour::Kind::panel && next.kind != Neighbour::Kind::mirror) break;
        const Panel& entered = mesh.panels[next.panel];
        if (entered.patch != mesh.panels[panel].patch || entered.gradient != GradientRule::index_space) break;
        line.panels[line.size++] = next.panel;
        panel = next.panel;
        side = (next.side + 2) % 4;
    }
    return line;
}

/// The difference of the values at two opposite sides, each interpolated in the panels' index. The potential is smooth
/// in the index of a cosine spacing, even round a leading edge that the panels do not resolve.
FINWAKE_COLD inline Stencil index_space_stencil(const Mesh& mesh, const Topology& topology, std::size_t panel) {
    Stencil stencil;
    stencil.reserve(8);
    for (const bool along_u : {true, false}) {
        const auto add = [&](std::size_t other, double weight) {
            stencil.push_back({other, along_u ? weight : 0, along_u ? 0 : weight});
        };
        const auto ahead = mesh_line(mesh, topology, panel, along_u ? 1 : 2);
        const auto behind = mesh_line(mesh, topology, panel, along_u ? 3 : 0);
        if (ahead.size == 2 && behind.size == 2) {
            add(ahead.panels[0], 10.0 / 16);
            add(behind.panels[0], -10.0 / 16);
            add(ahead.panels[1], -1.0 / 16);
            add(behind.panels[1], 1.0 / 16);
        } else if (ahead.size > 0 && behind.size > 0) {
            add(ahead.panels[0], 0.5);
            add(behind.panels[0], -0.5);
        } else if (ahead.size > 0 || behind.size > 0) {
            const auto& line = ahead.size == 0 ? behind : ahead;
            const double sign = ahead.size == 0 ? -1 : 1;
            add(panel, sign * (line.size == 2 ? -1.5 : -1));
            add(line.panels[0], sign * (line.size == 2 ? 2 : 1));
            if (line.size == 2) add(line.panels[1], -0.5 * sign);
        }
    }
    return stencil;
}

/// The way from a panel's collocation point to its neighbour's, with the neighbour turned flat about their edge.
inline Vec3 unfolded_offset(const Mesh& mesh, std::span<const PanelFrame> frames, std::size_t panel, std::size_t side,
                            std::size_t neighbour) {
    const Vec3& start = mesh.nodes[mesh.panels[panel].nodes[side]];
    const Vec3 along = (mesh.nodes[mesh.panels[panel].nodes[(side + 1) % 4]] - start).normalized();
    const Vec3 beyond = frames[neighbour].centre - start;
    const Vec3 outward = along.cross(frames[panel].normal).normalized();
    return start - frames[panel].centre + beyond.dot(along) * along + beyond.cross(along).norm() * outward;
}

/// A linear fit to the neighbours, weighted by the inverse square of their distance.
FINWAKE_NOINLINE inline Stencil least_squares_stencil(const Mesh& mesh, const Topology& topology,
                                                      std::span<const PanelFrame> frames, std::size_t panel) {
    const PanelFrame& frame = frames[panel];
    const Vec3 first_axis = frame.normal.unitOrthogonal();
    const Vec3 second_axis = frame.normal.cross(first_axis);
    for (const bool cross_creases : {false, true}) {
        std::array<std::size_t, 4> others{};
        std::array<Vec2, 4> weighted_offsets;
        std::size_t count = 0;
        Eigen::Matrix2d moments = Eigen::Matrix2d::Zero();
        for (std::size_t side = 0; side < 4; ++side) {
            const Neighbour& next = topology.neighbours[panel][side];
            if (next.kind != Neighbour::Kind::panel && next.kind != Neighbour::Kind::mirror) continue;
            if (!cross_creases && mesh.panels[next.panel].patch != mesh.panels[panel].patch) continue;
            const Vec3 offset = unfolded_offset(mesh, frames, panel, side, next.panel);
            const Vec2 flat(offset.dot(first_axis), offset.dot(second_axis));
            others[count] = next.panel;
            weighted_offsets[count++] = flat / flat.squaredNorm();
            for (Eigen::Index i = 0; i < 4; ++i)
                moments(i % 2, i / 2) += flat[i % 2] * flat[i / 2] / flat.squaredNorm();
        }
        if (!cross_creases && (count < 3 || moments.determinant() < 0.05)) continue;
        // Neighbours that all lie on one line give the derivative along it, and none across.
        for (Eigen::Index k = 0; k < 2; ++k) moments(k, k) += 1e-9;
        const Eigen::Matrix2d inverse = moments.inverse();
        Stencil stencil;
        stencil.reserve(count + 1);
        stencil.push_back({panel, 0, 0});
        for (std::size_t k = 0; k < count; ++k) {
            const Vec2 flat = inverse * weighted_offsets[k];
            const Vec3 weight = flat.x() * first_axis + flat.y() * second_axis;
            stencil.push_back({others[k], weight.dot(frame.along_u), weight.dot(frame.along_v)});
            stencil.front().du -= stencil.back().du;
            stencil.front().dv -= stencil.back().dv;
        }
        return stencil;
    }
    return {};
}

FINWAKE_COLD inline std::vector<Stencil> make_stencils(const Mesh& mesh, const Topology& topology,
                                                       std::span<const PanelFrame> frames) {
    std::vector<Stencil> stencils(mesh.panels.size());
    for (std::size_t p = 0; p < mesh.panels.size(); ++p) {
        stencils[p] = mesh.panels[p].gradient == GradientRule::index_space
                          ? index_space_stencil(mesh, topology, p)
                          : least_squares_stencil(mesh, topology, frames, p);
    }
    return stencils;
}

}  // namespace finwake::detail
