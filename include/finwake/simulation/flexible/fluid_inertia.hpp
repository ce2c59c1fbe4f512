#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "finwake/flow/flow_solver.hpp"
#include "finwake/simulation/flexible/normal_flux.hpp"
#include "finwake/structure/softest_shapes.hpp"

namespace finwake::detail {

/// A body that stands in still fluid.
FINWAKE_COLD inline FlowSolver<> still_flow(const std::vector<Surface>& surfaces, const BodyNodes& nodes,
                                            const Settings& settings, Collocation collocation) {
    std::vector<std::vector<Vec3>> standing;
    for (const std::span<const Vec3> own : nodes) standing.emplace_back(own.size(), Vec3::Zero());
    std::vector<SurfaceMotion> motions;
    for (std::size_t s = 0; s < nodes.size(); ++s) motions.push_back({nodes[s], standing[s]});
    return {surfaces, settings, motions, DefaultMethod{.scheme = {.collocation = collocation}}};
}

/// The added mass of every way in which a body can move and bend.
///
/// It is kept as weights on the panels' normal velocities, whose sums have half their squares as the fluid's kinetic
/// energy. Those change little as the body bends, though its unknowns' added mass does. The weights are the potentials
/// of the rigid motions and then of the softest shapes, made orthogonal (Nyström's approximation).
class FluidInertia {
public:
    /// The skeleton is evaluated, and the flux placed, in the shape that stands in `flow`.
    FINWAKE_COLD FluidInertia(FlowSolverBase& flow, const Skeleton& skeleton, const NormalFlux& flux) {
        const Eigen::VectorXd areas = flux.areas();
        ColumnMatrix bends(areas.size(), skeleton.unknown_count());
        for (Eigen::Index k = 0; k < bends.cols(); ++k)
            bends.col(k) = flux.of_nodes(skeleton.change(&Limb::skin, Eigen::VectorXd::Unit(bends.cols(), k)));
        bends *= softest_shapes(skeleton, bends.transpose() * ColumnMatrix(areas.asDiagonal() * bends)).shapes;

        ColumnMatrix fields(areas.size(), 6 + bends.cols());
        fields << flux.of_frame(skeleton.limbs().front().carried.front().position), bends;
        keep_independent(areas, fields);
        ColumnMatrix weights(fields.rows(), fields.cols());
        for (Eigen::Index k = 0; k < fields.cols(); ++k) {
            const std::vector<double> potentials =
                flow.potentials({fields.col(k).data(), static_cast<std::size_t>(areas.size())});
            weights.col(k) = -flow.settings().fluid.density *
                             areas.cwiseProduct(Eigen::VectorXd::Map(potentials.data(), areas.size()));
        }
        make_orthonormal(fields, weights);
        weights_ = weights.transpose();
        wavenumbers_ = flow.settings().fluid.density * fields.cwiseAbs2().transpose() * areas;
        flexibilities_ = (weights_ * bends).rowwise().squaredNorm();
    }

    [[nodiscard]] const ColumnMatrix& weights() const { return weights_; }

    /// For a step in which a rate is `rate` (1/s) times the change. A stream of `speed` (m/s) makes the fluid resist
    /// short waves more, as each passes by. Rows whose inertia is lost beside the stiffness are left out.
    [[nodiscard]] ColumnMatrix weights(double rate, double speed) const {
        constexpr double negligible = 0.02;
        const Eigen::VectorXd gains = (1 + (speed / rate * wavenumbers_.array()).square()).sqrt();
        Eigen::Index count = weights_.rows();
        while (count > rigid_count_ && square(rate * gains[count - 1]) * flexibilities_[count - 1] < negligible)
            --count;
        return gains.head(count).asDiagonal() * weights_.topRows(count);
    }

private:
    /// Gram and Schmidt's process, which drops what the columns before it can all but make.
    void keep_independent(const Eigen::VectorXd& areas, ColumnMatrix& fields) {
        constexpr double repeated = 1e-3;
        const auto size = [&](const VectorView& field) { return std::sqrt(field.cwiseAbs2().dot(areas)); };
        Eigen::Index kept = 0;
        for (Eigen::Index k = 0; k < fields.cols(); ++k) {
            Eigen::VectorXd field = fields.col(k);
            for (Eigen::Index j = 0; j < kept; ++j)
                field -= field.cwiseProduct(areas).dot(fields.col(j)) * fields.col(j);
            if (size(field) > repeated * size(fields.col(k))) fields.col(kept++) = field / size(field);
            if (k < 6) rigid_count_ = kept;
        }
        fields.conservativeResize(Eigen::NoChange, kept);
    }

    /// The same in the fluid's energy. A field too fine for the panels may have none, and gets no weights.
    static void make_orthonormal(ColumnMatrix& fields, ColumnMatrix& weights) {
        constexpr double unresolved = 1e-3;
        for (Eigen::Index k = 0; k < fields.cols(); ++k) {
            const double before = std::abs(fields.col(k).dot(weights.col(k)));
            for (Eigen::Index j = 0; j < k; ++j) {
                const double shared = (fields.col(k).dot(weights.col(j)) + fields.col(j).dot(weights.col(k))) / 2;
                fields.col(k) -= shared * fields.col(j);
                weights.col(k) -= shared * weights.col(j);
            }
            const double energy = fields.col(k).dot(weights.col(k));
            const double scale = energy > unresolved * before ? 1 / std::sqrt(energy) : 0;
            fields.col(k) *= scale;
            weights.col(k) *= scale;
        }
    }

    ColumnMatrix weights_;           // a column for each panel
    Eigen::VectorXd flexibilities_;  // s², of each row
    Eigen::VectorXd wavenumbers_;    // 1/m, of each row: that of a plane wave with its energy
    Eigen::Index rigid_count_ = 0;
};

/// Turns rows of weights on the panels into rows of weights on the unknowns.
FINWAKE_NOINLINE inline ColumnMatrix on_unknowns(const Eigen::Ref<const ColumnMatrix>& weights,
                                                 const Skeleton& skeleton, const NormalFlux& flux) {
    const ColumnMatrix nodal = flux.on_nodes(weights, skeleton.node_count());
    ColumnMatrix all = ColumnMatrix::Zero(weights.rows(), skeleton.unknown_count());
    ColumnMatrix gathered;
    ColumnMatrix sums;
    for (const Limb& limb : skeleton.limbs()) {
        for (const Linearised::Block& block : limb.skin.blocks) {
            gathered.resize(weights.rows(), block.slopes.rows());
            for (std::size_t k = 0; k < block.rows.size(); ++k)
                gathered.col(eigen_index(k)) = nodal.col(eigen_index(3 * limb.first_node) + block.rows[k]);
            sums.noalias() = gathered * block.slopes;
            for (std::size_t k = 0; k < block.unknowns.size(); ++k)
                all.col(limb.first_unknown + block.unknowns[k]) += sums.col(eigen_index(k));
        }
    }
    return all;
}

}  // namespace finwake::detail
