#pragma once

#include <algorithm>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "finwake/kinematics/batch.hpp"

namespace finwake {
namespace detail {

/// Rises from 0 to 1 as `share` does, with two continuous derivatives.
inline double ramp_gain(double share) {
    const double x = std::clamp(share, 0.0, 1.0);
    return x * x * x * (10 - 15 * x + 6 * x * x);
}

/// A ramp of the motion that `move(posing)` writes to `moved`. One that `takes_gain` is given that of an outer ramp
/// too.
template <class Move>
void ramp_batch(const Move& move, double duration, bool takes_gain, std::span<const Vec3> rest, const Posing& posing,
                std::span<Vec3> moved) {
    move(Posing{posing.time, (takes_gain ? posing.gain : 1) * ramp_gain(posing.time / duration), posing.part});
    if (takes_gain) return;
    for (std::size_t n = 0; n < rest.size(); ++n) moved[n] = scaled_displacement(rest[n], moved[n], posing.gain);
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

    /// The same for many points, if one of the motions takes many.
    void operator()(std::span<const Vec3> rest, double t, std::span<Vec3> moved, std::size_t part = 0) const
        requires(detail::MovesBatches<Motions> || ...) {
        detail::move_batch(*this, rest, {t, 1, part}, moved);
    }

    /// The same with every amplitude times `gain`, for `Ramp`.
    [[nodiscard]] Vec3 scaled(const Vec3& rest, double t, double gain, std::size_t part = 0) const {
        Vec3 point = rest;
        std::apply(
            [&](const auto&... motion) { ((point = detail::scaled_position(motion, point, t, gain, part)), ...); },
            this->motions());
        return point;
    }

    /// The positions at t as a function of `rest`, if one of the motions offers that. It refers to this object.
    [[nodiscard]] auto at_instant(double t, double gain) const requires(detail::HasInstants<Motions> || ...) {
        return instant(t, gain);
    }

private:
    friend struct detail::SharedInstant<Composed>;
    friend struct detail::SharedBatch<Composed>;

    [[nodiscard]] auto instant(double t, double gain) const {
        const auto each_at = [&](const auto&... motion) {
            return std::make_tuple(detail::scaled_instant(motion, t, gain)...);
        };
        return [instants = std::apply(each_at, this->motions())](const Vec3& rest, std::size_t part = 0) {
            Vec3 point = rest;
            std::apply([&](const auto&... each) { ((point = detail::position_in(each, point, part)), ...); }, instants);
            return point;
        };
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
        return detail::scaled_position(std::get<0>(this->motions()), rest, t, detail::ramp_gain(t / duration_), part);
    }

    /// The same for many points, if the motion takes many.
    void operator()(std::span<const Vec3> rest, double t, std::span<Vec3> moved,
                    std::size_t part = 0) const requires detail::MovesBatches<Motion> {
        detail::move_batch(*this, rest, {t, 1, part}, moved);
    }

    /// The positions at t as a function of `rest`, if the motion offers that. It may refer to this object.
    [[nodiscard]] auto at_instant(double t, double gain) const requires detail::HasInstants<Motion> {
        return std::get<0>(this->motions()).at_instant(t, gain * detail::ramp_gain(t / duration_));
    }

private:
    friend struct detail::SharedInstant<Ramp>;
    friend struct detail::SharedBatch<Ramp>;

    double duration_;
};

template <Kinematics... Motions>
struct detail::SharedInstant<Composed<Motions...>> {
    static auto of(const Composed<Motions...>& motion, double t, double gain) { return motion.instant(t, gain); }
};

template <Kinematics Motion>
struct detail::SharedInstant<Ramp<Motion>> {
    static auto of(const Ramp<Motion>& ramp, double t, double gain) {
        return [whole = scaled_instant(std::get<0>(ramp.motions()), t, ramp_gain(t / ramp.duration_)), gain](
                   const Vec3& rest, std::size_t part) {
            return scaled_displacement(rest, position_in(whole, rest, part), gain);
        };
    }
};

template <Kinematics... Motions>
struct detail::SharedBatch<Composed<Motions...>> {
    static void of(const Composed<Motions...>& whole, std::span<const Vec3> rest, const Posing& posing,
                   std::span<Vec3> moved) {
        std::vector<Vec3> before;
        const auto move_on = [&](const auto& motion) {
            before.assign(moved.begin(), moved.end());
            move_batch(motion, before, posing, moved);
        };
        std::ranges::copy(rest, moved.begin());
        std::apply([&](const auto&... motion) { (move_on(motion), ...); }, whole.motions());
    }
};

template <Kinematics Motion>
struct detail::SharedBatch<Ramp<Motion>> {
    static void of(const Ramp<Motion>& ramp, std::span<const Vec3> rest, const Posing& posing, std::span<Vec3> moved) {
        const auto move = [&](const Posing& own) { move_batch(std::get<0>(ramp.motions()), rest, own, moved); };
        ramp_batch(move, ramp.duration_, HasInstants<Motion>, rest, posing, moved);
    }
};

}  // namespace finwake
