#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "finwake/algebra/array_math.hpp"
#include "finwake/kernels/direct/dense_inverse.hpp"
#include "finwake/scene/image_sums.hpp"
#include "finwake/scene/scene.hpp"
#include "finwake/scene/shape.hpp"
#include "finwake/system/partition.hpp"

namespace finwake::detail {

/// Some panels of one surface, with their influence on each other, images included, and its inverse.
class DenseBlock {
public:
    FINWAKE_COLD DenseBlock(const Surface& surface, PanelGroup panels)
        : panels_(std::move(panels)), doublet_(panels_.size()), source_(panels_.size()), sums_(panels_.size()) {
        for (const std::size_t p : panels_) nodes_.push_back(surface.mesh().panels[p].nodes);
    }

    [[nodiscard]] const PanelGroup& panels() const { return panels_; }
    [[nodiscard]] std::span<const Vec3> points() const { return points_[0]; }
    std::span<double> sums() { return sums_; }
    DenseInverse& inverse() { return inverse_; }

    void place(const Shape& shape) {
        gather<Vec3>(shape.centres, centres_);
        gather<Vec3>(shape.points, points_[0]);
    }

    /// Besides the doublets' matrix, keeps the potential of `source` and of the rigid motions' sources, so that neither
    /// a rigid body nor a coupling's iteration needs the sources summed again.
    void assemble(AnyKernels& kernels, const Scene& scene, const Shape& shape, std::span<const double> source) {
        place(shape);
        make_basis(shape, source, scene.images.symmetric());
        std::array<std::span<const Vec3>, 4> point_sets{points_[0]};
        for (std::size_t copy = 1; copy < scene.images.count; ++copy) {
            scene.images.reflect(copy, points_[0], points_[copy]);
            point_sets[copy] = points_[copy];
        }
        Eigen::MatrixXd sources(eigen_index(panels_.size()), eigen_index(modes_));
        for (std::size_t n = 0; n < basis_.size(); ++n) entry(sources, n) = basis_[n];
        const Assembly assembly{.sheet = {.nodes = shape.nodes, .panels = nodes_, .centres = centres_},
                                .point_sets = std::span(point_sets).first(scene.images.count),
                                .source_columns = &sources};
        Eigen::MatrixXd potentials;
        kernels.assemble(assembly, matrix_, potentials, scene.settings.tolerance);
        if (potentials.rows() != sources.rows() || potentials.cols() != sources.cols())
            fail("the kernels' assemble gave source potentials of the wrong size");
        basis_potential_.resize(basis_.size());
        for (std::size_t n = 0; n < basis_.size(); ++n) basis_potential_[n] = entry(potentials, n);
    }

    void invert() { inverse_.invert(panels_.size(), matrix_); }

    /// Starts the sums at the potential of the block's own doublets.
    void sum_doublets(std::span<const double> doublet) {
        gather(doublet, doublet_);
        std::fill(sums_.begin(), sums_.end(), 0.0);
        matrix_.multiply_add(doublet_, sums_);
    }

    /// Adds the potential of the block's own sources.
    void add_sources(AnyKernels& kernels, const Scene& scene, const Shape& shape, std::span<const double> source) {
        constexpr double negligible = 1e-3;  // of the tolerance, as loads take the rate of what is left out
        gather(source, source_);
        remainder_ = source_;
        const double size = norm(remainder_);
        for (std::size_t k = 0; k < modes_; ++k) {
            const double share = dot(column(basis_, k), remainder_);
            add_scaled(remainder_, -share, column(basis_, k));
            add_scaled(sums_, share, column(basis_potential_, k));
        }
        if (norm(remainder_) <= negligible * iteration_tolerance(scene.settings) * size) return;
        const std::array sheets{
            PanelSheet{.nodes = shape.nodes, .panels = nodes_, .centres = centres_, .source = remainder_}};
        add_image_sum<double>(kernels, sheets, {points(), sums()}, scene.images, GroundImage::whole,
                              scene.settings.tolerance);
    }

    /// The block as others see it, with the strengths last given.
    [[nodiscard]] PanelSheet sheet(const Shape& shape, bool with_sources, std::size_t group) const {
        return {shape.nodes, nodes_, centres_, doublet_, with_sources ? std::span(source_) : std::span<const double>(),
                group};
    }

    void scatter_sums(std::span<double> values) const {
        for (std::size_t i = 0; i < panels_.size(); ++i) values[panels_[i]] = sums_[i];
    }

    /// Applies the inverse to the block's entries of a surface's vector.
    void solve_in_place(std::span<double> values) {
        solved_.resize(panels_.size());
        for (std::size_t i = 0; i < panels_.size(); ++i) solved_[i] = static_cast<float>(values[panels_[i]]);
        inverse_.apply(solved_);
        for (std::size_t i = 0; i < panels_.size(); ++i) values[panels_[i]] = solved_[i];
    }

private:
    static double& entry(Eigen::MatrixXd& matrix, std::size_t n) {
        return matrix(eigen_index(n) % matrix.rows(), eigen_index(n) / matrix.rows());
    }

    std::span<double> column(std::vector<double>& columns, std::size_t k) const {
        return std::span(columns).subspan(k * panels_.size(), panels_.size());
    }

    template <class Value>
    void gather(std::span<const Value> all, std::vector<Value>& own) const {
        own.resize(panels_.size());
        for (std::size_t i = 0; i < panels_.size(); ++i) own[i] = all[panels_[i]];
    }

    /// Orthonormal columns, or zero where one adds nothing new.
    void make_basis(const Shape& shape, std::span<const double> source, bool symmetric) {
        constexpr double rounding = 1e-12;
        const std::size_t stride = symmetric ? 2 : 1;
        modes_ = 1 + 6 / stride;
        basis_.resize(modes_ * panels_.size());
        for (std::size_t i = 0; i < panels_.size(); ++i) {
            const Vec6 rigid = rigid_modes(shape.frames[panels_[i]], centres_.front());
            column(basis_, 0)[i] = source[panels_[i]];
            for (std::size_t k = 1; k < modes_; ++k) column(basis_, k)[i] = rigid[eigen_index((k - 1) * stride)];
        }
        for (std::size_t k = 0; k < modes_; ++k) {
            const std::span<double> own = column(basis_, k);
            const double size = norm(own);
            for (std::size_t pass = 0; pass < 2 * k; ++pass)
                add_scaled(own, -dot(column(basis_, pass % k), own), column(basis_, pass % k));
            const double left = norm(own);
            scale(own, left > rounding * size ? 1 / left : 0);
        }
    }

    PanelGroup panels_;
    std::vector<PanelNodes> nodes_;
    std::vector<Vec3> centres_;
    std::array<std::vector<Vec3>, 4> points_;
    InfluenceMatrix matrix_;
    std::size_t modes_ = 0;
    std::vector<double> basis_;  // column by column, which a MatrixXd need not be
    std::vector<double> basis_potential_;
    DenseInverse inverse_;
    std::vector<double> doublet_;
    std::vector<double> source_;
    std::vector<double> remainder_;
    std::vector<double> sums_;
    std::vector<float> solved_;
};

}  // namespace finwake::detail
