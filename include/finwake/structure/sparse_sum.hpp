#pragma once

#include <Eigen/Eigenvalues>
#include <Eigen/SparseCholesky>
#include <algorithm>
#include <vector>

#include "finwake/structure/dense_products.hpp"
#include "finwake/structure/skeleton.hpp"

namespace finwake::detail {

/// The lower triangle of a skeleton's mass and stiffness, summed from its blocks.
class SparseSum {
public:
    using Matrix = Eigen::SparseMatrix<double>;

    FINWAKE_COLD explicit SparseSum(const Skeleton& skeleton)
        : matrix_(skeleton.unknown_count(), skeleton.unknown_count()) {
        const auto for_entries = [&](const auto& visit) {
            for (const Limb& limb : skeleton.limbs()) {
                for (const Linearised* map : {&limb.masses, &limb.strains}) {
                    for (const Linearised::Block& block : map->blocks) {
                        for (std::size_t j = 0; j < block.unknowns.size(); ++j) {
                            for (std::size_t i = j; i < block.unknowns.size(); ++i) {
                                const auto [column, row] = std::minmax(block.unknowns[i], block.unknowns[j]);
                                visit(limb.first_unknown + row, limb.first_unknown + column);
                            }
                        }
                    }
                }
            }
        };
        std::vector<Eigen::Triplet<double>> entries;
        for (Eigen::Index k = 0; k < matrix_.rows(); ++k) entries.emplace_back(k, k, 0);
        for_entries([&](Eigen::Index row, Eigen::Index column) { entries.emplace_back(row, column, 0); });
        matrix_.setFromTriplets(entries.begin(), entries.end());
        for_entries([&](Eigen::Index row, Eigen::Index column) {
            places_.push_back(static_cast<int>(&matrix_.coeffRef(row, column) - matrix_.valuePtr()));
        });
        linear_mass_.setZero(matrix_.nonZeros());
        const int* place = places_.data();
        for (const Limb& limb : skeleton.limbs()) {
            add_masses(limb, limb.masses.is_linear ? 1 : 0, linear_mass_.data(), place);
            for (const Linearised::Block& block : limb.strains.blocks) place += entry_count(block);
        }
    }

    /// Whether the stresses may take more stiffness from a block than it has.
    enum class Buckling { kept, removed };

    /// `mass_factor` times the mass, and the stiffness with each strain's times its `stiffening`. `stresses` add theirs
    /// unless they are empty.
    FINWAKE_NOINLINE Matrix& operator()(const Skeleton& skeleton, double mass_factor, const VectorView& stiffening,
                                        const VectorView& stresses, Buckling buckling = Buckling::kept) {
        matrix_.coeffs() = mass_factor * linear_mass_.array();
        const int* place = places_.data();
        for (const Limb& limb : skeleton.limbs()) {
            add_masses(limb, limb.masses.is_linear ? 0 : mass_factor, matrix_.valuePtr(), place);
            for (std::size_t b = 0; b < limb.strains.blocks.size(); ++b) {
                square_block(limb.strains.blocks[b],
                             [&](Eigen::Index row) { return stiffening[limb.first_strain + row]; });
                if (stresses.size() > 0) limb.part->add_stress_stiffness(b, limb.own_strains(stresses), local_);
                if (buckling == Buckling::removed) remove_negative_part();
                scatter(matrix_.valuePtr(), place);
            }
        }
        return matrix_;
    }

private:
    static std::size_t entry_count(const Linearised::Block& block) {
        return block.unknowns.size() * (block.unknowns.size() + 1) / 2;
    }

    void add_masses(const Limb& limb, double factor, double* sums, const int*& place) {
        for (const Linearised::Block& block : limb.masses.blocks) {
            if (factor == 0) {
                place += entry_count(block);
                continue;
            }
            square_block(block, [&](Eigen::Index row) {
                return factor * limb.part->masses[static_cast<std::size_t>(row / 3)].mass;
            });
            scatter(sums, place);
        }
    }

    template <class Weight>
    void square_block(const Linearised::Block& block, const Weight& weight) {
        square_.setZero(block.slopes.cols(), block.slopes.cols());
        add_outer_products(
            stored_lines(block.slopes), [&](std::size_t k) { return weight(block.rows[k]); }, square_);
        local_ = square_;
    }

    FINWAKE_COLD void remove_negative_part() {
        const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(local_);
        for (Eigen::Index k = 0; k < local_.cols() && solver.eigenvalues()[k] < 0; ++k)
            local_ -= solver.eigenvalues()[k] * solver.eigenvectors().col(k) * solver.eigenvectors().col(k).transpose();
    }

    void scatter(double* sums, const int*& place) const {
        for (Eigen::Index j = 0; j < local_.cols(); ++j) {
            for (Eigen::Index i = j; i < local_.rows(); ++i) sums[*place++] += local_(i, j);
        }
    }

    Matrix matrix_;
    std::vector<int> places_;  // in the matrix, of the blocks' entries
    Eigen::VectorXd linear_mass_;
    ColumnMatrix square_;  // The loops need columns, and the parts' matrix may be stored by rows.
    Eigen::MatrixXd local_;
};

using StiffnessFactors = Eigen::SimplicialLLT<SparseSum::Matrix>;

/// Returns whether the matrix is positive definite.
inline bool factorised(const SparseSum::Matrix& matrix, StiffnessFactors& factors) {
    constexpr double rounding = 1e-14;  // of the diagonal: it keeps splines apart that an outline makes alike
    factors.setShift(0, 1 + rounding);
    factors.factorize(matrix);
    return factors.info() == Eigen::Success;
}

[[noreturn]] inline void refuse_mechanism() {
    fail("the structure's stiffness is not positive: some of it can move without straining");
}

}  // namespace finwake::detail
