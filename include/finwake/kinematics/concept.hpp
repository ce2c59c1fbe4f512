#pragma once

#include <concepts>

#include "finwake/core/error.hpp"

namespace finwake {

/// A prescribed motion: `Vec3 operator()(const Vec3& rest, double t) const` gives where the material point at `rest`
/// is at time t (m, s), in the frame that travels with the body.
///
/// A functor may also have `Vec3 velocity(rest, t) const`; otherwise velocities are derived. For a `Composite` body,
/// both may take the part's index as a third argument. One with `void observe(const Step&)` is shown every step.
template <class T>
concept Kinematics = std::copy_constructible<T> &&(
    requires(const T& motion, const Vec3& rest, double t) {
        { motion(rest, t) } -> std::convertible_to<Vec3>;
    } ||
    requires(const T& motion, const Vec3& rest, double t, std::size_t part) {
        { motion(rest, t, part) } -> std::convertible_to<Vec3>;
    });

namespace detail {

template <Kinematics K>
Vec3 position_of(const K& motion, const Vec3& rest, double t, std::size_t part) {
    if constexpr (requires { motion(rest, t, part); }) {
        return motion(rest, t, part);
    } else {
        return motion(rest, t);
    }
}

/// The functor's own velocity, or a second-order difference over `interval` that never looks before t = 0.
template <Kinematics K>
Vec3 velocity_of(const K& motion, const Vec3& rest, double t, std::size_t part, double interval) {
    if constexpr (requires { motion.velocity(rest, t, part); }) {
        return motion.velocity(rest, t, part);
    } else if constexpr (requires { motion.velocity(rest, t); }) {
        return motion.velocity(rest, t);
    } else {
        const auto at = [&](double shift) { return position_of(motion, rest, t + shift * interval, part); };
        if (t >= interval) return (at(1) - at(-1)) / (2 * interval);
        const Vec3 now = at(0);
        return (4 * (at(1) - now) - (at(2) - now)) / (2 * interval);
    }
}

}  // namespace detail
}  // namespace finwake
