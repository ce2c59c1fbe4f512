#pragma once

#include <algorithm>
#include <cmath>

#include "finwake/simulation/steady.hpp"

namespace finwake::detail {

inline bool is_settled(double before, double now, double bound) { return std::abs(before - now) <= bound; }

inline bool repeats(const CycleAverage& before, const CycleAverage& now, double tolerance) {
    if (!now.has_speed) {
        return !before.has_speed && is_settled(before.thrust, now.thrust, 100 * tolerance * std::abs(now.thrust)) &&
               is_settled(before.power, now.power, 100 * tolerance * std::abs(now.power));
    }
    // Large coefficients, as at high Strouhal numbers, are held to the same share as those of order 0.1.
    const auto bound = [&](double coefficient) { return tolerance * std::max(1.0, 10 * std::abs(coefficient)); };
    return is_settled(before.thrust_coefficient, now.thrust_coefficient, bound(now.thrust_coefficient)) &&
           is_settled(before.power_coefficient, now.power_coefficient, bound(now.power_coefficient));
}

FINWAKE_INLINE void validate(const Steadiness& steadiness) {
    require_positive("the steadiness tolerance", steadiness.tolerance);
    require_at_least("most_cycles", steadiness.most_cycles, 2);
}

FINWAKE_INLINE bool is_balanced(const CycleAverage& mean, double tolerance) {
    return std::abs(mean.net_thrust_coefficient) <= tolerance * std::max(0.2, 10 * std::abs(mean.thrust_coefficient));
}

FINWAKE_INLINE bool is_steady(const CycleAverage& before, const CycleAverage& now, double tolerance) {
    // A turbine's course is the wind's, but what counts for it is that its loads repeat.
    if (now.course.towed && !now.has_speed && repeats(before, now, tolerance)) return true;
    CycleAverage along = now.along_course();
    if (!repeats(before.along_course(), along, tolerance)) return false;
    if (!along.has_speed || is_settled(before.course.speed, along.speed, 1e-12 * along.speed)) return true;
    // What holds a body in the other directions takes the rest of its net thrust.
    along.extra_drag = along.thrust - along.drag - now.course.free_thrust;
    form_ratios(now.course.useful_power, along);
    return is_balanced(along, tolerance);
}

}  // namespace finwake::detail
