#pragma once

#include <algorithm>
#include <vector>

#include "finwake/core/vector.hpp"
#include "finwake/kernels/chosen_loops.hpp"

// A structure's products on the loops whose width is chosen when the program runs.
namespace finwake::detail {

/// The rows of a matrix that is stored by rows, or the columns of one that is stored by columns.
template <class Matrix>
DenseRows stored_lines(const Matrix& matrix) {
    const auto length = static_cast<std::size_t>(matrix.innerSize());
    return {matrix.data(), static_cast<std::size_t>(matrix.outerSize()), length, length};
}

/// Adds to the lower triangle of `sums` each row's outer product with itself, times `weight(k)`. The upper triangle is
/// left undefined.
template <class Weight, class Matrix>
void add_outer_products(const DenseRows& rows, const Weight& weight, Matrix& sums) {
    static_assert(!Matrix::IsRowMajor);
    constexpr std::size_t widest_batch = 8;
    std::vector<double> weights(rows.count);
    for (std::size_t k = 0; k < rows.count; ++k) weights[k] = weight(k);
    std::vector<double> factors(rows.count);
    for (std::size_t j = 0; j < rows.length; ++j) {
        for (std::size_t k = 0; k < rows.count; ++k) factors[k] = weights[k] * rows.first[k * rows.stride + j];
        // A few entries above the diagonal are cheaper than a scalar remainder.
        const std::size_t length =
            std::min((rows.length - j + widest_batch - 1) / widest_batch * widest_batch, rows.length);
        const std::size_t top = rows.length - length;
        loops().add_combination({rows.first + top, rows.count, length, rows.stride}, factors.data(),
                                &sums(eigen_index(top), eigen_index(j)));
    }
}

}  // namespace finwake::detail
