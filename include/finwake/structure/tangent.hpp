#pragma once

#include <Eigen/Cholesky>
#include <optional>

#include "finwake/structure/sparse_sum.hpp"

namespace finwake::detail {

/// What resists a change of a skeleton's unknowns at the end of a step.
struct Resistance {
    double mass_factor = 0;      // 1/s²
    Eigen::VectorXd stiffening;  // of each strain, by its damping
    /// The added mass is its transpose times itself. It has a column for each unknown, and may have no rows.
    ColumnMatrix fluid{};
};

/// Solves with a skeleton's stiffness and mass, which are sparse, and the added mass, which is an update of low rank
/// (Woodbury's identity).
class Tangent {
public:
    FINWAKE_NOINLINE void factorise(const Skeleton& skeleton, const Resistance& resistance,
                                    const VectorView& stresses) {
        const auto matrix = [&](SparseSum::Buckling buckling) -> const SparseSum::Matrix& {
            return (*sum_)(skeleton, resistance.mass_factor, resistance.stiffening, stresses, buckling);
        };
        if (!sum_) {
            sum_.emplace(skeleton);
            factors_.analyzePattern(matrix(SparseSum::Buckling::kept));
        }
        // Compression may leave the matrix indefinite.
        if (!factorised(matrix(SparseSum::Buckling::kept), factors_) &&
            !factorised(matrix(SparseSum::Buckling::removed), factors_))
            refuse_mechanism();
        fluid_ = std::sqrt(resistance.mass_factor) * resistance.fluid;
        forward(fluid_);
        ColumnMatrix capacitance = ColumnMatrix::Identity(fluid_.rows(), fluid_.rows());
        add_outer_products(
            stored_lines(fluid_), [](std::size_t /*unknown*/) { return 1.0; }, capacitance);
        capacitance_.compute(capacitance);
    }

    [[nodiscard]] FINWAKE_NOINLINE Eigen::VectorXd solve(const VectorView& forces) const {
        Eigen::VectorXd half = factors_.permutationP() * forces;
        factors_.matrixL().solveInPlace(half);
        if (fluid_.rows() > 0) {
            Eigen::VectorXd flow = Eigen::VectorXd::Zero(fluid_.rows());
            loops().add_combination(stored_lines(fluid_), half.data(), flow.data());
            flow = capacitance_.solve(flow);
            Eigen::VectorXd reaction(half.size());
            loops().row_products(stored_lines(fluid_), flow.data(), reaction.data());
            half -= reaction;
        }
        factors_.matrixU().solveInPlace(half);
        return factors_.permutationPinv() * half;
    }

private:
    /// Solves with the lower factor for every row at once, which Eigen would do one by one.
    void forward(ColumnMatrix& rows) const {
        if (rows.rows() == 0) return;
        rows = rows * factors_.permutationPinv();
        const SparseSum::Matrix& lower = factors_.matrixL().nestedExpression();
        for (Eigen::Index j = 0; j < lower.cols(); ++j) {
            SparseSum::Matrix::InnerIterator entry(lower, j);
            rows.col(j) /= entry.value();
            for (++entry; entry; ++entry) rows.col(entry.index()) -= entry.value() * rows.col(j);
        }
    }

    std::optional<SparseSum> sum_;
    StiffnessFactors factors_;
    ColumnMatrix fluid_;
    Eigen::LLT<ColumnMatrix> capacitance_;
};

}  // namespace finwake::detail
