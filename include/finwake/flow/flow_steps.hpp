#pragma once

#include "finwake/loads/pressure.hpp"
#include "finwake/scene/planar.hpp"

namespace finwake::detail {

/// Runs `work`, and puts the time in front of the message of any `Error` that lacks it.
template <class Work>
void at_time(double time, const Work& work) {
    try {
        work();
    } catch (const Error& error) {
        if (std::string_view(error.what()).starts_with("at t = ")) throw;
        fail("at t = ", time, " s: ", error.what());
    }
}

inline Surface with_collocation(const Surface& surface, Collocation collocation) {
    if (collocation == Collocation::mid_angle) return surface;
    Mesh mesh = surface.mesh();
    for (Panel& panel : mesh.panels) {
        if (panel.gradient == GradientRule::index_space) panel.collocation = {0.5, 0.5};
    }
    return Surface(std::move(mesh));
}

inline Scene make_scene(std::span<const Surface> surfaces, const Settings& settings, const Scheme& scheme) {
    validate(settings);
    if (surfaces.empty()) fail("the flow has no surfaces; it needs at least one");
    const Symmetry symmetry = surfaces.front().mesh().symmetry;
    for (std::size_t s = 1; s < surfaces.size(); ++s) {
        if (surfaces[s].mesh().dimensions != surfaces.front().mesh().dimensions)
            fail("of surfaces 0 and ", s, ", only one is two-dimensional; a foil shares a flow only with foils");
        if (surfaces[s].mesh().symmetry != symmetry)
            fail("surfaces 0 and ", s, " differ in symmetry; all in one flow must agree");
    }
    return {settings, scheme, Images::of(symmetry, settings.ground), Vec3::Zero(), stretch_for(surfaces)};
}

/// No fluid passes through the surface (the paper's equation 14).
inline void set_sources(SurfaceState& state) {
    state.now.source.resize(state.panel_count());
    state.now.stroke.resize(state.panel_count());
    for (std::size_t p = 0; p < state.panel_count(); ++p) {
        const Vec3& normal = state.shape.frames[p].normal;
        state.now.stroke[p] = (state.wall_velocities[p] - state.onset_velocities[p]).dot(normal);
        state.now.source[p] = state.now.stroke[p] - state.wake_velocities[p].dot(normal);
    }
}

inline void guess_strengths(const BackwardDifference& difference, const History& history, Level& level) {
    const auto weights = difference.extrapolation_weights();
    for (const auto member : {&Level::doublet, &Level::shed}) {
        std::vector<double>& values = level.*member;
        values.assign((history[0].*member).size(), 0);
        for (std::size_t k = 0; k < history.size(); ++k) {
            for (std::size_t i = 0; i < values.size(); ++i) values[i] += weights[k] * (history[k].*member)[i];
        }
    }
}

/// A motion cannot drive a circulation of many times its speed and the chord. Only a wake that feeds itself does.
inline void check_circulation(const Scene& scene, std::span<const History> history, FlowState& flow) {
    double fastest = square(history.front()[0].fastest);
    double length = 0;
    for (const SurfaceState& state : flow.surfaces) {
        length = std::max(length, state.mesh().reference_length);
        for (std::size_t p = 0; p < state.panel_count(); ++p) {
            fastest = std::max(fastest, (state.onset_velocities[p] - state.wall_velocities[p]).squaredNorm());
        }
    }
    for (SurfaceState& state : flow.surfaces) {
        state.now.fastest = std::sqrt(fastest);
        for (std::size_t e = 0; e < state.edge_count(); ++e) {
            if (std::abs(state.now.shed[e]) <= 20 * state.now.fastest * length) continue;
            fail("the run diverged: the circulation is ", state.now.shed[e], " m^2/s at ",
                 scene.outside(state.shape.centres[state.topology().trailing_edges[e].upper]),
                 ", where the wake may have come back to the body");
        }
    }
}

/// At the start there are no rates yet, and so no pressures or loads.
inline SurfaceFlow unloaded_flow(const SurfaceState& state) {
    const std::vector<Vec3> zero(state.panel_count(), Vec3::Zero());
    SurfaceFlow flow{.potential = state.now.doublet,
                     .pressure = std::vector<double>(zero.size()),
                     .layer = std::vector<LayerStation>(zero.size()),
                     .inviscid_forces = zero,
                     .viscous_forces = zero,
                     .nodal_forces = std::vector<Vec3>(state.shape.nodes.size(), Vec3::Zero()),
                     .circulation = state.now.shed,
                     .pressure_jump = state.now.shed};
    const History history{state.now, state.now, state.now};
    for (std::size_t p = 0; p < zero.size(); ++p)
        flow.velocity.push_back(SurfacePressure{state, history, {}}.at(p).velocity);
    return flow;
}

}  // namespace finwake::detail
