#pragma once

#include <numeric>

#include "finwake/core/parallel.hpp"
#include "finwake/kernels/chosen_loops.hpp"
#include "finwake/kernels/influence_matrix.hpp"

namespace finwake {

FINWAKE_INLINE void InfluenceMatrix::resize(std::size_t rows, std::size_t cols, double tolerance) {
    reshape(rows, cols, detail::allows_single(tolerance));
    singles_.reset(singles_.size());
    doubles_.reset(doubles_.size());
}

FINWAKE_INLINE void InfluenceMatrix::multiply_add(std::span<const double> x, std::span<double> y) const {
    if (x.size() != cols() || y.size() != rows()) {
        detail::fail("the vectors have ", x.size(), " and ", y.size(), " entries; the influence matrix needs ", cols(),
                     " and ", rows());
    }
    constexpr std::size_t least_columns = 1000;  // that pay for a task
    const auto multiply = [&](std::size_t begin, std::size_t end) {
        for (std::size_t pack = begin; pack < end; ++pack) {
            detail::Lanes<double> sums;
            if (single_) {
                detail::loops_in<float>().band_times_vector(singles_.data() + pack * cols_, x.data(), cols_, sums);
            } else {
                detail::loops_in<double>().band_times_vector(doubles_.data() + pack * cols_, x.data(), cols_, sums);
            }
            const auto pack_rows = rows_of(pack);
            for (std::size_t lane = 0; lane < pack_rows.size(); ++lane) y[pack_rows[lane]] += sums[lane];
        }
    };
    detail::parallel_ranges(detail::pack_count(rows()), 1 + least_columns / (cols_ + 1), multiply);
}

FINWAKE_INLINE void InfluenceMatrix::reshape(std::size_t rows, std::size_t cols, bool single) {
    const std::size_t size = detail::pack_count(rows) * cols;
    singles_.replace(single ? size : 0);
    doubles_.replace(single ? 0 : size);
    row_of_slot_.resize(rows);
    std::iota(row_of_slot_.begin(), row_of_slot_.end(), std::size_t{0});
    slot_of_row_ = row_of_slot_;
    cols_ = cols;
    single_ = single;
}

}  // namespace finwake
