#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "finwake/simulation/cycle_average.hpp"

// How the search for a cruise chooses its next speed.
namespace finwake::detail {

/// Proposes speeds that bring the net thrust to zero: secants, kept within what is known to bracket it.
class SpeedSearch {
public:
    double next(const CycleAverage& mean) {
        const double speed = mean.speed;
        (mean.net_thrust > 0 ? too_slow_ : too_fast_) = speed;
        // At first, thrust is taken as constant and drag as a laminar layer's.
        double slope = -1.5 * std::max(mean.drag + mean.extra_drag, 0.1 * std::abs(mean.thrust)) / speed;
        if (trials_++ == 0) {
            wide_slope_ = slope;
        } else {
            const double secant = (mean.net_thrust - last_net_thrust_) / (speed - last_speed_);
            const double gap = std::abs(speed - last_speed_) / speed;
            if (secant < 0 && gap > std::min(widest_gap_, close))
                wide_slope_ = std::clamp(secant, 3 * slope, slope / 5);
            widest_gap_ = std::max(widest_gap_, gap);
            slope = secant < 0 ? secant : 0.1 * slope;
        }
        last_speed_ = speed;
        last_net_thrust_ = mean.net_thrust;
        const double proposed = std::clamp(speed - mean.net_thrust / slope, speed / 2, 2 * speed);
        if (proposed > too_slow_ && proposed < too_fast_) return proposed;
        // A bound is dropped once it has been used, as it may stem from a cycle that had not settled.
        double& bound = mean.net_thrust > 0 ? too_fast_ : too_slow_;
        return (speed + std::exchange(bound, mean.net_thrust > 0 ? unbounded : 0)) / 2;
    }

    /// Whether a cycle close to the root has failed to come closer, as it would if its means did not scatter.
    [[nodiscard]] bool stalls_at(const CycleAverage& mean) const {
        return trials_ > 1 && std::abs(mean.speed - last_speed_) < close * mean.speed &&
               std::abs(mean.net_thrust) < 0.05 * std::abs(mean.thrust) &&
               std::abs(mean.net_thrust) > 0.7 * std::abs(last_net_thrust_);
    }

    /// N s/m: the net thrust's slope, from speeds far apart, where scatter spoils it least.
    [[nodiscard]] double wide_slope() const { return wide_slope_; }

private:
    static constexpr double unbounded = std::numeric_limits<double>::infinity();

    static constexpr double close = 0.1;  // of the speed

    int trials_ = 0;

    double too_slow_ = 0;
    double too_fast_ = unbounded;
    double last_speed_ = 0;
    double last_net_thrust_ = 0;
    double wide_slope_ = 0;
    double widest_gap_ = 0;
};

/// The mean of cycles that scatter. Each speed is chosen to cancel the net thrust summed so far, as inertia would.
class CyclePool {
public:
    void add(const CycleAverage& cycle) { blend(mean_, cycle, 1.0 / ++count_); }

    [[nodiscard]] bool empty() const { return count_ == 0; }
    [[nodiscard]] const CycleAverage& mean() const { return mean_; }
    [[nodiscard]] int count() const { return count_; }

    /// The slope is rough, so the steps grow while they gain little, and shrink when they overshoot.
    double next(double slope) {
        if (count_ > 1) {
            const double left = mean_.net_thrust / last_net_thrust_;
            gain_ = std::clamp(gain_ * (left > 0.6 ? 2 : left < -0.3 ? 0.5 : 1), 1.0 / 16, 16.0);
        }
        last_net_thrust_ = mean_.net_thrust;
        const double change = -gain_ * (count_ + 1) * mean_.net_thrust / slope;
        return mean_.speed + std::clamp(change, -0.1 * mean_.speed, 0.1 * mean_.speed);
    }

private:
    CycleAverage mean_;
    int count_ = 0;
    double gain_ = 1;
    double last_net_thrust_ = 0;
};

}  // namespace finwake::detail
