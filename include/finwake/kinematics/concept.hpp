#pragma once

#include <concepts>
#include <utility>

#include "finwake/core/error.hpp"

namespace finwake {

/// A prescribed motion: `Vec3 operator()(const Vec3& rest, double t) const` gives where the material point at `rest`
/// is at time t (m, s), in the frame that travels with the body.
///
/// A functor may also have `Vec3 velocity(rest, t) const`; otherwise velocities are derived. For a `Composite` body,
/// both may take the part's index as a third argument. One with `void observe(const Step&)` is shown every step.
/// One whose points share costly work may have `at_instant(t, gain) const`, which does that work once and returns the
/// positions as a function of `rest`. The amplitude is times `gain`, for `Ramp`.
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

template <class T>
concept HasInstants = requires(const T& motion, double t, double gain) {
    motion.at_instant(t, gain);
};

/// Has `of(motion, t, gain)` in place of `at_instant`, for those of the library's motions that a user's functor may
/// derive from: it would inherit a member that ignores its own `operator()`.
template <class K>
struct SharedInstant {};

template <class T>
concept HasSharedInstants = requires(const T& motion) {
    SharedInstant<T>::of(motion, 0.0, 1.0);
};

/// A point of what `at_instant` returns.
template <class Positions>
Vec3 position_in(const Positions& positions, const Vec3& rest, std::size_t part) {
    if constexpr (requires { positions(rest, part); }) {
        return positions(rest, part);
    } else {
        return positions(rest);
    }
}

/// Any motion at one instant, for `position_in`. It may refer to the motion.
template <Kinematics K>
auto instant_of(const K& motion, double t) {
    if constexpr (HasInstants<K>) {
        return motion.at_instant(t, 1.0);
    } else if constexpr (HasSharedInstants<K>) {
        return SharedInstant<K>::of(motion, t, 1.0);
    } else {
        return [&motion, t](const Vec3& rest, std::size_t part) { return position_of(motion, rest, t, part); };
    }
}

/// The positions and velocities of a motion at one time. It refers to the motion.
template <Kinematics K>
class MotionState {
public:
    MotionState(const K& motion, double t, double interval)
        : motion_(motion),
          time_(t),
          interval_(interval),
          now_(instant_of(motion, t)),
          next_(instant_of(motion, t + interval)),
          third_(instant_of(motion, is_central() ? t - interval : t + 2 * interval)) {}

    [[nodiscard]] Vec3 position(const Vec3& rest, std::size_t part) const { return position_in(now_, rest, part); }

    /// The functor's own, or a second-order difference over the interval that never looks before t = 0.
    [[nodiscard]] Vec3 velocity(const Vec3& rest, std::size_t part) const {
        if constexpr (requires { motion_.velocity(rest, time_, part); }) {
            return motion_.velocity(rest, time_, part);
        } else if constexpr (requires { motion_.velocity(rest, time_); }) {
            return motion_.velocity(rest, time_);
        } else {
            const Vec3 next = position_in(next_, rest, part);
            const Vec3 third = position_in(third_, rest, part);
            if (is_central()) return (next - third) / (2 * interval_);
            const Vec3 now = position(rest, part);
            return (4 * (next - now) - (third - now)) / (2 * interval_);
        }
    }

private:
    [[nodiscard]] bool is_central() const { return time_ >= interval_; }

    const K& motion_;
    double time_;
    double interval_;
    decltype(instant_of(std::declval<const K&>(), 0.0)) now_, next_, third_;
};

}  // namespace detail
}  // namespace finwake
