#pragma once

#include <algorithm>
#include <cmath>

#include "finwake/viscous/march.hpp"

namespace finwake::detail {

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

}  // namespace finwake::detail
