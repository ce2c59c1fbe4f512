#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "finwake/kinematics/scaling.hpp"

// Moves many points with one call of a motion, or with a loop if the motion takes only one.
namespace finwake::detail {

/// What a motion is asked for, besides the points.
struct Posing {
    double time;
    double gain;  // on the amplitude
    std::size_t part;
};

/// Has `of(motion, rest, posing, moved)` for the library's motions that hold others. See `SharedInstant`.
template <class K>
struct SharedBatch {};

template <Kinematics K>
void move_batch(const K& motion, std::span<const Vec3> rest, const Posing& posing, std::span<Vec3> moved) {
    if constexpr (requires { SharedBatch<K>::of(motion, rest, posing, moved); }) {
        SharedBatch<K>::of(motion, rest, posing, moved);
    } else if constexpr (MovesBatches<K> && !HasInstants<K>) {
        call_batched(motion, rest, posing.time, moved, posing.part);
        for (std::size_t n = 0; n < rest.size(); ++n) moved[n] = scaled_displacement(rest[n], moved[n], posing.gain);
    } else {
        const auto instant = scaled_instant(motion, posing.time, posing.gain);
        for (std::size_t n = 0; n < rest.size(); ++n) moved[n] = position_in(instant, rest[n], posing.part);
    }
}

/// The velocities of the points that are at `now` at the stencil's time. `move(t, moved)` gives their positions at any
/// time.
template <class Move>
void difference_batch(const Move& move, const VelocityStencil& stencil, std::span<const Vec3> now,
                      std::span<Vec3> velocities) {
    std::vector<Vec3> third(now.size());
    move(stencil.next_time(), velocities);
    move(stencil.third_time(), std::span(third));
    for (std::size_t n = 0; n < now.size(); ++n) velocities[n] = stencil.velocity(now[n], velocities[n], third[n]);
}

/// The motion's own velocities, in either form, or else differences.
template <Kinematics K>
void batch_velocities(const K& motion, std::span<const Vec3> rest, const VelocityStencil& stencil, std::size_t part,
                      std::span<const Vec3> now, std::span<Vec3> velocities) {
    const double t = stencil.time;
    std::ranges::fill(velocities, Vec3::Zero());
    if constexpr (requires { motion.velocity(rest, t, velocities, part); }) {
        motion.velocity(rest, t, velocities, part);
    } else if constexpr (requires { motion.velocity(rest, t, velocities); }) {
        motion.velocity(rest, t, velocities);
    } else if constexpr (HasPointVelocity<K>) {
        for (std::size_t n = 0; n < rest.size(); ++n) velocities[n] = own_velocity(motion, rest[n], t, part);
    } else {
        const auto move = [&](double time, std::span<Vec3> moved) { move_batch(motion, rest, {time, 1, part}, moved); };
        difference_batch(move, stencil, now, velocities);
    }
}

}  // namespace finwake::detail
