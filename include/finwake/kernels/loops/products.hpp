#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <type_traits>

#include "finwake/kernels/loops/packs.hpp"

// Products with a band of sixteen rows of a matrix, which is stored column by column.
namespace finwake::detail {
inline namespace FINWAKE_WIDTH {

/// With one vector, in double precision.
template <class Real>
FINWAKE_NOINLINE void band_times_vector(const Lanes<Real>* band, const double* x, std::size_t count,
                                        Lanes<double>& result) {
    using B = Batch<double>;
    constexpr std::size_t batches = pack_size / B::size;
    constexpr std::size_t chains = batches < 8 ? 8 / batches : 1;  // so that no addition waits for the one before
    std::array<B, batches * chains> sums;
    sums.fill(B(0.0));
    const auto add = [&](std::size_t j, std::size_t chain) {
        FINWAKE_UNROLL(8)
        for (std::size_t k = 0; k < batches; ++k) {
            B& sum = sums[chain * batches + k];
            sum = mul_add(load_as_double(&band[j][k * B::size]), B(x[j]), sum);
        }
    };
    std::size_t j = 0;
    for (; j + chains <= count; j += chains) {
        FINWAKE_UNROLL(4)
        for (std::size_t chain = 0; chain < chains; ++chain) add(j + chain, chain);
    }
    for (; j < count; ++j) add(j, 0);
    FINWAKE_UNROLL(8)
    for (std::size_t k = batches; k < batches * chains; ++k) sums[k % batches] += sums[k];
    FINWAKE_UNROLL(8)
    for (std::size_t k = 0; k < batches; ++k) sums[k].store_unaligned(&result[k * B::size]);
}

/// The sums of a band's products with some vectors of length `depth`, which lie one after another in `factors`.
template <std::size_t vectors>
class BandSums {
    using B = Batch<float>;
    static constexpr std::size_t batches = pack_size / B::size;

public:
    FINWAKE_ALWAYS_INLINE BandSums(const float* factors, std::size_t depth) : factors_(factors), depth_(depth) {
        FINWAKE_UNROLL(12)
        for (std::size_t n = 0; n < batches * vectors; ++n) sums_[n] = B(0.0F);
    }

    /// `entries(lane)` gives a batch of the column.
    template <class Entries>
    FINWAKE_ALWAYS_INLINE void add(std::size_t column, const Entries& entries) {
        std::array<B, batches> own;
        FINWAKE_UNROLL(4)
        for (std::size_t b = 0; b < batches; ++b) own[b] = entries(b * B::size);
        FINWAKE_UNROLL(12)
        for (std::size_t n = 0; n < batches * vectors; ++n)
            sums_[n] = mul_add(own[n % batches], B(factors_[n / batches * depth_ + column]), sums_[n]);
    }

    FINWAKE_ALWAYS_INLINE void add_into(float unit, Lanes<float>* results) const {
        FINWAKE_UNROLL(12)
        for (std::size_t n = 0; n < batches * vectors; ++n)
            add_to(&results[n / batches][n % batches * B::size], B(unit) * sums_[n]);
    }

private:
    const float* factors_;
    std::size_t depth_;
    std::array<B, batches * vectors> sums_;
};

template <std::size_t vectors>
FINWAKE_ALWAYS_INLINE void add_band_times(const Lanes<float>* band, std::size_t depth, const float* factors,
                                          Lanes<float>* results) {
    BandSums<vectors> sums(factors, depth);
    for (std::size_t k = 0; k < depth; ++k) sums.add(k, [&](std::size_t lane) { return load(&band[k][lane]); });
    sums.add_into(1, results);
}

/// `depth` is even. The fractions are read as the last bits of 2²³, which is then taken away.
template <std::size_t vectors>
FINWAKE_ALWAYS_INLINE void add_band_times(HalfBand band, std::size_t depth, const float* factors,
                                          Lanes<float>* results) {
    using B = Batch<float>;
    using Bits = Batch<std::uint32_t>;
    constexpr float whole = 1U << 23U;
    const auto value = [&](const Bits& fraction) {
        return std::bit_cast<B>(fraction | Bits(std::bit_cast<std::uint32_t>(whole))) - B(whole + (1U << 15U));
    };
    BandSums<vectors> first(factors, depth);
    BandSums<vectors> second(factors, depth);
    for (std::size_t k = 0; k < depth; k += 2) {
        const HalfColumns& both = band.columns[k / 2];
        first.add(k, [&](std::size_t lane) { return value(shifted_right<16>(load(&both[lane]))); });
        (vectors == 1 ? second : first).add(k + 1, [&](std::size_t lane) {
            return value(load(&both[lane]) & Bits(0xFFFF));
        });
    }
    first.add_into(band.unit, results);
    if constexpr (vectors == 1) second.add_into(band.unit, results);
}

/// Adds the product with `count` vectors.
template <class Band>
FINWAKE_NOINLINE void add_band_times_matrix(Band band, std::size_t depth, const float* factors, std::size_t count,
                                            Lanes<float>* results) {
    constexpr std::size_t at_once = (std::is_same_v<Band, HalfBand> ? 8 : 12) * Batch<float>::size / pack_size;
    std::size_t j = 0;
    for (; j + at_once <= count; j += at_once) add_band_times<at_once>(band, depth, factors + j * depth, results + j);
    for (; j + 3 <= count && at_once > 3; j += 3) add_band_times<3>(band, depth, factors + j * depth, results + j);
    for (; j < count; ++j) add_band_times<1>(band, depth, factors + j * depth, results + j);
}

}  // namespace FINWAKE_WIDTH
}  // namespace finwake::detail
