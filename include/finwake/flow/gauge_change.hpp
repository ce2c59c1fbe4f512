#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "finwake/algebra/array_math.hpp"
#include "finwake/loads/impulse.hpp"
#include "finwake/system/history.hpp"
#include "finwake/wake/ambient.hpp"

// Keeps the history of the potential in step with changes to a wake that are not its motion.
namespace finwake::detail {

/// After a wing has taken back `returned` from the stations of its rim. That leaves the flow as it is, and only moves
/// the jump in potential. So it is taken out of the past steps too, with the impulse that it had in each.
inline void take_back(const Shape& shape, double step, std::span<const double> returned, Strengths& strengths,
                      History& history) {
    std::vector<double> doublet(shape.panel_count());
    std::vector<double> shed(shape.edge_count());
    for (std::size_t p = 0; p < doublet.size(); ++p) {
        const Rim::Place& place = shape.rim->places[p];
        if (place.station != no_index) doublet[p] = place.side * returned[place.station];
    }
    for (std::size_t s = 0; s < returned.size(); ++s) {
        for (const std::size_t e : shape.rim->stations[s].trailing_edges) shed[e] = returned[s];
    }
    const auto take_from = [&](Strengths& own) {
        add_scaled(own.doublet, -1, doublet);
        add_scaled(own.shed, -1, shed);
    };
    take_from(strengths);
    for (Level& level : history) take_from(level);
    history[0].impulse -= potential_moments(shape, doublet, mean_of(shape.centres));
    Shape earlier = shape;
    for (std::size_t n = 0; n < shape.nodes.size(); ++n) earlier.nodes[n] -= step * shape.node_velocities[n];
    earlier.update_panels(Collocation::mid_angle);
    history[1].impulse -= potential_moments(earlier, doublet, mean_of(earlier.centres));
}

/// A change in the wake's form changes the potential on the body at once, from that of the `last` level. The momentum
/// in that is real, but would be a spike in the loads. So it is held back, as a `pending` part of the ambient potential
/// that dies away. A constant is no part of it.
FINWAKE_NOINLINE inline void spread_over_time(const Shape& shape, const Level& last, const Strengths& strengths,
                                              Ambient& ambient, std::vector<double>& pending) {
    std::vector<double> change(shape.panel_count());
    double area = 0;
    double sum = 0;
    for (std::size_t p = 0; p < change.size(); ++p) {
        change[p] = last.doublet[p] + last.wake_potential[p] - strengths.doublet[p] - ambient.wake_potential[p];
        area += shape.frames[p].area;
        sum += shape.frames[p].area * change[p];
    }
    for (double& each : change) each -= sum / area;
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
