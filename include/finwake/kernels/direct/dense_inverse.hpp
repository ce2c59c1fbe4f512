#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "finwake/core/buffer.hpp"
#include "finwake/core/parallel.hpp"
#include "finwake/kernels/chosen_loops.hpp"

namespace finwake::detail {

/// The inverse of a square matrix, in single precision as it only steers an iteration. It is kept as triangular factors
/// of large blocks, which cost a third of the inverse itself and are still applied by all threads at once. Eigen's LU
/// would take seconds to compile. Applying it is limited by memory, so several blocks are kept in 16 bits.
class DenseInverse {
public:
    /// Inverts the matrix of `entry(row, column)`. A singular one gives entries that are not finite.
    template <class Entry>
    FINWAKE_NOINLINE void invert(std::size_t size, const Entry& entry) {
        size_ = size;
        tiles_.replace(pack_count(size) * size);
        pivots_.resize(size);
        for_bands(0, size, size, [&](std::size_t band) {
            for (std::size_t j = 0; j < size; ++j) {
                Tile& values = tiles_[band * size + j];
                for (std::size_t lane = 0, i = band * pack_size; lane < pack_size; ++lane, ++i)
                    values[lane] = i < size ? static_cast<float>(entry(i, j)) : 0;
            }
        });
        for (top_ = 0; top_ < size; top_ += block_size) {
            eliminate(top_, block_end(top_));
            carry(top_, block_end(top_), block_end(top_), size);
        }
        if (size > block_size) shorten();
    }

    /// Replaces each of the vectors that lie one after another in `values` by its product with the inverse.
    FINWAKE_NOINLINE void apply(std::span<float> values) {
        const std::size_t count = values.size() / size_;
        const auto value = [&](std::size_t i, std::size_t j) -> float& {
            return products_[i / pack_size * count + j][i % pack_size];
        };
        // Adds to some rows the product of a block's columns with the factors.
        const auto add_block = [&](std::size_t first, std::size_t top, std::size_t bottom) {
            const std::size_t depth = depth_of(first);
            for_bands(top, bottom, depth * count, [&](std::size_t band) {
                Tile* sums = &products_[band * count];
                if (size_ <= block_size)
                    return loops().add_band_times_matrix(&tiles_[band * size_], depth, factors_.data(), count, sums);
                loops().add_half_band_times_matrix({halves_of(first, band), unit_of(first, band)}, depth,
                                                   factors_.data(), count, sums);
            });
        };
        products_.reset(pack_count(size_) * count);
        for (std::size_t j = 0; j < count; ++j) {
            for (std::size_t i = 0; i < size_; ++i) value(i, j) = values[j * size_ + i];
        }
        for (std::size_t first = 0; first < size_; first += block_size) {
            factors_.reset(depth_of(first) * count);
            for (std::size_t j = 0; j < count; ++j)
                take_factors(first, block_end(first), &factors_[j * depth_of(first)],
                             [&](std::size_t i) -> float& { return value(i, j); });
            add_block(first, first, size_);
        }
        for (std::size_t first = (size_ - 1) / block_size * block_size; first > 0; first -= block_size) {
            factors_.reset(depth_of(first) * count);
            for (std::size_t j = 0; j < count; ++j) {
                for (std::size_t k = first; k < block_end(first); ++k)
                    factors_[j * depth_of(first) + k - first] = -value(k, j);
            }
            add_block(first, 0, first);
        }
        for (std::size_t j = 0; j < count; ++j) {
            for (std::size_t i = 0; i < size_; ++i) values[j * size_ + i] = value(i, j);
        }
    }

    /// Gives some rows of the inverse, in bands of sixteen, column by column. Zeros fill the last pack of each band.
    FINWAKE_NOINLINE void find_rows(std::span<const std::size_t> wanted, Buffer<Lanes<float>>& rows) {
        const std::size_t length = pack_count(size_) * pack_size;
        rows.reset(pack_count(wanted.size()) * length);
        for (std::size_t n = 0; n < wanted.size(); ++n) rows[n / pack_size * length + wanted[n]][n % pack_size] = 1;
        // These are the steps of `apply`, transposed and in the opposite order.
        const auto for_columns = [&](std::size_t first, const auto& work) {
            const std::size_t depth = block_end(first) - first;
            for (std::size_t n = 0; n < pack_count(wanted.size()); ++n) {
                for (std::size_t k = 0; k < depth; ++k) work(rows[n * length + first + k], products_[n * depth + k]);
            }
        };
        for (std::size_t first = block_size; first < size_; first += block_size) {
            multiply_from_left(rows, first, 0, first);
            for_columns(first, [](Tile& own, const Tile& product) {
                for (std::size_t lane = 0; lane < pack_size; ++lane) own[lane] -= product[lane];
            });
        }
        for (std::size_t block = block_count(); block-- > 0;) {
            const std::size_t first = block * block_size;
            multiply_from_left(rows, first, first, size_);
            for_columns(first, [](Tile& own, const Tile& product) { own = product; });
            for (std::size_t start = 0; start < rows.size(); start += length) {
                for (std::size_t k = block_end(first); k-- > first;)
                    std::swap(rows[start + k], rows[start + pivots_[k]]);
            }
        }
    }

private:
    static constexpr float half_zero = 1U << 15U;
    static constexpr std::size_t block_size = 21 * pack_size;  // A band of a block fits the nearest cache.

    /// Some rows of one column. The matrix is stored in bands of those rows, each band column by column.
    using Tile = Lanes<float>;

    [[nodiscard]] std::size_t block_end(std::size_t first) const { return std::min(size_, first + block_size); }

    [[nodiscard]] std::size_t block_count() const { return (size_ + block_size - 1) / block_size; }
    [[nodiscard]] std::size_t half_width() const { return (size_ + 1) / 2; }

    /// A block's columns as they are applied: in pairs, if they are shortened.
    [[nodiscard]] std::size_t depth_of(std::size_t first) const {
        return size_ <= block_size ? size_ : std::min(2 * half_width() - first, block_size);
    }

    /// They are stored in the order in which they are read.
    HalfColumns* halves_of(std::size_t first, std::size_t band) {
        return &halves_[(first * pack_count(size_) + band * depth_of(first)) / 2];
    }

    float& unit_of(std::size_t first, std::size_t band) { return units_[band * block_count() + first / block_size]; }

    float& at(std::size_t i, std::size_t j) { return tiles_[i / pack_size * size_ + j][i % pack_size]; }

    /// Calls `work(band)` for those of some rows, each of which takes so many products.
    template <class Work>
    static void for_bands(std::size_t top, std::size_t bottom, std::size_t products, const Work& work) {
        constexpr std::size_t least_products = 1000;  // that pay for a task
        const std::size_t first = top / pack_size;
        parallel_ranges(pack_count(bottom) - first, 1 + least_products / (products + 1),
                        [&](std::size_t begin, std::size_t end) {
                            for (std::size_t band = begin; band < end; ++band) work(first + band);
                        });
    }

    /// Sets the products of `rows` with a block's columns, in its rows from `top` to `bottom`.
    FINWAKE_NOINLINE void multiply_from_left(const Buffer<Tile>& rows, std::size_t first, std::size_t top,
                                             std::size_t bottom) {
        constexpr std::size_t run = 12;   // columns
        constexpr std::size_t stack = 8;  // bands
        const std::size_t length = pack_count(size_) * pack_size;
        const std::size_t depth = block_end(first) - first;
        products_.reset(rows.size() / length * depth);
        parallel_ranges(depth, run, [&](std::size_t begin, std::size_t end) {
            std::array<float, run * stack * pack_size> columns;
            for (std::size_t band = top / pack_size; band < pack_count(bottom); band += stack) {
                const std::size_t bands = std::min(stack, pack_count(bottom) - band);
                for (std::size_t b = 0; b < bands; ++b) {
                    for (std::size_t k = begin; k < end; ++k)
                        std::ranges::copy(tile(first, band + b, k), &columns[((k - begin) * bands + b) * pack_size]);
                }
                for (std::size_t n = 0; n < rows.size() / length; ++n)
                    loops().add_band_times_matrix(&rows[n * length + band * pack_size], bands * pack_size,
                                                  columns.data(), end - begin, &products_[n * depth + begin]);
            }
        });
    }

    /// Of a block's `k`th column, as it is applied.
    Tile tile(std::size_t first, std::size_t band, std::size_t k) {
        if (size_ <= block_size) return tiles_[band * size_ + k];
        const HalfColumns& both = halves_of(first, band)[k / 2];
        const float unit = unit_of(first, band);
        const unsigned shift = k % 2 == 0 ? 16 : 0;
        Tile values;
        for (std::size_t lane = 0; lane < pack_size; ++lane)
            values[lane] = unit * (static_cast<float>(static_cast<int>(both[lane] >> shift & 0xFFFFU)) - half_zero);
        return values;
    }

    /// Gauss-Jordan elimination with row pivots, of a block's columns in the rows from its `top_` on. It goes by
    /// halves, so that nearly all work is in matrix products.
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
        for (std::size_t band = k / pack_size; band < pack_count(size_); ++band) {
            int larger = 0;
            for (const float value : tiles_[band * size_ + k]) larger += std::abs(value) <= largest ? 0 : 1;
            for (std::size_t i = std::max(k, band * pack_size);
                 larger > 0 && i < std::min(size_, (band + 1) * pack_size); ++i) {
                if (std::abs(at(i, k)) <= largest) continue;
                largest = std::abs(at(i, k));
                pivot = i;
            }
        }
        pivots_[k] = pivot;
        std::swap(at(k, k), at(pivot, k));
        const float inverse = 1 / at(k, k);
        for (std::size_t band = top_ / pack_size; band < pack_count(size_); ++band) {
            for (float& value : tiles_[band * size_ + k]) value *= -inverse;
        }
        at(k, k) = inverse;
    }

    /// Swaps a column's rows as the pivots from `first` to `last` were, and moves those rows to `factors`.
    template <class Column>
    void take_factors(std::size_t first, std::size_t last, float* factors, const Column& column) {
        for (std::size_t k = first; k < last; ++k) {
            std::swap(column(k), column(pivots_[k]));
            factors[k - first] = std::exchange(column(k), 0.0F);
        }
    }

    /// Does to the columns from `begin` to `end` what eliminated those from `first` to `last`.
    FINWAKE_NOINLINE void carry(std::size_t first, std::size_t last, std::size_t begin, std::size_t end) {
        if (begin == end) return;
        const std::size_t depth = last - first;
        factors_.resize(depth * (end - begin));
        parallel_ranges(end - begin, 1 + 4096 / depth, [&](std::size_t from, std::size_t to) {
            for (std::size_t j = from; j < to; ++j)
                take_factors(first, last, &factors_[j * depth],
                             [&](std::size_t i) -> float& { return at(i, begin + j); });
        });
        for_bands(top_, size_, factors_.size() / 4, [&](std::size_t band) {
            loops().add_band_times_matrix(&tiles_[band * size_ + first], depth, factors_.data(), end - begin,
                                          &tiles_[band * size_ + begin]);
        });
    }

    /// Each band of a block gets a unit of its own.
    FINWAKE_NOINLINE void shorten() {
        halves_.replace(pack_count(size_) * half_width());
        units_.resize(pack_count(size_) * block_count());
        for_bands(0, size_, size_, [&](std::size_t band) {
            for (std::size_t first = 0; first < size_; first += block_size) {
                const std::span<const Tile> tiles(&tiles_[band * size_ + first], block_end(first) - first);
                unit_of(first, band) = shorten(tiles, halves_of(first, band));
            }
        });
        tiles_ = Buffer<Tile>();
        factors_ = Buffer<float>();
    }

    /// Returns the unit, which is not finite if an entry is not.
    static float shorten(std::span<const Tile> tiles, HalfColumns* halves) {
        Tile largest{};
        Tile sums{};
        for (const Tile& each : tiles) {
            for (std::size_t lane = 0; lane < pack_size; ++lane) {
                largest[lane] = std::max(largest[lane], std::abs(each[lane]));
                sums[lane] += each[lane];
            }
        }
        if (!std::ranges::all_of(sums, [](float sum) { return std::isfinite(sum); })) return std::nanf("");
        const float unit = std::max(std::ranges::max(largest), 1e-30F) / (half_zero - 1);
        const float per_unit = 1 / unit;
        const auto fraction = [&](float value) {
            return static_cast<std::uint32_t>(static_cast<int>(value * per_unit + (half_zero + 0.5F)));
        };
        for (std::size_t k = 0; k < tiles.size(); k += 2) {
            const Tile& second = tiles[std::min(k + 1, tiles.size() - 1)];  // A column beyond the last has no factor.
            for (std::size_t lane = 0; lane < pack_size; ++lane)
                halves[k / 2][lane] = fraction(tiles[k][lane]) << 16U | fraction(second[lane]);
        }
        return unit;
    }

    std::size_t size_ = 0;
    std::size_t top_ = 0;  // of the block that is being eliminated
    Buffer<Tile> tiles_;
    Buffer<HalfColumns> halves_;
    Buffer<float> units_;
    std::vector<std::size_t> pivots_;
    Buffer<float> factors_;
    Buffer<Tile> products_;
};

}  // namespace finwake::detail
