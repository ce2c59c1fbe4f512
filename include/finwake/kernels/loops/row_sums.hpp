#pragma once

#include <array>

#include "finwake/kernels/loops/packs.hpp"

// Products with the small dense matrices of a structure. Eigen has them too, but only at the width of the build.
namespace finwake::detail {
inline namespace FINWAKE_WIDTH {

/// Does the columns from `column` on, `batches` at a time, and returns the first that is left.
template <std::size_t batches>
FINWAKE_ALWAYS_INLINE std::size_t combine_columns(const DenseRows& rows, const double* factors, std::size_t column,
                                                  double* sums) {
    using B = Batch<double>;
    for (; column + batches * B::size <= rows.length; column += batches * B::size) {
        std::array<B, batches> own;
        FINWAKE_UNROLL(8)
        for (std::size_t b = 0; b < batches; ++b) own[b] = load(sums + column + b * B::size);
        for (std::size_t k = 0; k < rows.count; ++k) {
            const double* row = rows.first + k * rows.stride + column;
            FINWAKE_UNROLL(8)
            for (std::size_t b = 0; b < batches; ++b) own[b] = mul_add(load(row + b * B::size), B(factors[k]), own[b]);
        }
        FINWAKE_UNROLL(8)
        for (std::size_t b = 0; b < batches; ++b) own[b].store_unaligned(sums + column + b * B::size);
    }
    return column;
}

/// Adds each row times its factor.
FINWAKE_NOINLINE inline void add_combination(const DenseRows& rows, const double* factors, double* sums) {
    std::size_t column = combine_columns<8>(rows, factors, 0, sums);
    column = combine_columns<4>(rows, factors, column, sums);
    column = combine_columns<2>(rows, factors, column, sums);
    for (column = combine_columns<1>(rows, factors, column, sums); column < rows.length; ++column) {
        double sum = sums[column];
        for (std::size_t k = 0; k < rows.count; ++k) sum += factors[k] * rows.first[k * rows.stride + column];
        sums[column] = sum;
    }
}

/// Writes each row's product with `x`.
FINWAKE_NOINLINE inline void row_products(const DenseRows& rows, const double* x, double* products) {
    using B = Batch<double>;
    for (std::size_t k = 0; k < rows.count; ++k) {
        const double* row = rows.first + k * rows.stride;
        B even(0.0);
        B odd(0.0);
        std::size_t j = 0;
        for (; j + 2 * B::size <= rows.length; j += 2 * B::size) {
            even = mul_add(load(row + j), load(x + j), even);
            odd = mul_add(load(row + j + B::size), load(x + j + B::size), odd);
        }
        double sum = sum_of_lanes(even + odd);
        for (; j < rows.length; ++j) sum += row[j] * x[j];
        products[k] = sum;
    }
}

}  // namespace FINWAKE_WIDTH
}  // namespace finwake::detail
