#pragma once

#include "finwake/dynamics/free_body.hpp"
#include "finwake/dynamics/momentum_balance.hpp"

namespace finwake {
namespace detail {

inline Eigen::Index index_of(Freedom direction) { return static_cast<Eigen::Index>(direction); }

/// The momentum of a `FreeBody`, and the loads on it that are not the flow's.
class DeformingMass final : public MassModel {
public:
    /// What a given centre and inertia differ by from the uniform body's follows the deformation's mean map.
    FINWAKE_NOINLINE DeformingMass(const FreeBody& body, const CouplingStep& step) : body_(body), step_(step) {
        const MassMoments& shape = step.shape;
        const Mat3 identity = Mat3::Identity();
        const Vec3 shift = body.centre_of_mass.value_or(shape.rest_centre) - shape.rest_centre;
        centre_ = shape.centre + shape.mean_map * shift - body.pivot;
        centre_velocity_ = shape.centre_velocity + shape.mean_map_rate * shift;
        Mat3 excess = Mat3::Zero();
        if (body.inertia)
            excess = (trace(*body.inertia) / 2 * identity - *body.inertia) / body.mass - shape.rest_spread;
        const Mat3 carried = shape.mean_map * excess;
        const Mat3 spread = shape.spread + carried * transposed(shape.mean_map);
        inertia_ = trace(spread) * identity - spread;
        const Mat3 swirl = carried * transposed(shape.mean_map_rate);
        spin_ = shape.spin + Vec3(swirl(1, 2) - swirl(2, 1), swirl(2, 0) - swirl(0, 2), swirl(0, 1) - swirl(1, 0));
    }

    [[nodiscard]] Vec6 momentum(const BodyState& state) const override {
        const Mat3& axes = state.orientation;
        const Vec3 arm = axes * centre_;
        const Vec3 linear = state.velocity + state.angular_velocity.cross(arm) + axes * centre_velocity_;
        const Vec3 about_centre = inertia_ * (transposed(axes) * state.angular_velocity) + spin_;
        return body_.mass * stacked(linear, arm.cross(linear) + axes * about_centre);
    }

    [[nodiscard]] Vec6 extra_load(const BodyState& state) const override {
        const Vec3 weight = body_.mass * body_.gravity;
        const Vec3 buoyancy = -step_.fluid.density * step_.shape.volume * body_.gravity;
        const Vec3 moment = (state.orientation * centre_).cross(weight) +
                            (state.orientation * (step_.shape.centre - body_.pivot)).cross(buoyancy);
        Vec6 load = stacked(weight + buoyancy, moment) + sum_of(body_.extra_forces, state, step_.fluid);
        for (const Spring& spring : body_.springs) {
            const Eigen::Index k = index_of(spring.direction);
            const double slack = spring.slack.value_or(stacked(body_.position, body_.rotation)[k]);
            load[k] -= spring.stiffness * (stacked(state.position, state.rotation())[k] - slack) +
                       spring.damping * velocities(state)[k];
        }
        return load;
    }

private:
    static double trace(const Mat3& a) { return a(0, 0) + a(1, 1) + a(2, 2); }

    const FreeBody& body_;
    const CouplingStep& step_;
    Vec3 centre_;  // These four are in the body's axes, and for each kg.
    Vec3 centre_velocity_;
    Mat3 inertia_;
    Vec3 spin_;
};

inline bool is_positive_definite(const Mat3& a) {
    return (a - transposed(a)).norm() <= 1e-12 * a.norm() && a(0, 0) > 0 && a(0, 0) * a(1, 1) > a(0, 1) * a(1, 0) &&
           inverse_of(a)(2, 2) > 0 && is_finite(inverse_of(a));
}

}  // namespace detail

FINWAKE_INLINE BodyState FreeBody::start(const CouplingStep& step) const {
    check(step.symmetry);
    Vec6 both = imposed(0, detail::stacked(velocity, angular_velocity));
    for (const Freedom direction : free)
        both[detail::index_of(direction)] = detail::stacked(velocity, angular_velocity)[detail::index_of(direction)];
    return balance(Model(*this, step), step)
        .completed({0, position, detail::rotation_by(rotation), detail::linear_part(both), detail::angular_part(both)});
}

FINWAKE_INLINE BodyState FreeBody::predict(const CouplingStep& step) const {
    check(step.symmetry);  // It may have been changed since the start.
    return balance(Model(*this, step), step).predict();
}

FINWAKE_INLINE BodyState FreeBody::correct(const CouplingStep& step, const BodyState& trial, const Loads& loads) const {
    return balance(Model(*this, step), step).correct(trial, loads);
}

FINWAKE_INLINE Vec6 FreeBody::free_mask() const {
    Vec6 mask = Vec6::Zero();
    for (const Freedom direction : free) mask[detail::index_of(direction)] = 1;
    return mask;
}

FINWAKE_INLINE detail::MomentumBalance FreeBody::balance(const Model& model, const CouplingStep& step) const {
    return {model, step, free_mask(), imposed(step.time, detail::velocities(step.past[0]))};
}

FINWAKE_INLINE Vec6 FreeBody::imposed(double time, const Vec6& otherwise) const {
    if (!driven) return otherwise;
    Vec6 both = driven(time);
    if (!detail::is_finite(both)) detail::fail("the body's driven velocities are not finite");
    return both;
}

FINWAKE_COLD FINWAKE_INLINE void FreeBody::check(Symmetry symmetry) const {
    using detail::require_finite;
    detail::require_positive("mass", mass);
    require_finite("the pivot", pivot);
    require_finite("the centre of mass", centre_of_mass.value_or(Vec3::Zero()));
    require_finite("the starting position", position);
    require_finite("the starting rotation", rotation);
    require_finite("the starting velocity", velocity);
    require_finite("the starting angular velocity", angular_velocity);
    require_finite("gravity", gravity);
    if (inertia && !detail::is_positive_definite(*inertia)) {
        detail::fail("the inertia has the diagonal ", Vec3((*inertia)(0, 0), (*inertia)(1, 1), (*inertia)(2, 2)),
                     "; it must be symmetric and positive definite");
    }
    const Vec6 mask = free_mask();
    if (symmetry != Symmetry::none && mask[1] + mask[3] + mask[5] > 0) {
        detail::fail("sway, roll and yaw would break the declared symmetry; free only surge, heave and pitch");
    }
    for (const Spring& spring : springs) {
        detail::require_non_negative("a spring's stiffness", spring.stiffness);
        detail::require_non_negative("a spring's damping", spring.damping);
        require_finite("a spring's slack position", spring.slack.value_or(0));
        if (mask[detail::index_of(spring.direction)] == 0)
            detail::fail("a spring acts in a direction that is not free");
    }
}

}  // namespace finwake
