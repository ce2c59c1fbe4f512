#pragma once

#include "finwake/dynamics/fixed_speed.hpp"

namespace finwake {

FINWAKE_INLINE BodyState FixedSpeed::start(const CouplingStep& step) const {
    detail::require_finite("the towing speed", speed);
    detail::require_finite("the starting position", position);
    return loaded({.position = position, .velocity = {-speed, 0, 0}}, step.fluid);
}

FINWAKE_INLINE BodyState FixedSpeed::predict(const CouplingStep& step) const {
    using detail::operator*, detail::operator+;
    const Vec3 velocity(-speed, 0, 0);
    return loaded(
        {.time = step.time, .position = step.past[0].position + step.time_step * velocity, .velocity = velocity},
        step.fluid);
}

FINWAKE_INLINE BodyState FixedSpeed::loaded(BodyState state, const Fluid& fluid) const {
    state.extra_load = detail::sum_of(extra_forces, state, fluid);
    return state;
}

}  // namespace finwake
