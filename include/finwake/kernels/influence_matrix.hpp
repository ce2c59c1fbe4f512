#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <span>
#include <vector>

#include "finwake/core/error.hpp"
#include "finwake/core/parallel.hpp"
#include "finwake/core/simd.hpp"
#include "finwake/kernels/direct/point_packs.hpp"

namespace finwake {

namespace detail {
class Assembler;
}

/// A dense matrix of influence coefficients, in single precision when the tolerance allows.
/// Kernels of your own fill it with `resize` and `set`.
class InfluenceMatrix {
public:
    /// The storage, in bytes. `FastKernels` takes that of tolerance zero for a very thin body.
    [[nodiscard]] static std::size_t bytes(std::size_t rows, std::size_t cols, double tolerance) {
        return detail::pack_count(rows) * detail::pack_size * cols *
               (detail::allows_single(tolerance) ? sizeof(float) : sizeof(double));
    }

    /// Makes a matrix of zeros. Tolerance zero keeps double precision.
    void resize(std::size_t rows, std::size_t cols, double tolerance = 0) {
        singles_.clear();
        doubles_.clear();
        reshape(rows, cols, detail::allows_single(tolerance));
    }

    [[nodiscard]] std::size_t rows() const { return slot_of_row_.size(); }  ///< The number of points.
    [[nodiscard]] std::size_t cols() const { return cols_; }                ///< The number of panels.

    /// The potential at point i of a unit doublet on panel j.
    [[nodiscard]] double operator()(std::size_t i, std::size_t j) const {
        const std::size_t lane = slot_of_row_[i] % detail::pack_size;
        return single_ ? static_cast<double>(singles_[place(i, j)][lane]) : doubles_[place(i, j)][lane];
    }

    /// Sets one entry. Threads may set different entries at once.
    void set(std::size_t i, std::size_t j, double value) {
        const std::size_t lane = slot_of_row_[i] % detail::pack_size;
        if (single_) {
            singles_[place(i, j)][lane] = static_cast<float>(value);
        } else {
            doubles_[place(i, j)][lane] = value;
        }
    }

    /// y += A x, summed in double precision.
    void multiply_add(std::span<const double> x, std::span<double> y) const {
        if (x.size() != cols() || y.size() != rows()) {
            detail::fail("the vectors have ", x.size(), " and ", y.size(), " entries; the influence matrix needs ",
                         cols(), " and ", rows());
        }
        detail::parallel_for(detail::pack_count(rows()), [&](std::size_t pack, std::size_t) {
            const auto sums =
                single_ ? product(singles_.data() + pack * cols_, x) : product(doubles_.data() + pack * cols_, x);
            const auto pack_rows = rows_of(pack);
            for (std::size_t lane = 0; lane < pack_rows.size(); ++lane) y[pack_rows[lane]] += sums[lane];
        });
    }

private:
    friend class detail::Assembler;

    void reshape(std::size_t rows, std::size_t cols, bool single) {
        const std::size_t size = detail::pack_count(rows) * cols;
        singles_.resize(single ? size : 0);
        doubles_.resize(single ? 0 : size);
        row_of_slot_.resize(rows);
        std::iota(row_of_slot_.begin(), row_of_slot_.end(), std::size_t{0});
        slot_of_row_ = row_of_slot_;
        cols_ = cols;
        single_ = single;
    }

    [[nodiscard]] std::size_t place(std::size_t i, std::size_t j) const {
        return slot_of_row_[i] / detail::pack_size * cols_ + j;
    }

    [[nodiscard]] std::span<const std::size_t> rows_of(std::size_t pack) const {
        const std::size_t first = pack * detail::pack_size;
        return std::span(row_of_slot_).subspan(first, std::min(detail::pack_size, rows() - first));
    }

    template <class Real>
    static detail::Lanes<double> product(const detail::Lanes<Real>* columns, std::span<const double> x) {
        using B = detail::Batch<double>;
        constexpr std::size_t batches = detail::pack_size / B::size;
        std::array<B, batches> sums;
        sums.fill(B(0.0));
        for (std::size_t j = 0; j < x.size(); ++j) {
#pragma GCC unroll 8
            for (std::size_t k = 0; k < batches; ++k) {
                sums[k] = detail::mul_add(detail::load_as_double(&columns[j][k * B::size]), B(x[j]), sums[k]);
            }
        }
        detail::Lanes<double> result{};
        for (std::size_t k = 0; k < batches; ++k) sums[k].store_unaligned(&result[k * B::size]);
        return result;
    }

    // Rows are stored in packs of neighbouring points, each pack column by column.
    std::vector<detail::Lanes<float>> singles_;
    std::vector<detail::Lanes<double>> doubles_;
    std::vector<std::size_t> slot_of_row_;
    std::vector<std::size_t> row_of_slot_;
    std::size_t cols_ = 0;
    bool single_ = false;
};

}  // namespace finwake
