#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "finwake/geometry/surface.hpp"
#include "finwake/geometry/surface_data.hpp"
#include "finwake/system/block_size.hpp"

namespace finwake::detail {

using PanelGroup = std::vector<std::size_t>;

/// Halves a group in space. The cut falls in a wide gap near the middle: between strips on a wing, and
/// never between the two sides of a thin one.
FINWAKE_COLD inline void bisect(const Surface& surface, PanelGroup group, std::size_t largest,
                                std::vector<PanelGroup>& groups) {
    if (group.size() <= largest) {
        std::sort(group.begin(), group.end());
        groups.push_back(std::move(group));
        return;
    }
    const auto& frames = surface.data().frames;
    Eigen::AlignedBox3d box;
    for (const std::size_t p : group) box.extend(frames[p].centre);
    Vec3 sides = box.sizes();
    // The Kutta condition ties a whole strip together, so a wing is cut along the trailing edges that the group holds.
    Eigen::AlignedBox3d trailing;
    for (const std::size_t p : group) {
        for (const Neighbour& across : surface.data().topology.neighbours[p]) {
            if (across.kind == Neighbour::Kind::wake && p < across.panel) trailing.extend(frames[p].centre);
        }
    }
    const Vec3 edge_sides = trailing.sizes();
    if (edge_sides.y() > 0 || edge_sides.z() > 0) sides = {0, edge_sides.y(), edge_sides.z()};
    Eigen::Index axis = 0;
    sides.maxCoeff(&axis);
    const auto place = [&](std::size_t p) { return frames[p].centre[axis]; };
    std::stable_sort(group.begin(), group.end(), [&](std::size_t a, std::size_t b) { return place(a) < place(b); });
    const std::size_t middle = group.size() / 2;
    const auto merit = [&](std::size_t i) {
        return (place(group[i]) - place(group[i - 1])) / (1 + square((real(i) - real(middle)) / real(middle) * 10));
    };
    std::size_t cut = middle;
    for (std::size_t i = middle / 2; i < middle + middle / 2; ++i) {
        if (merit(i) > merit(cut)) cut = i;
    }
    const auto at_cut = group.begin() + static_cast<std::ptrdiff_t>(cut);
    bisect(surface, {group.begin(), at_cut}, largest, groups);
    bisect(surface, {at_cut, group.end()}, largest, groups);
}

inline std::vector<PanelGroup> partition(const Surface& surface, std::size_t all_panels) {
    PanelGroup all(surface.mesh().panels.size());
    std::iota(all.begin(), all.end(), std::size_t{0});
    const std::size_t largest = block_size(all.size(), all_panels);
    std::vector<PanelGroup> groups;
    bisect(surface, std::move(all), largest, groups);
    return groups;
}

}  // namespace finwake::detail
