#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "finwake/viscous/envelope_layer.hpp"
#include "finwake/viscous/integral_boundary_layer.hpp"

namespace finwake {
namespace detail {

/// What is left of a profile drag, in N, without the friction's share.
///
/// Behind a sharp nose the layer meets speeds that no real flow reaches, so the result is bounded. A section can lose
/// the suction that it has, or the pressure on a tail of its thickness. Neither is more than the drag of a plate of the
/// same frontal area that has lost all suction in steady flow: 2π sin α on that area, and at most 2.
inline double form_drag(double profile_drag, const StripFlow& flow, std::span<const LayerStation> stations) {
    double friction = 0;
    double wetted_area = 0;
    double frontal_area = 0;
    for (std::size_t i = 0; i < stations.size(); ++i) {
        const double area = flow.length[i] * flow.width[i];
        const double cosine = flow.onset_cosine[i];
        friction += stations[i].shear_stress * area * cosine;
        wetted_area += area;
        frontal_area += std::sqrt(std::max(0.0, 1 - cosine * cosine)) * area / 2;
    }
    if (frontal_area <= 0) return 0;
    const double dynamic_pressure = flow.fluid.density * flow.onset_speed * flow.onset_speed / 2;
    const auto plate_drag = [&](double area) {
        return std::min(4 * std::numbers::pi * area / wetted_area, 2.0) * dynamic_pressure * area;
    };
    double most = plate_drag(frontal_area);
    if (flow.suction) most = std::min(most, std::max(flow.suction->thrust, plate_drag(flow.suction->head_on_area)));
    return std::clamp(profile_drag - friction, 0.0, most);
}

}  // namespace detail

FINWAKE_INLINE void IntegralBoundaryLayer::validate() const {
    transition.validate();
    detail::require_positive("critical_amplification", critical_amplification);
}

FINWAKE_INLINE StripDrag IntegralBoundaryLayer::operator()(const StripFlow& flow,
                                                           std::span<LayerStation> stations) const {
    detail::StripMarch march(flow, transition, stations);
    double profile_drag = 0;
    double separated_fraction = 0;
    march.run(
        [&](const detail::EdgePoint& origin, double trip_position) {
            return detail::EnvelopeLayer(origin, trip_position, critical_amplification, flow.fluid.kinematic_viscosity);
        },
        [&](const detail::EnvelopeLayer& layer) {
            profile_drag += flow.fluid.density * layer.wake_momentum(flow.onset_speed);
            separated_fraction += layer.separated_length() / march.length();
        });
    return {detail::form_drag(profile_drag, flow, stations), separated_fraction};
}

}  // namespace finwake
