#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "finwake/core/buffer.hpp"
#include "finwake/core/error.hpp"
#include "finwake/kernels/lanes.hpp"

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
    void resize(std::size_t rows, std::size_t cols, double tolerance = 0);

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
    void multiply_add(std::span<const double> x, std::span<double> y) const;

private:
    friend class detail::Assembler;

    /// Leaves the entries unset.
    void reshape(std::size_t rows, std::size_t cols, bool single);

    [[nodiscard]] std::size_t place(std::size_t i, std::size_t j) const {
        return slot_of_row_[i] / detail::pack_size * cols_ + j;
    }

    [[nodiscard]] std::span<const std::size_t> rows_of(std::size_t pack) const {
        const std::size_t first = pack * detail::pack_size;
        return std::span(row_of_slot_).subspan(first, std::min(detail::pack_size, rows() - first));
    }

    // Rows are stored in packs of neighbouring points, each pack column by column.
    detail::Buffer<detail::Lanes<float>> singles_;
    detail::Buffer<detail::Lanes<double>> doubles_;
    std::vector<std::size_t> slot_of_row_;
    std::vector<std::size_t> row_of_slot_;
    std::size_t cols_ = 0;
    bool single_ = false;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/kernels/influence_matrix.ipp"
#endif
