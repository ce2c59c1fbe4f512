#pragma once

#include <Eigen/LU>

#include "finwake/dynamics/coupling.hpp"

namespace finwake::detail {

/// Newton's and Euler's laws for the free directions of a body; the others have `imposed` velocities. `Model` supplies
/// `Vec6 momentum(state)` and `Vec6 extra_load(state)`.
template <class Model>
class MomentumBalance {
public:
    /// `free` is 1 for each free direction, and 0 for the others.
    MomentumBalance(const Model& model, const CouplingStep& step, const Vec6& free, const Vec6& imposed)
        : model_(model), step_(step), free_(free), imposed_(imposed) {}

    [[nodiscard]] BodyState completed(BodyState state) const {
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
            return completed({step_.time, last.position + travel.head<3>(),
                              rotation_by(travel.tail<3>()) * last.orientation, next.head<3>(), next.tail<3>()});
        };
        return moved(solve(where_free(held), held.norm(),
                           [&](const Vec6& next) -> Vec6 { return moved(next).momentum - wanted; }));
    }

    /// Solves the body's side exactly, with the fluid's answer to a change of velocity taken as its added mass's.
    [[nodiscard]] BodyState correct(const BodyState& trial, const Loads& loads) const {
        if (step_.update == BodyUpdate::lagged) return trial;
        const auto [newest, last, before] = step_.rate_weights;
        const Vec6 past = last * step_.past[0].momentum + before * step_.past[1].momentum;
        const auto gained = [&, newest = newest](const BodyState& state) -> Vec6 {
            return (momentum_rate(state, loads) - past) / newest;
        };
        const Vec6 tried = velocities(trial);
        BodyState best = completed(step_.advanced(solve(tried, tried.norm(), [&](const Vec6& next) -> Vec6 {
            const BodyState state = completed(step_.advanced(next));
            return state.momentum + step_.added_mass * (next - tried) - gained(state);
        })));
        // The body gains just what the fluid's loads gave, however early the iteration stops. What its velocity lacks
        // of that is made up in the next step.
        best.momentum += free_.cwiseProduct(gained(best) - best.momentum);
        return best;
    }

private:
    [[nodiscard]] Vec6 where_free(const Vec6& own) const { return imposed_ + free_.cwiseProduct(own - imposed_); }

    /// About a pivot that moves.
    static Vec6 momentum_rate(const BodyState& state, const Loads& loads) {
        const Vec3 transport = state.velocity.cross(state.momentum.head<3>());
        return state.extra_load + stacked(loads.inviscid_force + loads.viscous_force,
                                          loads.inviscid_moment + loads.viscous_moment - transport);
    }

    /// Newton's method with halved steps, as a user's force may be stiff.
    template <class Residual>
    Vec6 solve(Vec6 x, double scale, const Residual& residual) const {
        for (int iteration = 0; iteration < 50; ++iteration) {
            const Vec6 error = free_.cwiseProduct(residual(x));
            const double probe = 1e-7 * std::max({scale, x.norm(), 1e-3});
            Mat6 jacobian = Mat6::Identity();
            for (Eigen::Index k = 0; k < 6; ++k) {
                if (free_[k] != 0)
                    jacobian.col(k) = (free_.cwiseProduct(residual(x + probe * Vec6::Unit(k))) - error) / probe;
            }
            const Mat6 inverse = inverse_of(jacobian);
            Vec6 change = -(inverse * error);
            if (!change.allFinite())
                fail("the body's equations of motion cannot be solved; check its mass and inertia");
            const double full = change.norm();
            if (full <= 1e-13 * x.norm()) return x + change;
            for (int halving = 0; halving < 30 && (inverse * free_.cwiseProduct(residual(x + change))).norm() >= full;
                 ++halving)
                change /= 2;
            x += change;
            if (change.norm() <= 1e-13 * x.norm()) break;
        }
        return x;
    }

    /// By blocks, whose 3 × 3 inverses are closed forms that cost little to compile.
    static Mat6 inverse_of(const Mat6& matrix) {
        const Mat3 linear = Mat3(matrix.topLeftCorner<3, 3>()).inverse();
        const Mat3 right = linear * matrix.topRightCorner<3, 3>();
        const Mat3 below = matrix.bottomLeftCorner<3, 3>();
        const Mat3 angular = Mat3(matrix.bottomRightCorner<3, 3>() - below * right).inverse();
        const Mat3 lower = -angular * Mat3(below * linear);
        Mat6 inverse;
        inverse << linear - right * lower, -right * angular, lower, angular;
        return inverse;
    }

    const Model& model_;
    const CouplingStep& step_;
    Vec6 free_;
    Vec6 imposed_;
};

}  // namespace finwake::detail
