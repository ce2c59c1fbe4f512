#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "finwake/algebra/array_math.hpp"
#include "finwake/kernels/tree/vector_potential.hpp"
#include "finwake/loads/rim_loads.hpp"
#include "finwake/scene/scene.hpp"
#include "finwake/system/solved_flow.hpp"

namespace finwake::detail {

/// The trailing edge sweeps out new wake, and the wake, open at the edge, puts a net force on itself. That force is the
/// change of its vector potential along the edge, which unlike its velocity there is finite on a swept or curved
/// edge.
class EdgeLoads {
public:
    void add(const Scene& scene, const SolvedSurface& solved, std::span<const VortexSegment> wake, Wrench& sum) {
        const Shape& shape = solved.shape;
        const Images& images = scene.images;
        const Topology& topology = shape.topology();
        const std::size_t edges = shape.edge_count();
        const auto between = [&](std::span<const Vec3> nodal, const TrailingEdge& edge) -> std::pair<Vec3, Vec3> {
            const Vec3& first = nodal[topology.trailing_nodes[edge.first]];
            const Vec3 along = nodal[topology.trailing_nodes[edge.second]] - first;
            return {first + edge.midpoint * along, along};
        };
        points_.clear();
        vorticity_.clear();
        for (std::size_t copy = 0; copy < images.own; ++copy) {
            for (const TrailingEdge& edge : topology.trailing_edges) {
                const auto [point, along] = between(shape.nodes, edge);
                points_.push_back(images.vector(copy, point));
                vorticity_.push_back(images.vector(copy, along));
            }
        }
        potential_.evaluate(wake, points_, vorticity_, scene.settings.tolerance);
        velocities_.resize(points_.size());
        for (std::size_t i = 0; i < points_.size(); ++i) velocities_[i] = potential_.slope(i);
        add_sweep_jumps(solved);
        bound_ = solved.strengths.shed;
        if (solved.wake.rim.is_shed()) {
            const std::vector<double> from_noses = at_trailing_edges(shape, solved.wake.rim.strengths);
            add_scaled(bound_, -1, from_noses);
            add_rim_share_at_edge(images, shape, trailing_legs(solved.wake.lattice, from_noses), wake,
                                  scene.rim_core(shape.mesh()), sum);
        }
        for (std::size_t i = 0; i < points_.size(); ++i) {
            const std::size_t e = i % edges;
            const std::size_t copy = i / edges;
            const double bound = copy == 0 ? bound_[e] : -bound_[e];  // a mirror reverses vortices
            sum.add(points_[e], -bound * images.vector(copy, velocities_[i]));
            sum.moment -= bound * vorticity_[e].cross(images.vector(copy, potential_.value(i)));
            if (copy > 0) continue;
            const Vec3 edge_velocity = between(shape.node_velocities, topology.trailing_edges[e]).first;
            sum.add(points_[e], solved.strengths.shed[e] * edge_velocity.cross(vorticity_[e]));
        }
    }

private:
    /// Along a swept edge the vector potential jumps at each trailing vortex, which its slope between them does not
    /// show. With the jumps, induced drag obeys Munk's stagger theorem.
    void add_sweep_jumps(const SolvedSurface& solved) {
        const Shape& shape = solved.shape;
        const Wake& wake = solved.wake.lattice;
        trailing_ = trailing_legs(wake, solved.strengths.shed);
        for (const RootedSheet& sheet : shape.topology().rooted_sheets) {
            for (const Junction& junction : sheet.junctions) trailing_[sheet.columns[junction.column]] = 0;
        }
        for (std::size_t e = 0; e < wake.spans.size(); ++e) {
            for (const std::size_t c : wake.spans[e]) {
                if (shape.topology().in_symmetry_plane[shape.topology().trailing_nodes[c]]) continue;
                const Vec3 way = solved.wake.newest.elements[c].normalized();
                const double across = std::max(way.cross(vorticity_[e]).norm(), 1e-9 * vorticity_[e].norm());
                velocities_[e] += trailing_[c] / (4 * pi) * std::asinh(way.dot(vorticity_[e]) / across) * way;
            }
        }
    }

    std::vector<double> trailing_;
    std::vector<double> bound_;
    std::vector<Vec3> points_;
    std::vector<Vec3> vorticity_;
    std::vector<Vec3> velocities_;
    VectorPotential potential_;
};

}  // namespace finwake::detail
