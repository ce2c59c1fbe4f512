#pragma once

#include <algorithm>
#include <concepts>
#include <span>
#include <utility>

#include "finwake/core/error.hpp"

namespace finwake {

namespace detail {

// No type is deduced from braces, so a generic lambda for single points is not compiled for spans.
template <class T>
concept MovesBatchesOfPart = requires(const T& motion, const Vec3* rest, Vec3* moved, std::size_t count, double t) {
    motion({rest, count}, t, {moved, count}, count);
};

template <class T>
concept MovesBatches = MovesBatchesOfPart<T> ||
    requires(const T& motion, const Vec3* rest, Vec3* moved, std::size_t count, double t) {
    motion({rest, count}, t, {moved, count});
};

}  // namespace detail

/// A prescribed motion: `Vec3 operator()(const Vec3& rest, double t) const` gives where the material point at `rest`
/// is at time t (m, s), in the frame that travels with the body. To move many points in one call, it is
/// `void operator()(std::span<const Vec3> rest, double t, std::span<Vec3> moved) const`, and `moved` comes as a copy
/// of `rest`.
///
/// A functor may also have `velocity`, in the same form; otherwise velocities are derived. For a `Composite` body,
/// both may take the part's index as a last argument. One with `void observe(const Step&)` is shown every step.
/// One whose points share costly work may have `at_instant(t, gain) const`, which does that work once and returns the
/// positions as a function of `rest`. The amplitude is times `gain`, for `Ramp`.
template <class T>
concept Kinematics = std::copy_constructible<T> &&(
    detail::MovesBatches<T> ||
    requires(const T& motion, const Vec3& rest, double t) {
        { motion(rest, t) } -> std::convertible_to<Vec3>;
    } ||
    requires(const T& motion, const Vec3& rest, double t, std::size_t part) {
        { motion(rest, t, part) } -> std::convertible_to<Vec3>;
    });

namespace detail {

template <MovesBatches K>
void call_batched(const K& motion, std::span<const Vec3> rest, double t, std::span<Vec3> moved, std::size_t part) {
    std::ranges::copy(rest, moved.begin());
    if constexpr (MovesBatchesOfPart<K>) {
        motion(rest, t, moved, part);
    } else {
        motion(rest, t, moved);
    }
}

template <Kinematics K>
Vec3 position_of(const K& motion, const Vec3& rest, double t, std::size_t part) {
    if constexpr (requires { motion(rest, t, part); }) {
        return motion(rest, t, part);
    } else if constexpr (requires { motion(rest, t); }) {
        return motion(rest, t);
    } else {
        Vec3 moved;
        call_batched(motion, {&rest, 1}, t, {&moved, 1}, part);
        return moved;
    }
}

template <class T>
concept HasPointVelocity = requires(const T& motion, const Vec3& rest, double t, std::size_t part) {
    motion.velocity(rest, t, part);
}
|| requires(const T& motion, const Vec3& rest, double t) { motion.velocity(rest, t); };

template <HasPointVelocity K>
Vec3 own_velocity(const K& motion, const Vec3& rest, double t, std::size_t part) {
    if constexpr (requires { motion.velocity(rest, t, part); }) {
        return motion.velocity(rest, t, part);
    } else {
        return motion.velocity(rest, t);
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

/// A second-order difference of positions, which never looks before t = 0.
struct VelocityStencil {
    double time;
    double interval;

    [[nodiscard]] bool is_central() const { return time >= interval; }
    [[nodiscard]] double next_time() const { return time + interval; }
    [[nodiscard]] double third_time() const { return is_central() ? time - interval : time + 2 * interval; }

    [[nodiscard]] Vec3 velocity(const Vec3& now, const Vec3& next, const Vec3& third) const {
        if (is_central()) return (next - third) / (2 * interval);
        return (4 * (next - now) - (third - now)) / (2 * interval);
    }
};

/// The positions and velocities of a motion at one time. It refers to the motion.
template <Kinematics K>
class MotionState {
public:
    MotionState(const K& motion, double t, double interval)
        : motion_(motion),
          stencil_{t, interval},
          now_(instant_of(motion, t)),
          next_(instant_of(motion, stencil_.next_time())),
          third_(instant_of(motion, stencil_.third_time())) {}

    [[nodiscard]] Vec3 position(const Vec3& rest, std::size_t part) const { return position_in(now_, rest, part); }

    /// The functor's own, or a difference.
    [[nodiscard]] Vec3 velocity(const Vec3& rest, std::size_t part) const {
        if constexpr (HasPointVelocity<K>) {
            return own_velocity(motion_, rest, stencil_.time, part);
        } else {
            const Vec3 now = stencil_.is_central() ? rest : position(rest, part);  // A central one ignores it.
            return stencil_.velocity(now, position_in(next_, rest, part), position_in(third_, rest, part));
        }
    }

private:
    const K& motion_;
    VelocityStencil stencil_;
    decltype(instant_of(std::declval<const K&>(), 0.0)) now_, next_, third_;
};

}  // namespace detail
}  // namespace finwake
