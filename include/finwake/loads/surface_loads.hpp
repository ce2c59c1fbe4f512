#pragma once

#include <span>

#include "finwake/algebra/array_math.hpp"
#include "finwake/core/pool.hpp"
#include "finwake/loads/cross_flow.hpp"
#include "finwake/loads/edge_suction.hpp"
#include "finwake/loads/layer_memory.hpp"
#include "finwake/loads/momentum_loads.hpp"
#include "finwake/loads/other_bodies.hpp"
#include "finwake/loads/pressure_loads.hpp"
#include "finwake/loads/strip_loads.hpp"
#include "finwake/loads/trunk_layer.hpp"

namespace finwake::detail {

/// With the weights that interpolate positions and velocities, nodal forces keep force, moment and power.
inline void spread_to_nodes(const Shape& shape, SurfaceFlow& flow) {
    flow.nodal_forces.assign(shape.nodes.size(), Vec3::Zero());
    for (std::size_t p = 0; p < shape.panel_count(); ++p) {
        const Panel& panel = shape.mesh().panels[p];
        const auto weights = bilinear_weights(panel.collocation);
        const Vec3 force = flow.inviscid_forces[p] + flow.viscous_forces[p];
        if (!force.allFinite() || !std::isfinite(flow.pressure[p])) {
            fail("the run diverged: the ", flow.inviscid_forces[p].allFinite() ? "viscous" : "inviscid",
                 " force is not finite on the panel at rest at ", shape.surface.data().frames[p].centre);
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

inline void describe_trailing_edge(const SolvedSurface& solved, SurfaceFlow& flow) {
    const Shape& shape = solved.shape;
    flow.circulation = solved.strengths.shed;
    if (solved.wake.rim.is_shed())
        add_scaled(flow.circulation, -1, at_trailing_edges(shape, solved.wake.rim.strengths));
    flow.pressure_jump.clear();
    for (const TrailingEdge& edge : shape.topology().trailing_edges)
        flow.pressure_jump.push_back(flow.pressure[edge.upper] - flow.pressure[edge.lower]);
}

/// Undoes the stretch of two-dimensional flow.
inline void shrink_loads(double stretch, SurfaceFlow& flow) {
    if (stretch == 1) return;
    Loads shrunk;
    accumulate(shrunk, flow.loads, 1 / stretch);
    flow.loads = shrunk;
    for (auto* forces : {&flow.inviscid_forces, &flow.viscous_forces, &flow.nodal_forces}) {
        for (Vec3& force : *forces) force = force / stretch;
    }
}

/// At the start there are no rates yet, and so no pressures or loads.
FINWAKE_COLD inline SurfaceFlow unloaded_flow(const SolvedSurface& solved) {
    const std::vector<Vec3> zero(solved.shape.panel_count(), Vec3::Zero());
    SurfaceFlow flow{.potential = solved.strengths.doublet,
                     .pressure = std::vector<double>(zero.size()),
                     .velocity = zero,
                     .layer = std::vector<LayerStation>(zero.size()),
                     .inviscid_forces = zero,
                     .viscous_forces = zero,
                     .nodal_forces = std::vector<Vec3>(solved.shape.nodes.size(), Vec3::Zero()),
                     .circulation = solved.strengths.shed,
                     .pressure_jump = solved.strengths.shed};
    for (std::size_t p = 0; p < zero.size(); ++p) flow.velocity[p] = solved.at(p).velocity;
    return flow;
}

/// Turns a solved flow into pressures, boundary layers and loads.
class SurfaceLoads {
public:
    void update(AnyKernels& kernels, const AnyBoundaryLayer& boundary_layer, const Scene& scene,
                const SolvedFlow& solved, MemoryStep<LayerMemory> layers, std::span<SurfaceFlow> results) {
        if (scene.scheme.forces == ForceRoute::momentum) others_.update(kernels, scene, solved);
        kernels.for_each(solved.size(), [&](std::size_t s) {
            const Shape& shape = solved.shapes[s];
            SurfaceFlow& result = results[s];
            find_inviscid(kernels, scene, solved, s, result);
            find_viscous(boundary_layer, scene.settings.fluid, solved.clock, solved[s], layers.before[s],
                         layers.after[s], result);
            spread_to_nodes(shape, result);
            describe_trailing_edge(solved[s], result);
            if (shape.mesh().symmetry == Symmetry::mirror) add_mirrored_half(result.loads);
            shrink_loads(scene.stretch, result);
        });
    }

private:
    void find_inviscid(AnyKernels& kernels, const Scene& scene, const SolvedFlow& flow, std::size_t s,
                       SurfaceFlow& result) {
        const SolvedSurface solved = flow[s];
        const double step = flow.clock.difference.step;
        const double density = scene.settings.fluid.density;
        Loads& loads = result.loads;
        const auto pressure = pressure_.lease();
        const bool by_momentum = scene.scheme.forces == ForceRoute::momentum;
        Wrench wanted;
        double gross_force = 0;
        kernels.for_all(
            [&] {
                if (by_momentum) wanted = (*momentum_.lease())(kernels, scene, solved, others_.on(s));
            },
            [&] {
                gross_force = pressure->integrate(solved, density, result);
                loads.pressure_force = pressure->sum().force;
            });
        if (by_momentum) {
            wanted.force = density * wanted.force;
            wanted.moment = density * wanted.moment;
            pressure->add_missing_suction(solved.shape, wanted, result.inviscid_forces);
        }
        Wrench sum = sum_of(result.inviscid_forces, solved.shape);
        loads.diagnostics.force_mismatch =
            gross_force > 0 ? (sum.force - loads.pressure_force).norm() / gross_force : 0;
        if (solved.shape.rim) {
            turn_excess_suction(solved.shape, solved.wake.rim, density, scene.rims_shed ? step : 0,
                                result.inviscid_forces);
            sum = sum_of(result.inviscid_forces, solved.shape);
        }
        loads.inviscid_force = sum.force;
        loads.inviscid_moment = sum.moment;
    }

    void find_viscous(const AnyBoundaryLayer& model, const Fluid& fluid, const Clock& clock,
                      const SolvedSurface& solved, const LayerMemory& before, LayerMemory& after, SurfaceFlow& result) {
        const Shape& shape = solved.shape;
        const Mesh& mesh = shape.mesh();
        result.layer.assign(shape.panel_count(), {});
        result.viscous_forces.assign(shape.panel_count(), Vec3::Zero());
        after.strips.resize(fluid.kinematic_viscosity > 0 ? layer_count(mesh) : 0);
        ViscousTotals totals;
        if (!after.strips.empty()) {
            const MemoryStep<std::vector<double>> memory{before.strips, after.strips};
            const InviscidFlow inviscid{shape, solved.ambient,          result.velocity, result.inviscid_forces,
                                        clock, solved.wake.rim.openness};
            const auto trunks = trunks_.lease();
            trunks->resize(mesh.trunks.size());
            // A trunk is the longest task, and so the first.
            parallel_for(trunks->size() + 1, [&](std::size_t t) {
                if (t < trunks->size()) return (*trunks)[t].advance(model, fluid, inviscid, t, memory);
                totals = (*strips_.lease())(model, fluid, inviscid, memory, result.layer, result.viscous_forces);
            });
            for (std::size_t t = 0; t < mesh.trunks.size(); ++t) {
                const Trunk& trunk = mesh.trunks[t];
                totals.add((*trunks)[t].add_to(inviscid, trunk, result.layer, result.viscous_forces));
                for (const Trunk::Ring& ring : trunk.rings)
                    add_cross_flow_drag(shape, solved.ambient, ring, trunk.axis, fluid.density, result.viscous_forces);
            }
        }
        const Wrench sum = sum_of(result.viscous_forces, shape);
        result.loads.viscous_force = sum.force;
        result.loads.viscous_moment = sum.moment;
        result.loads.friction_force = totals.friction;
        result.loads.diagnostics.separated_fraction = totals.area > 0 ? totals.separated_area / totals.area : 0;
    }

    OtherBodies others_;
    Pool<PressureLoads> pressure_;
    Pool<MomentumLoads> momentum_;
    Pool<StripLoads> strips_;
    Pool<std::vector<TrunkLayer>> trunks_;
};

}  // namespace finwake::detail
