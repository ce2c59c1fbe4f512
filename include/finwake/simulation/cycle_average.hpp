#pragma once

#include <span>

#include "finwake/flow/settings.hpp"
#include "finwake/simulation/step.hpp"

namespace finwake {

/// One body's means over one period, and the paper's metrics (its section 4.1). The diagnostics are the cycle's worst.
///
/// U is `speed`, S the reference area, c the reference length and f the frequency. A ratio without a denominator is
/// zero, and `has_speed` or `has_power` says so.
struct CycleAverage : Loads {
    double time = 0;             ///< s, at the end of the cycle.
    double speed = 0;            ///< m/s
    double thrust = 0;           ///< N, inviscid.
    double drag = 0;             ///< N, viscous: friction and form drag.
    double friction_drag = 0;    ///< N, the friction alone.
    double extra_drag = 0;       ///< N, of the coupling's extra forces.
    double net_thrust = 0;       ///< N: thrust less both drags.
    double pressure_thrust = 0;  ///< N, from the panels' pressures. Its distance from `thrust` is a sign of the error.
    double power = 0;            ///< W
    double amplitude = 0;        ///< A, m: half the widest sideways sweep of any point of the trailing edge.

    bool has_power = false;  ///< Whether the next two are defined.
    double efficiency = 0;   ///< The mean of thrust times speed, over power.
    double economy = 0;      ///< m/J: speed over power.

    bool has_speed = false;             ///< Whether the rest are defined.
    double thrust_coefficient = 0;      ///< Thrust over ½ ρ U² S.
    double net_thrust_coefficient = 0;  ///< Net thrust over ½ ρ U² S.
    double power_coefficient = 0;       ///< Power over ½ ρ U³ S.
    double strouhal = 0;                ///< f A / U, with the half amplitude, as in the paper.
    double reduced_frequency = 0;       ///< 2π f c / U, as in the paper's results: twice Theodorsen's k.
    double stride = 0;                  ///< U / (f c): the paper's U*, in lengths a cycle.
};

namespace detail {

/// Sums the steps of one period.
class CycleSum {
public:
    /// `weight` is the step's share of the period, and `tail` where the trailing edge's nodes are.
    void add(const Step& step, double weight, std::span<const Vec3> tail) {
        accumulate(mean_, step, weight);
        mean_.time = step.time;
        mean_.speed += weight * step.speed;
        mean_.power += weight * step.power;
        mean_.extra_drag += weight * step.extra_load[0];
        useful_power_ += weight * step.thrust * step.speed;
        sweeps_.resize(tail.size());
        for (std::size_t n = 0; n < tail.size(); ++n) sweeps_[n].extend(tail[n]);
    }

    [[nodiscard]] CycleAverage result(const Settings& settings, double area, double length) const {
        CycleAverage mean = mean_;
        mean.thrust = -mean.inviscid_force.x();
        mean.drag = mean.viscous_force.x();
        mean.friction_drag = mean.friction_force.x();
        mean.net_thrust = mean.thrust - mean.drag - mean.extra_drag;
        mean.pressure_thrust = -mean.pressure_force.x();
        for (const Eigen::AlignedBox3d& sweep : sweeps_)
            mean.amplitude = std::max({mean.amplitude, sweep.sizes().y() / 2, sweep.sizes().z() / 2});

        mean.has_power = std::isfinite(useful_power_ / mean.power) && std::isfinite(mean.speed / mean.power);
        if (mean.has_power) {
            mean.efficiency = useful_power_ / mean.power;
            mean.economy = mean.speed / mean.power;
        }
        const double speed = std::abs(mean.speed);
        const double period = settings.period.value_or(0);
        mean.has_speed = speed * period > 1e-12 * length;
        if (mean.has_speed) {
            const double force = 0.5 * settings.fluid.density * speed * speed * area;
            mean.thrust_coefficient = mean.thrust / force;
            mean.net_thrust_coefficient = mean.net_thrust / force;
            mean.power_coefficient = mean.power / (force * speed);
            mean.strouhal = mean.amplitude / (speed * period);
            mean.stride = speed * period / length;
            mean.reduced_frequency = 2 * pi / mean.stride;
        }
        return mean;
    }

private:
    CycleAverage mean_;
    double useful_power_ = 0;
    std::vector<Eigen::AlignedBox3d> sweeps_;
};

}  // namespace detail
}  // namespace finwake
