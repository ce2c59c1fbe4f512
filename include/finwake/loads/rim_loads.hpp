#pragma once

#include <cmath>
#include <span>

#include "finwake/loads/wrench.hpp"
#include "finwake/scene/images.hpp"
#include "finwake/wake/rim/sheet.hpp"

// The terms that a sheet from the rim adds to the momentum's balance, as a wake does at the trailing edge.
namespace finwake::detail {

/// Σ Γ ∫ dl / 4π √(r² + δ²)
inline Vec3 cored_vector_potential(std::span<const VortexSegment> segments, double core, const Vec3& point) {
    constexpr double distant = 4;  // in lengths of a segment, from where its midpoint does to 0.5%
    Vec3 sum = Vec3::Zero();
    for (const VortexSegment& segment : segments) {
        const Vec3 along = segment.end - segment.start;
        const double squared = ((segment.start + segment.end) / 2 - point).squaredNorm() + square(core);
        if (squared >= square(distant) * along.squaredNorm()) {
            sum += segment.circulation / std::sqrt(squared) * along;
            continue;
        }
        const Vec3 way = along.normalized();
        const double aside = std::sqrt((segment.start - point).cross(way).squaredNorm() + square(core));
        const auto reach = [&](const Vec3& end) { return std::asinh((end - point).dot(way) / aside); };
        sum += segment.circulation * (reach(segment.end) - reach(segment.start)) * way;
    }
    return sum / (4 * pi);
}

inline Vec3 potential_with_image(const Images& images, std::span<const VortexSegment> segments, double core,
                                 const Vec3& point) {
    Vec3 potential = cored_vector_potential(segments, core, point);
    if (images.symmetric()) potential -= mirrored(cored_vector_potential(segments, core, mirrored(point)));
    return potential;
}

/// The rim sweeps out new sheet. And the body's vortices, which go on into the sheet, are open there, and so put a net
/// force on themselves. `own` are those vortices, with the attached wake's.
inline void add_rim_terms(const Images& images, const Shape& shape, const RimSheet& sheet,
                          std::span<const VortexSegment> own, double core, Wrench& sum) {
    for_each_rim_edge(shape, sheet, [&](const Edge& edge, double strength) {
        const Vec3 velocity = (shape.node_velocities[edge.start] + shape.node_velocities[edge.end]) / 2;
        sum.add((shape.nodes[edge.start] + shape.nodes[edge.end]) / 2,
                strength * velocity.cross(shape.nodes[edge.end] - shape.nodes[edge.start]));
    });
    for_each_rim_leg(shape, sheet, [&](std::size_t node, std::size_t, double circulation) {
        sum.add(shape.nodes[node], circulation * potential_with_image(images, own, core, shape.nodes[node]));
    });
}

/// The force of the attached `wake` on itself, for those `legs` at the trailing edge that stem from the rim. It takes
/// the form that it has at the rim: at a tip both are large, and cancel.
inline void add_rim_share_at_edge(const Images& images, const Shape& shape, std::span<const double> legs,
                                  std::span<const VortexSegment> wake, double core, Wrench& sum) {
    for (std::size_t c = 0; c < legs.size(); ++c) {
        if (legs[c] == 0 || shape.topology().in_symmetry_plane[shape.topology().trailing_nodes[c]]) continue;
        sum.add(shape.edge_node(c), legs[c] * potential_with_image(images, wake, core, shape.edge_node(c)));
    }
}

}  // namespace finwake::detail
