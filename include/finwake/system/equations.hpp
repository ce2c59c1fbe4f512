#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "finwake/system/kutta_condition.hpp"
#include "finwake/system/surface_operator.hpp"

namespace finwake::detail {

/// What the strengths of all surfaces must satisfy.
struct PanelProblem {
    AnyKernels& kernels;
    const Scene& scene;
    std::span<const Shape> shapes;
    std::span<const ShedWake> wakes{};      // empty for a flow without circulation ...
    const KuttaCondition* kutta = nullptr;  // ... and this null
    std::span<const History> history{};     // The accuracy that is needed follows from the change since then.
};

/// The Dirichlet problem on all surfaces together (the paper's equation 19): dense within blocks, and summed by the
/// kernels between them. A vector holds each surface's doublets and then its shed strengths.
class PanelEquations {
public:
    using Vector = std::vector<double>;

    explicit PanelEquations(std::span<const Surface> surfaces) {
        for (const Surface& surface : surfaces) operators_.emplace_back(surface, total_panels(surfaces));
    }

    std::span<SurfaceOperator> operators() { return operators_; }

    template <class Values>
    auto doublets(Values& vector, std::size_t s) const {
        return std::span(vector.data() + layout_[s].first, layout_[s].panels);
    }

    template <class Values>
    auto sheds(Values& vector, std::size_t s) const {
        return std::span(vector.data() + layout_[s].first + layout_[s].panels, layout_[s].edges);
    }

    /// Brings the influences up to date.
    void follow(const PanelProblem& problem, std::span<const Strengths> strengths) {
        lay_out(problem);
        AnyKernels& kernels = problem.kernels;
        kernels.for_each(operators_.size(), [&](std::size_t s) {
            SurfaceOperator& own = operators_[s];
            const Shape& shape = problem.shapes[s];
            const auto follow_shape = [&] { own.follow_shape(kernels, problem.scene, shape, strengths[s].source); };
            if (problem.wakes.empty()) return follow_shape();
            kernels.for_all([&] { own.follow_old_wake(kernels, problem.scene, shape, problem.wakes[s]); },
                            [&] { own.follow_newest_rows(kernels, problem.scene, shape, problem.wakes[s]); },
                            follow_shape);
        });
    }

    void pack(std::span<const Strengths> strengths, Vector& x) const {
        x.resize(size_);
        for (std::size_t s = 0; s < layout_.size(); ++s) {
            std::copy_n(strengths[s].doublet.begin(), layout_[s].panels, doublets(x, s).begin());
            std::copy_n(strengths[s].shed.begin(), layout_[s].edges, sheds(x, s).begin());
        }
    }

    FINWAKE_NOINLINE void unpack(const Vector& x, std::span<Strengths> strengths) const {
        for (std::size_t s = 0; s < layout_.size(); ++s) {
            std::copy_n(doublets(x, s).begin(), layout_[s].panels, strengths[s].doublet.begin());
            std::copy_n(sheds(x, s).begin(), layout_[s].edges, strengths[s].shed.begin());
        }
    }

    /// The potential inside the bodies, for the unknowns `x` and the sources of `given`. The Kutta rows get zero.
    void potential(const PanelProblem& problem, std::span<const Strengths> given, const Vector& x, Vector& result) {
        sum(problem, given, x, problem.scene.settings.tolerance, result);
    }

    /// The change of all rows for a change `x`, with the sums between blocks taken to `tolerance`.
    void change(const PanelProblem& problem, const Vector& x, double tolerance, Vector& result) {
        sum(problem, {}, x, tolerance, result);
        if (!problem.kutta) return;
        parallel_for(layout_.size(), [&](std::size_t s) {
            for (std::size_t e = 0; e < layout_[s].edges; ++e) {
                const KuttaRow& row = operators_[s].kutta_rows()[e];
                sheds(result, s)[e] = row.shed_weight * sheds(x, s)[e] + row.apply(doublets(x, s));
            }
        });
    }

    /// Linearises the Kutta condition and writes its residuals. Returns whether it depends on the strengths.
    bool set_kutta_rows(const PanelProblem& problem, int pass, Vector& residual) {
        if (!problem.kutta) return false;
        bool depends = false;
        for (std::size_t s = 0; s < layout_.size(); ++s) {
            std::vector<KuttaRow>& rows = operators_[s].kutta_rows();
            depends = problem.kutta->linearise(s, pass, rows) || depends;
            for (std::size_t e = 0; e < rows.size(); ++e) sheds(residual, s)[e] = rows[e].residual;
        }
        parallel_for(layout_.size(), [&](std::size_t s) { operators_[s].factorise_kutta(); });
        return depends;
    }

    /// Solves with each surface's blocks and Kutta rows alone.
    FINWAKE_NOINLINE void precondition(Vector& vector) {
        // The factors are in single precision, whose range a tiny residual could leave.
        const double size = norm(vector);
        if (!(size > 0)) return;
        scale(vector, 1 / size);
        parallel_for(layout_.size(),
                     [&](std::size_t s) { operators_[s].precondition(doublets(vector, s), sheds(vector, s)); });
        scale(vector, size);
    }

private:
    struct Layout {
        std::size_t first, panels, edges;
    };

    void lay_out(const PanelProblem& problem) {
        layout_.clear();
        size_ = 0;
        for (const Shape& shape : problem.shapes) {
            layout_.push_back({size_, shape.panel_count(), problem.kutta ? shape.edge_count() : 0});
            size_ += layout_.back().panels + layout_.back().edges;
        }
    }

    /// Without `given` sources, it leaves out all that does not depend on `x`.
    void sum(const PanelProblem& problem, std::span<const Strengths> given, const Vector& x, double tolerance,
             Vector& result) {
        const bool is_whole = !given.empty();
        for_each_block(problem, [&](std::size_t s, DenseBlock& block) {
            block.sum_doublets(doublets(x, s));
            if (is_whole) block.add_sources(problem.kernels, problem.scene, problem.shapes[s], given[s].source);
        });
        // If each surface is one block, a single sum serves for the others' blocks and wakes.
        const bool any_split =
            std::ranges::any_of(operators_, [](SurfaceOperator& own) { return own.blocks().size() > 1; });
        if (any_split) sum_between_blocks(problem, is_whole, tolerance);
        result.assign(x.size(), 0);
        for_each_block(problem,
                       [&](std::size_t s, const DenseBlock& block) { block.scatter_sums(doublets(result, s)); });
        sheets_.assign(2 * layout_.size(), {});
        parallel_for(layout_.size(), [&](std::size_t s) {
            SurfaceOperator& own = operators_[s];
            if (!any_split) sheets_[2 * s] = own.blocks().front().sheet(problem.shapes[s], is_whole, s);
            if (layout_[s].edges == 0) return;
            const std::span<double> inside = doublets(result, s);
            sheets_[2 * s + 1] = own.add_newest_rows(problem.wakes[s], sheds(x, s), is_whole, inside, s);
            if (is_whole) add_scaled(inside, 1, own.old_wake_potential());
        });
        if (layout_.size() > 1) sum_between_surfaces(problem, tolerance, result);
    }

    void sum_between_blocks(const PanelProblem& problem, bool with_sources, double tolerance) {
        sheets_.clear();
        ImageSums<double> sums;
        for (std::size_t s = 0; s < layout_.size(); ++s) {
            for (DenseBlock& block : operators_[s].blocks()) {
                sums.request(block.points(), block.sums(), sheets_.size());
                sheets_.push_back(block.sheet(problem.shapes[s], with_sources, sheets_.size()));
            }
        }
        sums.evaluate(problem.kernels, sheets_, problem.scene.images, GroundImage::skipping, tolerance);
    }

    void sum_between_surfaces(const PanelProblem& problem, double tolerance, Vector& result) {
        std::erase_if(sheets_, [](const PanelSheet& sheet) { return sheet.nodes.empty(); });
        if (sheets_.empty()) return;
        ImageSums<double> sums;
        for (std::size_t s = 0; s < layout_.size(); ++s) sums.request(problem.shapes[s].points, doublets(result, s), s);
        sums.evaluate(problem.kernels, sheets_, problem.scene.images, GroundImage::skipping, tolerance);
    }

    template <class Work>
    void for_each_block(const PanelProblem& problem, const Work& work) {
        problem.kernels.for_each(layout_.size(), [&](std::size_t s) {
            const std::span<DenseBlock> blocks = operators_[s].blocks();
            problem.kernels.for_each(blocks.size(), [&](std::size_t b) { work(s, blocks[b]); });
        });
    }

    std::vector<SurfaceOperator> operators_;
    std::vector<Layout> layout_;
    std::size_t size_ = 0;
    std::vector<PanelSheet> sheets_;
};

}  // namespace finwake::detail
