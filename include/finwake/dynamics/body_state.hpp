#pragma once

#include "finwake/core/archive.hpp"
#include "finwake/core/vector.hpp"

namespace finwake {

/// The frame that travels with a body, seen from the still fluid. A point that the kinematics put at r is at
/// position + pivot + orientation (r - pivot), where the coupling's pivot is the origin unless it names another.
struct BodyState {
    double time = 0;                       ///< s
    Vec3 position = Vec3::Zero();          ///< m
    Mat3 orientation = Mat3::Identity();   ///< From the body's axes to the fluid's.
    Vec3 velocity = Vec3::Zero();          ///< m/s, of the pivot.
    Vec3 angular_velocity = Vec3::Zero();  ///< rad/s
    Vec6 momentum = Vec6::Zero();    ///< kg m/s and kg m²/s about the pivot: the body's own, deformation included.
    Vec6 extra_load = Vec6::Zero();  ///< N and N m: extra forces, springs, weight and buoyancy.
    /// The part of `momentum` that the velocity does not show: the fluid has yet to take it, in the next step.
    Vec6 owed_momentum = Vec6::Zero();

    /// The orientation as axis times angle, in rad. For a turn about one axis, the roll, pitch or yaw angle.
    [[nodiscard]] Vec3 rotation() const;

    /// Reads or writes the state, for checkpoints.
    void archive(Archive& stored);
};

namespace detail {

inline Vec6 velocities(const BodyState& state) { return stacked(state.velocity, state.angular_velocity); }

}  // namespace detail
}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/dynamics/body_state.ipp"
#endif
