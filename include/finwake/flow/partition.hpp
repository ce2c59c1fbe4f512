#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "finwake/flow/settings.hpp"
#include "finwake/geometry/surface.hpp"
#include "finwake/kernels/influence_matrix.hpp"

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace finwake::detail {

using PanelGroup = std::vector<std::size_t>;

/// Halves a group in space. The cut falls in a wide gap near the middle: between strips on a wing, and
/// never between the two sides of a thin one.
inline void bisect(const Surface& surface, PanelGroup group, std::size_t largest, std::vector<PanelGroup>& groups) {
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

/// The most panels that a surface's dense blocks hold. Between blocks nothing is stored, so memory and time grow
/// linearly with the panels.
inline std::size_t block_size(std::size_t surface_panels, std::size_t all_panels) {
    constexpr std::size_t whole = 4200;         // Beyond this, a factorisation costs more than the iterations it saves.
    constexpr std::size_t entries = 250000000;  // 2 GB, for the matrices and their factors.
    if (surface_panels <= whole && surface_panels * all_panels <= entries) return surface_panels;
    return 1700;
}

inline std::vector<PanelGroup> partition(const Surface& surface, std::size_t all_panels) {
    PanelGroup all(surface.mesh().panels.size());
    std::iota(all.begin(), all.end(), std::size_t{0});
    const std::size_t largest = block_size(all.size(), all_panels);
    std::vector<PanelGroup> groups;
    bisect(surface, std::move(all), largest, groups);
    return groups;
}

inline std::size_t total_panels(std::span<const Surface> surfaces) {
    std::size_t count = 0;
    for (const Surface& surface : surfaces) count += surface.mesh().panels.size();
    return count;
}

inline double machine_memory() {
#ifdef _SC_PHYS_PAGES
    const double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    if (bytes > 0) return bytes;
#endif
    return 64e9;
}

/// Refuses a case that will not fit, before any of it is allocated.
inline void check_memory(std::span<const Surface> surfaces, const Settings& settings) {
    constexpr double bytes_per_panel = 3000;
    constexpr double bytes_per_wake_panel = 2000;
    const bool bounded = settings.period && settings.time_step > 0 && std::isfinite(settings.resolved_cycles);
    const double wake_rows = bounded ? settings.resolved_cycles * *settings.period / settings.time_step : 0;
    const double entry = real(InfluenceMatrix::bytes(1024, 1024, settings.tolerance)) / (1024 * 1024);
    const std::size_t panels = total_panels(surfaces);
    double bytes = 0;
    for (const Surface& surface : surfaces) {
        const std::size_t count = surface.mesh().panels.size();
        const double edges = real(surface.mesh().shedding_edges.size());
        bytes +=
            real(count) * (real(block_size(count, panels)) * (entry + 4) + edges * (2 * entry + 4) + bytes_per_panel);
        bytes += edges * wake_rows * bytes_per_wake_panel;
    }
    const double limit = settings.memory_limit.value_or(machine_memory());
    if (bytes > limit) {
        fail("this case of ", panels, " panels and ", std::round(wake_rows), " wake rows would need about ",
             bytes / 1e9, " GB of memory; the limit is ", limit / 1e9, " GB");
    }
}

}  // namespace finwake::detail
