#pragma once

#include <algorithm>
#include <limits>
#include <span>
#include <vector>

#include "finwake/scene/box_search.hpp"
#include "finwake/scene/clock.hpp"
#include "finwake/scene/scene.hpp"
#include "finwake/wake/any_lumping.hpp"
#include "finwake/wake/shed_wake.hpp"

// Which rows of a wake are far enough to be given to the lumping component.
namespace finwake::detail {

/// The release time before which the wake of surface `s` may be lumped. A wake stays whole until it has passed every
/// body that lies in its way. `ways` are the bodies' boxes with a margin of half their length.
inline double lumping_cut(const Settings& settings, double time, std::span<const Shape> shapes, std::size_t s,
                          const BoxSearch& ways, const Wake& wake) {
    constexpr double hair = 1e-9;  // It keeps rounding from deciding about a row that is released just at the cut.
    const double cut = time - settings.resolved_cycles * *settings.period * (1 + hair);
    if (shapes.size() < 2) return cut;
    for (std::size_t row = 0; row < wake.rows() && wake.release_times[row] < cut + *settings.period; ++row) {
        // Unless the row is ahead of its own body, all that is downstream of it is still to come.
        Box own = box_of(wake.node_row(row));
        if (own.max().x() >= shapes[s].box.min().x()) own.max().x() = std::numeric_limits<double>::infinity();
        const std::vector<std::size_t> ahead = ways.meeting(own);
        if (ahead.size() > 1 || (ahead.size() == 1 && ahead.front() != s))
            return wake.release_times[row] - *settings.period;
    }
    return cut;
}

inline void lump_wakes(const AnyLumping& lumping, const Scene& scene, const Clock& clock, std::span<const Shape> shapes,
                       std::span<ShedWake> wakes) {
    if (!scene.settings.period) return;
    std::vector<Eigen::AlignedBox3d> boxes(shapes.size());
    std::vector<Box> ways(shapes.size());
    for (std::size_t s = 0; s < shapes.size(); ++s) {
        boxes[s] = shapes[s].box;
        ways[s] = widened(boxes[s], shapes[s].length() / 2);
    }
    const BoxSearch search(ways);
    std::vector<double> cuts(shapes.size());
    parallel_for(shapes.size(), [&](std::size_t s) {
        cuts[s] = lumping_cut(scene.settings, clock.time, shapes, s, search, wakes[s].lattice);
    });
    for (std::size_t s = 0; s < shapes.size(); ++s) {
        Wake& lattice = wakes[s].lattice;
        if (lattice.rows() == 0) continue;
        LumpingSurroundings surroundings{boxes, shapes[s].length()};
        if (scene.images.symmetric()) surroundings.fluid.min().y() = 0;
        if (scene.images.has_ground()) surroundings.fluid.min().z() = scene.images.ground;
        const std::vector<double> beyond = lattice.beyond;
        if (const std::optional<double> error = lumping(lattice, cuts[s], surroundings)) {
            double& mean = wakes[s].lumping_error;
            mean += std::min(clock.difference.step / *scene.settings.period, 1.0) * (*error - mean);
        }
        lattice.beyond = beyond;  // A component need not know of it.
        if (lattice.rows() == 0 || !is_whole(lattice))
            fail("the lumping component left a wake without rows, or with arrays that do not match them");
    }
}

}  // namespace finwake::detail
