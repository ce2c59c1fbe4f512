#pragma once

#include <span>

#include "finwake/viscous/strip.hpp"
#include "finwake/viscous/transition.hpp"

namespace finwake {

/// The paper's boundary layer: Thwaites's method from the stagnation point, transition by Michel's criterion or at
/// laminar separation, then the one-seventh power law. It gives skin friction alone, and cannot predict separation.
struct PaperBoundaryLayer {
    Transition transition{};  ///< Trips, if there are any.

    /// Throws if an option is out of range.
    void validate() const { transition.validate(); }

    /// Fills `stations`, which has the size of the flow's arrays.
    StripDrag operator()(const StripFlow& flow, std::span<LayerStation> stations) const;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/viscous/paper_boundary_layer.ipp"
#endif
