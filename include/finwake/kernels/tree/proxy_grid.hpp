#pragma once

#include <algorithm>
#include <array>
#include <limits>

#include "finwake/kernels/direct/cluster_tree.hpp"
#include "finwake/kernels/direct/gauss_rule.hpp"
#include "finwake/kernels/direct/point_packs.hpp"

// Choosing a cluster's grid, and going from one grid to another.
namespace finwake::detail {

/// The grid that serves from `distance` on, with `extra` more nodes on each axis; empty if it would be too fine.
FINWAKE_NOINLINE inline ProxyGrid grid_in(const Box& box, double distance, const NodeCounts& needed,
                                          std::size_t extra = 0) {
    ProxyGrid grid{.centre = triple_of(box.center()), .half = triple_of(box.sizes() / 2), .size = 1};
    const GaussRule* rules = &gauss_rule(0);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const bool is_flat = grid.half[axis] <= std::numeric_limits<double>::epsilon() * distance;
        const std::size_t count = is_flat ? 1 : needed.to_interpolate(grid.half[axis], distance) + extra;
        if (count > most_grid_nodes) return {};
        grid.rules[axis] = rules + count;
        grid.size *= count;
    }
    return grid;
}

/// Packs `count` of a grid's nodes from `first` on.
FINWAKE_NOINLINE inline void pack_nodes(const ProxyGrid& grid, std::size_t first, std::size_t count,
                                        Pack<double>* packs) {
    const std::size_t along = grid.rules[0]->count;
    const std::size_t across = grid.rules[1]->count;
    std::array node{first % along, first / along % across, first / along / across};
    for (std::size_t i = 0; i < pack_count(count) * pack_size; ++i) {
        for (std::size_t k = 0; k < 3; ++k)
            packs[i / pack_size][k][i % pack_size] = grid.centre[k] + grid.half[k] * grid.rules[k]->nodes[node[k]];
        if (i + 1 >= count) continue;
        for (std::size_t k = 0; ++node[k] == grid.rules[k]->count; ++k) node[k] = 0;
    }
}

/// Copies charges into the order of `turned_axis`, times their `units`.
template <class Real>
FINWAKE_NOINLINE void turn_charges(const ProxyGrid& grid, const Charge<double>* charges, const Charge<double>& units,
                                   Charge<Real>* turned) {
    const std::array axes{turned_axis(grid, 0), turned_axis(grid, 1), turned_axis(grid, 2)};
    const std::array<std::size_t, 3> strides{1, grid.rules[0]->count, grid.rules[0]->count * grid.rules[1]->count};
    for (std::size_t k = 0; k < grid.rules[axes[2]]->count; ++k) {
        for (std::size_t j = 0; j < grid.rules[axes[1]]->count; ++j) {
            const Charge<double>* charge = charges + j * strides[axes[1]] + k * strides[axes[2]];
            for (std::size_t i = 0; i < grid.rules[axes[0]]->count; ++i) {
                const Charge<double>& own = charge[i * strides[axes[0]]];
                *turned++ = {static_cast<Real>(own[axes[0]] * units[0]), static_cast<Real>(own[axes[1]] * units[1]),
                             static_cast<Real>(own[axes[2]] * units[2]), static_cast<Real>(own[3] * units[3])};
            }
        }
    }
}

}  // namespace finwake::detail
