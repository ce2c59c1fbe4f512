#pragma once

#include "finwake/kinematics/concept.hpp"

// A motion with a share of its amplitude, as a `Ramp` asks for it.
namespace finwake::detail {

inline Vec3 scaled_displacement(const Vec3& rest, const Vec3& full, double gain) {
    return gain == 1 ? full : Vec3(rest + gain * (full - rest));
}

/// The motion with its amplitude times `gain`. Without `scaled` or `at_instant`, that is its displacement.
template <Kinematics K>
Vec3 scaled_position(const K& motion, const Vec3& rest, double t, double gain, std::size_t part) {
    if constexpr (requires { motion.scaled(rest, t, gain, part); }) {
        return motion.scaled(rest, t, gain, part);
    } else if constexpr (requires { motion.scaled(rest, t, gain); }) {
        return motion.scaled(rest, t, gain);
    } else if constexpr (HasInstants<K>) {
        return gain == 1 ? position_of(motion, rest, t, part) : position_in(motion.at_instant(t, gain), rest, part);
    } else {
        return scaled_displacement(rest, position_of(motion, rest, t, part), gain);
    }
}

/// The same at one instant, for `position_in`. It may refer to the motion.
template <Kinematics K>
auto scaled_instant(const K& motion, double t, double gain) {
    if constexpr (HasInstants<K>) {
        return motion.at_instant(t, gain);
    } else if constexpr (HasSharedInstants<K>) {
        return SharedInstant<K>::of(motion, t, gain);
    } else {
        return [&motion, t, gain](const Vec3& rest, std::size_t part) {
            return scaled_position(motion, rest, t, gain, part);
        };
    }
}

}  // namespace finwake::detail
