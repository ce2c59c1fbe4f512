#pragma once

#include <algorithm>
#include <cmath>

#include "finwake/dynamics/extra_forces.hpp"

namespace finwake {
namespace detail {

FINWAKE_INLINE Vec6 sum_of(std::span<const ExtraForce> forces, const BodyState& state, const Fluid& fluid) {
    Vec6 sum = Vec6::Zero();
    for (std::size_t i = 0; i < forces.size(); ++i) {
        sum += forces[i](state, fluid);
        if (!is_finite(sum))
            fail("extra force ", i, " is not finite at the position ", state.position, " and the velocity ",
                 state.velocity);
    }
    return sum;
}

}  // namespace detail

FINWAKE_INLINE Vec3 CarriageFriction::operator()(const BodyState& state, const Fluid& /*fluid*/) const {
    return {-coefficient * weight * std::tanh(state.velocity.x() / creep_speed), 0, 0};
}

FINWAKE_COLD FINWAKE_INLINE void CarriageFriction::validate() const {
    detail::require_non_negative("the carriage's friction coefficient", coefficient);
    detail::require_non_negative("the carriage's weight", weight);
    detail::require_positive("the carriage's creep speed", creep_speed);
}

FINWAKE_INLINE Vec3 PlateFriction::operator()(const BodyState& state, const Fluid& fluid) const {
    using detail::operator*;
    const double speed = state.velocity.norm();
    if (speed == 0 || fluid.kinematic_viscosity == 0) return Vec3::Zero();
    const double reynolds = speed * length / fluid.kinematic_viscosity;
    const double laminar_run = std::min(reynolds, transition_reynolds);
    // Prandtl's sum, as twice the Reynolds number of the momentum thickness at the plate's end.
    const double loss = 1.328 * std::sqrt(laminar_run) + 0.074 * (std::pow(reynolds, 0.8) - std::pow(laminar_run, 0.8));
    return -0.5 * fluid.density * wetted_area * loss / reynolds * speed * state.velocity;
}

FINWAKE_COLD FINWAKE_INLINE void PlateFriction::validate() const {
    detail::require_positive("the plate's wetted area", wetted_area);
    detail::require_positive("the plate's length", length);
    detail::require_non_negative("the plate's transition Reynolds number", transition_reynolds);
}

FINWAKE_INLINE Vec3 DragLaw::operator()(const BodyState& state, const Fluid& fluid) const {
    using detail::operator*;
    return -0.5 * fluid.density * coefficient * area * state.velocity.norm() * state.velocity;
}

FINWAKE_COLD FINWAKE_INLINE void DragLaw::validate() const {
    detail::require_non_negative("the drag law's coefficient", coefficient);
    detail::require_positive("the drag law's area", area);
}

}  // namespace finwake
