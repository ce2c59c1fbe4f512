#pragma once

#include "finwake/kernels/direct/vector_potential.hpp"
#include "finwake/loads/pressure.hpp"
#include "finwake/wake/lattice.hpp"

namespace finwake::detail {

/// A sum of forces, and of their moments about a point.
struct Wrench {
    Vec3 about = Vec3::Zero();
    Vec3 force = Vec3::Zero();
    Vec3 moment = Vec3::Zero();

    void add(const Vec3& point, const Vec3& added) {
        force += added;
        moment += (point - about).cross(added);
    }

    [[nodiscard]] Vec3 moment_about(const Vec3& point) const { return moment + (about - point).cross(force); }
};

inline Vec3 mean_of(std::span<const Vec3> values) {
    Vec3 sum = Vec3::Zero();
    for (const Vec3& value : values) sum += value - values.front();
    return values.front() + sum / real(values.size());
}

/// ∮ φ n dS, and its moment about `about`: minus the fluid's impulse, over density.
inline Vec6 potential_moments(const SurfaceState& state, const Vec3& about) {
    Wrench sum{.about = about};
    for (std::size_t p = 0; p < state.panel_count(); ++p) {
        const PanelFrame& frame = state.shape.frames[p];
        sum.add(frame.centroid, state.now.doublet[p] * frame.area * frame.normal);
    }
    return stacked(sum.force, sum.moment);
}

/// The inviscid force and moment over density, from momentum: the rate of ∮ φ n dS, and the forces that pass between
/// the body's singularities and all others. A body's forces on itself cancel, and with them all need to resolve its
/// leading edge.
class MomentumLoads {
public:
    /// Finds the velocity that other bodies induce on each surface.
    template <class Kernels>
    void meet_other_bodies(Kernels& kernels, const Scene& scene, const FlowState& flow) {
        const std::size_t count = flow.surfaces.size();
        others_.resize(count);
        if (count == 1 && !scene.images.has_ground()) return;
        bodies_.resize(count);
        sheets_.clear();
        for (std::size_t s = 0; s < count; ++s) {
            const SurfaceState& state = flow.surfaces[s];
            bodies_[s].clear();
            bodies_[s].add_body(state.topology(), state.shape.nodes, state.now.doublet, state.now.shed);
            bodies_[s].add_wake(state.wake, state.topology(), {state.near.first_row, state.wake.rows()});
            sheets_.push_back({.segments = bodies_[s].segments(), .sources = state.sheet(), .group = s});
            others_[s].assign(state.panel_count(), Vec3::Zero());
            sums_.request(scene.images, state.shape.centres, others_[s], {s, Reach::Ground::whole});
        }
        sums_.evaluate(kernels, sheets_, scene.settings.tolerance);
    }

    template <class Kernels>
    Wrench operator()(Kernels& kernels, const Scene& scene, const SurfacePressure& pressure, std::size_t s) {
        const SurfaceState& state = pressure.state;
        Wrench sum{.about = mean_of(state.shape.centres)};
        const Vec6 rate = pressure.rate[0] * state.now.impulse + pressure.rate[1] * pressure.history[0].impulse +
                          pressure.rate[2] * pressure.history[1].impulse;
        sum.force = linear_part(rate);
        sum.moment = angular_part(rate) + mean_of(state.wall_velocities).cross(linear_part(state.now.impulse));
        if (!others_[s].empty() || scene.settings.onset || state.loose_rows > 0)
            add_surroundings(pressure, others_[s], sum);
        if (state.edge_count() > 0) {
            add_reaction_of_wake(kernels, scene, state, sum);
            add_trailing_edge(scene, state, sum);
        }
        return sum;
    }

private:
    /// Lagally's theorem: the force of what comes from outside on the body's vortices and sources. For an onset flow or
    /// a passing wake, its own pressure takes the place of the sources' term, as it need not have a potential.
    static void add_surroundings(const SurfacePressure& pressure, std::span<const Vec3> others, Wrench& sum) {
        const SurfaceState& state = pressure.state;
        const auto other = [&](std::size_t p) -> Vec3 { return others.empty() ? Vec3::Zero() : others[p]; };
        const auto outside = [&](std::size_t p) -> Vec3 {
            return other(p) + state.onset_velocities[p] + state.wake_velocities[p];
        };
        const auto add_vortex = [&](std::size_t start, std::size_t end, std::size_t left, std::size_t right,
                                    double circulation) {
            const Vec3 along = state.shape.nodes[end] - state.shape.nodes[start];
            sum.add(state.shape.nodes[start] + along / 2,
                    circulation / 2 * (outside(left) + outside(right)).cross(along));
        };
        const std::vector<double>& doublet = state.now.doublet;
        const Topology& topology = state.topology();
        for (const Edge& edge : topology.edges) {
            if (!edge.sheds)
                add_vortex(edge.start, edge.end, edge.left, edge.right, doublet[edge.right] - doublet[edge.left]);
        }
        for (std::size_t e = 0; e < state.edge_count(); ++e) {
            const TrailingEdge& edge = topology.trailing_edges[e];
            add_vortex(topology.trailing_nodes[edge.first], topology.trailing_nodes[edge.second], edge.upper,
                       edge.lower, doublet[edge.upper] - doublet[edge.lower] - state.now.shed[e]);
        }
        for (std::size_t p = 0; p < state.panel_count(); ++p) {
            const PanelFrame& frame = state.shape.frames[p];
            sum.add(frame.centroid,
                    -frame.area * (state.now.source[p] * other(p) + pressure.ambient(p) * frame.normal));
        }
    }

    /// Minus the force that the body's singularities would put on its wake's vortices, without a core.
    template <class Kernels>
    void add_reaction_of_wake(Kernels& kernels, const Scene& scene, const SurfaceState& state, Wrench& sum) {
        points_.clear();
        vorticity_.clear();
        const auto add_probes = [&](const VortexSegment& vortex, std::size_t edge) {
            const Vec3 along = vortex.end - vortex.start;
            if (edge != no_index) {
                points_.emplace_back(vortex.start + state.topology().trailing_edges[edge].midpoint * along);
                vorticity_.emplace_back(vortex.circulation * along);
                return;
            }
            add_trailing_probes(vortex, state.mesh().reference_length, state.surface.data().box.sizes().x(),
                                sum.about.x());
        };
        for_each_free_vortex(state.attached_wake(), state.topology(), {0, state.attached_wake().rows()}, trailing_,
                             add_probes);

        own_.clear();
        own_.add_body(state.topology(), state.shape.nodes, state.now.doublet, state.now.shed);
        velocities_.assign(points_.size(), Vec3::Zero());
        sums_.request(scene.images, points_, velocities_, {.ground = Reach::Ground::left_out});
        sums_.evaluate(kernels, std::array{VortexSheet{.segments = own_.segments(), .sources = state.sheet()}},
                       scene.settings.tolerance);
        for (std::size_t i = 0; i < points_.size(); ++i) sum.add(points_[i], vorticity_[i].cross(velocities_[i]));
    }

    /// The long steps of a steady run make trailing vortices far longer than the body's field is wide. They are sampled
    /// in pieces that grow with the distance from the body.
    void add_trailing_probes(const VortexSegment& vortex, double chord, double body_length, double body_x) {
        const Vec3 along = vortex.end - vortex.start;
        const double length = along.norm();
        const double gap = std::max(0.0, std::abs(vortex.start.x() - body_x) - body_length);
        for (double done = 0; done < length;) {
            const double piece = std::min(std::max(chord / 8, (gap + done) / 2), length - done);
            points_.emplace_back(vortex.start + (done + piece / 2) / length * along);
            vorticity_.emplace_back(vortex.circulation * piece / length * along);
            done = piece < length - done ? done + piece : length;
        }
    }

    /// The edge sweeps out new wake, and the wake, open at the edge, puts a net force on itself. That force is the
    /// change of its vector potential along the edge, which unlike its velocity there is finite on a swept or curved
    /// edge.
    void add_trailing_edge(const Scene& scene, const SurfaceState& state, Wrench& sum) {
        const Images& images = scene.images;
        const Topology& topology = state.topology();
        const std::size_t edges = state.edge_count();
        const auto between = [&](std::span<const Vec3> nodal, const TrailingEdge& edge) -> std::pair<Vec3, Vec3> {
            const Vec3& first = nodal[topology.trailing_nodes[edge.first]];
            const Vec3 along = nodal[topology.trailing_nodes[edge.second]] - first;
            return {first + edge.midpoint * along, along};
        };
        points_.clear();
        vorticity_.clear();
        for (std::size_t copy = 0; copy < images.own; ++copy) {
            for (const TrailingEdge& edge : topology.trailing_edges) {
                const auto [point, along] = between(state.shape.nodes, edge);
                points_.push_back(images.vector(copy, point));
                vorticity_.push_back(images.vector(copy, along));
            }
        }
        own_.clear();
        own_.add_wake(state.attached_wake(), topology, {0, state.attached_wake().rows()});
        potential_.evaluate(own_.segments(), points_, vorticity_, scene.settings.tolerance);
        velocities_.resize(points_.size());
        for (std::size_t i = 0; i < points_.size(); ++i) velocities_[i] = potential_.slope(i);
        add_sweep_jumps(state);
        for (std::size_t i = 0; i < points_.size(); ++i) {
            const std::size_t e = i % edges;
            const std::size_t copy = i / edges;
            const double shed = copy == 0 ? state.now.shed[e] : -state.now.shed[e];  // a mirror reverses vortices
            sum.add(points_[e], -shed * images.vector(copy, velocities_[i]));
            sum.moment -= shed * vorticity_[e].cross(images.vector(copy, potential_.value(i)));
            if (copy > 0) continue;
            const Vec3 edge_velocity = between(state.node_velocities, topology.trailing_edges[e]).first;
            sum.add(points_[e], shed * edge_velocity.cross(vorticity_[e]));
        }
    }

    /// Along a swept edge the vector potential jumps at each trailing vortex, which its slope between them does not
    /// show. With the jumps, induced drag obeys Munk's stagger theorem.
    void add_sweep_jumps(const SurfaceState& state) {
        const Wake& wake = state.wake;
        trailing_.assign(wake.columns, 0);
        for (std::size_t e = 0; e < wake.spans.size(); ++e) {
            trailing_[wake.spans[e][0]] += state.now.shed[e];
            trailing_[wake.spans[e][1]] -= state.now.shed[e];
        }
        for (std::size_t e = 0; e < wake.spans.size(); ++e) {
            for (const std::size_t c : wake.spans[e]) {
                if (state.topology().in_symmetry_plane[state.topology().trailing_nodes[c]]) continue;
                const Vec3 way = state.near.elements[c].normalized();
                const double across = std::max(way.cross(vorticity_[e]).norm(), 1e-9 * vorticity_[e].norm());
                velocities_[e] += trailing_[c] / (4 * pi) * std::asinh(way.dot(vorticity_[e]) / across) * way;
            }
        }
    }

    std::vector<std::vector<Vec3>> others_;
    std::vector<VortexList> bodies_;
    std::vector<VortexSheet> sheets_;
    VortexList own_;
    std::vector<double> trailing_;
    std::vector<Vec3> points_;
    std::vector<Vec3> vorticity_;
    std::vector<Vec3> velocities_;
    VectorPotential potential_;
    ImageSums<Vec3> sums_;
};

}  // namespace finwake::detail
