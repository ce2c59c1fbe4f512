#pragma once

#include "finwake/flow/state.hpp"

namespace finwake::detail {

struct PanelFlow {
    Vec3 gradient;  // of the doublets, along the surface
    Vec3 velocity;  // relative to the surface
    double pressure_over_density;
};

/// Bernoulli's unsteady equation on a moving surface (the paper's equation 3), with an onset flow.
struct SurfacePressure {
    const SurfaceState& state;
    const History& history;
    std::array<double, 3> rate;

    [[nodiscard]] PanelFlow at(std::size_t p) const {
        const PanelFrame& frame = state.shape.frames[p];
        const auto potential = [p](const Level& level) { return level.doublet[p] + level.wake_potential[p]; };
        const double potential_rate =
            rate[0] * potential(state.now) + rate[1] * potential(history[0]) + rate[2] * potential(history[1]);
        const Vec3 gradient = surface_gradient(state.surface.data().stencils[p], frame, state.now.doublet);
        const Vec3 disturbance = gradient + state.now.source[p] * frame.normal + state.wake_velocities[p];
        const Vec3 stream = state.onset_velocities[p] - state.wall_velocities[p];
        return {gradient, stream + disturbance,
                state.onset_pressure[p] - potential_rate - stream.dot(disturbance) - disturbance.squaredNorm() / 2};
    }

    /// The pressure over density that the onset flow and other bodies' wakes would have without this body.
    [[nodiscard]] double ambient(std::size_t p) const {
        const Vec3& wake = state.wake_velocities[p];
        const double potential_rate = rate[0] * state.now.wake_potential[p] + rate[1] * history[0].wake_potential[p] +
                                      rate[2] * history[1].wake_potential[p];
        return state.onset_pressure[p] - potential_rate -
               (state.onset_velocities[p] - state.wall_velocities[p]).dot(wake) - wake.squaredNorm() / 2;
    }
};

}  // namespace finwake::detail
