#pragma once

#include <array>

#include "finwake/kernels/loops/bilinear_patch.hpp"
#include "finwake/kernels/loops/grid_basis.hpp"

// From elements to charges on a grid, through point charges at the nodes of Gauss rules.
namespace finwake::detail {
inline namespace FINWAKE_WIDTH {

/// Spreads point charges over a grid's nodes: the transpose of interpolation. They have three `components` for a vector
/// and one for a scalar.
template <class Real, std::size_t components>
class ChargeSpreader {
    using B = Batch<Real>;

public:
    /// Offsets will be given times `scale`, and charges over `unit`.
    ChargeSpreader(const ProxyGrid& grid, double scale, double unit, Charge<double>* charges)
        : basis_(grid, scale), unit_(unit), charges_(charges) {}

    /// `offset` is from the grid's centre.
    FINWAKE_NOINLINE void add(const Batch3<Real>& offset, const std::array<B, components>& charge) {
        if (count_ == capacity) flush();
        Waiting& next = waiting_[count_++];
        typename GridBasis<Real>::Values along_x;
        basis_.evaluate(0, offset.x, along_x);
        basis_.evaluate(1, offset.y, next.along_y);
        basis_.evaluate(2, offset.z, next.along_z);
        std::size_t n = 0;
        for (std::size_t i = 0; i < basis_.count(0); ++i) {
            FINWAKE_UNROLL(3)
            for (std::size_t c = 0; c < components; ++c) next.line[n++] = along_x[i] * charge[c];
        }
        for (; n % 3 != 0; ++n) next.line[n] = B(Real{0});
    }

    /// Spreads the charges that wait. That is a product of matrices, which is taken in tiles that fill the registers.
    FINWAKE_NOINLINE void flush() {
        const std::size_t rows = basis_.count(1) * basis_.count(2);
        std::size_t j = 0;
        std::size_t k = 0;
        for (std::size_t row = 0; row < rows; row += tile_rows) {
            std::array<std::array<B, tile_rows>, capacity> weights;
            for (std::size_t r = 0; r < tile_rows; ++r) {
                for (std::size_t b = 0; b < count_; ++b)
                    weights[b][r] = waiting_[b].along_y[j] * waiting_[b].along_z[k];
                if (row + r + 1 >= rows || ++j < basis_.count(1)) continue;
                j = 0;
                ++k;
            }
            for (std::size_t n = 0; n < basis_.count(0) * components; n += 3) add_tile(weights.data(), row, rows, n);
        }
        count_ = 0;
    }

private:
    static constexpr std::size_t tile_rows = 4;
    static constexpr std::size_t capacity = 768 / sizeof(B);

    struct Waiting {
        std::array<B, most_grid_nodes * components> line;  // the charge times each polynomial in x
        typename GridBasis<Real>::Values along_y;
        typename GridBasis<Real>::Values along_z;
    };

    FINWAKE_ALWAYS_INLINE void add_tile(const std::array<B, tile_rows>* weights, std::size_t row, std::size_t rows,
                                        std::size_t first) {
        std::array<Batch3<Real>, tile_rows> sums;
        for (std::size_t b = 0; b < count_; ++b) {
            const auto& line = waiting_[b].line;
            const Batch3<Real> three{line[first], line[first + 1], line[first + 2]};
            FINWAKE_UNROLL(4)
            for (std::size_t r = 0; r < tile_rows; ++r) sums[r].add_scaled(weights[b][r], three);
        }
        const std::size_t length = basis_.count(0);
        FINWAKE_UNROLL(4)
        for (std::size_t r = 0; r < tile_rows; ++r) {
            if (row + r >= rows) break;
            const std::array totals{sum_of_lanes(sums[r].x), sum_of_lanes(sums[r].y), sum_of_lanes(sums[r].z)};
            Charge<double>* nodes = charges_ + (row + r) * length;
            FINWAKE_UNROLL(3)
            for (std::size_t c = 0; c < 3; ++c) {
                if constexpr (components == 3) {
                    nodes[first / 3][c] += unit_ * totals[c];
                } else if (first + c < length) {
                    nodes[first + c][3] += unit_ * totals[c];
                }
            }
        }
    }

    GridBasis<Real> basis_;
    double unit_;
    Charge<double>* charges_;
    std::size_t count_ = 0;
    std::array<Waiting, capacity> waiting_;
};

/// Adds the charges of segments. `rules` has one for each pack.
template <class Real>
FINWAKE_NOINLINE void spread_segments(const SegmentPack* packs, std::size_t count, const GaussRule* const* rules,
                                      const ProxyGrid& grid, Charge<double>* charges) {
    using B = Batch<Real>;
    const double scale = scale_of(grid);
    ChargeSpreader<Real, 3> spreader(grid, scale, per_sphere / scale, charges);
    for (std::size_t n = 0; n < count; n += B::size) {
        const SegmentPack& pack = packs[n / pack_size];
        const GaussRule& rule = *rules[n / pack_size];
        const std::size_t lane = n % pack_size;
        const Batch3<Real> start = local_batch<Real>(pack.start, lane, grid.centre, scale);
        const Batch3<Real> half = way_between<Real>(pack.start, pack.end, lane, scale / 2);
        const B circulation = rounded<Real>(pack.circulation, lane);
        for (std::size_t i = 0; i < rule.count; ++i) {
            const Batch3<Real> vortex = half * (circulation * B(static_cast<Real>(rule.weights[i])));
            spreader.add(start + half * B(static_cast<Real>(1 + rule.nodes[i])), {vortex.x, vortex.y, vortex.z});
        }
    }
    spreader.flush();
}

/// Adds the charges of panels' doublets, which lie on the bilinear surface through the corners, or those of their
/// sources, which lie on its projection. `rules` has two for each pack, along u and v.
template <class Real, bool of_sources>
FINWAKE_NOINLINE void spread_panels(const PanelPack* packs, std::size_t count, const GaussRule* const* rules,
                                    const ProxyGrid& grid, Charge<double>* charges) {
    using B = Batch<Real>;
    using B3 = Batch3<Real>;
    const double scale = scale_of(grid);
    ChargeSpreader<Real, of_sources ? 1 : 3> spreader(grid, scale, per_sphere / (scale * scale), charges);
    for (std::size_t n = 0; n < count; n += B::size) {
        const PanelPack& pack = packs[n / pack_size];
        const std::size_t lane = n % pack_size;
        std::array<B3, 4> corners;
        for (std::size_t k = 0; k < 4; ++k) corners[k] = way_between<Real>(pack.centre, pack.corners[k], lane, scale);
        const BilinearPatches<Real> patch(corners);
        const B3 centre = local_batch<Real>(pack.centre, lane, grid.centre, scale);
        const B strength = rounded<Real>(of_sources ? pack.source : pack.doublet, lane);
        const B3 mean_area = patch.along_u.cross(patch.along_v);
        const B3 normal = mean_area * inverse_root(mean_area.dot_plus(mean_area, B(static_cast<Real>(1e-36))));
        const GaussRule& rule_u = *rules[n / pack_size * 2];
        const GaussRule& rule_v = *rules[n / pack_size * 2 + 1];
        for (std::size_t j = 0; j < rule_v.count; ++j) {
            for (std::size_t i = 0; i < rule_u.count; ++i) {
                const auto u = static_cast<Real>(rule_u.nodes[i]);
                const auto v = static_cast<Real>(rule_v.nodes[j]);
                const B3 at = patch.position(u, v);
                const B3 charge =
                    patch.area(u, v) * (strength * B(static_cast<Real>(rule_u.weights[i] * rule_v.weights[j])));
                if constexpr (of_sources) {
                    spreader.add(centre + at - normal * normal.dot(at), {charge.dot(normal)});
                } else {
                    spreader.add(centre + at, {charge.x, charge.y, charge.z});
                }
            }
        }
    }
    spreader.flush();
}

}  // namespace FINWAKE_WIDTH
}  // namespace finwake::detail
