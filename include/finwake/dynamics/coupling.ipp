#pragma once

#include "finwake/dynamics/coupling.hpp"

namespace finwake {

FINWAKE_INLINE BodyState CouplingStep::advanced(const Vec6& velocities) const {
    using detail::operator*, detail::operator+, detail::operator-, detail::operator/;
    const auto [newest, last, before] = rate_weights;
    const BodyState turn{.orientation = past[1].orientation * detail::transposed(past[0].orientation)};
    const Mat3 orientation =
        detail::rotation_by((detail::angular_part(velocities) - before * turn.rotation()) / newest) *
        past[0].orientation;
    return {.time = time,
            .position = past[0].position +
                        (detail::linear_part(velocities) - before * (past[1].position - past[0].position)) / newest,
            .orientation = detail::rotation_by(BodyState{.orientation = orientation}.rotation()),
            .velocity = detail::linear_part(velocities),
            .angular_velocity = detail::angular_part(velocities)};
}

}  // namespace finwake
