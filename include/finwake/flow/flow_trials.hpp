#pragma once

#include <span>
#include <utility>
#include <vector>

#include "finwake/flow/added_mass.hpp"
#include "finwake/flow/step_change.hpp"
#include "finwake/geometry/rim_finding.hpp"
#include "finwake/system/memory_guard.hpp"

namespace finwake::detail {

/// In a further pass of a coupling, wake rows that have come loose stay so. Otherwise the loads could jump to and fro
/// between passes, and never agree with the motion.
enum class Pass { first, further };

/// A committed flow, and a trial of its next step. A step that throws spoils only the trial.
class FlowTrials {
public:
    FINWAKE_COLD FlowTrials(const std::vector<Surface>& surfaces, const Settings& settings,
                            std::span<const SurfaceMotion> motions, const AnyMethod& method)
        : stepper_(method, checked_scene(surfaces, settings, method), surfaces) {
        std::vector<Shape> shapes;
        for (const Surface& surface : surfaces) {
            surfaces_.push_back(with_collocation(surface, method.scheme.collocation));
            shapes.emplace_back(stretched(surfaces_.back(), scene().stretch));
            if (method.separation->excess_suction()) shapes.back().rim = find_rim(shapes.back().surface.data());
        }
        run_stages(0, [&] { past_ = stepper_.start(std::move(shapes), motions); });
        trial_ = past_.flow;
    }

    /// `amendments` are as in `respace`. The solve works to `tolerance_share` of the settings' tolerance.
    FINWAKE_NOINLINE void open(double time_step, std::span<const SurfaceMotion> motions,
                               std::span<const Vec6> amendments, Pass pass, double tolerance_share = 1) {
        open_ = false;
        require_positive("the time step", time_step);
        const double step = held_.duration + time_step;
        trial_.clock.time = time() + time_step;
        run_stages(trial_.clock.time, [&] {
            stepper_.place(motions, trial_.shapes);
            for (ShedWake& wake : trial_.wakes) wake.loose_rows = pass == Pass::first ? 0 : wake.loose_rows;
            hold_if_too_short(step);
            if (trial_held_.duration > 0) return;
            const Past& past = past_for(step, amendments);
            const Stepper::Sharpened tolerance(stepper_, tolerance_share);
            stepper_.solve(past, past_.history, step, trial_);
        });
        open_ = true;
    }

    FINWAKE_NOINLINE void commit() {
        if (!std::exchange(open_, false)) fail("there is no trial to commit; call solve first");
        if (trial_held_.duration == 0) commit_solved_step();
        std::swap(held_, trial_held_);
    }

    void drop() { open_ = false; }

    [[nodiscard]] const AnyMethod& method() const { return stepper_.method(); }
    [[nodiscard]] const Scene& scene() const { return stepper_.scene(); }
    /// At rest and unstretched, with the method's collocation points.
    [[nodiscard]] std::span<const Surface> surfaces() const { return surfaces_; }
    [[nodiscard]] const FlowState& committed() const { return past_.flow; }

    /// The trial while one is open, and otherwise the last committed step; so also below.
    [[nodiscard]] const FlowState& shown() const { return open_ && !is_held() ? trial_ : past_.flow; }
    [[nodiscard]] const HeldSteps& held() const { return open_ ? trial_held_ : held_; }
    [[nodiscard]] bool is_held() const { return held().duration > 0; }
    [[nodiscard]] double time() const { return is_held() ? held().end : shown().clock.time; }

    [[nodiscard]] ShortStepRule short_step_rule() const { return {scene().settings, past_}; }

    Mat6 added_mass(std::span<const std::size_t> moving) {
        return detail::added_mass(stepper_, shown().shapes, moving);
    }

    std::vector<double> potentials(std::span<const double> normal_velocities) {
        return detail::potentials(stepper_, shown().shapes, normal_velocities);
    }

    /// For the next `archive` alone.
    void expect(StoredPanels panels) { stored_panels_ = panels; }

    void archive(Archive& stored) {
        const StoredPanels panels = std::exchange(stored_panels_, StoredPanels::same);
        const unsigned layout = stored.layout(state_layout);
        stepper_.archive(stored, layout, surfaces_, panels, past_);
        archive_held_steps(stored, layout, past_.flow, held_);
        if (!stored.reading()) return;
        if (panels == StoredPanels::other) solve_on_new_panels(stepper_, past_);
        open_ = false;
        respaced_step_ = 0;
        trial_.shapes = past_.flow.shapes;
    }

    void archive_caches(Archive& stored) { stepper_.archive_caches(stored, past_.flow.shapes); }

private:
    FINWAKE_COLD static Scene checked_scene(std::span<const Surface> surfaces, const Settings& settings,
                                            const AnyMethod& method) {
        method.validate();
        Scene scene = make_scene(surfaces, settings, method.scheme);
        scene.rims_shed = method.separation->excess_suction() == ExcessSuction::shed && may_age(scene);
        check_memory(surfaces, settings);
        return scene;
    }

    template <class Stages>
    void run_stages(double time, const Stages& stages) {
        at_time(time, [&] { stepper_.staffed(stages); });
    }

    void hold_if_too_short(double step) {
        trial_held_ = {};
        const Clock& last = past_.flow.clock;
        const bool may_hold = last.steps == 0 || shortens_sharply(last.difference.next(step));
        if (!may_hold || !short_step_rule().holds(step, trial_.shapes)) return;
        trial_held_ = {step, trial_.clock.time};
        for (const Shape& shape : trial_.shapes) trial_held_.nodes.push_back(shape.nodes);
    }

    /// The last step, solved again if `step` is unlike it.
    const Past& past_for(double step, std::span<const Vec6> amendments) {
        if (!needs_respacing(past_.flow.clock, step)) return past_;
        if (respaced_step_ == step) return respaced_;
        respaced_step_ = 0;
        respace(stepper_, past_, step, amendments, respaced_);
        respaced_step_ = step;
        return respaced_;
    }

    FINWAKE_COLD void commit_solved_step() {
        const Past& from = needs_respacing(past_.flow.clock, trial_.clock.difference.step) ? respaced_ : past_;
        next_history_.resize(trial_.size());
        run_stages(trial_.clock.time, [&] {
            parallel_for(trial_.size(), [&](std::size_t s) {
                History& history = next_history_[s];
                parallel_for(history.size(),
                             [&](std::size_t k) { history[k] = k == 0 ? trial_.level(s) : from.history[s][k - 1]; });
            });
            stepper_.finish(past_.history, next_history_, trial_);
        });
        respaced_step_ = 0;
        std::swap(past_.flow, trial_);
        std::swap(past_.history, next_history_);
    }

    Stepper stepper_;
    std::vector<Surface> surfaces_;
    Past past_;
    HeldSteps held_;
    StoredPanels stored_panels_ = StoredPanels::same;

    bool open_ = false;
    FlowState trial_;
    HeldSteps trial_held_;
    std::vector<History> next_history_;
    Past respaced_;             // what the trials start from if their step is unlike the last
    double respaced_step_ = 0;  // the step that it was made for, or zero
};

}  // namespace finwake::detail
