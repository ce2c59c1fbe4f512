#pragma once

#include <cstddef>
#include <span>

#include "finwake/core/error.hpp"
#include "finwake/viscous/strip.hpp"
#include "finwake/viscous/transition.hpp"

namespace finwake {

/// The default boundary layer: Thwaites's method, transition by the e^N envelope, laminar separation bubbles, Green's
/// lag-entrainment method, and profile drag by Squire and Young. The drag holds while the layer stays attached or
/// reattaches; `StripDrag::separated_fraction` says when it does not.
///
/// In a run it has a memory: it starts as Rayleigh's layer, and tends to Stokes's under fast oscillation.
struct IntegralBoundaryLayer {
    Transition transition{};  ///< Trips, if there are any.
    /// The exponent N of the disturbances' growth at transition: 9 for a quiet stream, down to about 3 for 1%
    /// turbulence.
    double critical_amplification = 9;
    /// Leaves out the memory, so that each instant has the layer of a steady flow.
    bool quasi_steady = false;

    /// Throws if an option is out of range.
    void validate() const;

    /// The numbers that it keeps from step to step on a strip of so many stations.
    [[nodiscard]] std::size_t memory_size(std::size_t stations) const;

    /// Fills `stations`, which has the size of the flow's arrays. A flow without a `step` is steady.
    StripDrag operator()(const StripFlow& flow, std::span<LayerStation> stations) const;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/viscous/integral_boundary_layer.ipp"
#endif
