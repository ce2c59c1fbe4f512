#pragma once

#include <Eigen/SparseCholesky>
#include <memory>

#include "finwake/flow/state.hpp"

namespace finwake::detail {

/// Recovers a scalar on a surface from its gradient, by least squares over the edges. The result is continuous even
/// where a vortex sheet cuts the surface, which the sheet's own potential is not. Its mean is zero.
class SurfaceIntegral {
public:
    explicit SurfaceIntegral(const Surface& surface) {
        const SurfaceData& rest = surface.data();
        const Eigen::Index count = eigen_index(rest.frames.size());
        Eigen::SparseMatrix<double> laplacian(count, count);
        laplacian.reserve(Eigen::VectorXi::Constant(count, 5));
        for (const Edge& edge : rest.topology.edges) {
            const Vec3& start = rest.mesh.nodes[edge.start];
            const Vec3 along = rest.mesh.nodes[edge.end] - start;
            const auto moment = [&](std::size_t p) { return (rest.frames[p].centre - start).cross(along).norm(); };
            // Length over distance, as in finite volumes, but bounded so that slivers leave the system well
            // conditioned.
            const double weight = std::clamp(along.squaredNorm() / (moment(edge.left) + moment(edge.right)), 1e-3, 1e3);
            weights_.push_back(weight);
            const Eigen::Index low = eigen_index(std::min(edge.left, edge.right));
            const Eigen::Index high = eigen_index(std::max(edge.left, edge.right));
            laplacian.coeffRef(low, low) += weight;
            laplacian.coeffRef(high, high) += weight;
            laplacian.coeffRef(high, low) -= weight;
        }
        // A small shift fixes the constant of every piece of the surface.
        for (Eigen::Index p = 0; p < count; ++p) laplacian.coeffRef(p, p) *= 1 + 1e-13;
        laplacian.makeCompressed();
        factors_ = std::make_shared<const Factors>(laplacian);
    }

    void operator()(const SurfaceState& state, std::span<const Vec3> gradient, std::vector<double>& values) {
        const auto& frames = state.shape.frames;
        right_side_.setZero(eigen_index(frames.size()));
        for (std::size_t e = 0; e < weights_.size(); ++e) {
            const Edge& edge = state.topology().edges[e];
            const double rise =
                (gradient[edge.left] + gradient[edge.right]).dot(frames[edge.right].centre - frames[edge.left].centre) /
                2;
            right_side_[eigen_index(edge.right)] += weights_[e] * rise;
            right_side_[eigen_index(edge.left)] -= weights_[e] * rise;
        }
        solution_ = factors_->solve(right_side_);
        double area = 0;
        double sum = 0;
        for (std::size_t p = 0; p < frames.size(); ++p) {
            area += frames[p].area;
            sum += frames[p].area * solution_[eigen_index(p)];
        }
        for (std::size_t p = 0; p < frames.size(); ++p) values[p] = solution_[eigen_index(p)] - sum / area;
    }

private:
    using Factors = Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>;

    std::vector<double> weights_;
    std::shared_ptr<const Factors> factors_;
    Eigen::VectorXd right_side_;
    Eigen::VectorXd solution_;
};

}  // namespace finwake::detail
