#pragma once

#include <span>

#include "finwake/core/error.hpp"
#include "finwake/viscous/strip.hpp"
#include "finwake/viscous/transition.hpp"

namespace finwake {

/// The default boundary layer: Thwaites's method, transition by the e^N envelope, laminar separation bubbles, Green's
/// lag-entrainment method, and profile drag by Squire and Young. The drag holds while the layer stays attached or
/// reattaches; `StripDrag::separated_fraction` says when it does not.
struct IntegralBoundaryLayer {
    Transition transition{};
    /// The exponent N of the disturbances' growth at transition: 9 for a quiet stream, down to about 3 for 1%
    /// turbulence.
    double critical_amplification = 9;

    /// Throws if an option is out of range.
    void validate() const;

    /// Fills `stations`, which has the size of the flow's arrays.
    StripDrag operator()(const StripFlow& flow, std::span<LayerStation> stations) const;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/viscous/integral_boundary_layer.ipp"
#endif
