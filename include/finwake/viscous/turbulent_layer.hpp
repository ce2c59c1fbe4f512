#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "finwake/viscous/laminar_layer.hpp"

namespace finwake::detail {

/// The least momentum-thickness Reynolds number of a turbulent layer. A trip acts no earlier, and the friction laws
/// are not extrapolated below it.
inline constexpr double least_turbulent_reynolds = 100;

/// A turbulent layer by the lag-entrainment method of Green, Weeks and Brooman.
class LagEntrainment {
public:
    /// Starts with the thickness and shape that the laminar layer ended with, and the equilibrium entrainment for them.
    void start(LayerPoint& layer, bool separated, double viscosity) {
        separated_ = separated;
        layer.shape_factor = std::min(layer.shape_factor, greatest_shape);
        entrainment_ = Closure(layer.shape_factor, layer.reynolds(viscosity)).equilibrium_entrainment;
    }

    /// Whether the shape factor has risen above that of separation, or has not yet fallen below it behind a bubble.
    [[nodiscard]] bool separated() const { return separated_; }

    /// Marches to `to` and returns the integral of shear stress over density. Where the outer flow slows faster than a
    /// reattaching layer can bear, the layer's own edge speed stays above it.
    double advance(LayerPoint& layer, const EdgePoint& from, const EdgePoint& to, double viscosity) {
        const double length = to.position - from.position;
        double friction = 0;
        for (double done = 0; done < 1 && length > 0;) {
            const State first{layer.momentum_thickness, layer.shape_factor, entrainment_};
            const Closure closure(first.shape, layer.reynolds(viscosity));
            const double speed = layer.edge.speed;

            // The step follows the layer continuously, and so does the result.
            const double wanted = (to.speed - speed) / ((1 - done) * length * speed);
            const double trial = std::max(wanted, steepest_gradient / first.thickness);
            const State rate = closure.rates(first, trial, 0);
            const double stiffness = std::max(
                {1 / (60 * first.thickness), 10 * std::abs(trial), 6 * std::abs(rate.shape) / (first.shape - 1)});
            const double reach = done + std::max(1 / (stiffness * length), 1e-3);
            const double next = reach > 1 - 1e-9 ? 1 : reach;
            const double step = (next - done) * length;
            done = next;

            EdgePoint edge = blend(from, to, done);
            // At the steepest gradient the momentum thickness grows by (H + 2) times that gradient.
            const double grown = first.thickness - (first.shape + 2) * steepest_gradient * step / 2;
            const double drop = -steepest_gradient * step / grown;
            edge.speed = std::max(edge.speed, speed * (2 - drop) / (2 + drop));
            const double mean_speed = (speed + edge.speed) / 2;
            const double acceleration = (edge.speed - speed) / (mean_speed * step);
            const double spreading = 2 * (edge.width - layer.edge.width) / ((edge.width + layer.edge.width) * step);

            const State middle = first.moved(closure.rates(first, acceleration, spreading), step / 2);
            const Closure middle_closure(middle.shape, mean_speed * middle.thickness / viscosity);
            const State last = first.moved(middle_closure.rates(middle, acceleration, spreading), step);
            friction += middle_closure.half_friction * mean_speed * mean_speed * step;
            separated_ = last.shape > separation_shape && (separated_ || last.shape >= first.shape);
            layer = {edge, last.thickness, last.shape};
            entrainment_ = last.entrainment;
        }
        return friction;
    }

private:
    // Horton's reattachment: its (θ/U) dU/ds and its shape factor.
    static constexpr double steepest_gradient = -0.0082;
    static constexpr double greatest_shape = 3.5;
    static constexpr double separation_shape = 2.4;

    struct State {
        double thickness, shape, entrainment;

        [[nodiscard]] State moved(const State& rate, double step) const {
            return {std::max(thickness + rate.thickness * step, thickness / 2),
                    std::clamp(shape + rate.shape * step, 1.1, greatest_shape),
                    std::clamp(entrainment + rate.entrainment * step, 0.0, 0.5)};
        }
    };

    struct Closure {
        double plate_friction;  ///< friction coefficient of a flat plate at this Reynolds number
        double half_friction;
        double mass_shape;  ///< Head's (δ - δ*)/θ
        double equilibrium_gradient;
        double equilibrium_entrainment;

        Closure(double shape, double reynolds)
            : plate_friction(flat_plate_friction(std::clamp(reynolds, least_turbulent_reynolds, 1e9))),
              half_friction(friction_ratio(shape * (1 - 6.55 * std::sqrt(plate_friction / 2))) * plate_friction / 2),
              mass_shape(3.15 + 1.72 / (shape - 1) - 0.01 * (shape - 1) * (shape - 1)),
              equilibrium_gradient(1.25 / shape * (half_friction - square((shape - 1) / (6.432 * shape)))),
              equilibrium_entrainment(
                  std::max(0.0, mass_shape * (half_friction - (shape + 1) * equilibrium_gradient))) {}

        static double square(double value) { return value * value; }

        static double flat_plate_friction(double reynolds) {
            return 0.01013 / (std::numbers::log10e * std::log(reynolds) - 1.02) - 0.00075;
        }

        static double friction_ratio(double shape_over_plate) {
            return std::max(0.0, 0.9 / (shape_over_plate - 0.4) - 0.5);
        }

        [[nodiscard]] double root_stress(double entrainment) const {
            return std::sqrt((0.024 + 1.2 * entrainment) * entrainment + 0.32 * plate_friction);
        }

        /// Rates along the arc, given those of the logarithms of speed and width.
        [[nodiscard]] State rates(const State& state, double acceleration, double spreading) const {
            const auto [thickness, shape, entrainment] = state;
            const double gradient = thickness * acceleration;
            const double shape_slope = -square(shape - 1) / (1.72 + 0.02 * square(shape - 1) * (shape - 1));
            const double lag = ((0.02 + entrainment) * entrainment + 0.8 * plate_friction / 3) / (0.01 + entrainment);
            const double imbalance =
                2.8 / (shape + mass_shape) * (root_stress(equilibrium_entrainment) - root_stress(entrainment));
            return {half_friction - (shape + 2) * gradient - thickness * spreading,
                    shape_slope * (entrainment - mass_shape * (half_friction - (shape + 1) * gradient)) / thickness,
                    lag * (imbalance + equilibrium_gradient - gradient) / thickness};
        }
    };

    double entrainment_ = 0;
    bool separated_ = false;
};

}  // namespace finwake::detail
