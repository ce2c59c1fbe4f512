#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "finwake/algebra/contraction.hpp"
#include "finwake/algebra/krylov.hpp"
#include "finwake/algebra/miss_trend.hpp"
#include "finwake/core/archive.hpp"
#include "finwake/core/scratch.hpp"
#include "finwake/system/equations.hpp"

namespace finwake::detail {

/// Decides when a kept preconditioner has cost more in iterations than a new one would.
struct PreconditionerAge {
    static constexpr std::size_t factor_cost = 60;  // in iterations

    std::size_t fresh_iterations = 0;  // of the last solve with new factors
    std::size_t waste = 0;

    void record(std::size_t iterations) { waste += iterations - std::min(iterations, fresh_iterations + 2); }
};

/// Solves the panel equations by iteration. The blocks' factors precondition it, and serve for many steps.
class PanelSystem {
public:
    explicit PanelSystem(std::span<const Surface> surfaces) : equations_(surfaces) {}

    /// `strengths` has the sources. Its doublets and shed strengths are the first guess, and the result.
    void solve(const PanelProblem& problem, std::span<Strengths> strengths) {
        equations_.follow(problem, strengths);
        const bool is_new_step = problem.kutta && problem.kutta->solving == Solving::new_step;
        if (is_new_step) amend_guess(strengths);
        const Factors factors = factors_are_due() ? Factors::fresh : Factors::kept;
        Outcome outcome = attempt(problem, factors, strengths);
        if (outcome == Outcome::stalled && factors == Factors::kept)
            outcome = attempt(problem, Factors::fresh, strengths);
        if (outcome != Outcome::solved) fail_to_solve(problem);
        if (is_new_step) add_scaled(miss_, 1, unknowns_);
    }

    /// Counts the last solve against the preconditioner and the guess. Dropped trials are not counted.
    void commit() {
        age_.record(iterations_);
        trend_.record(miss_);
        contraction_.record(measured_contraction_);
    }

    void archive(Archive& stored) {
        const unsigned layout = stored.layout(2);
        std::size_t response_waste = 0;  // of a part of the preconditioner that is no longer kept
        stored(age_.fresh_iterations);
        if (layout == 1) stored(response_waste);
        stored(age_.waste);
        for (SurfaceOperator& each : equations_.operators()) each.archive(stored, layout);
        archive_since(2, stored, layout, trend_);
        archive_since(2, stored, layout, contraction_);
    }

    /// After reading an archive.
    void rebuild(AnyKernels& kernels, const Scene& scene, std::span<const Shape> shapes) {
        for (std::size_t s = 0; s < shapes.size(); ++s)
            equations_.operators()[s].rebuild(kernels, scene, shapes[s].surface);
    }

private:
    using Vector = PanelEquations::Vector;

    /// Which rows of a residual are not zero.
    enum class Rows { all, kutta };
    /// Whether the factors are those of the present shapes, or of earlier ones.
    enum class Factors { fresh, kept };
    enum class Outcome { solved, stalled, unsettled };

    static double distance(const Vector& a, Vector b) {
        add_scaled(b, -1, a);
        return norm(b);
    }

    void amend_guess(std::span<Strengths> strengths) {
        equations_.pack(strengths, unknowns_);
        miss_ = unknowns_;
        scale(miss_, -1);
        trend_.amend(unknowns_);
        equations_.unpack(unknowns_, strengths);
    }

    bool factors_are_due() {
        return age_.waste > PreconditionerAge::factor_cost || !equations_.operators().back().has_factors();
    }

    /// Each pass linearises the Kutta condition about the last one's result, and solves the linear system.
    Outcome attempt(const PanelProblem& problem, Factors factors, std::span<Strengths> strengths) {
        constexpr int most_passes = 30;
        // The iteration's own estimate of the residual passes through single precision, and holds for five digits.
        constexpr double trusted_fall = 1e-5;
        if (factors == Factors::fresh) factorise(problem);
        equations_.pack(strengths, unknowns_);
        iterations_ = 0;
        measured_contraction_ = 0;
        double target = 0;
        Rows unsatisfied = Rows::all;
        for (int pass = 0; pass < most_passes; ++pass) {
            const bool linear = find_residual(problem, strengths, unsatisfied, pass);
            if (pass == 0) target = target_for(problem);
            const double error = norm(residual_);
            if (!iterate(problem, target, factors)) return Outcome::stalled;
            equations_.unpack(unknowns_, strengths);
            unsatisfied = target < trusted_fall * error ? Rows::all : Rows::kutta;
            if ((linear && unsatisfied == Rows::kutta) || (pass > 0 && error <= target)) {
                if (factors == Factors::fresh) age_.fresh_iterations = iterations_;
                return Outcome::solved;
            }
        }
        return Outcome::unsettled;
    }

    void factorise(const PanelProblem& problem) {
        parallel_for(problem.shapes.size(),
                     [&](std::size_t s) { equations_.operators()[s].factorise(problem.shapes[s].surface); });
        age_.waste = 0;
    }

    /// Sets the preconditioned residual, and returns whether the Kutta condition is linear.
    bool find_residual(const PanelProblem& problem, std::span<const Strengths> strengths, Rows rows, int pass) {
        if (rows == Rows::all) {
            equations_.potential(problem, strengths, unknowns_, residual_);
        } else {
            scale(residual_, 0);
        }
        const bool linear = !equations_.set_kutta_rows(problem, pass, residual_);
        scale(residual_, -1);
        equations_.precondition(residual_);
        return linear;
    }

    /// Loads take the doublets' rate, so the error that counts is that in their change over the step.
    [[nodiscard]] double target_for(const PanelProblem& problem) const {
        constexpr double least_change = 1e-3;  // of the doublets: a steady flow would have no target otherwise
        constexpr double least_size = 1e-6;    // of the guess: nor would a flow that has just stopped
        double size = 0;
        double change = 0;
        for (std::size_t s = 0; s < problem.shapes.size(); ++s) {
            for (std::size_t p = 0; p < problem.shapes[s].panel_count(); ++p) {
                const double estimate = equations_.doublets(unknowns_, s)[p] + equations_.doublets(residual_, s)[p];
                size += square(estimate);
                change += problem.history.empty() ? 0 : square(estimate - problem.history[s][0].doublet[p]);
            }
        }
        const double floor = std::max(least_change * std::sqrt(size), least_size * norm(unknowns_));
        return iteration_tolerance(problem.scene.settings) *
               std::max(std::min(std::sqrt(change), std::sqrt(size)), floor);
    }

    /// The smaller the correction that is left, the fewer of its digits count. The sums between blocks are only a part
    /// of its product: the part that the preconditioner misses.
    [[nodiscard]] double sum_tolerance(double tolerance, double target) const {
        constexpr double share_of_target = 0.05;
        constexpr double most_slack = 30;
        constexpr double loosest = 1e-2;  // that the kernels take
        const double between_blocks = std::min(1.0, 4 * contraction_.share());
        return std::clamp(share_of_target * target / (between_blocks * norm(residual_)), tolerance,
                          std::min(most_slack * tolerance, loosest));
    }

    /// Returns whether the target was reached. Kept factors get few iterations, as new ones would soon pay.
    bool iterate(const PanelProblem& problem, double target, Factors factors) {
        constexpr int most_iterations = 600;
        constexpr int spare_iterations = 25;
        const auto preconditioned = [&](const Vector& x, Vector& result) {
            equations_.change(problem, x, sum_tolerance(problem.scene.settings.tolerance, target), result);
            equations_.precondition(result);
            if (measured_contraction_ == 0) measured_contraction_ = distance(x, result) / norm(x);
        };
        const int limit = factors == Factors::fresh ? most_iterations
                                                    : spare_iterations + 2 * static_cast<int>(age_.fresh_iterations);
        if (!contraction_.vouches_for(norm(residual_) / target)) {
            iterations_ +=
                static_cast<std::size_t>(krylov_.get().improve(preconditioned, unknowns_, residual_, target, limit));
            if (!(norm(residual_) <= target)) return false;
        }
        add_scaled(unknowns_, 1, residual_);  // The preconditioned residual is itself an estimate of the error.
        return true;
    }

    [[noreturn]] FINWAKE_COLD void fail_to_solve(const PanelProblem& problem) {
        age_.waste = PreconditionerAge::factor_cost + 1;
        const auto size = [&](std::size_t s, std::size_t p) { return std::abs(equations_.doublets(residual_, s)[p]); };
        std::size_t worst_surface = 0;
        std::size_t worst_panel = 0;
        for (std::size_t s = 0; s < problem.shapes.size(); ++s) {
            for (std::size_t p = 0; p < problem.shapes[s].panel_count(); ++p) {
                if (!(size(s, p) > size(worst_surface, worst_panel))) continue;
                worst_surface = s;
                worst_panel = p;
            }
        }
        fail("the flow's equations could not be solved (",
             std::isfinite(norm(residual_)) ? "the iteration stalled" : "a sum is not finite", "), worst on surface ",
             worst_surface, " at ", problem.scene.outside(problem.shapes[worst_surface].centres[worst_panel]));
    }

    PanelEquations equations_;
    PreconditionerAge age_;
    std::size_t iterations_ = 0;
    Contraction contraction_;
    double measured_contraction_ = 0;
    MissTrend trend_;
    Vector miss_;  // of the last trial's first guess
    Vector unknowns_;
    Vector residual_;
    Scratch<ConjugateResidual> krylov_;
};

}  // namespace finwake::detail
