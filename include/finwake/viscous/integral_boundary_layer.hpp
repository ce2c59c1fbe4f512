#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>

#include "finwake/core/error.hpp"
#include "finwake/viscous/march.hpp"
#include "finwake/viscous/strip.hpp"
#include "finwake/viscous/transition.hpp"

namespace finwake {
namespace detail {

/// One layer by Thwaites's method, the e^N envelope, a separation bubble and lag entrainment.
class EnvelopeLayer {
public:
    EnvelopeLayer(const EdgePoint& origin, double trip_position, double critical_amplification, double viscosity)
        : layer_{origin},
          trip_position_(trip_position),
          amplification_margin_(-critical_amplification),
          viscosity_(viscosity) {}

    [[nodiscard]] const LayerPoint& point() const { return layer_; }

    [[nodiscard]] LayerState state() const {
        if (separated_) return LayerState::separated;
        return laminar_ ? LayerState::laminar : LayerState::turbulent;
    }

    /// m since the layer was last attached.
    [[nodiscard]] double separated_length() const { return layer_.edge.position - last_attached_; }

    double advance(const EdgePoint& from, const EdgePoint& to) {
        const double friction = laminar_ ? advance_laminar(from, to) : advance_turbulent(from, to);
        // A laminar separation counts once it has moved the edge speed 5% off the potential flow's.
        const bool slight = laminar_ && to.speed > 0.95 * layer_.edge.speed;
        if (!separated_ || slight) last_attached_ = to.position;
        return friction;
    }

    /// The momentum that the layer's wake lacks far downstream, over density, in m⁴/s² (Squire and Young).
    [[nodiscard]] double wake_momentum(double onset_speed) const {
        const double speed = layer_.edge.speed;
        const double shape = std::min(layer_.shape_factor, 2.5);
        // No steady wake starts faster than 1.5 times the stream: a higher speed is the body's own doing.
        const double ratio = speed < 1.5 * onset_speed ? speed / onset_speed : 1.5;
        return speed * speed * layer_.momentum_thickness * layer_.edge.width * std::pow(ratio, (shape + 1) / 2);
    }

private:
    double advance_laminar(const EdgePoint& from, const EdgePoint& to) {
        // Past separation the edge speed stays above the potential flow's: that is the bubble's pressure plateau.
        EdgePoint edge = to;
        edge.speed = std::max(to.speed, slowest_laminar_speed(layer_, to.position, viscosity_));
        LaminarStep step = thwaites_step(layer_, edge, viscosity_);
        const double thicknesses = (to.position - from.position) / step.mean_thickness;
        const double reynolds = step.mean_speed * step.mean_thickness / viscosity_;

        // The shear layer leaves the wall at van Ingen's angle, 17.5 / Re_θ. The bound by the plateau's height lets a
        // bubble be born, and close, with no jump.
        const double plateau = 1 - to.speed / edge.speed;
        const double lift_off = std::min({lift_off_ + 17.5 / reynolds * thicknesses, 100 * plateau, 10.0});
        const double mean_shape = step.end.shape_factor + (lift_off_ + lift_off) / 2;
        step.end.shape_factor += lift_off;

        const double margin = amplification_margin_ + amplification_rate(mean_shape, reynolds) * thicknesses;
        const double fraction = std::min(crossing(amplification_margin_, margin),
                                         trip_fraction(layer_, step.end, trip_position_, viscosity_));
        if (fraction > 1) {
            layer_ = step.end;
            amplification_margin_ = margin;
            lift_off_ = lift_off;
            separated_ = plateau > 0;
            return step.friction;
        }
        laminar_ = false;
        layer_ = part_way(layer_, step.end, fraction);
        turbulent_.start(layer_, plateau > 0, viscosity_);
        return fraction * step.friction + advance_turbulent(blend(from, to, fraction), to);
    }

    double advance_turbulent(const EdgePoint& from, const EdgePoint& to) {
        const double friction = turbulent_.advance(layer_, from, to, viscosity_);
        separated_ = turbulent_.separated();
        return friction;
    }

    LayerPoint layer_;
    LagEntrainment turbulent_;
    double trip_position_;
    double amplification_margin_;
    double viscosity_;
    double lift_off_ = 0;  ///< the height of a bubble, in momentum thicknesses
    double last_attached_ = 0;
    bool laminar_ = true;
    bool separated_ = false;
};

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

/// The default boundary layer: Thwaites's method, transition by the e^N envelope, laminar separation bubbles, Green's
/// lag-entrainment method, and profile drag by Squire and Young. The drag holds while the layer stays attached or
/// reattaches; `StripDrag::separated_fraction` says when it does not.
struct IntegralBoundaryLayer {
    Transition transition{};
    /// The exponent N of the disturbances' growth at transition: 9 for a quiet stream, down to about 3 for 1%
    /// turbulence.
    double critical_amplification = 9;

    /// Throws if an option is out of range.
    void validate() const {
        transition.validate();
        detail::require_positive("critical_amplification", critical_amplification);
    }

    /// Fills `stations`, which has the size of the flow's arrays.
    StripDrag operator()(const StripFlow& flow, std::span<LayerStation> stations) const {
        detail::StripMarch march(flow, transition, stations);
        double profile_drag = 0;
        double separated_fraction = 0;
        march.run(
            [&](const detail::EdgePoint& origin, double trip_position) {
                return detail::EnvelopeLayer(origin, trip_position, critical_amplification,
                                             flow.fluid.kinematic_viscosity);
            },
            [&](const detail::EnvelopeLayer& layer) {
                profile_drag += flow.fluid.density * layer.wake_momentum(flow.onset_speed);
                separated_fraction += layer.separated_length() / march.length();
            });
        return {detail::form_drag(profile_drag, flow, stations), separated_fraction};
    }
};

}  // namespace finwake
