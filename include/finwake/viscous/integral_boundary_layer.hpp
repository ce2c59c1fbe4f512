#pragma once

#include "finwake/viscous/paper_boundary_layer.hpp"

namespace finwake {

/// The default boundary layer. For now it is `PaperBoundaryLayer`.
struct IntegralBoundaryLayer {
    Transition transition{};

    void validate() const { transition.validate(); }

    StripDrag operator()(const StripFlow& flow, std::span<LayerStation> stations) const {
        return PaperBoundaryLayer{transition}(flow, stations);
    }
};

}  // namespace finwake
