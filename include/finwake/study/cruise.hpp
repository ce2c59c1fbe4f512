#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "finwake/dynamics/fixed_speed.hpp"
#include "finwake/simulation/simulation.hpp"

namespace finwake {

/// What `find_cruise` throws when drag exceeds thrust at every speed that it tries.
class NoCruise : public Error {
public:
    using Error::Error;
};

/// A steady, self-propelled swim.
struct Cruise : CycleAverage {
    double cycles = 0;  ///< The periods that the search took.
    int averaged = 1;   ///< The cycles that the means cover: several, if a chaotic wake makes them scatter.
};

namespace detail {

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
    void add(const CycleAverage& cycle) {
        const double weight = 1.0 / ++mean_.averaged;
        Loads loads;
        accumulate(loads, mean_, 1 - weight);
        accumulate(loads, cycle, weight);
        static_cast<Loads&>(mean_) = loads;
        using C = CycleAverage;
        for (double C::*member :
             {&C::speed, &C::thrust, &C::drag, &C::friction_drag, &C::extra_drag, &C::net_thrust, &C::pressure_thrust,
              &C::power, &C::amplitude, &C::efficiency, &C::economy, &C::thrust_coefficient, &C::power_coefficient,
              &C::strouhal, &C::reduced_frequency, &C::stride, &C::full_strouhal, &C::viscous_power}) {
            mean_.*member += weight * (cycle.*member - mean_.*member);
        }
        for (double Course::*member :
             {&Course::speed, &Course::thrust, &Course::drag, &Course::friction_drag, &Course::extra_drag,
              &Course::pressure_thrust, &Course::useful_power, &Course::amplitude}) {
            mean_.course.*member += weight * (cycle.course.*member - mean_.course.*member);
        }
        mean_.scales = cycle.scales;
        mean_.net_thrust_coefficient = mean_.thrust_coefficient * mean_.net_thrust / mean_.thrust;
        mean_.time = cycle.time;
        mean_.has_power = cycle.has_power;
        mean_.has_speed = cycle.has_speed;
    }

    [[nodiscard]] bool empty() const { return mean_.averaged == 0; }
    [[nodiscard]] const Cruise& mean() const { return mean_; }

    /// The slope is rough, so the steps grow while they gain little, and shrink when they overshoot.
    double next(double slope) {
        if (mean_.averaged > 1) {
            const double left = mean_.net_thrust / last_net_thrust_;
            gain_ = std::clamp(gain_ * (left > 0.6 ? 2 : left < -0.3 ? 0.5 : 1), 1.0 / 16, 16.0);
        }
        last_net_thrust_ = mean_.net_thrust;
        const double change = -gain_ * (mean_.averaged + 1) * mean_.net_thrust / slope;
        return mean_.speed + std::clamp(change, -0.1 * mean_.speed, 0.1 * mean_.speed);
    }

private:
    Cruise mean_{{}, 0, 0};
    double gain_ = 1;
    double last_net_thrust_ = 0;
};

}  // namespace detail

/// Changes the towing speed until the net thrust is as small as `steadiness` asks, extra forces included: the cruise
/// of a body too heavy to surge. The search starts from the coupling's speed, and leaves `towed` at the cruise.
/// `on_cycle(mean)` is shown each speed's means. Throws `NoCruise` if drag wins down to a fiftieth of a length a cycle.
template <class B, class K, class M, class CycleObserver = Unobserved>
Cruise find_cruise(Simulation<B, K, FixedSpeed, M>& towed, const Steadiness& steadiness = {},
                   CycleObserver&& on_cycle = {}) {
    constexpr double slowest_stride = 0.02;
    detail::validate(steadiness);
    detail::require_positive("the speed that the search for a cruise starts from", towed.coupling().speed);
    if (towed.settings().onset)
        detail::fail("the search for a cruise needs still fluid, and the settings have an onset flow");
    const double start = towed.time();
    towed.run_cycle();
    const double period = towed.settings().period.value_or(0);
    detail::SpeedSearch search;
    detail::CyclePool pool;
    for (bool driven = false;;) {
        const CycleAverage cycle = towed.run_cycle();
        on_cycle(cycle);
        if (!pool.empty() || search.stalls_at(cycle)) pool.add(cycle);
        Cruise found = pool.empty() ? Cruise{cycle} : pool.mean();
        found.cycles = (towed.time() - start) / period;
        if (detail::is_balanced(found, steadiness.tolerance)) return found;
        driven = driven || found.net_thrust > 0;
        if (!driven && found.stride < slowest_stride) {
            throw NoCruise(detail::join("there is no cruise: even at ", found.speed, " m/s, drag and friction of ",
                                        found.drag + found.extra_drag, " N exceed the thrust of ", found.thrust, " N"));
        }
        if (found.cycles >= steadiness.most_cycles) {
            detail::fail("no cruise was found in ", steadiness.most_cycles, " cycles: at ", found.speed,
                         " m/s the net thrust is ", found.net_thrust, " N");
        }
        towed.coupling().speed = pool.empty() ? search.next(found) : pool.next(search.wide_slope());
        // The change of speed costs an impulse and disturbs the near wake, which must not count in the means.
        const double steps = period / towed.settings().time_step;
        for (int n = 0; n < std::max(steps / 2 - 1e-6, 3.0); ++n) towed.step();
    }
}

}  // namespace finwake
