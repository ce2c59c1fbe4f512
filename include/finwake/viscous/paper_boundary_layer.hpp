#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "finwake/viscous/strip.hpp"
#include "finwake/viscous/transition.hpp"

namespace finwake {

/// Skin friction alone. For now each station has the friction of a laminar flat plate at its distance from the nose.
struct PaperBoundaryLayer {
    Transition transition{};

    void validate() const { transition.validate(); }

    StripDrag operator()(const StripFlow& flow, std::span<LayerStation> stations) const {
        const auto nose = std::min_element(flow.chord_fraction.begin(), flow.chord_fraction.end());
        for (std::size_t i = 0; i < stations.size(); ++i) {
            const double origin = flow.arc_length[static_cast<std::size_t>(nose - flow.chord_fraction.begin())];
            const double distance = std::abs(flow.arc_length[i] - origin) + flow.length[i] / 2;
            const double speed = std::hypot(flow.streamwise_velocity[i], flow.cross_velocity[i]);
            stations[i] = {.shear_stress = 0.332 * flow.fluid.density * speed *
                                           std::sqrt(speed * flow.fluid.kinematic_viscosity / distance)};
        }
        return {};
    }
};

}  // namespace finwake
