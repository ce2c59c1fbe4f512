#pragma once

#include <array>
#include <limits>
#include <span>

#include "finwake/kernels/direct/cluster_tree.hpp"
#include "finwake/kernels/direct/gauss_rule.hpp"

namespace finwake::detail {

inline constexpr std::size_t most_grid_nodes = 12;

/// A point's strength: a vector (vortex or dipole), then a scalar (source).
template <class Real>
using Charge = std::array<Real, 4>;

/// A lattice of Gauss nodes in a box, x fastest. A field that is smooth in the box is interpolated from it, and
/// the elements in the box can be replaced by charges on it (Wang, Krasny and Tlupova's barycentric Lagrange tree).
/// Each axis has its own number of nodes, so a flat cluster is cheap.
struct ProxyGrid {
    Vec3 centre = Vec3::Zero();
    Vec3 half = Vec3::Zero();
    std::array<std::size_t, 3> counts{};

    /// The grid that serves from `distance` on, with `extra` more nodes on each axis; empty if it would be too fine.
    FINWAKE_NOINLINE static ProxyGrid in(const Box& box, double distance, const NodeCounts& needed,
                                         std::size_t extra = 0) {
        ProxyGrid grid{(box.min() + box.max()) / 2, (box.max() - box.min()) / 2};
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const double width = grid.half[eigen_index(axis)];
            const bool is_flat = width <= std::numeric_limits<double>::epsilon() * distance;
            grid.counts[axis] = is_flat ? 1 : needed.to_interpolate(width, distance) + extra;
            if (grid.counts[axis] > most_grid_nodes) return {};
        }
        return grid;
    }

    [[nodiscard]] std::size_t size() const { return counts[0] * counts[1] * counts[2]; }

    /// The nodes' coordinates along each axis, less the origin's and scaled.
    template <class Real>
    [[nodiscard]] FINWAKE_NOINLINE std::array<std::array<Real, most_grid_nodes>, 3> coordinates(const Vec3& origin,
                                                                                                double scale) const {
        std::array<std::array<Real, most_grid_nodes>, 3> all;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const GaussRule& rule = gauss_rule(counts[axis]);
            const double middle = centre[eigen_index(axis)] - origin[eigen_index(axis)];
            const double reach = half[eigen_index(axis)];
            for (std::size_t i = 0; i < most_grid_nodes; ++i)
                all[axis][i] = static_cast<Real>((middle + reach * rule.nodes[i]) * scale);
        }
        return all;
    }

    /// Calls `visit(index, position - origin)` for each node.
    template <class Visit>
    void for_each_node(const Vec3& origin, const Visit& visit) const {
        const auto [x, y, z] = coordinates<double>(origin, 1);
        std::size_t index = 0;
        for (std::size_t k = 0; k < counts[2]; ++k) {
            for (std::size_t j = 0; j < counts[1]; ++j) {
                for (std::size_t i = 0; i < counts[0]; ++i) visit(index++, Vec3(x[i], y[j], z[k]));
            }
        }
    }
};

/// The Lagrange polynomials of a grid's three axes, at a batch of points.
struct GridBasis {
    using B = Batch<double>;
    std::array<std::array<B, most_grid_nodes>, 3> along;

    /// `offset` is from the grid's centre.
    FINWAKE_NOINLINE void set(const ProxyGrid& grid, const Batch3<double>& offset) {
        const std::array<B, 3> coordinates{offset.x, offset.y, offset.z};
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const std::size_t count = grid.counts[axis];
            const GaussRule& rule = gauss_rule(count);
            const B t = coordinates[axis] * B(count > 1 ? 1 / grid.half[eigen_index(axis)] : 0);
            B product(1.0);
            for (std::size_t i = 0; i < count; ++i) {
                along[axis][i] = product * B(rule.lagrange[i]);
                product *= t - B(rule.nodes[i]);
            }
            product = B(1.0);
            for (std::size_t i = count; i-- > 0;) {
                along[axis][i] *= product;
                product *= t - B(rule.nodes[i]);
            }
        }
    }
};

/// Adds, at each point of the run, the interpolant of the values at a grid's nodes.
FINWAKE_NOINLINE inline void add_interpolant(const ProxyGrid& grid, const Pack<double>* values,
                                             const PointRun<double>& run) {
    using B3 = Batch3<double>;
    GridBasis basis;
    for (std::size_t first = 0; first < run.count; first += Batch<double>::size) {
        basis.set(grid, run.batch(first) - B3::all(grid.centre));
        B3 sum;
        std::size_t node = 0;
        for (std::size_t k = 0; k < grid.counts[2]; ++k) {
            for (std::size_t j = 0; j < grid.counts[1]; ++j) {
                B3 row;
                for (std::size_t i = 0; i < grid.counts[0]; ++i, ++node) {
                    const Pack<double>& pack = values[node / pack_size];
                    const std::size_t lane = node % pack_size;
                    row.add_scaled(basis.along[0][i], B3::all(pack.x[lane], pack.y[lane], pack.z[lane]));
                }
                sum.add_scaled(basis.along[1][j] * basis.along[2][k], row);
            }
        }
        run.add(first, sum);
    }
}

/// Spreads point charges over a grid's nodes: the transpose of interpolation.
class ChargeSpreader {
public:
    /// A part of the charges that is always zero costs nothing.
    ChargeSpreader(const ProxyGrid& grid, Charge<double>* charges, bool has_vectors, bool has_scalars)
        : grid_(&grid), charges_(charges), has_vectors_(has_vectors), has_scalars_(has_scalars) {
        std::fill_n(charges, grid.size(), Charge<double>{});
    }

    /// `offset` is from the grid's centre.
    void add(const Vec3& offset, const Charge<double>& charge) {
        if (count_ == capacity) flush();
        for (std::size_t axis = 0; axis < 3; ++axis) offsets_[axis][count_] = offset[eigen_index(axis)];
        for (std::size_t c = 0; c < 4; ++c) waiting_[c][count_] = charge[c];
        ++count_;
    }

    /// Spreads the charges that wait.
    FINWAKE_NOINLINE void flush() {
        for (; count_ % B::size != 0; ++count_) {
            for (auto& axis : offsets_) axis[count_] = 0;
            for (auto& component : waiting_) component[count_] = 0;
        }
        std::array<GridBasis, batches> bases;
        const std::size_t used = count_ / B::size;
        for (std::size_t b = 0; b < used; ++b) {
            const std::size_t at = b * B::size;
            bases[b].set(*grid_, {load(&offsets_[0][at]), load(&offsets_[1][at]), load(&offsets_[2][at])});
        }
        const std::span ready(bases.data(), used);
        if (has_vectors_) project<0, 3>(ready);
        if (has_scalars_) project<3, 1>(ready);
        count_ = 0;
    }

private:
    using B = Batch<double>;

    template <std::size_t first, std::size_t components>
    void project(std::span<const GridBasis> bases) {
        Charge<double>* node = charges_;
        for (std::size_t k = 0; k < grid_->counts[2]; ++k) {
            for (std::size_t j = 0; j < grid_->counts[1]; ++j) {
                // Nodes go in pairs, which share their loads. The second of the last pair may be a repeat.
                for (std::size_t i = 0; i < grid_->counts[0]; i += 2) {
                    const std::size_t next = std::min(i + 1, grid_->counts[0] - 1);
                    std::array<B, 2 * components> sums;
                    sums.fill(B(0.0));
                    for (std::size_t b = 0; b < bases.size(); ++b) {
                        const auto& along = bases[b].along;
                        const B row = along[1][j] * along[2][k];
                        FINWAKE_UNROLL(3)
                        for (std::size_t c = 0; c < components; ++c) {
                            const B charge = load(&waiting_[first + c][b * B::size]);
                            sums[2 * c] = mul_add(row * along[0][i], charge, sums[2 * c]);
                            sums[2 * c + 1] = mul_add(row * along[0][next], charge, sums[2 * c + 1]);
                        }
                    }
                    FINWAKE_UNROLL(3)
                    for (std::size_t c = 0; c < components; ++c) {
                        node[i][first + c] += sum_of_lanes(sums[2 * c]);
                        if (next > i) node[next][first + c] += sum_of_lanes(sums[2 * c + 1]);
                    }
                }
                node += grid_->counts[0];
            }
        }
    }

    static constexpr std::size_t batches = 24;
    static constexpr std::size_t capacity = batches * B::size;

    const ProxyGrid* grid_;
    Charge<double>* charges_;
    bool has_vectors_;
    bool has_scalars_;
    std::size_t count_ = 0;
    alignas(64) std::array<std::array<double, capacity>, 3> offsets_;
    alignas(64) std::array<std::array<double, capacity>, 4> waiting_;
};

}  // namespace finwake::detail
