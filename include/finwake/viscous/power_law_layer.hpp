#pragma once

#include <algorithm>
#include <cmath>

#include "finwake/viscous/march.hpp"

namespace finwake::detail {

/// One layer by the methods of Thwaites and Michel, and the one-seventh power law.
class PowerLawLayer {
public:
    PowerLawLayer(const EdgePoint& origin, double trip_position, double viscosity)
        : layer_{origin}, trip_position_(trip_position), viscosity_(viscosity) {}

    [[nodiscard]] const LayerPoint& point() const { return layer_; }
    [[nodiscard]] LayerState state() const {
        return intermittency_ < 0.5 ? LayerState::laminar : LayerState::turbulent;
    }

    double advance(const EdgePoint& /*from*/, EdgePoint to) {
        // The momentum integral is singular where the flow comes to rest.
        to.speed = std::max(to.speed, layer_.edge.speed / 2);
        if (intermittency_ >= 1) return advance_turbulent(layer_, to);

        LaminarStep step = thwaites_step(layer_, to, viscosity_);
        // Separation acts over a band of Thwaites's parameter. With a threshold, drag would jump at the incidence
        // where a suction peak first touches it.
        constexpr double band = 0.03;
        intermittency_ = std::clamp(0.5 + (laminar_separation - step.gradient) / band, intermittency_, 1.0);
        if (intermittency_ > 0) {
            LayerPoint turbulent = layer_;
            step.friction = blend(step.friction, advance_turbulent(turbulent, to), intermittency_);
            step.end = part_way(step.end, turbulent, intermittency_);
        }

        const double michel = michel_margin(step.end);
        const double fraction =
            std::min(crossing(michel_margin_, michel), trip_fraction(layer_, step.end, trip_position_, viscosity_));
        michel_margin_ = michel;
        if (fraction > 1) {
            layer_ = step.end;
            return step.friction;
        }
        intermittency_ = 1;
        layer_ = part_way(layer_, step.end, fraction);
        return fraction * step.friction + advance_turbulent(layer_, to);
    }

private:
    /// Michel's criterion, Re_θ = 2.9 Re_x^0.4, where the layer is thick enough to be turbulent.
    [[nodiscard]] double michel_margin(const LayerPoint& layer) const {
        const double critical = 2.9 * std::pow(layer.edge.speed * layer.edge.position / viscosity_, 0.4);
        return layer.reynolds(viscosity_) - std::max(critical, least_turbulent_reynolds);
    }

    /// With H = 9/7 and Blasius's wall law, the momentum integral is a quadrature for (θ w U^(H+2))^(5/4).
    double advance_turbulent(LayerPoint& layer, const EdgePoint& to) const {
        constexpr double shape = 9.0 / 7;
        const double length = to.position - layer.edge.position;
        const double mean_speed = (layer.edge.speed + to.speed) / 2;
        const double carried = std::pow(layer.edge.speed / to.speed, shape + 2) * layer.edge.width / to.width;
        const double wall = 0.0128 * std::sqrt(std::sqrt(viscosity_ / mean_speed));
        const auto five_fourths = [](double value) { return value * std::sqrt(std::sqrt(value)); };
        const double thickness = std::pow(
            five_fourths(layer.momentum_thickness * carried) + 1.25 * wall * length * std::sqrt(five_fourths(carried)),
            0.8);
        const double mean_thickness = (layer.momentum_thickness + thickness) / 2;
        layer = {to, thickness, shape};
        return wall * mean_speed * mean_speed * length / std::sqrt(std::sqrt(mean_thickness));
    }

    LayerPoint layer_;
    double trip_position_;
    double viscosity_;
    double michel_margin_ = -least_turbulent_reynolds;
    double intermittency_ = 0;  ///< 0 laminar, 1 turbulent
};

}  // namespace finwake::detail
