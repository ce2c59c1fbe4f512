#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "finwake/core/parallel.hpp"
#include "finwake/core/simd.hpp"

namespace finwake::detail {

/// A square matrix in single precision that is replaced by its inverse. Unlike triangular factors, an inverse is
/// applied by all threads at once, and it only steers an iteration. Eigen's LU would also take seconds to compile.
class DenseInverse {
public:
    /// Inverts the matrix of `entry(row, column)`. A singular one gives entries that are not finite.
    template <class Entry>
    FINWAKE_NOINLINE void invert(std::size_t size, const Entry& entry) {
        size_ = size;
        tiles_.resize(tile_count() * size);
        pivots_.resize(size);
        for_tiles(size, [&](std::size_t tile) {
            for (std::size_t j = 0; j < size; ++j) {
                Tile& values = tiles_[tile * size + j];
                for (std::size_t lane = 0, i = tile * height; lane < height; ++lane, ++i) {
                    values.lanes[lane] = i < size ? static_cast<float>(entry(i, j)) : 0;
                }
            }
        });
        if (size > 0) eliminate(0, size);
        for (std::size_t tile = 0; tile < tile_count(); ++tile) {
            for (std::size_t k = size; k-- > 0;) std::swap(tiles_[tile * size + k], tiles_[tile * size + pivots_[k]]);
        }
        if (size > 256) factors_ = std::vector<float>();
    }

    /// Replaces each of the vectors that lie one after another in `values` by its product with the inverse.
    FINWAKE_NOINLINE void apply(std::span<float> values) {
        const std::size_t count = values.size() / size_;
        products_.assign(tile_count() * count, {});
        for_tiles(size_ * count, [&](std::size_t tile) {
            multiply_add({&tiles_[tile * size_], size_}, values.data(), {&products_[tile * count], count});
        });
        for (std::size_t j = 0; j < count; ++j) {
            for (std::size_t i = 0; i < size_; ++i)
                values[j * size_ + i] = products_[i / height * count + j].lanes[i % height];
        }
    }

private:
    using B = Batch<float>;
    static constexpr std::size_t height = 2 * B::size;

    /// Some rows of one column. The matrix is stored in bands of those rows, each band column by column.
    struct alignas(64) Tile {
        std::array<float, height> lanes;
    };

    [[nodiscard]] std::size_t tile_count() const { return (size_ + height - 1) / height; }

    float& at(std::size_t i, std::size_t j) { return tiles_[i / height * size_ + j].lanes[i % height]; }

    template <class Work>
    void for_tiles(std::size_t products, const Work& work) const {
        const std::size_t tasks = products * size_ > 100000 ? tile_count() : 1;
        const std::size_t each = tile_count() / tasks;
        parallel_for(tasks, [&](std::size_t task, std::size_t) {
            for (std::size_t tile = task * each; tile < (task + 1) * each; ++tile) work(tile);
        });
    }

    template <std::size_t Columns>
    static void multiply_add_columns(std::span<const Tile> band, const float* factors, Tile* sums) {
        std::array<B, 2 * Columns> held;
        FINWAKE_UNROLL(12)
        for (std::size_t j = 0; j < 2 * Columns; ++j) held[j] = load(&sums[j / 2].lanes[j % 2 * B::size]);
        for (std::size_t k = 0; k < band.size(); ++k) {
            const B low = load(band[k].lanes.data());
            const B high = load(band[k].lanes.data() + B::size);
            FINWAKE_UNROLL(6)
            for (std::size_t j = 0; j < Columns; ++j) {
                const B factor(factors[j * band.size() + k]);
                held[2 * j] = mul_add(low, factor, held[2 * j]);
                held[2 * j + 1] = mul_add(high, factor, held[2 * j + 1]);
            }
        }
        FINWAKE_UNROLL(12)
        for (std::size_t j = 0; j < 2 * Columns; ++j) held[j].store_unaligned(&sums[j / 2].lanes[j % 2 * B::size]);
    }

    FINWAKE_NOINLINE static void multiply_add(std::span<const Tile> band, const float* factors, std::span<Tile> sums) {
        std::size_t j = 0;
        for (; j + 6 <= sums.size(); j += 6) multiply_add_columns<6>(band, factors + j * band.size(), &sums[j]);
        for (; j < sums.size(); ++j) multiply_add_columns<1>(band, factors + j * band.size(), &sums[j]);
    }

    /// Gauss-Jordan elimination with row pivots, by halves, so that nearly all work is in matrix products.
    FINWAKE_NOINLINE void eliminate(std::size_t first, std::size_t last) {
        if (last - first == 1) return eliminate_column(first);
        const std::size_t middle = first + (last - first > 12 ? (last - first) / 12 * 6 : (last - first) / 2);
        eliminate(first, middle);
        carry(first, middle, middle, last);
        eliminate(middle, last);
        carry(middle, last, first, middle);
    }

    void eliminate_column(std::size_t k) {
        std::size_t pivot = k;
        float largest = 0;
        for (std::size_t i = k; i < size_; ++i) {
            if (std::abs(at(i, k)) <= largest) continue;
            largest = std::abs(at(i, k));
            pivot = i;
        }
        pivots_[k] = pivot;
        std::swap(at(k, k), at(pivot, k));
        const float inverse = 1 / at(k, k);
        for (std::size_t tile = 0; tile < tile_count(); ++tile) {
            for (float& value : tiles_[tile * size_ + k].lanes) value *= -inverse;
        }
        at(k, k) = inverse;
    }

    /// Does to the columns from `begin` to `end` what eliminated those from `first` to `last`.
    FINWAKE_NOINLINE void carry(std::size_t first, std::size_t last, std::size_t begin, std::size_t end) {
        const std::size_t depth = last - first;
        factors_.resize(depth * (end - begin));
        for (std::size_t j = begin; j < end; ++j) {
            for (std::size_t k = first; k < last; ++k) {
                std::swap(at(k, j), at(pivots_[k], j));
                factors_[(j - begin) * depth + k - first] = std::exchange(at(k, j), 0.0F);
            }
        }
        for_tiles(factors_.size() / 16, [&](std::size_t tile) {
            multiply_add({&tiles_[tile * size_ + first], depth}, factors_.data(),
                         {&tiles_[tile * size_ + begin], end - begin});
        });
    }

    std::size_t size_ = 0;
    std::vector<Tile> tiles_;
    std::vector<std::size_t> pivots_;
    std::vector<float> factors_;
    std::vector<Tile> products_;
};

}  // namespace finwake::detail
