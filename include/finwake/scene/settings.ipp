#pragma once

#include "finwake/scene/settings.hpp"

namespace finwake::detail {

FINWAKE_INLINE void validate(const Settings& settings) {
    require_non_negative("time_step", settings.time_step);
    if (settings.period) require_positive("period", *settings.period);
    require_positive("the fluid's density", settings.fluid.density);
    require_non_negative("the fluid's kinematic viscosity", settings.fluid.kinematic_viscosity);
    require_positive("core_radius", settings.core_radius);
    if (!(settings.resolved_cycles > 0)) fail("resolved_cycles is ", settings.resolved_cycles, "; it must be positive");
    if (!(settings.tolerance >= 0 && settings.tolerance <= 1e-2)) {
        fail("tolerance is ", settings.tolerance, "; it must lie between 0 and 0.01");
    }
    if (settings.ground) require_finite("the ground's height", *settings.ground);
    if (settings.memory_limit) require_positive("memory_limit", *settings.memory_limit);
}

}  // namespace finwake::detail
