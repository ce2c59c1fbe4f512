#pragma once

#include <array>

#include "finwake/kernels/loops/packs.hpp"

namespace finwake::detail {
inline namespace FINWAKE_WIDTH {

/// A grid's nodes along each axis, less the origin's coordinates and scaled.
template <class Real>
FINWAKE_ALWAYS_INLINE std::array<std::array<Real, most_grid_nodes>, 3> node_coordinates(const ProxyGrid& grid,
                                                                                        const Triple& origin,
                                                                                        double scale) {
    std::array<std::array<Real, most_grid_nodes>, 3> all;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const double middle = (grid.centre[axis] - origin[axis]) * scale;
        const double reach = grid.half[axis] * scale;
        for (std::size_t i = 0; i < most_grid_nodes; ++i)
            all[axis][i] = static_cast<Real>(middle + reach * grid.rules[axis]->nodes[i]);
    }
    return all;
}

/// The Lagrange polynomials of a grid's three axes.
template <class Real>
class GridBasis {
    using B = Batch<Real>;

public:
    using Values = std::array<B, most_grid_nodes>;

    /// Offsets from the grid's centre will be given times `scale`.
    FINWAKE_NOINLINE GridBasis(const ProxyGrid& grid, double scale) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const GaussRule& rule = *grid.rules[axis];
            Axis& own = axes_[axis];
            own.count = rule.count;
            own.stretch = static_cast<Real>(rule.count > 1 ? 1 / (grid.half[axis] * scale) : 0);
            for (std::size_t i = 0; i < most_grid_nodes; ++i) {
                own.nodes[i] = static_cast<Real>(rule.nodes[i]);
                own.factors[i] = static_cast<Real>(rule.lagrange[i]);
            }
        }
    }

    [[nodiscard]] std::size_t count(std::size_t axis) const { return axes_[axis].count; }

    FINWAKE_ALWAYS_INLINE void evaluate(std::size_t axis, const B& offset, Values& values) const {
        const Axis& own = axes_[axis];
        const B t = offset * B(own.stretch);
        B product(Real{1});
        for (std::size_t i = 0; i < own.count; ++i) {
            values[i] = product * B(own.factors[i]);
            product *= t - B(own.nodes[i]);
        }
        product = t - B(own.nodes[own.count - 1]);
        for (std::size_t i = own.count - 1; i-- > 0;) {
            values[i] *= product;
            product *= t - B(own.nodes[i]);
        }
    }

private:
    struct Axis {
        std::size_t count;
        Real stretch;
        std::array<Real, most_grid_nodes> nodes;
        std::array<Real, most_grid_nodes> factors;
    };

    std::array<Axis, 3> axes_;
};

/// What takes a grid's longest side to two.
FINWAKE_ALWAYS_INLINE double scale_of(const ProxyGrid& grid) {
    double radius = 0;
    for (const double half : grid.half) radius = half > radius ? half : radius;
    return radius > 0 ? 1 / radius : 1;
}

/// Adds, at each point of the run, the interpolant of the first `components` of the values at a grid's nodes.
template <class Real, std::size_t components>
FINWAKE_NOINLINE void add_interpolant(const ProxyGrid& grid, const Charge<double>* values,
                                      const PointRun<double>& run) {
    using B = Batch<Real>;
    const double scale = scale_of(grid);
    const GridBasis<Real> basis(grid, scale);
    std::array<Charge<Real>, most_grid_size> own_values;
    for (std::size_t n = 0; n < grid.size; ++n) {
        FINWAKE_UNROLL(4)
        for (std::size_t c = 0; c < 4; ++c) own_values[n][c] = static_cast<Real>(values[n][c]);
    }
    for (std::size_t p = 0; p < pack_count(run.count); ++p) {
        Pack<Real> sums{};
        for (std::size_t lane = 0; lane < lanes_in_pack(run.count, p); lane += B::size) {
            const Batch3<Real> offset = local_batch<Real>(run.points[p], lane, grid.centre, scale);
            std::array<typename GridBasis<Real>::Values, 3> along;
            basis.evaluate(0, offset.x, along[0]);
            basis.evaluate(1, offset.y, along[1]);
            basis.evaluate(2, offset.z, along[2]);
            Batch3<Real> sum;
            const Charge<Real>* value = own_values.data();
            for (std::size_t k = 0; k < basis.count(2); ++k) {
                for (std::size_t j = 0; j < basis.count(1); ++j) {
                    Batch3<Real> row;
                    for (std::size_t i = 0; i < basis.count(0); ++i, ++value)
                        row.add_scaled(along[0][i], Batch3<Real>::all(*value));
                    sum.add_scaled(along[1][j] * along[2][k], row);
                }
            }
            store_at(sums, lane, components == 1 ? Batch3<Real>{sum.x} : sum);
        }
        for (std::size_t c = 0; c < components; ++c) add_lanes(sums[c], run.sums[p][c]);
    }
}

}  // namespace FINWAKE_WIDTH
}  // namespace finwake::detail
