#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "finwake/algebra/array_math.hpp"
#include "finwake/loads/impulse.hpp"
#include "finwake/system/history.hpp"
#include "finwake/wake/rim/sheet.hpp"

namespace finwake::detail {

/// After a wing has taken back `returned` from the stations of its rim. That leaves the flow as it is, and only moves
/// the jump in potential. So it is taken out of the past steps too, with the impulse that it had in each.
inline void take_back(const Shape& shape, double step, std::span<const double> returned, Strengths& strengths,
                      History& history) {
    if (std::ranges::all_of(returned, [](double each) { return each == 0; })) return;
    std::vector<double> doublet(shape.panel_count());
    for (std::size_t p = 0; p < doublet.size(); ++p) {
        const Rim::Place& place = shape.rim->places[p];
        if (place.station != no_index) doublet[p] = place.side * returned[place.station];
    }
    const std::vector<double> shed = at_trailing_edges(shape, returned);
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

}  // namespace finwake::detail
