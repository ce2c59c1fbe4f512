#pragma once

#include <algorithm>

#include "finwake/simulation/steady.hpp"
#include "finwake/study/cruise.hpp"
#include "finwake/study/speed_search.hpp"

namespace finwake::detail {

/// Whether the fluid pushes the body on with far more power than its motion gives. That is left from a faster tow: the
/// boundary layer and the wake catch up with a body that has slowed down.
inline bool is_coasting(const CycleAverage& mean) {
    constexpr double beyond_any_error = 10;
    const double push = std::max(mean.thrust, 0.0) + std::max(-mean.drag, 0.0);
    return mean.extra_drag >= 0 &&
           push * mean.speed > beyond_any_error * std::max(mean.power + mean.viscous_power, 0.0);
}

FINWAKE_INLINE Cruise search_for_cruise(Tow& towed, const Steadiness& steadiness) {
    constexpr double slowest_stride = 0.02;
    // A boundary layer settles over some chords of travel. Where that takes many cycles, it is an oscillating one.
    constexpr double settling_lengths = 3;
    constexpr double settling_cycles = 10;
    validate(steadiness);
    require_positive("the speed that the search for a cruise starts from", towed.speed());
    if (towed.settings().onset) fail("the search for a cruise needs still fluid, and the settings have an onset flow");
    const double start = towed.time();
    towed.run_cycle();
    const double period = towed.settings().period.value_or(0);
    SpeedSearch search;
    CyclePool pool;
    for (bool driven = false;;) {
        const CycleAverage cycle = towed.run_cycle();
        towed.show(cycle);
        if (!pool.empty() || search.stalls_at(cycle)) pool.add(cycle);
        Cruise found = pool.empty() ? Cruise{cycle} : Cruise{pool.mean(), 0, pool.count()};
        found.cycles = (towed.time() - start) / period;
        const bool settled = towed.settings().fluid.kinematic_viscosity == 0 ||
                             found.stride * towed.time() / period >= settling_lengths ||
                             found.cycles >= std::min<double>(settling_cycles, steadiness.most_cycles);
        const bool coasts = is_coasting(found);
        if (settled && !coasts && is_balanced(found, steadiness.tolerance)) return found;
        driven = driven || (found.net_thrust > 0 && !coasts);
        if (coasts && found.stride < slowest_stride) {
            throw NoCruise(join("there is no cruise: the motion gives only ", found.power + found.viscous_power,
                                " W, which drives the body at no speed down to ", found.speed, " m/s"));
        }
        if (!driven && found.stride < slowest_stride) {
            throw NoCruise(join("there is no cruise: even at ", found.speed, " m/s, drag and friction of ",
                                found.drag + found.extra_drag, " N exceed the thrust of ", found.thrust, " N"));
        }
        if (found.cycles >= steadiness.most_cycles) {
            fail("no cruise was found in ", steadiness.most_cycles, " cycles: at ", found.speed,
                 " m/s the net thrust is ", found.net_thrust, " N");
        }
        if (coasts && found.net_thrust > 0) {
            towed.speed() = cycle.speed / 2;
            pool = {};
        } else {
            towed.speed() = pool.empty() ? search.next(found) : pool.next(search.wide_slope());
        }
        // The change of speed costs an impulse and disturbs the near wake, which must not count in the means.
        const double steps = period / towed.settings().time_step;
        for (int n = 0; n < std::max(steps / 2 - 1e-6, 3.0); ++n) towed.step();
    }
}

}  // namespace finwake::detail
