#pragma once

#include <algorithm>

#include "finwake/scene/settings.hpp"
#include "finwake/simulation/moving_parts.hpp"

namespace finwake::detail {

inline constexpr const char* period_advice =
    "The motion does not repeat after the settings' period, so the means depend on which cycle is taken. If it is "
    "periodic, mend the period.";

/// How a body has turned, as three of its points that lie far apart show it.
inline Mat3 turn_between(const std::vector<Vec3>& before, const std::vector<Vec3>& now) {
    const auto farthest = [&](const Vec3& axis) {
        const auto reach = [&](const Vec3& point) {
            const Vec3 arm = point - before.front();
            return (arm - arm.dot(axis) * axis).norm();
        };
        return static_cast<std::size_t>(std::ranges::max_element(before, {}, reach) - before.begin());
    };
    const std::size_t first = farthest(Vec3::Zero());
    const std::size_t second = farthest(Vec3(before[first] - before.front()).normalized());
    const auto axes_of = [&](const std::vector<Vec3>& points) {
        const Vec3 along = Vec3(points[first] - points.front()).normalized();
        const Vec3 normal = along.cross(Vec3(points[second] - points.front())).normalized();
        Mat3 axes;
        axes << along, normal.cross(along), normal;
        return axes;
    };
    return axes_of(now) * transposed(axes_of(before));
}

/// Whether the kinematics' velocities at `time`, the end of a cycle, differ from those a period before. It is not
/// asked of the first cycle, which may be a ramp, nor of feedback, which has forgotten its past.
FINWAKE_COLD inline bool misses_period(const MovingParts& parts, const Actor& actor, double time,
                                       const Settings& settings) {
    constexpr double allowed_share = 0.2;
    const double period = settings.period.value_or(0);
    if (actor.observes() || time < 2 * period * (1 - 1e-9)) return false;
    const auto sample = [&](double end) { return parts.sample_motion(actor, {end, settings.time_step}); };
    const SampledMotion before = sample(time - period);
    const SampledMotion now = sample(time);
    // A motion that carries the body round a circle repeats too.
    const Mat3 turn = turn_between(before.positions, now.positions);
    double gap = 0;
    for (std::size_t n = 0; n < now.velocities.size(); ++n)
        gap = std::max(gap, (now.velocities[n] - turn * before.velocities[n]).norm());
    double fastest = 0;
    for (const double share : {0.0, 0.15, 0.4}) {
        for (const Vec3& velocity : sample(time - share * period).velocities)
            fastest = std::max(fastest, velocity.norm());
    }
    return gap > allowed_share * fastest && gap * period > 1e-6 * parts.length();
}

}  // namespace finwake::detail
