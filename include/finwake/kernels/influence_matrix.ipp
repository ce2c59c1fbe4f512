#pragma once

#include <array>
#include <numeric>

#include "finwake/core/parallel.hpp"
#include "finwake/core/simd.hpp"
#include "finwake/kernels/influence_matrix.hpp"

namespace finwake {
namespace detail {

/// The product of one pack of rows with x.
template <class Real>
Lanes<double> pack_product(const Lanes<Real>* columns, std::span<const double> x) {
    using B = Batch<double>;
    constexpr std::size_t batches = pack_size / B::size;
    std::array<B, batches> sums;
    sums.fill(B(0.0));
    for (std::size_t j = 0; j < x.size(); ++j) {
        FINWAKE_UNROLL(8)
        for (std::size_t k = 0; k < batches; ++k) {
            sums[k] = mul_add(load_as_double(&columns[j][k * B::size]), B(x[j]), sums[k]);
        }
    }
    Lanes<double> result{};
    for (std::size_t k = 0; k < batches; ++k) sums[k].store_unaligned(&result[k * B::size]);
    return result;
}

}  // namespace detail

FINWAKE_INLINE void InfluenceMatrix::resize(std::size_t rows, std::size_t cols, double tolerance) {
    singles_.clear();
    doubles_.clear();
    reshape(rows, cols, detail::allows_single(tolerance));
}

FINWAKE_INLINE void InfluenceMatrix::multiply_add(std::span<const double> x, std::span<double> y) const {
    if (x.size() != cols() || y.size() != rows()) {
        detail::fail("the vectors have ", x.size(), " and ", y.size(), " entries; the influence matrix needs ", cols(),
                     " and ", rows());
    }
    detail::parallel_for(detail::pack_count(rows()), [&](std::size_t pack, std::size_t) {
        const auto sums = single_ ? detail::pack_product(singles_.data() + pack * cols_, x)
                                  : detail::pack_product(doubles_.data() + pack * cols_, x);
        const auto pack_rows = rows_of(pack);
        for (std::size_t lane = 0; lane < pack_rows.size(); ++lane) y[pack_rows[lane]] += sums[lane];
    });
}

FINWAKE_INLINE void InfluenceMatrix::reshape(std::size_t rows, std::size_t cols, bool single) {
    const std::size_t size = detail::pack_count(rows) * cols;
    singles_.resize(single ? size : 0);
    doubles_.resize(single ? 0 : size);
    row_of_slot_.resize(rows);
    std::iota(row_of_slot_.begin(), row_of_slot_.end(), std::size_t{0});
    slot_of_row_ = row_of_slot_;
    cols_ = cols;
    single_ = single;
}

}  // namespace finwake
