#pragma once

#include <algorithm>
#include <tuple>
#include <utility>

#include "finwake/kinematics/concept.hpp"

namespace finwake {
namespace detail {

/// The motion with its amplitude times `gain`. Without a `scaled` member, that is its displacement.
template <Kinematics K>
Vec3 scaled_position(const K& motion, const Vec3& rest, double t, double gain, std::size_t part) {
    if constexpr (requires { motion.scaled(rest, t, gain, part); }) {
        return motion.scaled(rest, t, gain, part);
    } else if constexpr (requires { motion.scaled(rest, t, gain); }) {
        return motion.scaled(rest, t, gain);
    } else {
        const Vec3 full = position_of(motion, rest, t, part);
        return gain == 1 ? full : Vec3(rest + gain * (full - rest));
    }
}

/// Holds motions, and passes on to each what a simulation asks of the whole.
template <Kinematics... Motions>
class MotionGroup {
public:
    explicit MotionGroup(Motions... motions) : motions_(std::move(motions)...) {}

    void validate() const {
        std::apply([](const auto&... motion) { (validate_if_able(motion), ...); }, motions_);
    }

    template <class Step>
    void observe(const Step& step) {
        each([&](auto& motion) {
            if constexpr (requires { motion.observe(step); }) motion.observe(step);
        });
    }

    template <class Archive>
    void archive(Archive& stored) {
        each([&](auto& motion) {
            if constexpr (requires { motion.archive(stored); }) motion.archive(stored);
        });
    }

protected:
    [[nodiscard]] const std::tuple<Motions...>& motions() const { return motions_; }

private:
    template <class Visit>
    void each(const Visit& visit) {
        std::apply([&](auto&... motion) { (visit(motion), ...); }, motions_);
    }

    std::tuple<Motions...> motions_;
};

}  // namespace detail

/// Motions applied one after another, each to the result of the last: put deformations first, then pitch, then heave.
template <Kinematics... Motions>
class Composed : public detail::MotionGroup<Motions...> {
public:
    /// Copies the motions.
    explicit Composed(Motions... motions) : detail::MotionGroup<Motions...>(std::move(motions)...) {}

    /// The position (m) at t (s).
    Vec3 operator()(const Vec3& rest, double t, std::size_t part = 0) const { return scaled(rest, t, 1, part); }

    /// The same with every amplitude times `gain`, for `Ramp`.
    [[nodiscard]] Vec3 scaled(const Vec3& rest, double t, double gain, std::size_t part = 0) const {
        Vec3 point = rest;
        std::apply(
            [&](const auto&... motion) { ((point = detail::scaled_position(motion, point, t, gain, part)), ...); },
            this->motions());
        return point;
    }
};

/// A motion whose amplitude grows from nothing, with continuous velocity and acceleration.
template <Kinematics Motion>
class Ramp : public detail::MotionGroup<Motion> {
public:
    /// The amplitude is whole after `duration`, in s.
    Ramp(Motion motion, double duration) : detail::MotionGroup<Motion>(std::move(motion)), duration_(duration) {
        detail::require_positive("the ramp's duration", duration);
    }

    /// The position (m) at t (s).
    Vec3 operator()(const Vec3& rest, double t, std::size_t part = 0) const {
        const double x = std::clamp(t / duration_, 0.0, 1.0);
        const double gain = x * x * x * (10 - 15 * x + 6 * x * x);
        return detail::scaled_position(std::get<0>(this->motions()), rest, t, gain, part);
    }

private:
    double duration_;
};

}  // namespace finwake
