#pragma once

#include <array>
#include <span>

#include "finwake/geometry/gradient_stencil.hpp"
#include "finwake/scene/clock.hpp"
#include "finwake/system/history.hpp"
#include "finwake/wake/ambient.hpp"
#include "finwake/wake/shed_wake.hpp"

// Views of a flow that has its strengths, for those who read it: the Kutta condition and the loads.
namespace finwake::detail {

struct PanelFlow {
    Vec3 gradient;  // of the doublets, along the surface
    Vec3 velocity;  // relative to the surface
    double pressure_over_density;
};

struct SolvedSurface {
    const Shape& shape;
    const ShedWake& wake;
    const Ambient& ambient;
    const Strengths& strengths;
    const History& history;
    std::array<double, 3> rate;  // 1/s: the weights of the present value and of the history's first two

    /// Bernoulli's unsteady equation on a moving surface (the paper's equation 3), with an onset flow.
    [[nodiscard]] FINWAKE_FLATTEN FINWAKE_NOINLINE PanelFlow at(std::size_t p) const {
        const PanelFrame& frame = shape.frames[p];
        const auto potential = [p](const Level& level) { return level.doublet[p] + level.wake_potential[p]; };
        const double potential_rate = rate[0] * (strengths.doublet[p] + ambient.wake_potential[p]) +
                                      rate[1] * potential(history[0]) + rate[2] * potential(history[1]);
        Vec3 gradient = surface_gradient(shape.surface.data().stencils[p], frame, strengths.doublet);
        if (wake.rim.is_shed()) {
            for (const auto& [station, du, dv] : shape.rim->places[p].crossings)
                gradient -= wake.rim.strengths[station] * (du * frame.gradient_u + dv * frame.gradient_v);
        }
        const Vec3 disturbance = gradient + strengths.source[p] * frame.normal + ambient.wake_velocities[p];
        const Vec3 stream = ambient.onset_velocities[p] - shape.wall_velocities[p];
        return {gradient, stream + disturbance,
                ambient.onset_pressure[p] - potential_rate - stream.dot(disturbance) - disturbance.squaredNorm() / 2};
    }

    /// The pressure over density that the ambient flow would have without this body.
    [[nodiscard]] double ambient_pressure(std::size_t p) const {
        const Vec3& induced = ambient.wake_velocities[p];
        const double potential_rate = rate[0] * ambient.wake_potential[p] + rate[1] * history[0].wake_potential[p] +
                                      rate[2] * history[1].wake_potential[p];
        return ambient.onset_pressure[p] - potential_rate -
               (ambient.onset_velocities[p] - shape.wall_velocities[p]).dot(induced) - induced.squaredNorm() / 2;
    }
};

struct SolvedFlow {
    const Clock& clock;
    std::span<const Shape> shapes;
    std::span<const ShedWake> wakes;
    std::span<const Ambient> ambient;
    std::span<const Strengths> strengths;
    std::span<const History> history;

    [[nodiscard]] std::size_t size() const { return shapes.size(); }

    [[nodiscard]] SolvedSurface operator[](std::size_t s) const {
        return {shapes[s], wakes[s], ambient[s], strengths[s], history[s], clock.difference.rate_weights()};
    }
};

}  // namespace finwake::detail
