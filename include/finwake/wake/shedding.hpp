#pragma once

#include <algorithm>
#include <concepts>

#include "finwake/core/error.hpp"

namespace finwake {

/// The flow past one node of a trailing edge during a step.
struct EdgeMotion {
    Vec3 travel = Vec3::Zero();    ///< m: how far the undisturbed fluid moves past the edge.
    Vec3 drift = Vec3::Zero();     ///< m: what the induced velocity adds to that.
    Vec3 bisector = Vec3::Zero();  ///< The streamwise unit vector midway between the two sides.
};

/// The flow at one shedding edge, for a trial solution.
struct EdgeFlow {
    double strength = 0;        ///< m²/s, of the wake panel at the edge.
    double potential_jump = 0;  ///< m²/s, upper panel less lower.
    double pressure_jump = 0;   ///< m²/s²: pressure over density, upper panel less lower.
    double outflow = 0;         ///< The cosine between the flow past the edge and its outward normal.
    double time_step = 0;       ///< s
    double tip_distance = 0;    ///< To the nearest free end of the trailing edge, in reference lengths.
};

/// How the circulation shed in the present step is placed.
enum class NewestVortex {
    single,  ///< One vortex, at the end of the trailing-edge element.
    split    ///< Two vortices about that point, which make the loads second order in the time step.
};

/// A Kutta condition and a way of shedding. `element` gives the way (m) from an edge node to where this step's vortex
/// is released. `residual` is zero when the condition holds, and is linear in the strength and the two jumps.
template <class T>
concept Shedding = std::copy_constructible<T> &&
    requires(const T& shedding, const EdgeMotion& motion, const EdgeFlow& flow) {
    { shedding.element(motion) } -> std::convertible_to<Vec3>;
    { shedding.residual(flow) } -> std::convertible_to<double>;
    { shedding.newest_vortex } -> std::convertible_to<NewestVortex>;
};

/// Morino's condition: the wake takes the jump in potential between the last two panels. Each vortex is released where
/// the fluid that left the edge in the middle of the step has got to.
struct ExplicitKutta {
    NewestVortex newest_vortex = NewestVortex::split;  ///< How the step's circulation is placed.

    /// m, from the edge to the step's vortex.
    [[nodiscard]] static Vec3 element(const EdgeMotion& motion) { return 0.5 * (motion.travel + motion.drift); }

    /// m²/s: zero when the condition holds.
    [[nodiscard]] static double residual(const EdgeFlow& flow) { return flow.strength - flow.potential_jump; }
};

/// Equal pressures on the last two panels. Near a tip, and where the flow runs along the edge or towards it, pressure
/// no longer fixes the circulation, and the condition fades into the explicit one.
struct PressureKutta {
    /// A split vortex would lie nearer to the edge than the last collocation points do, where this condition is
    /// unstable.
    NewestVortex newest_vortex = NewestVortex::single;

    /// m, from the edge. The share is the zero of Hurwitz's ζ(1/2, a), where the error in √Δt cancels.
    [[nodiscard]] static Vec3 element(const EdgeMotion& motion) { return 0.302722 * (motion.travel + motion.drift); }

    /// m²/s: zero when the condition holds.
    [[nodiscard]] static double residual(const EdgeFlow& flow) {
        const auto rise = [](double x) { return x <= 0 ? 0 : x >= 1 ? 1 : x * x * (3 - 2 * x); };
        const double weight = rise((flow.outflow - 0.1) / 0.3) * rise((flow.tip_distance - 0.1) / 0.1);
        return -weight * flow.pressure_jump * flow.time_step + (1 - weight) * ExplicitKutta::residual(flow);
    }
};

/// The paper's shedding (its section 2.5): the explicit condition, with an element along the bisector.
struct PaperKutta {
    double element_length = 0.4;                        ///< As a share of a step's travel.
    NewestVortex newest_vortex = NewestVortex::single;  ///< How the step's circulation is placed.

    /// m, from the edge to the step's vortex.
    [[nodiscard]] Vec3 element(const EdgeMotion& motion) const {
        return element_length * motion.travel.norm() * motion.bisector;
    }

    /// m²/s: zero when the condition holds.
    [[nodiscard]] static double residual(const EdgeFlow& flow) { return ExplicitKutta::residual(flow); }

    /// Throws `Error` on a bad member.
    void validate() const { detail::require_positive("PaperKutta's element_length", element_length); }
};

namespace detail {

/// Vortices at ages k + 1/2 steps are a midpoint rule for the wake's effect on the edge, whose kernel goes as 1/√age.
/// That rule errs by ζ(1/2, 1/2) √Δt and by two terms in ζ(-1/2, 1/2) Δt^1.5 (Hurwitz's zeta function). Splitting the
/// newest vortex between the ages `inner_age` and 1 cancels all three.
struct VortexSplit {
    static constexpr double root_weight = std::numbers::sqrt2 + 0.6048986434216304;        // 1/√(1/2) - ζ(1/2, 1/2)
    static constexpr double linear_weight = std::numbers::sqrt2 / 2 - 0.0608884655805949;  // √(1/2) - ζ(-1/2, 1/2)
    static constexpr double inner_kernel = (root_weight - 1) / (1 - linear_weight);

    static constexpr double inner_age = 1 / (inner_kernel * inner_kernel);
    /// The inner vortex takes `share` of what is shed, and `slope_share` of the change in that since the last step.
    static constexpr double share = (root_weight - 1) / (inner_kernel - 1);
    static constexpr double slope_share = (root_weight / 2 - linear_weight) / (inner_kernel - 1);
};

}  // namespace detail
}  // namespace finwake
