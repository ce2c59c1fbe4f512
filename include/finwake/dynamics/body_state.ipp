#pragma once

#include <cmath>

#include "finwake/dynamics/body_state.hpp"

namespace finwake {

FINWAKE_INLINE Vec3 BodyState::rotation() const {
    using detail::operator*;
    const Eigen::Quaterniond turn(orientation);
    const Vec3 axis(turn.x(), turn.y(), turn.z());
    const double sine = axis.norm();
    return sine > 0 ? 2 * std::atan(sine / turn.w()) / sine * axis : axis;
}

FINWAKE_INLINE void BodyState::archive(Archive& stored) {
    stored(time, position, orientation, velocity, angular_velocity, momentum, extra_load);
}

}  // namespace finwake
