#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "finwake/algebra/array_math.hpp"
#include "finwake/system/history.hpp"
#include "finwake/wake/ambient.hpp"
#include "finwake/wake/surface_integral.hpp"

namespace finwake::detail {

/// A change in the wake's form changes the potential on the body at once, from that of the `last` level. The momentum
/// in that is real, but would be a spike in the loads. So it is held back, as a `pending` part of the ambient potential
/// that dies away. A constant is no part of it.
FINWAKE_NOINLINE inline void spread_over_time(const Shape& shape, const Level& last, const Strengths& strengths,
                                              Ambient& ambient, std::vector<double>& pending) {
    std::vector<double> change(shape.panel_count());
    for (std::size_t p = 0; p < change.size(); ++p)
        change[p] = last.doublet[p] + last.wake_potential[p] - strengths.doublet[p] - ambient.wake_potential[p];
    remove_mean(shape, change);
    pending.resize(change.size());
    add_scaled(pending, 1, change);
    add_scaled(ambient.wake_potential, 1, change);
}

/// `travel` is in cores.
inline void release_pending(double travel, std::span<double> pending) {
    constexpr double fading_way = 2;  // in cores, about as far as from one change to the next
    const double kept = std::exp(-travel / fading_way);
    for (double& each : pending) each *= kept;
}

}  // namespace finwake::detail
