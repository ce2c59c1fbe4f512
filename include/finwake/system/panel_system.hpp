#pragma once

#include "finwake/algebra/krylov.hpp"
#include "finwake/system/surface_operator.hpp"

namespace finwake::detail {

/// Decides when a kept preconditioner has cost more in iterations than a new one would.
struct PreconditionerAge {
    static constexpr std::size_t response_cost = 8;  // in iterations
    static constexpr std::size_t factor_cost = 120;

    std::size_t fresh_iterations = 0;  // of the last solve with new factors

    std::size_t response_waste = 0;
    std::size_t factor_waste = 0;

    void record(std::size_t iterations) {
        const std::size_t waste = iterations - std::min(iterations, fresh_iterations + 2);
        response_waste += waste;
        factor_waste += waste;
    }
};

/// The Dirichlet problem on all surfaces together (the paper's equation 19): dense within blocks, and summed by the
/// kernels between them. The blocks' factors precondition an iteration, and serve for many steps.
template <class Kernels>
class PanelSystem {
public:
    enum class Lifting { no, yes };

    struct Problem {
        Kernels& kernels;
        const Scene& scene;
        std::span<SurfaceState> surfaces;  // Their doublets and shed strengths are the first guess, and the result.
        Lifting lifting;
    };

    explicit PanelSystem(std::span<const Surface> surfaces) {
        for (const Surface& surface : surfaces) operators_.emplace_back(surface, total_panels(surfaces));
    }

    void follow_wakes(Kernels& kernels, const Scene& scene, std::span<const SurfaceState> surfaces) {
        for (std::size_t s = 0; s < surfaces.size(); ++s) operators_[s].follow_wake(kernels, scene, surfaces[s], sums_);
    }

    /// `linearise(s, pass, rows)` sets a surface's Kutta rows for its present strengths, and returns whether they
    /// depend on those. `history` may be empty.
    template <class Linearise>
    void solve(const Problem& problem, std::span<const History> history, const Linearise& linearise) {
        lay_out(problem);
        for (std::size_t s = 0; s < operators_.size(); ++s) {
            operators_[s].follow_shape(problem.kernels, problem.scene, problem.surfaces[s]);
        }
        bool fresh = refresh(problem, age_.factor_waste > PreconditionerAge::factor_cost);
        pack(problem);
        iterations_ = 0;
        double target = 0;
        bool residual_unknown = true;
        for (int pass = 0; pass < 30; ++pass) {
            // After a pass only the Kutta rows, which are not linear, have a residual. But the iteration's own estimate
            // passes through single precision, and holds for five digits.
            if (residual_unknown) {
                sum_tolerance_ = problem.scene.settings.tolerance;
                apply(problem, unknowns_, residual_, true);
            } else {
                scale(residual_, 0);
            }
            const bool linear = !set_kutta_rows(problem, pass, linearise);
            scale(residual_, -1);
            precondition(residual_, residual_unknown);
            if (pass == 0) target = target_for(problem, history);
            residual_unknown = target < 1e-5 * norm(residual_);
            const bool converged = (linear && !residual_unknown) || (pass > 0 && norm(residual_) <= target);
            if (!iterate(problem, target, fresh)) {
                if (fresh) break;
                fresh = refresh(problem, true);
                pack(problem);
                residual_unknown = true;
                iterations_ = 0;
                pass = -1;
                continue;
            }
            unpack(problem);
            if (converged) {
                if (fresh) age_.fresh_iterations = iterations_;
                return;
            }
        }
        fail_to_solve(problem);
    }

    /// Counts the last solve against the preconditioner. Dropped trials are not counted.
    void commit() { age_.record(iterations_); }

    template <class Archive>
    void archive(Archive& stored) {
        stored(age_.fresh_iterations, age_.response_waste, age_.factor_waste);
        for (SurfaceOperator& each : operators_) each.archive(stored);
    }

    void rebuild(Kernels& kernels, const Scene& scene, std::span<const SurfaceState> surfaces) {
        for (std::size_t s = 0; s < surfaces.size(); ++s) operators_[s].rebuild(kernels, scene, surfaces[s].surface);
    }

private:
    struct Layout {
        std::size_t first, panels, edges;
    };

    struct BlockIndex {
        std::size_t surface, block;
    };

    template <class Vector>
    auto doublets(Vector& vector, std::size_t s) const {
        return std::span(vector.data() + layout_[s].first, layout_[s].panels);
    }

    template <class Vector>
    auto sheds(Vector& vector, std::size_t s) const {
        return std::span(vector.data() + layout_[s].first + layout_[s].panels, layout_[s].edges);
    }

    DenseBlock& block(const BlockIndex& index) { return operators_[index.surface].blocks()[index.block]; }

    void lay_out(const Problem& problem) {
        layout_.clear();
        blocks_.clear();
        std::size_t size = 0;
        for (std::size_t s = 0; s < operators_.size(); ++s) {
            const SurfaceState& state = problem.surfaces[s];
            layout_.push_back({size, state.panel_count(), problem.lifting == Lifting::yes ? state.edge_count() : 0});
            size += layout_.back().panels + layout_.back().edges;
            for (std::size_t b = 0; b < operators_[s].blocks().size(); ++b) blocks_.push_back({s, b});
        }
        unknowns_.resize(size);
    }

    /// Returns whether all factors are those of the present shapes.
    bool refresh(const Problem& problem, bool factors) {
        factors = factors || !operators_.back().has_factors();
        const bool responses = age_.response_waste > PreconditionerAge::response_cost;
        for (std::size_t s = 0; s < operators_.size(); ++s) {
            if (factors) operators_[s].factorise(problem.surfaces[s].surface);
            if (layout_[s].edges > 0 && (factors || responses || !operators_[s].has_response())) {
                operators_[s].update_response(problem.surfaces[s]);
            }
        }
        if (factors) age_.factor_waste = 0;
        if (factors || responses) age_.response_waste = 0;
        return factors;
    }

    void pack(const Problem& problem) {
        for (std::size_t s = 0; s < layout_.size(); ++s) {
            const Level& now = problem.surfaces[s].now;
            std::copy_n(now.doublet.begin(), layout_[s].panels, doublets(unknowns_, s).begin());
            std::copy_n(now.shed.begin(), layout_[s].edges, sheds(unknowns_, s).begin());
        }
    }

    void unpack(const Problem& problem) const {
        for (std::size_t s = 0; s < layout_.size(); ++s) {
            Level& now = problem.surfaces[s].now;
            std::copy_n(doublets(unknowns_, s).begin(), layout_[s].panels, now.doublet.begin());
            std::copy_n(sheds(unknowns_, s).begin(), layout_[s].edges, now.shed.begin());
        }
    }

    template <class Linearise>
    bool set_kutta_rows(const Problem& problem, int pass, const Linearise& linearise) {
        if (problem.lifting == Lifting::no) return false;
        bool depends = false;
        for (std::size_t s = 0; s < layout_.size(); ++s) {
            std::vector<KuttaRow>& rows = operators_[s].kutta_rows();
            depends = linearise(s, pass, rows) || depends;
            operators_[s].factorise_kutta();
            for (std::size_t e = 0; e < rows.size(); ++e) sheds(residual_, s)[e] = rows[e].residual;
        }
        return depends;
    }

    /// Loads take the doublets' rate, so the error that counts is that in their change over the step.
    double target_for(const Problem& problem, std::span<const History> history) const {
        double size = 0;
        double change = 0;
        for (std::size_t s = 0; s < layout_.size(); ++s) {
            for (std::size_t p = 0; p < layout_[s].panels; ++p) {
                const double estimate = doublets(unknowns_, s)[p] + doublets(residual_, s)[p];
                size += square(estimate);
                change += history.empty() ? 0 : square(estimate - history[s][0].doublet[p]);
            }
        }
        const double floor = std::max(1e-3 * std::sqrt(size), 1e-6 * norm(unknowns_));
        return iteration_tolerance(problem.scene.settings) *
               std::max(std::min(std::sqrt(change), std::sqrt(size)), floor);
    }

    /// With `whole`, the potential inside the bodies for the strengths `x`. Without, its change for a change `x`.
    void apply(const Problem& problem, const std::vector<double>& x, std::vector<double>& result, bool whole) {
        const Scene& scene = problem.scene;
        result.assign(x.size(), 0);
        sheets_.clear();
        for (const BlockIndex& index : blocks_) {
            const SurfaceState& state = problem.surfaces[index.surface];
            block(index).sum_doublets(doublets(x, index.surface));
            if (whole) block(index).add_sources(problem.kernels, scene, state.shape, state.now.source, sums_);
            sheets_.push_back(block(index).sheet(state.shape, whole, sheets_.size()));
        }
        if (blocks_.size() > 1) {
            for (std::size_t b = 0; b < blocks_.size(); ++b) {
                sums_.request(scene.images, block(blocks_[b]).points(), block(blocks_[b]).sums(),
                              {b, Reach::Ground::skipping});
            }
            sums_.evaluate(problem.kernels, sheets_, sum_tolerance_);
        }
        for (const BlockIndex& index : blocks_) block(index).scatter_sums(doublets(result, index.surface));
        if (problem.lifting == Lifting::yes) apply_wakes(problem, x, result, whole);
    }

    void apply_wakes(const Problem& problem, const std::vector<double>& x, std::vector<double>& result, bool whole) {
        sheets_.clear();
        for (std::size_t s = 0; s < layout_.size(); ++s) {
            if (layout_[s].edges == 0) continue;
            SurfaceOperator& own = operators_[s];
            const std::span<double> potential = doublets(result, s);
            sheets_.push_back(own.add_near_wake(problem.surfaces[s], sheds(x, s), whole, potential, s));
            if (whole) {
                for (std::size_t p = 0; p < potential.size(); ++p) potential[p] += own.old_wake_potential()[p];
                continue;
            }
            for (std::size_t e = 0; e < layout_[s].edges; ++e) {
                const KuttaRow& row = own.kutta_rows()[e];
                sheds(result, s)[e] = row.shed_weight * sheds(x, s)[e] + row.apply(doublets(x, s));
            }
        }
        if (layout_.size() < 2 || sheets_.empty()) return;
        for (std::size_t s = 0; s < layout_.size(); ++s) {
            sums_.request(problem.scene.images, problem.surfaces[s].shape.points, doublets(result, s),
                          {s, Reach::Ground::skipping});
        }
        sums_.evaluate(problem.kernels, sheets_, sum_tolerance_);
    }

    void precondition(std::vector<double>& vector, bool has_panel_rows) {
        // The factors are in single precision, whose range a tiny residual could leave.
        const double size = norm(vector);
        if (!(size > 0)) return;
        scale(vector, 1 / size);
        for (const BlockIndex& index : blocks_) {
            if (has_panel_rows) block(index).solve_in_place(doublets(vector, index.surface));
        }
        for (std::size_t s = 0; s < layout_.size(); ++s)
            operators_[s].solve_kutta(doublets(vector, s), sheds(vector, s));
        scale(vector, size);
    }

    bool iterate(const Problem& problem, double target, bool fresh) {
        const auto preconditioned = [&](const std::vector<double>& x, std::vector<double>& result) {
            // The smaller the correction that is left, the fewer of its digits count.
            const double tolerance = problem.scene.settings.tolerance;
            sum_tolerance_ = std::clamp(0.05 * target / norm(residual_), tolerance, std::min(30 * tolerance, 1e-2));
            apply(problem, x, result, false);
            precondition(result, true);
        };
        const int limit = fresh ? 600 : 25 + 2 * static_cast<int>(age_.fresh_iterations);
        iterations_ += static_cast<std::size_t>(krylov_.improve(preconditioned, unknowns_, residual_, target, limit));
        if (!(norm(residual_) <= target)) return false;
        add_scaled(unknowns_, 1, residual_);  // The preconditioned residual is itself an estimate of the error.
        return true;
    }

    [[noreturn]] void fail_to_solve(const Problem& problem) {
        age_.factor_waste = PreconditionerAge::factor_cost + 1;
        std::size_t worst_surface = 0;
        std::size_t worst_panel = 0;
        for (std::size_t s = 0; s < layout_.size(); ++s) {
            for (std::size_t p = 0; p < layout_[s].panels; ++p) {
                if (std::abs(doublets(residual_, s)[p]) > std::abs(doublets(residual_, worst_surface)[worst_panel])) {
                    std::tie(worst_surface, worst_panel) = std::pair(s, p);
                }
            }
        }
        fail("the flow's equations could not be solved (",
             std::isfinite(norm(residual_)) ? "the iteration stalled" : "a sum is not finite", "), worst on surface ",
             worst_surface, " at ", problem.scene.outside(problem.surfaces[worst_surface].shape.centres[worst_panel]));
    }

    std::vector<SurfaceOperator> operators_;
    PreconditionerAge age_;
    std::size_t iterations_ = 0;
    double sum_tolerance_ = 0;  // of the sums between blocks

    std::vector<Layout> layout_;
    std::vector<BlockIndex> blocks_;
    std::vector<double> unknowns_;
    std::vector<double> residual_;
    ConjugateResidual krylov_;
    ImageSums<double> sums_;
    std::vector<PanelSheet> sheets_;
};

}  // namespace finwake::detail
