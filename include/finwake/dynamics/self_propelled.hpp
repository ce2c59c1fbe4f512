#pragma once

#include <vector>

#include "finwake/dynamics/coupling.hpp"
#include "finwake/dynamics/extra_forces.hpp"

namespace finwake {

/// The paper's swimmer: free along x alone. Its mass rides with the frame, as a carriage or an unpanelled trunk does;
/// where the moving parts' own momentum matters, use `FreeBody`.
struct SelfPropelled {
    double mass = 0;                         ///< kg, of all whose loads are reported.
    double initial_speed = 0;                ///< m/s, towards -x. It may be zero.
    Vec3 position = Vec3::Zero();            ///< m, at the start.
    std::vector<ExtraForce> extra_forces{};  ///< Such as `CarriageFriction`, `PlateFriction` or `DragLaw`.

    /// The state at t = 0.
    [[nodiscard]] BodyState start(const CouplingStep& step) const;

    /// A first state for the end of a step.
    [[nodiscard]] BodyState predict(const CouplingStep& step) const;

    /// A better state, given the loads on a trial.
    [[nodiscard]] BodyState correct(const CouplingStep& step, const BodyState& trial, const Loads& loads) const;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/dynamics/self_propelled.ipp"
#endif
