#pragma once

#include "finwake/algebra/array_math.hpp"
#include "finwake/algebra/dense_inverse.hpp"
#include "finwake/flow/state.hpp"
#include "finwake/kernels/concept.hpp"
#include "finwake/system/partition.hpp"

namespace finwake::detail {

/// Some panels of one surface, with their influence on each other, images included, and its inverse.
class DenseBlock {
public:
    DenseBlock(const Surface& surface, PanelGroup panels)
        : panels_(std::move(panels)), doublet_(panels_.size()), source_(panels_.size()), sums_(panels_.size()) {
        for (const std::size_t p : panels_) nodes_.push_back(surface.mesh().panels[p].nodes);
    }

    [[nodiscard]] const PanelGroup& panels() const { return panels_; }
    [[nodiscard]] std::span<const Vec3> points() const { return points_[0]; }
    std::span<double> sums() { return sums_; }

    void place(const Shape& shape) {
        gather<Vec3>(shape.centres, centres_);
        gather<Vec3>(shape.points, points_[0]);
    }

    /// Besides the doublets' matrix, keeps the potential of `source` and of the rigid motions' sources, so that neither
    /// a rigid body nor a coupling's iteration needs the sources summed again.
    template <class Kernels>
    void assemble(Kernels& kernels, const Scene& scene, const Shape& shape, std::span<const double> source) {
        place(shape);
        make_basis(shape, source, scene.images.symmetric());
        std::array<std::span<const Vec3>, 4> point_sets{points_[0]};
        for (std::size_t copy = 1; copy < scene.images.count; ++copy) {
            scene.images.reflect(copy, points_[0], points_[copy]);
            point_sets[copy] = points_[copy];
        }
        const Assembly assembly{.sheet = {.nodes = shape.nodes, .panels = nodes_, .centres = centres_},
                                .point_sets = std::span(point_sets).first(scene.images.count),
                                .source_columns = &basis_};
        kernels.assemble(assembly, matrix_, basis_potential_, scene.settings.tolerance);
    }

    void invert() { inverse_.invert(panels_.size(), matrix_); }

    /// Starts the sums at the potential of the block's own doublets.
    void sum_doublets(std::span<const double> doublet) {
        gather(doublet, doublet_);
        std::fill(sums_.begin(), sums_.end(), 0.0);
        matrix_.multiply_add(doublet_, sums_);
    }

    /// Adds the potential of the block's own sources.
    template <class Kernels>
    void add_sources(Kernels& kernels, const Scene& scene, const Shape& shape, std::span<const double> source,
                     ImageSums<double>& scratch) {
        gather(source, source_);
        remainder_ = source_;
        const double size = norm(remainder_);
        for (Eigen::Index k = 0; k < basis_.cols(); ++k) {
            const double share = dot(column(basis_, k), remainder_);
            add_scaled(remainder_, -share, column(basis_, k));
            add_scaled(sums_, share, column(basis_potential_, k));
        }
        if (norm(remainder_) <= 1e-3 * iteration_tolerance(scene.settings) * size) return;
        const std::array sheets{
            PanelSheet{.nodes = shape.nodes, .panels = nodes_, .centres = centres_, .source = remainder_}};
        scratch.request(scene.images, points(), sums());
        scratch.evaluate(kernels, sheets, scene.settings.tolerance);
    }

    /// The block as others see it, with the strengths last given.
    [[nodiscard]] PanelSheet sheet(const Shape& shape, bool with_sources, std::size_t group) const {
        return {shape.nodes, nodes_, centres_, doublet_, with_sources ? std::span(source_) : std::span<const double>(),
                group};
    }

    void scatter_sums(std::span<double> values) const {
        for (std::size_t i = 0; i < panels_.size(); ++i) values[panels_[i]] = sums_[i];
    }

    /// Applies the inverse to the block's entries of each of `count` vectors of a surface, which lie one after another.
    void solve_in_place(std::span<double> vectors, std::size_t count = 1) {
        const std::size_t size = panels_.size();
        const std::size_t stride = vectors.size() / count;
        solved_.resize(size * count);
        for (std::size_t k = 0; k < count; ++k) {
            for (std::size_t i = 0; i < size; ++i)
                solved_[k * size + i] = static_cast<float>(vectors[k * stride + panels_[i]]);
        }
        inverse_.apply(solved_);
        for (std::size_t k = 0; k < count; ++k) {
            for (std::size_t i = 0; i < size; ++i) vectors[k * stride + panels_[i]] = solved_[k * size + i];
        }
    }

private:
    static std::span<double> column(Eigen::MatrixXd& matrix, Eigen::Index k) {
        return {&matrix(0, k), static_cast<std::size_t>(matrix.rows())};
    }

    template <class Value>
    void gather(std::span<const Value> all, std::vector<Value>& own) const {
        own.resize(panels_.size());
        for (std::size_t i = 0; i < panels_.size(); ++i) own[i] = all[panels_[i]];
    }

    /// Orthonormal columns, or zero where one adds nothing new.
    void make_basis(const Shape& shape, std::span<const double> source, bool symmetric) {
        const Eigen::Index stride = symmetric ? 2 : 1;
        basis_.resize(eigen_index(panels_.size()), 1 + 6 / stride);
        for (std::size_t i = 0; i < panels_.size(); ++i) {
            const PanelFrame& frame = shape.frames[panels_[i]];
            const Vec6 modes = rigid_modes(frame.centre, frame.normal, centres_.front());
            basis_(eigen_index(i), 0) = source[panels_[i]];
            for (Eigen::Index k = 1; k < basis_.cols(); ++k) basis_(eigen_index(i), k) = modes[(k - 1) * stride];
        }
        for (Eigen::Index k = 0; k < basis_.cols(); ++k) {
            const std::span<double> own = column(basis_, k);
            const double size = norm(own);
            for (Eigen::Index pass = 0; pass < 2 * k; ++pass)
                add_scaled(own, -dot(column(basis_, pass % k), own), column(basis_, pass % k));
            const double left = norm(own);
            scale(own, left > 1e-12 * size ? 1 / left : 0);
        }
    }

    PanelGroup panels_;
    std::vector<PanelNodes> nodes_;
    std::vector<Vec3> centres_;
    std::array<std::vector<Vec3>, 4> points_;
    InfluenceMatrix matrix_;
    Eigen::MatrixXd basis_;
    Eigen::MatrixXd basis_potential_;
    DenseInverse inverse_;
    std::vector<double> doublet_;
    std::vector<double> source_;
    std::vector<double> remainder_;
    std::vector<double> sums_;
    std::vector<float> solved_;
};

}  // namespace finwake::detail
