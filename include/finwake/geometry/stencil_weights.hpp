#pragma once

#include <span>
#include <vector>

#include "finwake/geometry/gradient_stencil.hpp"
#include "finwake/geometry/topology.hpp"

namespace finwake::detail {

/// Up to two panels met by leaving `panel` through `side` and going straight on. A plane of symmetry reflects the walk.
inline std::vector<std::size_t> mesh_line(const Mesh& mesh, const Topology& topology, std::size_t panel,
                                          std::size_t side) {
    std::vector<std::size_t> line;
    while (line.size() < 2) {
        const Neighbour& next = topology.neighbours[panel][side];
        if (next.kind != Neighbour::Kind::panel && next.kind != Neighbour::Kind::mirror) break;
        const Panel& entered = mesh.panels[next.panel];
        if (entered.patch != mesh.panels[panel].patch || entered.gradient != GradientRule::index_space) break;
        line.push_back(next.panel);
        panel = next.panel;
        side = (next.side + 2) % 4;
    }
    return line;
}

/// The difference of the values at two opposite sides, each interpolated in the panels' index. The potential is smooth
/// in the index of a cosine spacing, even round a leading edge that the panels do not resolve.
inline Stencil index_space_stencil(const Mesh& mesh, const Topology& topology, std::size_t panel) {
    Stencil stencil;
    for (const bool along_u : {true, false}) {
        const auto add = [&](std::size_t other, double weight) {
            stencil.push_back({other, along_u ? weight : 0, along_u ? 0 : weight});
        };
        const auto ahead = mesh_line(mesh, topology, panel, along_u ? 1 : 2);
        const auto behind = mesh_line(mesh, topology, panel, along_u ? 3 : 0);
        if (ahead.size() == 2 && behind.size() == 2) {
            add(ahead[0], 10.0 / 16);
            add(behind[0], -10.0 / 16);
            add(ahead[1], -1.0 / 16);
            add(behind[1], 1.0 / 16);
        } else if (!ahead.empty() && !behind.empty()) {
            add(ahead[0], 0.5);
            add(behind[0], -0.5);
        } else if (!ahead.empty() || !behind.empty()) {
            const auto& line = ahead.empty() ? behind : ahead;
            const double sign = ahead.empty() ? -1 : 1;
            add(panel, sign * (line.size() == 2 ? -1.5 : -1));
            add(line[0], sign * (line.size() == 2 ? 2 : 1));
            if (line.size() == 2) add(line[1], -0.5 * sign);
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
inline Stencil least_squares_stencil(const Mesh& mesh, const Topology& topology, std::span<const PanelFrame> frames,
                                     std::size_t panel) {
    const PanelFrame& frame = frames[panel];
    const Vec3 first_axis = frame.normal.unitOrthogonal();
    const Vec3 second_axis = frame.normal.cross(first_axis);
    for (const bool cross_creases : {false, true}) {
        std::vector<std::pair<std::size_t, Vec2>> points;
        Eigen::Matrix2d moments = Eigen::Matrix2d::Zero();
        for (std::size_t side = 0; side < 4; ++side) {
            const Neighbour& next = topology.neighbours[panel][side];
            if (next.kind != Neighbour::Kind::panel && next.kind != Neighbour::Kind::mirror) continue;
            if (!cross_creases && mesh.panels[next.panel].patch != mesh.panels[panel].patch) continue;
            const Vec3 offset = unfolded_offset(mesh, frames, panel, side, next.panel);
            const Vec2 flat(offset.dot(first_axis), offset.dot(second_axis));
            points.emplace_back(next.panel, flat / flat.squaredNorm());
            moments += flat * flat.transpose() / flat.squaredNorm();
        }
        if (!cross_creases && (points.size() < 3 || moments.determinant() < 0.05)) continue;
        // Neighbours that all lie on one line give the derivative along it, and none across.
        const Eigen::Matrix2d inverse = (moments + 1e-9 * Eigen::Matrix2d::Identity()).inverse();
        Stencil stencil{{panel, 0, 0}};
        for (const auto& [other, weighted_offset] : points) {
            const Vec2 flat = inverse * weighted_offset;
            const Vec3 weight = flat.x() * first_axis + flat.y() * second_axis;
            stencil.push_back({other, weight.dot(frame.along_u), weight.dot(frame.along_v)});
            stencil.front().du -= stencil.back().du;
            stencil.front().dv -= stencil.back().dv;
        }
        return stencil;
    }
    return {};
}

inline std::vector<Stencil> make_stencils(const Mesh& mesh, const Topology& topology,
                                          std::span<const PanelFrame> frames) {
    std::vector<Stencil> stencils;
    for (std::size_t p = 0; p < mesh.panels.size(); ++p) {
        stencils.push_back(mesh.panels[p].gradient == GradientRule::index_space
                               ? index_space_stencil(mesh, topology, p)
                               : least_squares_stencil(mesh, topology, frames, p));
    }
    return stencils;
}

}  // namespace finwake::detail
