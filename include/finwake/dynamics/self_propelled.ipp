#pragma once

#include <span>

#include "finwake/dynamics/momentum_balance.hpp"
#include "finwake/dynamics/self_propelled.hpp"

namespace finwake {
namespace detail {

/// A mass that rides with the frame, and is free along x.
class CarriedMass final : public MassModel {
public:
    CarriedMass(double mass, std::span<const ExtraForce> forces, const CouplingStep& step)
        : mass_(mass), forces_(forces), step_(step) {}

    [[nodiscard]] Vec6 momentum(const BodyState& state) const override {
        return stacked(mass_ * state.velocity, Vec3::Zero());
    }
    [[nodiscard]] Vec6 extra_load(const BodyState& state) const override { return sum_of(forces_, state, step_.fluid); }

    [[nodiscard]] MomentumBalance balance() const {
        return {*this, step_, stacked({1, 0, 0}, Vec3::Zero()), Vec6::Zero()};
    }

private:
    double mass_;
    std::span<const ExtraForce> forces_;
    const CouplingStep& step_;
};

}  // namespace detail

FINWAKE_INLINE BodyState SelfPropelled::start(const CouplingStep& step) const {
    detail::require_positive("mass", mass);
    detail::require_finite("initial_speed", initial_speed);
    detail::require_finite("the starting position", position);
    return detail::CarriedMass(mass, extra_forces, step)
        .balance()
        .completed({.position = position, .velocity = {-initial_speed, 0, 0}});
}

FINWAKE_INLINE BodyState SelfPropelled::predict(const CouplingStep& step) const {
    detail::require_positive("mass", mass);
    return detail::CarriedMass(mass, extra_forces, step).balance().predict();
}

FINWAKE_INLINE BodyState SelfPropelled::correct(const CouplingStep& step, const BodyState& trial,
                                                const Loads& loads) const {
    return detail::CarriedMass(mass, extra_forces, step).balance().correct(trial, loads);
}

}  // namespace finwake
