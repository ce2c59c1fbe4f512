#pragma once

#include "finwake/core/archive.hpp"
#include "finwake/flow/step_change.hpp"

namespace finwake::detail {

/// Whether points are finite, and so near that no product of distances overflows.
inline bool within_reach(std::span<const Vec3> points) {
    for (const Vec3& point : points) {
        if (!(point.squaredNorm() < 1e60)) return false;
    }
    return true;
}

inline void check_stored(const SurfaceState& state, const History& history) {
    const std::size_t panels = state.panel_count();
    const std::size_t nodes = state.mesh().nodes.size();
    const Wake& wake = state.wake;
    const SurfaceFlow& flow = state.flow;
    const std::size_t wake_nodes = wake.release_times.size() * wake.columns;
    bool fits = state.shape.nodes.size() == nodes && state.node_velocities.size() == nodes &&
                flow.nodal_forces.size() == nodes && wake.nodes.size() == wake_nodes &&
                wake.velocities.size() == wake_nodes && wake.accelerations.size() == wake_nodes &&
                wake.strengths.size() == wake.rows() * wake.spans.size() &&
                wake.release_times.empty() == wake.spans.empty() &&
                (wake.absorbed.empty() || wake.absorbed.size() == wake.columns) &&
                flow.circulation.size() == state.edge_count() && flow.pressure_jump.size() == state.edge_count() &&
                (state.near.outer_offset.empty() ||
                 (state.near.outer_offset.size() == state.edge_count() && state.near.elements.size() == wake.columns));
    for (const std::size_t size : {flow.potential.size(), flow.pressure.size(), flow.velocity.size(), flow.layer.size(),
                                   flow.inviscid_forces.size(), flow.viscous_forces.size()}) {
        fits = fits && size == panels;
    }
    for (const Level& level : history) {
        fits = fits && level.doublet.size() == panels && level.source.size() == panels &&
               level.stroke.size() == panels && level.wake_potential.size() == panels &&
               level.shed.size() == state.edge_count();
    }
    if (!fits) fail("the stored flow does not fit its surface");
    if (!within_reach(state.shape.nodes) || !within_reach(wake.nodes) || !within_reach(state.near.elements))
        fail("a stored position is not finite");
}

/// Writes or reads a committed state. What the next step works out afresh is left out.
inline void archive_surface(Archive& stored, unsigned layout, const Scene& scene, SurfaceState& state,
                            History& history) {
    SurfaceFlow& flow = state.flow;
    stored(state.origin, state.shape.nodes, state.node_velocities, state.wake, state.recent.stroke_change,
           state.recent.stroke_bending, history, state.near.elements, state.near.outer_gain, state.near.outer_offset);
    archive_loads(stored, flow.loads);
    stored(flow.potential, flow.pressure, flow.velocity, flow.inviscid_forces, flow.viscous_forces, flow.nodal_forces,
           flow.circulation, flow.pressure_jump);
    for (LayerStation& layer : flow.layer)
        stored(layer.shear_stress, layer.momentum_thickness, layer.displacement_thickness, layer.state);
    archive_further_signs(stored, layout, flow.loads.diagnostics);
    archive_since(2, stored, layout, state.recent.stroke_roughness);
    archive_since(2, stored, layout, state.recent.lumping_error);
    if (!stored.reading()) return;
    if (layout < 2) state.recent = {};  // Its two numbers for the stroke were other ones.
    check_stored(state, history);
    state.now = history[0];
    state.shape.update(state.mesh(), scene.scheme.collocation);
}

inline void archive_held_steps(Archive& stored, unsigned layout, const FlowState& flow, HeldSteps& held) {
    archive_since(2, stored, layout, held);
    bool fits = held.duration >= 0 && held.nodes.size() == (held.duration > 0 ? flow.surfaces.size() : 0);
    for (std::size_t s = 0; fits && s < held.nodes.size(); ++s)
        fits = held.nodes[s].size() == flow.surfaces[s].shape.nodes.size();
    if (!fits) fail("the stored flow does not fit its surface");
}

}  // namespace finwake::detail
