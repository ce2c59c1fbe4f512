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
    [[nodiscard]] BodyState start(const CouplingStep& step) const;

    /// The state at the end of a step.
    [[nodiscard]] BodyState predict(const CouplingStep& step) const;

private:
    [[nodiscard]] BodyState loaded(BodyState state, const Fluid& fluid) const;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/dynamics/fixed_speed.ipp"
#endif
