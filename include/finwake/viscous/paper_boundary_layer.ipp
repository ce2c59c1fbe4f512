#pragma once

#include "finwake/viscous/paper_boundary_layer.hpp"
#include "finwake/viscous/power_law_layer.hpp"

namespace finwake {

FINWAKE_INLINE StripDrag PaperBoundaryLayer::operator()(const StripFlow& flow, std::span<LayerStation> stations) const {
    const auto make_layer = [&](const detail::EdgePoint& origin, double trip_position) {
        return detail::PowerLawLayer(origin, trip_position, flow.fluid.kinematic_viscosity);
    };
    detail::StripMarch(flow, transition, stations).run(make_layer, [](const detail::PowerLawLayer&) {});
    return {};
}

}  // namespace finwake
