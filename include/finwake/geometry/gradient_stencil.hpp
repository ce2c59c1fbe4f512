#pragma once

#include <span>
#include <vector>

#include "finwake/geometry/panel_frame.hpp"

namespace finwake::detail {

/// One panel's part in another's derivatives ∂/∂u and ∂/∂v. The weights are fixed at rest and follow any deformation.
struct StencilTerm {
    std::size_t panel = 0;
    double du = 0;
    double dv = 0;
};

using Stencil = std::vector<StencilTerm>;

inline Vec3 surface_gradient(const Stencil& stencil, const PanelFrame& frame, std::span<const double> values) {
    double du = 0;
    double dv = 0;
    for (const StencilTerm& term : stencil) {
        du += term.du * values[term.panel];
        dv += term.dv * values[term.panel];
    }
    return du * frame.gradient_u + dv * frame.gradient_v;
}

}  // namespace finwake::detail
