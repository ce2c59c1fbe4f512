#pragma once

#include <finwake/io.hpp>

#include "convert/natives.hpp"
#include "convert/records.hpp"

// The names of flow fields.
namespace finwake::python {

template <>
inline constexpr const char* native_name<FlowField> = "FlowField";

FINWAKE_RECORD(Grid, low, high, counts);
FINWAKE_RECORD(GridField, grid, frame_velocity, fluid_share, velocity, covariance, vorticity, q_criterion, lambda2);

}  // namespace finwake::python
