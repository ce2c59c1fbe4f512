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
              auto load = functor(state, fluid).eval();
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

    /// The force, in N.
    Vec3 operator()(const BodyState& state, const Fluid& /*fluid*/) const;
    /// Throws `Error` on a bad member.
    void validate() const;
};

/// The skin friction of a flat plate that travels with the body: Blasius's layer, then the one-seventh power law.
struct PlateFriction {
    double wetted_area = 0;            ///< m²
    double length = 0;                 ///< m, along the stream.
    double transition_reynolds = 5e5;  ///< Of the distance from the leading edge.

    /// The force, in N.
    Vec3 operator()(const BodyState& state, const Fluid& fluid) const;
    /// Throws `Error` on a bad member.
    void validate() const;
};

/// The drag ½ ρ C_D S U² of a body that is not panelled, at its speed through the still fluid.
struct DragLaw {
    double coefficient = 0;  ///< C_D
    double area = 0;         ///< S, m²

    /// The force, in N.
    Vec3 operator()(const BodyState& state, const Fluid& fluid) const;
    /// Throws `Error` on a bad member.
    void validate() const;
};

namespace detail {

Vec6 sum_of(std::span<const ExtraForce> forces, const BodyState& state, const Fluid& fluid);

}  // namespace detail
}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/dynamics/extra_forces.ipp"
#endif
