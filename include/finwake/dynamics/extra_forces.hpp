#pragma once

#include <concepts>
#include <functional>
#include <span>

#include "finwake/core/fluid.hpp"
#include "finwake/dynamics/body_state.hpp"

namespace finwake {

/// A load that the panels do not see. It wraps any functor of `(const BodyState&, const Fluid&)` that returns a force
/// at the pivot (`Vec3`, N) or a force and a moment (`Vec6`, N and N m), in the fluid's axes.
class ExtraForce {
public:
    /// Copies the functor, and calls its `validate()` if it has one.
    template <std::invocable<const BodyState&, const Fluid&> Functor>
    ExtraForce(Functor functor)  // NOLINT(google-explicit-constructor): lists of forces are written as plain functors
        : load_([functor](const BodyState& state, const Fluid& fluid) -> Vec6 {
              const auto load = functor(state, fluid).eval();
              if constexpr (decltype(load)::SizeAtCompileTime == 3) {
                  return detail::stacked(load, Vec3::Zero());
              } else {
                  return load;
              }
          }) {
        detail::validate_if_able(functor);
    }

    /// The force (N) and the moment (N m).
    Vec6 operator()(const BodyState& state, const Fluid& fluid) const { return load_(state, fluid); }

private:
    std::function<Vec6(const BodyState&, const Fluid&)> load_;
};

/// The rolling friction of a carriage on rails along x. The defaults are those of the paper's experiment.
struct CarriageFriction {
    double coefficient = 0.0065;  ///< Friction over weight.
    double weight = 15;           ///< N, net of buoyancy.
    double creep_speed = 1e-3;    ///< m/s. Below it the friction fades, so that a carriage can start and stop.

    /// N
    Vec3 operator()(const BodyState& state, const Fluid& /*fluid*/) const {
        return -coefficient * weight * std::tanh(state.velocity.x() / creep_speed) * Vec3::UnitX();
    }
    /// Throws `Error` on a bad member.
    void validate() const {
        detail::require_non_negative("the carriage's friction coefficient", coefficient);
        detail::require_non_negative("the carriage's weight", weight);
        detail::require_positive("the carriage's creep speed", creep_speed);
    }
};

/// The skin friction of a flat plate that travels with the body: Blasius's layer, then the one-seventh power law.
struct PlateFriction {
    double wetted_area = 0;            ///< m²
    double length = 0;                 ///< m, along the stream.
    double transition_reynolds = 5e5;  ///< Of the distance from the leading edge.

    /// N
    Vec3 operator()(const BodyState& state, const Fluid& fluid) const {
        const double speed = state.velocity.norm();
        if (speed == 0 || fluid.kinematic_viscosity == 0) return Vec3::Zero();
        const double reynolds = speed * length / fluid.kinematic_viscosity;
        const double laminar_run = std::min(reynolds, transition_reynolds);
        // Prandtl's sum, as twice the Reynolds number of the momentum thickness at the plate's end.
        const double loss =
            1.328 * std::sqrt(laminar_run) + 0.074 * (std::pow(reynolds, 0.8) - std::pow(laminar_run, 0.8));
        return -0.5 * fluid.density * wetted_area * loss / reynolds * speed * state.velocity;
    }
    /// Throws `Error` on a bad member.
    void validate() const {
        detail::require_positive("the plate's wetted area", wetted_area);
        detail::require_positive("the plate's length", length);
        detail::require_non_negative("the plate's transition Reynolds number", transition_reynolds);
    }
};

/// The drag ½ ρ C_D S U² of a body that is not panelled, at its speed through the still fluid.
struct DragLaw {
    double coefficient = 0;  ///< C_D
    double area = 0;         ///< S, m²

    /// N
    Vec3 operator()(const BodyState& state, const Fluid& fluid) const {
        return -0.5 * fluid.density * coefficient * area * state.velocity.norm() * state.velocity;
    }
    /// Throws `Error` on a bad member.
    void validate() const {
        detail::require_non_negative("the drag law's coefficient", coefficient);
        detail::require_positive("the drag law's area", area);
    }
};

namespace detail {

inline Vec6 sum_of(std::span<const ExtraForce> forces, const BodyState& state, const Fluid& fluid) {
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
}  // namespace finwake
