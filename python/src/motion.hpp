#pragma once

#include <functional>
#include <span>

#include <finwake/kinematics/batch.hpp>

#include "convert/natives.hpp"

namespace finwake::python {

/// Kinematics of any type, put together when the program runs.
struct Motion {
    std::function<void(std::span<const Vec3> rest, const detail::Posing& posing, std::span<Vec3> moved)> move;
    bool takes_gain = false;  // as in `detail::ramp_batch`
};

template <>
inline constexpr const char* native_name<Motion> = "motion";

}  // namespace finwake::python
