#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "finwake/scene/scene.hpp"
#include "finwake/wake/shed_wake.hpp"

namespace finwake::detail {

/// How many times as fast a lattice leaves its edge as it moves itself, by a sample of its nodes and their last
/// velocities. It is about one in a hover.
inline double passing_ratio(const Scene& scene, double time, const Wake& lattice) {
    constexpr std::size_t samples = 97;
    const std::size_t first = std::min(lattice.passive_rows, lattice.rows()) * lattice.columns;
    const std::size_t end = (std::max<std::size_t>(lattice.rows(), 1) - 1) * lattice.columns;
    if (end <= first) return 1;
    const std::span<const Vec3> edge = lattice.node_row(lattice.rows());
    const Vec3 onset = scene.onset(edge.front(), time);
    double leaving = 0;
    double induced = 0;
    for (std::size_t k = 0; k < samples; ++k) {
        const std::size_t column = k % lattice.columns;
        const std::size_t row = (first + k * (end - first) / samples) / lattice.columns;
        const double age = time - lattice.release_times[row];
        if (age > 0) leaving += (lattice.node_row(row)[column] - edge[column]).squaredNorm() / square(age);
        induced += (lattice.velocities[row * lattice.columns + column] - onset).squaredNorm();
    }
    return induced > 0 ? std::sqrt(leaving / induced) : 1;
}

/// What the tolerance of the sum that moves the wakes may be multiplied by. A node's error is that of the induced
/// velocity times its age, and it is to stay within the tolerance of its distance from the edge. Particles linger.
inline double passing_ratio(const Scene& scene, double time, std::span<const ShedWake> wakes) {
    double ratio = 30;  // at most
    for (const ShedWake& wake : wakes) {
        if (wake.has_particles() || wake.loose_rows > 0) return 1;
        if (wake.lattice.columns > 0) ratio = std::min(ratio, passing_ratio(scene, time, wake.lattice));
    }
    return std::max(ratio, 1.0);
}

}  // namespace finwake::detail
