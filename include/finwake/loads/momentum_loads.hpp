#pragma once

#include <span>
#include <vector>

#include "finwake/loads/edge_loads.hpp"
#include "finwake/loads/impulse.hpp"
#include "finwake/loads/rim_loads.hpp"
#include "finwake/loads/track_loads.hpp"
#include "finwake/loads/wake_reaction.hpp"
#include "finwake/scene/image_sums.hpp"
#include "finwake/scene/scene.hpp"
#include "finwake/system/solved_flow.hpp"
#include "finwake/wake/lattice.hpp"

namespace finwake::detail {

/// The inviscid force and moment over density, from momentum: the rate of ∮ φ n dS, and the forces that pass between
/// the body's singularities and all others. A body's forces on itself cancel, and with them all need to resolve its
/// leading edge.
class MomentumLoads {
public:
    /// `others` is the velocity that other bodies induce on the panels, or empty.
    Wrench operator()(AnyKernels& kernels, const Scene& scene, const SolvedSurface& solved,
                      std::span<const Vec3> others) {
        const Shape& shape = solved.shape;
        Wrench sum{.about = mean_of(shape.centres)};
        const Vec6 impulse = potential_moments(shape, solved.strengths.doublet, sum.about);
        const Vec6 rate = solved.rate[0] * impulse + solved.rate[1] * solved.history[0].impulse +
                          solved.rate[2] * solved.history[1].impulse;
        sum.force = linear_part(rate);
        sum.moment = angular_part(rate) + mean_of(shape.wall_velocities).cross(linear_part(impulse));
        if (!others.empty() || scene.settings.onset || solved.wake.has_loose_part() || solved.wake.has_particles())
            add_surroundings(solved, others, sum);
        if (shape.edge_count() == 0 && !solved.wake.rim.is_shed()) return sum;
        side_by_side([&] { set_own_vortices(solved); }, [&] { wake_.set(solved); });
        if (shape.edge_count() > 0) {
            Wrench reaction{.about = sum.about};
            kernels.for_all([&] { reaction_.add(kernels, scene, solved, own_.segments(), wake_, reaction); },
                            [&] {
                                edge_.add(scene, solved, wake_.segments(), sum);
                                tracks_.add(shape, scene.images, solved.wake.draped, wake_.segments(),
                                            scene.settings.tolerance, sum);
                            });
            sum += reaction;
        }
        if (solved.wake.rim.is_shed()) {
            for (const VortexSegment& vortex : wake_.segments()) own_.add(vortex);
            add_rim_terms(scene.images, shape, solved.wake.rim, own_.segments(), scene.rim_core(shape.mesh()), sum);
        }
        return sum;
    }

private:
    void set_own_vortices(const SolvedSurface& solved) {
        own_.clear();
        own_.add_body(solved.shape.topology(), solved.shape.nodes, solved.strengths.doublet, solved.strengths.shed);
        own_.add_rim_front(solved.shape, solved.wake.rim);
        for_each_on_tracks(solved,
                           [&](const VortexSegment& vortex, const Junction&, std::size_t) { own_.add(vortex); });
    }

    template <class Visit>
    static void for_each_on_tracks(const SolvedSurface& solved, const Visit& visit) {
        for (std::size_t k = 0; k < solved.wake.draped.size(); ++k)
            for_each_track_vortex(solved.wake.draped[k], solved.shape.topology().rooted_sheets[k], visit);
    }

    /// Lagally's theorem: the force of what comes from outside on the body's vortices and sources. For an onset flow or
    /// a passing wake, its own pressure takes the place of the sources' term, as it need not have a potential.
    static void add_surroundings(const SolvedSurface& solved, std::span<const Vec3> others, Wrench& sum) {
        const Shape& shape = solved.shape;
        // The rim's tails are to the ambient flow what another body would be: their velocity is minus its closure's.
        const std::vector<Vec3>& closure = solved.ambient.rim_closure;
        const auto other = [&](std::size_t p) -> Vec3 {
            const Vec3 bodies = others.empty() ? Vec3::Zero() : others[p];
            return closure.empty() ? bodies : bodies - closure[p];
        };
        const auto outside = [&](std::size_t p) -> Vec3 {
            return other(p) + solved.ambient.onset_velocities[p] + solved.ambient.wake_velocities[p];
        };
        const auto add_vortex = [&](std::size_t start, std::size_t end, std::size_t left, std::size_t right,
                                    double circulation) {
            const Vec3 along = shape.nodes[end] - shape.nodes[start];
            sum.add(shape.nodes[start] + along / 2, circulation / 2 * (outside(left) + outside(right)).cross(along));
        };
        const std::vector<double>& doublet = solved.strengths.doublet;
        const Topology& topology = shape.topology();
        for (const Edge& edge : topology.edges) {
            if (!edge.sheds)
                add_vortex(edge.start, edge.end, edge.left, edge.right, doublet[edge.right] - doublet[edge.left]);
        }
        for (std::size_t e = 0; e < shape.edge_count(); ++e) {
            const TrailingEdge& edge = topology.trailing_edges[e];
            add_vortex(topology.trailing_nodes[edge.first], topology.trailing_nodes[edge.second], edge.upper,
                       edge.lower, doublet[edge.upper] - doublet[edge.lower] - solved.strengths.shed[e]);
        }
        for_each_rim_edge(shape, solved.wake.rim, [&](const Edge& edge, double strength) {
            add_vortex(edge.start, edge.end, edge.left, edge.right, -strength);
        });
        for_each_on_tracks(solved, [&](const VortexSegment& vortex, const Junction& junction, std::size_t edge) {
            const auto [left, right] = junction.panels[edge];
            sum.add((vortex.start + vortex.end) / 2,
                    vortex.circulation / 2 * (outside(left) + outside(right)).cross(vortex.end - vortex.start));
        });
        for (std::size_t p = 0; p < shape.panel_count(); ++p) {
            const PanelFrame& frame = shape.frames[p];
            sum.add(frame.centroid,
                    -frame.area * (solved.strengths.source[p] * other(p) + solved.ambient_pressure(p) * frame.normal));
        }
    }

    WakeVortices wake_;
    VortexList own_;
    WakeReaction reaction_;
    EdgeLoads edge_;
    TrackLoads tracks_;
};

}  // namespace finwake::detail
