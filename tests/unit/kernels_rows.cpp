// The structures' dense loops against Eigen's products, at every length that leaves another remainder.
#include <doctest/doctest.h>

#include "finwake/structure/dense_products.hpp"
#include "finwake/structure/linearised.hpp"

namespace test_kernels_rows {

using namespace finwake::detail;

TEST_CASE("combinations, products and outer products of rows") {
    for (Eigen::Index length = 1; length <= 130; ++length) {
        const ColumnMatrix lines = ColumnMatrix::Random(length, 1 + length % 5);
        const Eigen::VectorXd factors = Eigen::VectorXd::Random(lines.cols());
        const Eigen::VectorXd x = Eigen::VectorXd::Random(length);

        Eigen::VectorXd sums = x;
        loops().add_combination(stored_lines(lines), factors.data(), sums.data());
        CHECK((sums - x - lines.lazyProduct(factors)).norm() < 1e-13);

        Eigen::VectorXd products(lines.cols());
        loops().row_products(stored_lines(lines), x.data(), products.data());
        CHECK((products - lines.transpose().lazyProduct(x)).norm() < 1e-13);

        ColumnMatrix square = ColumnMatrix::Zero(length, length);
        add_outer_products(
            stored_lines(lines), [&](std::size_t k) { return factors[eigen_index(k)]; }, square);
        square -= ColumnMatrix(lines * factors.asDiagonal()).lazyProduct(lines.transpose());
        CHECK(ColumnMatrix(square.triangularView<Eigen::Lower>()).norm() < 1e-12);
    }
}

}  // namespace test_kernels_rows
