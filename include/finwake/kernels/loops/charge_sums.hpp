#pragma once

#include <array>

#include "finwake/kernels/loops/grid_basis.hpp"

namespace finwake::detail {
inline namespace FINWAKE_WIDTH {

/// Adds what the charges on a grid induce. They are in the run's units, and stored as `turned_axis` says.
template <Law law, class Real>
FINWAKE_NOINLINE void add_charges(const ProxyGrid& grid, const Charge<Real>* charges, double core,
                                  const PointRun<Real>& run) {
    using B = Batch<Real>;
    using B3 = Batch3<Real>;
    constexpr bool is_cubic = law == Law::cubic_vortex;
    const auto coordinates = node_coordinates<Real>(grid, run.origin, run.scale);
    const std::array axes{turned_axis(grid, 0), turned_axis(grid, 1), turned_axis(grid, 2)};
    const std::array counts{grid.rules[axes[0]]->count, grid.rules[axes[1]]->count, grid.rules[axes[2]]->count};
    const B delta(static_cast<Real>(core * run.scale));
    const B core_squared = is_cubic ? B(Real{0}) : delta * delta;
    const B core_cubed = delta * delta * delta;
    for (std::size_t first = 0; first < run.count; first += B::size) {
        const Pack<Real>& points = run.points[first / pack_size];
        const auto offset = [&](std::size_t axis, std::size_t node) {
            return load(&points[axes[axis]][first % pack_size]) - B(coordinates[axes[axis]][node]);
        };
        std::array<B, most_grid_nodes> dx;
        std::array<B, most_grid_nodes> dx_squared;
        for (std::size_t i = 0; i < counts[0]; ++i) {
            dx[i] = offset(0, i);
            dx_squared[i] = dx[i] * dx[i];
        }
        const Charge<Real>* charge = charges;
        B3 sum;
        for (std::size_t k = 0; k < counts[2]; ++k) {
            const B dz = offset(2, k);
            const B off_plane = mul_add(dz, dz, core_squared);
            for (std::size_t j = 0; j < counts[1]; ++j) {
                // Along a row dy and dz do not change, so the terms that they multiply are summed first.
                const B dy = offset(1, j);
                const B off_row = mul_add(dy, dy, off_plane);
                B3 row;
                for (std::size_t i = 0; i < counts[0]; ++i, ++charge) {
                    const B r_squared = dx_squared[i] + off_row;
                    const B decay = is_cubic ? B(1) / mul_add(r_squared, lane_sqrt(r_squared), core_cubed)
                                             : two_thirds_inverse_root_cubed(r_squared);
                    const B3 vector = B3::all(*charge);
                    const B scalar((*charge)[3]);
                    if constexpr (law == Law::potential) {
                        sum.x = mul_add(decay, vector.dot_plus({dx[i], dy, dz}, scalar * r_squared), sum.x);
                    } else if constexpr (law == Law::source) {
                        row.x += decay * scalar;
                        sum.x = mul_add(decay * scalar, dx[i], sum.x);
                    } else {
                        row.add_scaled(decay, vector);
                        sum.y = mul_add(decay * dx[i], vector.z, sum.y);
                        sum.z = neg_mul_add(decay * dx[i], vector.y, sum.z);
                    }
                }
                if constexpr (law == Law::source) {
                    sum.y = mul_add(row.x, dy, sum.y);
                    sum.z = mul_add(row.x, dz, sum.z);
                } else if constexpr (law != Law::potential) {
                    sum.x = mul_add(row.y, dz, neg_mul_add(row.z, dy, sum.x));
                    sum.y = neg_mul_add(row.x, dz, sum.y);
                    sum.z = mul_add(row.x, dy, sum.z);
                }
            }
        }
        const B3 total = sum * B(is_cubic ? Real{1} : Real{1.5});
        const auto sums = [&](std::size_t axis) { return &run.sums[first / pack_size][axis][first % pack_size]; };
        if constexpr (law == Law::potential) {
            add_to(sums(0), total.x);
        } else {
            add_to(sums(axes[0]), total.x);
            add_to(sums(axes[1]), total.y);
            add_to(sums(axes[2]), total.z);
        }
    }
}

}  // namespace FINWAKE_WIDTH
}  // namespace finwake::detail
