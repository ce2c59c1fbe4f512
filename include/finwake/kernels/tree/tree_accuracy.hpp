#pragma once

#include <algorithm>
#include <cmath>

#include "finwake/kernels/direct/gauss_rule.hpp"

namespace finwake::detail {

/// What one tolerance means for the tree: when a cluster may be replaced by a grid, how fine the grid is, and where
/// single precision will do.
struct TreeAccuracy {
    double tolerance = 0;
    NodeCounts grid_nodes{};
    NodeCounts quadrature_nodes{};
    double separation = 0;  // a grid serves from this many of its cluster's radii on

    TreeAccuracy() = default;

    explicit TreeAccuracy(double allowed)
        : tolerance(std::min(allowed, 1e-2)),
          // The bound holds for a charge in the worst place; a sheet's error is measured at a fifth of it or less.
          grid_nodes(std::max(tolerance, 1e-14) * 3),
          quadrature_nodes(std::max(tolerance, 1e-14)),
          separation(tolerance < 1e-6 ? 3 : 2) {}

    [[nodiscard]] bool uses_grids() const { return tolerance >= 1e-9; }

    /// How much of its radius the core r³ + δ³ counts as distance. Its poles lie nearer than those of r² + δ², and its
    /// kink at r = 0 shows at tight tolerances.
    [[nodiscard]] double cubic_core_share() const { return allows_single(tolerance) ? 0.75 : 0; }

    /// The distance for which a cluster's grid is made, if it is used no nearer than `nearest`. Far clusters keep a few
    /// nodes, as the leading terms of their field often cancel.
    [[nodiscard]] double grid_distance(double radius, double nearest) const {
        return std::max(separation * radius, std::min(nearest, 8 * radius));
    }

    /// Whether coordinates of magnitude `extent`, rounded to single precision, are good enough at this distance.
    [[nodiscard]] bool rounds_safely(double distance, double extent) const {
        return distance * tolerance > 5e-7 * extent;
    }

    /// Whether a formula that cancels as (length/distance)² is good enough in single precision.
    [[nodiscard]] bool cancels_safely(double distance, double length) const {
        return square(distance) * tolerance > 5e-7 * square(length);
    }
};

}  // namespace finwake::detail
