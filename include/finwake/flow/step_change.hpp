#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "finwake/scene/surface_motion.hpp"

// A solution's error depends on its step, and loads take the solution's rate. So a change of step would show as a
// force, the larger the shorter the step. Before such a step the last one is solved again, with the wake that steps of
// the new length would have left, and the history is moved to match. Steps too short for any rate are not solved at
// all.
namespace finwake::detail {

/// What a step starts from.
struct Past {
    FlowState flow;
    std::vector<History> history;  // of each surface
};

/// Whether a step is so like the last that the change costs under 1% of the loads.
inline bool continues_evenly(const BackwardDifference& last, double step) {
    return last.step == 0 || std::abs(step / last.step - 1) < 0.03;
}

/// A step that dwarfs all before it starts the flow anew: they tell nothing of its rates.
inline bool dwarfs_past(const FlowState& last, double step) { return step > 2 * last.time; }

/// Makes `level` the newest of a history, and moves the older ones by as much, so that rates stay as they were.
inline void shift_history(const Level& level, History& history) {
    for (std::size_t k = 1; k < history.size(); ++k) {
        for (const auto member :
             {&Level::doublet, &Level::source, &Level::stroke, &Level::shed, &Level::wake_potential}) {
            for (std::size_t i = 0; i < (level.*member).size(); ++i)
                (history[k].*member)[i] += (level.*member)[i] - (history[0].*member)[i];
        }
        history[k].impulse += level.impulse - history[0].impulse;
    }
    history[0] = level;
}

/// Adds rigid velocities about its origin to a surface, and the way that they make in `time`.
inline void amend_motion(const Scene& scene, const Vec6& velocities, double time, SurfaceState& state) {
    const Mat3 turn = rotation_by(time * angular_part(velocities));
    const Vec3 origin = state.origin + time * linear_part(velocities);
    for (std::size_t n = 0; n < state.shape.nodes.size() && !velocities.isZero(0); ++n) {
        const Vec3 arm = state.shape.nodes[n] - state.origin;
        state.shape.nodes[n] = origin + turn * arm;
        state.node_velocities[n] += linear_part(velocities) + angular_part(velocities).cross(arm);
    }
    state.origin = origin;
    follow_nodes(scene, state);
}

/// Tells the steps in which the flow would change by less than the solver's own errors.
class ShortStepRule {
public:
    ShortStepRule(const Settings& settings, const Past& past) : last_(past.flow) {
        double pace = 0;  // 1/s
        for (std::size_t s = 0; s < past.history.size(); ++s) {
            const History& history = past.history[s];
            const SurfaceState& state = last_.surfaces[s];
            double speed = history[0].fastest;
            double change = 0;
            for (const Vec3& velocity : state.node_velocities) speed = std::max(speed, velocity.norm());
            for (std::size_t p = 0; p < state.panel_count(); ++p) {
                speed = std::max(speed, std::abs(history[0].stroke[p]));
                change = std::max(change, std::abs(history[0].stroke[p] - history[1].stroke[p]));
            }
            speed_ = std::max(speed_, speed);
            pace = std::max({pace, speed / state.mesh().reference_length,
                             change > 0 && speed > 0 ? change / (speed * last_.difference.step) : 0});
        }
        const double last_step = last_.difference.step;
        const auto time_for = [&](double progress) { return pace > 0 ? progress / pace : 0; };
        // Even steps are always solved, however short. The first is compared with the settings' step, if there is one.
        const double bound = (last_step > 0 ? last_step : settings.time_step) / 2;
        rounding_ = time_for(rounding_progress);
        if (bound > 0) rounding_ = std::clamp(rounding_, 1e-9 * bound, bound);
        shortest_ = std::max(rounding_, std::min(time_for(least_progress), bound));
    }

    /// s. Longer steps are always solved.
    [[nodiscard]] double shortest() const { return shortest_; }

    /// Whether a step that brings the surfaces to `trial` keeps the last loads.
    [[nodiscard]] bool holds(double step, const FlowState& trial) const {
        if (step >= shortest_) return false;
        for (std::size_t s = 0; s < trial.surfaces.size() && step >= rounding_; ++s) {
            const std::vector<Vec3>& before = last_.surfaces[s].node_velocities;
            for (std::size_t n = 0; n < before.size(); ++n) {
                if ((trial.surfaces[s].node_velocities[n] - before[n]).norm() > kick * speed_) return false;
            }
        }
        return true;
    }

private:
    // Progress is a step's travel over the body's length, or its change of velocity over the speed.
    static constexpr double least_progress = 1e-3;     // Sums in single precision are 1% of such a change.
    static constexpr double rounding_progress = 1e-7;  // Not even the motion's own change can be trusted.
    static constexpr double kick = 1e-2;               // Of the speed: a new event, which the past did not foretell.

    const FlowState& last_;
    double speed_ = 0;
    double rounding_ = 0;
    double shortest_ = 0;
};

/// The steps since the last that was solved. They move the clock and the nodes, and the next solved step spans them.
struct HeldSteps {
    double duration = 0;  // zero if there are none
    double end = 0;
    std::vector<std::vector<Vec3>> nodes{};  // of each surface

    template <class Archive>
    void archive(Archive& stored) {
        stored(duration, end, nodes);
    }
};

}  // namespace finwake::detail
