#pragma once

#include <functional>
#include <optional>

#include "finwake/core/error.hpp"
#include "finwake/core/fluid.hpp"

namespace finwake {

/// How the wake's nodes move.
enum class WakeMotion {
    free,   ///< With the local velocity, so that the wake rolls up.
    frozen  ///< With the undisturbed fluid, as in linear theory.
};

/// What a simulation needs besides its bodies.
struct Settings {
    double time_step = 0;                ///< s. A `Simulation` needs it; a host gives its own with each step.
    std::optional<double> period{};      ///< s, of the motion. Cycle averages and lumping need it.
    Fluid fluid{};                       ///< Water, unless changed.
    WakeMotion wake = WakeMotion::free;  ///< See `WakeMotion`.
    double core_radius = 0.05;           ///< Of the vortices that move the wake, in reference lengths.
    double resolved_cycles = 2;          ///< Periods of wake that are never lumped. Infinity keeps all.
    double tolerance = 1e-4;             ///< The relative error of fast sums and iterations. Zero is the exact path.
    std::optional<double> ground{};      ///< z of a plane wall below the bodies, m.
    /// The velocity (m/s) of the undisturbed fluid at a point (m) and time (s), such as a current or a gust. It must be
    /// free of divergence, and must run along any wall or plane of symmetry.
    std::function<Vec3(const Vec3&, double)> onset{};
    std::optional<double> memory_limit{};  ///< Bytes. A larger case is refused. By default, what the system allows.
};

namespace detail {

inline void validate(const Settings& settings) {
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

/// The relative error at which iterations stop.
inline double iteration_tolerance(const Settings& settings) { return std::max(settings.tolerance, 1e-10); }

}  // namespace detail
}  // namespace finwake
