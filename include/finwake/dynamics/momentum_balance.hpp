#pragma once

#include <algorithm>
#include <functional>

#include "finwake/dynamics/coupling.hpp"

namespace finwake::detail {

/// A body's momentum, and the loads on it that are not the flow's.
class MassModel {
public:
    [[nodiscard]] virtual Vec6 momentum(const BodyState& state) const = 0;
    [[nodiscard]] virtual Vec6 extra_load(const BodyState& state) const = 0;

protected:
    ~MassModel() = default;
};

/// Newton's and Euler's laws for the free directions of a body; the others have `imposed` velocities.
class MomentumBalance {
public:
    /// `free` is 1 for each free direction, and 0 for the others.
    MomentumBalance(const MassModel& model, const CouplingStep& step, const Vec6& free, const Vec6& imposed)
        : model_(model), step_(step), free_(free), imposed_(imposed) {}

    [[nodiscard]] FINWAKE_NOINLINE BodyState completed(BodyState state) const {
        state.momentum = model_.momentum(state);
        state.extra_load = model_.extra_load(state);
        return state;
    }

    [[nodiscard]] BodyState predict() const {
        const BodyState& last = step_.past[0];
        const Vec6 held = velocities(last);
        if (step_.update == BodyUpdate::implicit) return step_.advanced(where_free(step_.expected_velocities));

        // The paper's equations 24 and 25: last step's loads, and the trapezoidal rule for the position.
        const Vec6 wanted = last.momentum + step_.time_step * momentum_rate(last, step_.last_loads);
        const auto moved = [&](const Vec6& next) {
            const Vec6 travel = step_.time_step / 2 * (held + next);
            return completed({step_.time, last.position + linear_part(travel),
                              rotation_by(angular_part(travel)) * last.orientation, linear_part(next),
                              angular_part(next)});
        };
        return moved(solve(where_free(held), held.norm(),
                           [&](const Vec6& next) -> Vec6 { return moved(next).momentum - wanted; }));
    }

    /// Solves the body's side exactly, with the fluid's answer to a change of velocity taken as its added mass's.
    [[nodiscard]] BodyState correct(const BodyState& trial, const Loads& loads) const {
        if (step_.update == BodyUpdate::lagged) return trial;
        const double newest = step_.rate_weights[0];
        const Vec6 past =
            step_.rate_weights[1] * step_.past[0].momentum + step_.rate_weights[2] * step_.past[1].momentum;
        const auto gained = [&](const BodyState& state) -> Vec6 {
            return (momentum_rate(state, loads) - past) / newest;
        };
        const Vec6 tried = velocities(trial);
        BodyState best = completed(step_.advanced(solve(tried, tried.norm(), [&](const Vec6& next) -> Vec6 {
            const BodyState state = completed(step_.advanced(next));
            return state.momentum + step_.added_mass * (next - tried) - gained(state);
        })));
        // The body gains just what the fluid's loads gave, however early the iteration stops. What its velocity lacks
        // of that is made up in the next step.
        best.owed_momentum = masked(free_, gained(best) - best.momentum);
        best.momentum += best.owed_momentum;
        return best;
    }

private:
    [[nodiscard]] Vec6 where_free(const Vec6& own) const { return imposed_ + masked(free_, own - imposed_); }

    /// About a pivot that moves.
    static Vec6 momentum_rate(const BodyState& state, const Loads& loads) {
        const Vec3 transport = state.velocity.cross(linear_part(state.momentum));
        return state.extra_load + stacked(loads.inviscid_force + loads.viscous_force,
                                          loads.inviscid_moment + loads.viscous_moment - transport);
    }

    /// Newton's method with halved steps, as a user's force may be stiff.
    [[nodiscard]] FINWAKE_NOINLINE Vec6 solve(Vec6 x, double scale,
                                              const std::function<Vec6(const Vec6&)>& residual) const {
        for (int iteration = 0; iteration < 50; ++iteration) {
            const Vec6 error = masked(free_, residual(x));
            const double probe = 1e-7 * std::max({scale, x.norm(), 1e-3});
            Mat6 jacobian = Mat6::Identity();
            for (Eigen::Index k = 0; k < 6; ++k) {
                if (free_[k] == 0) continue;
                Vec6 moved = x;
                moved[k] += probe;
                const Vec6 slope = (masked(free_, residual(moved)) - error) / probe;
                for (Eigen::Index i = 0; i < 6; ++i) jacobian(i, k) = slope[i];
            }
            const Mat6 inverse = inverse_by_blocks(jacobian);
            Vec6 change = -(inverse * error);
            if (!is_finite(change)) fail("the body's equations of motion cannot be solved; check its mass and inertia");
            const double full = change.norm();
            if (full <= 1e-13 * x.norm()) return x + change;
            for (int halving = 0; halving < 30 && (inverse * masked(free_, residual(x + change))).norm() >= full;
                 ++halving)
                change = change / 2;
            x += change;
            if (change.norm() <= 1e-13 * x.norm()) break;
        }
        return x;
    }

    static Mat6 inverse_by_blocks(const Mat6& matrix) {
        const Mat3 linear = inverse_of(block_of(matrix, 0, 0));
        const Mat3 right = linear * block_of(matrix, 0, 1);
        const Mat3 angular = inverse_of(block_of(matrix, 1, 1) - block_of(matrix, 1, 0) * right);
        const Mat3 lower = -angular * block_of(matrix, 1, 0) * linear;
        return from_blocks({linear - right * lower, -right * angular, lower, angular});
    }

    const MassModel& model_;
    const CouplingStep& step_;
    Vec6 free_;
    Vec6 imposed_;
};

}  // namespace finwake::detail
