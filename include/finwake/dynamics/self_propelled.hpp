#pragma once

#include <vector>

#include "finwake/dynamics/extra_forces.hpp"
#include "finwake/dynamics/momentum_balance.hpp"

namespace finwake {

/// The paper's swimmer: free along x alone. Its mass rides with the frame, as a carriage or an unpanelled trunk does;
/// where the moving parts' own momentum matters, use `FreeBody`.
struct SelfPropelled {
    double mass = 0;                         ///< kg, of all whose loads are reported.
    double initial_speed = 0;                ///< m/s, towards -x. It may be zero.
    Vec3 position = Vec3::Zero();            ///< m, at the start.
    std::vector<ExtraForce> extra_forces{};  ///< Such as `CarriageFriction`, `PlateFriction` or `DragLaw`.

    /// The state at t = 0.
    [[nodiscard]] BodyState start(const CouplingStep& step) const {
        detail::require_positive("mass", mass);
        detail::require_finite("initial_speed", initial_speed);
        detail::require_finite("the starting position", position);
        const Model model{*this, step.fluid};
        return balance(model, step).completed({.position = position, .velocity = {-initial_speed, 0, 0}});
    }

    /// A first state for the end of a step.
    [[nodiscard]] BodyState predict(const CouplingStep& step) const {
        return balance({*this, step.fluid}, step).predict();
    }

    /// A better state, given the loads on a trial.
    [[nodiscard]] BodyState correct(const CouplingStep& step, const BodyState& trial, const Loads& loads) const {
        return balance({*this, step.fluid}, step).correct(trial, loads);
    }

private:
    struct Model {
        const SelfPropelled& body;
        const Fluid& fluid;

        [[nodiscard]] Vec6 momentum(const BodyState& state) const {
            return detail::stacked(body.mass * state.velocity, Vec3::Zero());
        }
        [[nodiscard]] Vec6 extra_load(const BodyState& state) const {
            return detail::sum_of(body.extra_forces, state, fluid);
        }
    };

    static detail::MomentumBalance<Model> balance(const Model& model, const CouplingStep& step) {
        return {model, step, Vec6::Unit(0), Vec6::Zero()};
    }
};

}  // namespace finwake
