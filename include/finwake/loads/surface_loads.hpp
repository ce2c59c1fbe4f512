#pragma once

#include "finwake/loads/flow_signs.hpp"
#include "finwake/loads/momentum_loads.hpp"
#include "finwake/loads/strip_loads.hpp"
#include "finwake/scene/planar.hpp"

namespace finwake::detail {

inline Wrench sum_of(std::span<const Vec3> forces, const SurfaceState& state) {
    Wrench sum{.about = state.origin};
    for (std::size_t p = 0; p < forces.size(); ++p) sum.add(state.shape.centres[p], forces[p]);
    return sum;
}

/// Spreads over the panels what their pressures miss of `wanted`, by the least change that is weighted to where the
/// flow is fastest: an unresolved leading edge. A half body's momentum says nothing of its side force, roll and yaw.
inline void add_missing_suction(const Wrench& wanted, std::span<const double> weights, bool symmetric,
                                SurfaceState& state) {
    const std::vector<Vec3>& centres = state.shape.centres;
    double total = 0;
    Vec3 middle = Vec3::Zero();
    for (std::size_t p = 0; p < weights.size(); ++p) {
        total += weights[p];
        middle += weights[p] * (centres[p] - centres.front());
    }
    if (!(total > 0)) return;
    middle = centres.front() + middle / total;
    Mat3 inertia = Mat3::Zero();
    for (std::size_t p = 0; p < weights.size(); ++p) {
        const Vec3 arm = centres[p] - middle;
        inertia -= outer(weights[p] * arm, arm);
    }
    const double trace = inertia(0, 0) + inertia(1, 1) + inertia(2, 2);
    for (Eigen::Index k = 0; k < 3; ++k) inertia(k, k) -= trace;
    const Wrench found = sum_of(state.flow.inviscid_forces, state);
    Vec3 shift = (wanted.force - found.force) / total;
    const Vec3 moment = wanted.moment_about(middle) - found.moment_about(middle);
    if (symmetric) shift.y() = 0;
    const Vec3 turn = symmetric ? Vec3(0, moment.y() / inertia(1, 1), 0) : inverse_of(inertia) * moment;
    for (std::size_t p = 0; p < weights.size(); ++p) {
        state.flow.inviscid_forces[p] += weights[p] * (shift + turn.cross(centres[p] - middle));
    }
}

/// With the weights that interpolate positions and velocities, nodal forces keep force, moment and power.
inline void spread_to_nodes(SurfaceState& state) {
    SurfaceFlow& flow = state.flow;
    flow.nodal_forces.assign(state.shape.nodes.size(), Vec3::Zero());
    for (std::size_t p = 0; p < state.panel_count(); ++p) {
        const Panel& panel = state.mesh().panels[p];
        const auto weights = bilinear_weights(panel.collocation);
        const Vec3 force = flow.inviscid_forces[p] + flow.viscous_forces[p];
        if (!force.allFinite() || !std::isfinite(flow.pressure[p])) {
            fail("the run diverged: the ", flow.inviscid_forces[p].allFinite() ? "viscous" : "inviscid",
                 " force is not finite on the panel at rest at ", state.surface.data().frames[p].centre);
        }
        for (std::size_t k = 0; k < 4; ++k) flow.nodal_forces[panel.nodes[k]] += weights[k] * force;
    }
}

inline void add_mirrored_half(Loads& loads) {
    for (Vec3* force : {&loads.inviscid_force, &loads.viscous_force, &loads.friction_force, &loads.pressure_force}) {
        *force += mirrored(*force);
    }
    for (Vec3* moment : {&loads.inviscid_moment, &loads.viscous_moment}) *moment -= mirrored(*moment);
}

inline void describe_trailing_edge(SurfaceState& state) {
    SurfaceFlow& flow = state.flow;
    flow.circulation = state.now.shed;
    flow.pressure_jump.clear();
    for (const TrailingEdge& edge : state.topology().trailing_edges)
        flow.pressure_jump.push_back(flow.pressure[edge.upper] - flow.pressure[edge.lower]);
}

/// Turns a solved state into pressures, boundary layers and loads.
class SurfaceLoads {
public:
    template <class Method>
    void update(Method& method, const Scene& scene, FlowState& flow, std::span<const History> history) {
        const bool by_momentum = scene.scheme.forces == ForceRoute::momentum;
        if (by_momentum) momentum_.meet_other_bodies(method.kernels, scene, flow);
        const double density = scene.settings.fluid.density;
        for (std::size_t s = 0; s < flow.surfaces.size(); ++s) {
            SurfaceState& state = flow.surfaces[s];
            Loads& loads = state.flow.loads;
            const SurfacePressure pressure{state, history[s], flow.difference.rate_weights()};
            const double gross_force = integrate_pressure(pressure, density, state);
            loads.pressure_force = sum_of(state.flow.inviscid_forces, state).force;
            if (by_momentum) {
                Wrench wanted = momentum_(method.kernels, scene, pressure, s);
                wanted.force *= density;
                wanted.moment *= density;
                add_missing_suction(wanted, weights_, scene.images.symmetric(), state);
            }
            loads.friction_force = strips_(method.boundary_layer, scene.settings.fluid, state);
            spread_to_nodes(state);

            const Wrench inviscid = sum_of(state.flow.inviscid_forces, state);
            const Wrench viscous = sum_of(state.flow.viscous_forces, state);
            loads.inviscid_force = inviscid.force;
            loads.inviscid_moment = inviscid.moment;
            loads.viscous_force = viscous.force;
            loads.viscous_moment = viscous.moment;
            loads.diagnostics.force_mismatch =
                gross_force > 0 ? (inviscid.force - loads.pressure_force).norm() / gross_force : 0;
            read_signs(scene, flow, history[s], state);
            describe_trailing_edge(state);
            if (state.mesh().symmetry == Symmetry::mirror) add_mirrored_half(loads);
            shrink_loads(scene.stretch, state.flow);
        }
        count_striking_wakes(scene, flow.surfaces);
    }

private:
    /// Returns the sum of the panel forces' sizes.
    double integrate_pressure(const SurfacePressure& pressure, double density, SurfaceState& state) {
        SurfaceFlow& flow = state.flow;
        const std::size_t count = state.panel_count();
        flow.potential = state.now.doublet;
        flow.pressure.resize(count);
        flow.velocity.resize(count);
        flow.inviscid_forces.resize(count);
        weights_.resize(count);
        parallel_runs(count, [&](std::size_t p) {
            const PanelFrame& frame = state.shape.frames[p];
            const PanelFlow local = pressure.at(p);
            flow.pressure[p] = density * local.pressure_over_density;
            flow.velocity[p] = local.velocity;
            flow.inviscid_forces[p] = -flow.pressure[p] * frame.area * frame.normal;

            weights_[p] = frame.area * (local.gradient.squaredNorm() + 1e-6 * local.velocity.squaredNorm());
        });
        double gross_force = 0;
        for (std::size_t p = 0; p < count; ++p) gross_force += std::abs(flow.pressure[p]) * state.shape.frames[p].area;
        return gross_force;
    }

    MomentumLoads momentum_;
    StripLoads strips_;
    std::vector<double> weights_;
};

}  // namespace finwake::detail
