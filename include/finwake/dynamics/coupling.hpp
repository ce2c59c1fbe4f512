#pragma once

#include <concepts>

#include "finwake/core/backward_difference.hpp"
#include "finwake/core/fluid.hpp"
#include "finwake/dynamics/body_state.hpp"
#include "finwake/dynamics/mass_moments.hpp"
#include "finwake/loads/loads.hpp"
#include "finwake/scene/scheme.hpp"

namespace finwake {

/// All that a coupling needs to take one step. The simulation keeps the history, so a coupling has no state to spoil.
struct CouplingStep {
    double time = 0;                       ///< s, at the end of the step.
    double time_step = 0;                  ///< s. Zero at the start.
    std::array<BodyState, 3> past{};       ///< The last committed states, newest first.
    std::array<double, 3> rate_weights{};  ///< 1/s: a rate is these times the new value, the last and the one before.
    Vec6 expected_velocities = Vec6::Zero();  ///< m/s and rad/s at the end of the step, extrapolated.
    Loads last_loads{};                       ///< Of the last committed step.
    Mat6 added_mass = Mat6::Zero();      ///< An estimate about the pivot, in the fluid's axes, if there is a `correct`.
    MassMoments shape{};                 ///< At the end of the step, if the coupling has `uses_mass_moments`.
    Fluid fluid{};                       ///< The settings' fluid.
    Symmetry symmetry = Symmetry::none;  ///< The body's.
    BodyUpdate update = BodyUpdate::implicit;  ///< What the method asks for.

    /// The state at the end of the step with these velocities (m/s, rad/s), by second-order backward differences.
    [[nodiscard]] BodyState advanced(const Vec6& velocities) const;
};

/// How a body's frame moves. `start` gives the state at t = 0, and `predict` that at the end of a step.
///
/// A coupling that answers the loads implicitly also has `BodyState correct(const CouplingStep&, const BodyState&
/// trial, const Loads&) const`, which is repeated until it no longer changes the velocities. It may name a `Vec3
/// pivot`.
template <class T>
concept Coupling = std::copy_constructible<T> && requires(const T& coupling, const CouplingStep& step) {
    { coupling.start(step) } -> std::convertible_to<BodyState>;
    { coupling.predict(step) } -> std::convertible_to<BodyState>;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/dynamics/coupling.ipp"
#endif
