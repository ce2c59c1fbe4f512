#pragma once

#include <finwake/finwake.hpp>

#include "members/bodies.hpp"
#include "members/method.hpp"
#include "members/results.hpp"

// The names of couplings.
namespace finwake::python {

FINWAKE_CHOICE(Freedom, surge, sway, heave, roll, pitch, yaw);

FINWAKE_RECORD(CarriageFriction, coefficient, weight, creep_speed);
FINWAKE_RECORD(PlateFriction, wetted_area, length, transition_reynolds);
FINWAKE_RECORD(DragLaw, coefficient, area);
FINWAKE_RECORD(Spring, direction, stiffness, damping, slack);
FINWAKE_RECORD(FixedSpeed, speed, position, extra_forces);
FINWAKE_RECORD(SelfPropelled, mass, initial_speed, position, extra_forces);
FINWAKE_RECORD(FreeBody, mass, free, pivot, centre_of_mass, inertia, position, rotation, velocity, angular_velocity,
               gravity, springs, extra_forces, driven);
FINWAKE_RECORD(MassMoments, volume, rest_centre, rest_spread, centre, centre_velocity, spread, spin, mean_map,
               mean_map_rate);
FINWAKE_RECORD(CouplingStep, time, time_step, past, rate_weights, expected_velocities, last_loads, added_mass, shape,
               fluid, symmetry, update);

template <>
struct Convert<ExtraForce> {
    static ExtraForce read(nb::handle value, const std::string& name) {
        if (PyCallable_Check(value.ptr()) == 0) {
            using Ready = std::variant<CarriageFriction, PlateFriction, DragLaw>;
            return std::visit([](const auto& own) { return ExtraForce(own); }, python::read<Ready>(value, name));
        }
        using Load = std::vector<double>;
        return [name, load = python::read<std::function<Load(const BodyState&, const Fluid&)>>(value, name)](
                   const BodyState& state, const Fluid& fluid) {
            Load parts = load(state, fluid);
            if (parts.size() != 3 && parts.size() != 6)
                fail(name, " gave ", parts.size(), " numbers; a force has 3, and a force with a moment 6");
            parts.resize(6);
            return Vec6(parts.data());
        };
    }

    /// Only defaults are written, which have none.
    static nb::object write(const ExtraForce& /*force*/) { return nb::none(); }
};

}  // namespace finwake::python
