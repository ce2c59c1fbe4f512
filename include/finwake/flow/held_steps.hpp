#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "finwake/flow/flow_state.hpp"
#include "finwake/scene/settings.hpp"

// Steps that are too short for any rate are not solved at all.
namespace finwake::detail {

/// Tells the steps in which the flow would change by less than the solver's own errors.
class ShortStepRule {
public:
    ShortStepRule(const Settings& settings, const Past& past) : last_(past.flow) {
        double pace = 0;  // 1/s
        for (std::size_t s = 0; s < past.history.size(); ++s) {
            const History& history = past.history[s];
            const Shape& shape = last_.shapes[s];
            double speed = history[0].fastest;
            double change = 0;
            for (const Vec3& velocity : shape.node_velocities) speed = std::max(speed, velocity.norm());
            for (std::size_t p = 0; p < shape.panel_count(); ++p) {
                speed = std::max(speed, std::abs(history[0].stroke[p]));
                change = std::max(change, std::abs(history[0].stroke[p] - history[1].stroke[p]));
            }
            speed_ = std::max(speed_, speed);
            pace = std::max({pace, speed / shape.length(),
                             change > 0 && speed > 0 ? change / (speed * last_.clock.difference.step) : 0});
        }
        const double last_step = last_.clock.difference.step;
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
    [[nodiscard]] bool holds(double step, std::span<const Shape> trial) const {
        if (step >= shortest_) return false;
        for (std::size_t s = 0; s < trial.size() && step >= rounding_; ++s) {
            const std::vector<Vec3>& before = last_.shapes[s].node_velocities;
            for (std::size_t n = 0; n < before.size(); ++n) {
                if ((trial[s].node_velocities[n] - before[n]).norm() > kick * speed_) return false;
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
