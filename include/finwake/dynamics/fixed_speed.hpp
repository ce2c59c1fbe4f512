#pragma once

#include <vector>

#include "finwake/dynamics/coupling.hpp"
#include "finwake/dynamics/extra_forces.hpp"

namespace finwake {

/// A body towed towards -x at a constant speed.
struct FixedSpeed {
    double speed = 0;                        ///< m/s
    Vec3 position = Vec3::Zero();            ///< m, at the start.
    std::vector<ExtraForce> extra_forces{};  ///< They move nothing, but count in the net thrust.

    /// The state at t = 0.
    [[nodiscard]] BodyState start(const CouplingStep& step) const {
        detail::require_finite("the towing speed", speed);
        detail::require_finite("the starting position", position);
        return loaded({.position = position, .velocity = {-speed, 0, 0}}, step.fluid);
    }

    /// The state at the end of a step.
    [[nodiscard]] BodyState predict(const CouplingStep& step) const {
        const Vec3 velocity(-speed, 0, 0);
        return loaded(
            {.time = step.time, .position = step.past[0].position + step.time_step * velocity, .velocity = velocity},
            step.fluid);
    }

private:
    [[nodiscard]] BodyState loaded(BodyState state, const Fluid& fluid) const {
        state.extra_load = detail::sum_of(extra_forces, state, fluid);
        return state;
    }
};

}  // namespace finwake
