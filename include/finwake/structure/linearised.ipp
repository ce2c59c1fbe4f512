#pragma once

#include <numeric>

#include "finwake/structure/dense_products.hpp"
#include "finwake/structure/linearised.hpp"

namespace finwake {

FINWAKE_INLINE void Linearised::set(const Eigen::Ref<const Eigen::VectorXd>& all_values,
                                    const Eigen::Ref<const Eigen::MatrixXd>& slopes) {
    values = all_values;
    if (blocks.empty()) blocks = {{detail::index_range(0, slopes.rows()), detail::index_range(0, slopes.cols())}};
    blocks.front().slopes = slopes;
}

namespace detail {

FINWAKE_INLINE std::vector<Eigen::Index> index_range(Eigen::Index first, Eigen::Index count) {
    std::vector<Eigen::Index> range(static_cast<std::size_t>(count));
    std::iota(range.begin(), range.end(), first);
    return range;
}

FINWAKE_INLINE void add_change(const Linearised& map, const VectorView& change, VectorSums sums) {
    Eigen::VectorXd own;
    std::vector<double> changes;
    for (const Linearised::Block& block : map.blocks) {
        own.resize(block.slopes.cols());
        for (std::size_t k = 0; k < block.unknowns.size(); ++k) own[eigen_index(k)] = change[block.unknowns[k]];
        changes.resize(block.rows.size());
        loops().row_products(stored_lines(block.slopes), own.data(), changes.data());
        for (std::size_t k = 0; k < block.rows.size(); ++k) sums[block.rows[k]] += changes[k];
    }
}

FINWAKE_INLINE void add_forces(const Linearised& map, const VectorView& forces, VectorSums sums) {
    Eigen::RowVectorXd own;
    std::vector<double> loads;
    for (const Linearised::Block& block : map.blocks) {
        own.setZero(block.slopes.cols());
        loads.resize(block.rows.size());
        for (std::size_t k = 0; k < block.rows.size(); ++k) loads[k] = forces[block.rows[k]];
        loops().add_combination(stored_lines(block.slopes), loads.data(), own.data());
        for (std::size_t k = 0; k < block.unknowns.size(); ++k) sums[block.unknowns[k]] += own[eigen_index(k)];
    }
}

}  // namespace detail
}  // namespace finwake
