#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numbers>
#include <span>
#include <vector>

#include "finwake/core/config.hpp"
#include "finwake/viscous/lag.hpp"
#include "finwake/viscous/strip.hpp"

namespace finwake::detail {

/// The share of the edge speed at which a linear layer must be carried along to have Blasius's shear.
inline constexpr double convection_share = pi * 0.33206 * 0.33206;

/// The linear, laminar layer on a strip. Its velocity defect diffuses from the wall, and is carried along the strip.
///
/// A sine transform across the layer gives modes y of the rates λ = ν k², each with Dy/Dt = λ (U − y). The shear is
/// ρ √ν/π ∫ (U − y) dλ/√λ. Without convection that is Rayleigh's and Stokes's exactly.
class WallDiffusion {
public:
    /// Rates four times apart give the integral to 0.3%. Twenty span the times from diffusion over a chord to 1e-12 of
    /// that.
    static constexpr std::size_t mode_count = 20;
    static constexpr double rate_ratio = 4;
    using Modes = std::array<double, mode_count>;

    /// m/s: the modes at a station, along the strip and across it.
    using Profile = std::array<Modes, 2>;

    /// The outer velocity at the stations, and the layer under it.
    struct Layer {
        std::vector<Vec2> velocity;
        std::vector<Profile> profiles;
    };

    /// `chord`, in m, sets the modes' rates. It must be the same at every step.
    WallDiffusion(const StripFlow& flow, double chord) : lengths_(flow.length), chord_(chord) {
        const double viscosity = flow.fluid.kinematic_viscosity;
        double rate = viscosity / (chord * chord);
        for (std::size_t k = 0; k < mode_count; ++k) {
            rate *= rate_ratio;
            rates_[k] = rate;
            // The modes beyond either end form a geometric series, which the end one stands for.
            const double series = k == 0 || k + 1 == mode_count ? 1 / (1 - 1 / std::sqrt(rate_ratio)) : 1;
            depth_weights_[k] = series * std::log(rate_ratio) / pi * std::sqrt(viscosity / rate);
            shear_weights_[k] = flow.fluid.density * rate * depth_weights_[k];
        }
    }

    /// Fills the profiles with those of steady flow.
    void settle(Layer& layer) const {
        in_flow_order(layer, [&](std::size_t i) {
            const Inflow in = inflow(layer, i);
            const Profile& upstream = layer.profiles[in.upstream];
            const Vec2 velocity = layer.velocity[i];
            Profile next{};
            for (std::size_t k = 0; k < mode_count; ++k) {
                const double time = 1 / (rates_[k] + in.loss);
                next[0][k] = time * (rates_[k] * velocity.x() + in.gain * upstream[0][k]);
                next[1][k] = time * (rates_[k] * velocity.y() + in.gain * upstream[1][k]);
            }
            layer.profiles[i] = next;
        });
    }

    /// Fills the profiles of `now`, which is `step` seconds after `before`. Diffusion is exact for an outer flow that
    /// is linear in time. Convection is trapezoidal in a short step and implicit in a long one, so no mode overshoots.
    void advance(const Layer& before, double step, Layer& now) const {
        Modes settled{}, ramped{}, acting_time{};
        for (std::size_t k = 0; k < mode_count; ++k) {
            const Relaxation relax = Relaxation::over(rates_[k] * step);
            settled[k] = relax.settled;
            ramped[k] = relax.ramped;
            acting_time[k] = relax.settled / rates_[k];
        }
        in_flow_order(now, [&](std::size_t i) {
            const Inflow old_in = inflow(before, i);
            const Inflow in = inflow(now, i);
            const double explicit_time = step / (2 + old_in.loss * step);
            const std::array old_velocity{before.velocity[i].x(), before.velocity[i].y()};
            const std::array velocity{now.velocity[i].x(), now.velocity[i].y()};
            Profile next{};
            for (std::size_t axis = 0; axis < 2; ++axis) {
                const Modes& old = before.profiles[i][axis];
                const Modes& old_upstream = before.profiles[old_in.upstream][axis];
                const Modes& upstream = now.profiles[in.upstream][axis];
                for (std::size_t k = 0; k < mode_count; ++k) {
                    const double diffused =
                        Relaxation{settled[k], ramped[k]}(old[k], old_velocity[axis], velocity[axis]);
                    const double early = (1 - settled[k]) * explicit_time;
                    const double late = acting_time[k] - early;
                    const double carried = early * (old_in.gain * old_upstream[k] - old_in.loss * old[k]);
                    next[axis][k] = (diffused + carried + late * in.gain * upstream[k]) / (1 + late * in.loss);
                }
            }
            now.profiles[i] = next;
        });
    }

    /// Pa, the mean over a station's length.
    [[nodiscard]] Vec2 shear(const Layer& layer, std::size_t i) const {
        const auto along = [&](std::size_t axis, double velocity) {
            Modes terms{};
            for (std::size_t k = 0; k < mode_count; ++k)
                terms[k] = shear_weights_[k] * (velocity - layer.profiles[i][axis][k]);
            return folded(terms, std::plus<>());
        };
        return {along(0, layer.velocity[i].x()), along(1, layer.velocity[i].y())};
    }

    /// m: the displacement thickness. It is measured by the modes' sizes and the largest of them, since the edge speed
    /// passes through zero when the flow reverses.
    [[nodiscard]] double depth(const Layer& layer, std::size_t i) const {
        Modes sizes{};
        Modes defects{};
        for (std::size_t k = 0; k < mode_count; ++k) {
            sizes[k] = std::abs(layer.profiles[i][0][k]) + std::abs(layer.profiles[i][1][k]);
            defects[k] = depth_weights_[k] * sizes[k];
        }
        const double speed = folded(sizes, [](double a, double b) { return a > b ? a : b; });
        return speed > 0 ? folded(defects, std::plus<>()) / speed : 0;
    }

private:
    /// In four chains, so that few operations wait for the one before.
    template <class Join>
    FINWAKE_ALWAYS_INLINE static double folded(const Modes& terms, const Join& join) {
        static_assert(mode_count == 20);
        std::array<double, 4> parts{};
        for (std::size_t k = 0; k < 4; ++k)
            parts[k] = join(join(join(terms[k], terms[k + 4]), join(terms[k + 8], terms[k + 12])), terms[k + 16]);
        return join(join(parts[0], parts[2]), join(parts[1], parts[3]));
    }

    /// Upwind convection at a station.
    struct Inflow {
        std::size_t upstream = 0;
        double gain = 0;  ///< 1/s at which the upstream station's defect arrives
        double loss = 0;  ///< 1/s at which the station's own leaves
    };

    /// Visits each station after the one upstream of it.
    template <class Visit>
    static void in_flow_order(const Layer& layer, const Visit& visit) {
        const std::size_t count = layer.velocity.size();
        for (std::size_t i = 0; i < count; ++i)
            if (layer.velocity[i].x() >= 0) visit(i);
        for (std::size_t i = count; i-- > 0;)
            if (layer.velocity[i].x() < 0) visit(i);
    }

    [[nodiscard]] Inflow inflow(const Layer& layer, std::size_t i) const {
        const double along = layer.velocity[i].x();
        const double carried = convection_share * std::abs(along) / lengths_[i];
        // What crosses the strip has left its neighbourhood after a chord.
        const double crossed = convection_share * (layer.velocity[i].norm() - std::abs(along)) / chord_;
        const std::size_t upstream = along > 0 ? i - 1 : i + 1;
        if (along == 0 || upstream >= lengths_.size()) return {i, 0, carried + crossed};
        // Acceleration thins a layer. The cube is the power that comes nearest to Hiemenz's shear, within 5%.
        const double ratio = std::clamp(layer.velocity[upstream].x() / along, 0.0, 1.0);
        return {upstream, carried * ratio * ratio * ratio, carried + crossed};
    }

    std::span<const double> lengths_;
    double chord_;
    Modes rates_{};          ///< 1/s
    Modes shear_weights_{};  ///< Pa s/m
    Modes depth_weights_{};  ///< m
};

}  // namespace finwake::detail
