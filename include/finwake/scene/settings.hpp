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
    WakeMotion wake = WakeMotion::free;  ///< Whether the wake rolls up.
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

void validate(const Settings& settings);

/// The relative error at which iterations stop.
inline double iteration_tolerance(const Settings& settings) { return std::max(settings.tolerance, 1e-10); }

}  // namespace detail
}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/scene/settings.ipp"
#endif
