#pragma once

#include <cstddef>
#include <vector>

#include "finwake/core/vector.hpp"

namespace finwake {

/// Values and their slopes. The library hands the same object to every call, so the blocks' rows and unknowns are
/// laid out while `blocks` is empty, and must then stay. A value is in one block at most.
struct Linearised {
    /// The slopes of some values with respect to the unknowns on which they depend.
    struct Block {
        using Slopes = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;  ///< Stored by rows.

        std::vector<Eigen::Index> rows{};      ///< Which values.
        std::vector<Eigen::Index> unknowns{};  ///< Which unknowns, each once.
        Slopes slopes{};                       ///< A row for each of those values, and a column for each unknown.
    };

    Eigen::VectorXd values{};     ///< Of points, three coordinates each.
    std::vector<Block> blocks{};  ///< A value that is in none has no slopes.
    bool is_linear = false;       ///< Whether the slopes never change, which saves work.

    /// For few unknowns: all values, and one block with all their slopes.
    void set(const Eigen::Ref<const Eigen::VectorXd>& all_values, const Eigen::Ref<const Eigen::MatrixXd>& slopes);
};

namespace detail {

using VectorView = Eigen::Ref<const Eigen::VectorXd>;
using VectorSums = Eigen::Ref<Eigen::VectorXd>;
using ColumnMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::ColMajor>;

/// `count` numbers from `first` on.
std::vector<Eigen::Index> index_range(Eigen::Index first, Eigen::Index count);

/// Adds the change of the values for a change of the unknowns.
void add_change(const Linearised& map, const VectorView& change, VectorSums sums);

/// Adds the forces on the unknowns that do the same work as `forces` on the values.
void add_forces(const Linearised& map, const VectorView& forces, VectorSums sums);

inline Vec3 point_in(const VectorView& values, std::size_t point) { return Vec3(values.data() + 3 * point); }

inline void set_point(Eigen::VectorXd& values, std::size_t point, const Vec3& value) {
    std::copy_n(value.data(), 3, values.data() + 3 * point);
}

}  // namespace detail
}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/structure/linearised.ipp"
#endif
