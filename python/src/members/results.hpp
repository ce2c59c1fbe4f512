#pragma once

#include <finwake/study.hpp>

#include "convert/records.hpp"

// The names of what a run gives.
namespace finwake::python {

FINWAKE_RECORD(Diagnostics, separated_fraction, reversed_fraction, phase_step, force_mismatch, wall_fraction,
               returned_fraction, striking_wakes, unshed_fraction, edge_gaps, lumping_error, feedback_jolt,
               mesh_warnings, stalled_fraction, structure_error, idle_clamps);
FINWAKE_RECORD(Loads, inviscid_force, inviscid_moment, viscous_force, viscous_moment, friction_force, pressure_force,
               diagnostics);
FINWAKE_RECORD(BodyState, time, position, orientation, velocity, angular_velocity, momentum, extra_load, owed_momentum);
FINWAKE_RECORD(Step, time, position, orientation, velocity, angular_velocity, momentum, extra_load, owed_momentum,
               inviscid_force, inviscid_moment, viscous_force, viscous_moment, friction_force, pressure_force,
               diagnostics, number, speed, thrust, drag, power, viscous_power, actuator_power, damping_power,
               stored_energy, strain_energy);
FINWAKE_RECORD(Course, direction, turn, speed, thrust, drag, friction_drag, extra_drag, pressure_thrust, useful_power,
               amplitude, free_thrust, towed);
FINWAKE_RECORD(CycleAverage::Scales, period, length, area, density);
FINWAKE_RECORD(CycleAverage, inviscid_force, inviscid_moment, viscous_force, viscous_moment, friction_force,
               pressure_force, diagnostics, time, speed, thrust, drag, friction_drag, extra_drag, net_thrust,
               pressure_thrust, power, amplitude, has_power, efficiency, economy, has_speed, thrust_coefficient,
               net_thrust_coefficient, power_coefficient, strouhal, reduced_frequency, stride, full_strouhal,
               viscous_power, course, scales, actuator_power, damping_power, stored_energy, strain_energy);
FINWAKE_RECORD(Cruise, inviscid_force, inviscid_moment, viscous_force, viscous_moment, friction_force, pressure_force,
               diagnostics, time, speed, thrust, drag, friction_drag, extra_drag, net_thrust, pressure_thrust, power,
               amplitude, has_power, efficiency, economy, has_speed, thrust_coefficient, net_thrust_coefficient,
               power_coefficient, strouhal, reduced_frequency, stride, full_strouhal, viscous_power, course, scales,
               actuator_power, damping_power, stored_energy, strain_energy, cycles, averaged);
FINWAKE_RECORD(SurfaceBending, deflection, stress);
FINWAKE_KEYWORDS(Steadiness, tolerance, most_cycles);

}  // namespace finwake::python
