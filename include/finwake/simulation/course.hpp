#pragma once

#include "finwake/core/vector.hpp"

namespace finwake {

/// A cycle's means along the body's own course: its mean velocity through the undisturbed fluid, which turns with the
/// body if that swims a curve. `CycleAverage::along_course()` makes the usual metrics of them.
struct Course {
    Vec3 direction = -Vec3::UnitX();  ///< A unit vector, in the middle of the cycle; -x for a body that stays in place.
    double turn = 0;                  ///< rad, during the cycle.
    double speed = 0;                 ///< m/s
    double thrust = 0;                ///< N, inviscid.
    double drag = 0;                  ///< N, viscous.
    double friction_drag = 0;         ///< N
    double extra_drag = 0;            ///< N
    double pressure_thrust = 0;       ///< N
    double useful_power = 0;          ///< W: the mean of thrust times speed.
    double amplitude = 0;             ///< m: half the widest sweep across the course.
    double free_thrust = 0;           ///< N: the net thrust's part from directions in which the body's speed changes.
    bool towed = true;                ///< Whether there is no such direction.
};

}  // namespace finwake
