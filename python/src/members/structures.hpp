#pragma once

#include <finwake/structure.hpp>

#include "members/method.hpp"
#include "members/motions.hpp"
#include "members/results.hpp"

// The names of flexible bodies.
namespace finwake::python {

FINWAKE_CHOICE(BeamAxis, span, backbone);

FINWAKE_RECORD(FinRays, modulus, direction);
FINWAKE_RECORD(PlateElements, chordwise, spanwise);
FINWAKE_RECORD(Plate, youngs_modulus, poisson_ratio, density, thickness, clamped, rays, damping_time, elements);
FINWAKE_RECORD(MuscleWave, amplitude, wavelength, frequency, phase, ramp);
FINWAKE_RECORD(Beam, along, bending_stiffness, torsional_stiffness, mass, inertia, elastic_axis, centre_of_mass,
               clamped, plane, edgewise_stiffness, muscle, damping_time, density, elements);
FINWAKE_RECORD(DryMode, frequency, shape, damping_ratio, stress);
FINWAKE_RECORD(Modes, points, masses, modes, clamped);
FINWAKE_KEYWORDS(FlexibleParts, tail, fins, hinge);

FINWAKE_KEYWORDS(ModeOptions, count, fluid, ground);
FINWAKE_RECORD(NaturalMode, frequency, parts, structure_error);
FINWAKE_RECORD(PointLoad, rest, force, moment);
FINWAKE_RECORD(StaticDeflection, at_loads, parts, strain_energy, structure_error);

template <>
struct Convert<PlateProperty> {
    static PlateProperty read(nb::handle value, const std::string& name) {
        return read_property<PlateProperty, const Vec3&>(value, name);
    }

    /// Only defaults are written, which are unset.
    static nb::object write(const PlateProperty& /*property*/) { return nb::none(); }
};

template <>
struct Convert<Beam> {
    static Beam read(nb::handle value, const std::string& name) {
        Beam beam = read_record(value, name, Beam{});
        if (const nb::object muscle = value.attr("muscle"); muscle.type().is(class_of<Members<MuscleWave>>()))
            beam.muscle = python::read<MuscleWave>(muscle, "Beam.muscle");
        return beam;
    }
};

/// What the package's `parts_of` makes of any body.
struct AnyBody {
    std::vector<Surface> surfaces;
    std::optional<std::variant<Plate, Beam, Modes>> structure;

    [[nodiscard]] detail::FittedBody fitted() const {
        const Composite shape{surfaces};
        if (!structure) return {detail::surfaces_of(shape), {}};
        return std::visit([&](const auto& own) { return Flexible{shape, own}.fitted_structure(); }, *structure);
    }
};

template <>
struct Convert<AnyBody> {
    static AnyBody read(nb::handle parts, const std::string& name) {
        return {python::read<std::vector<Surface>>(parts[0], name),
                python::read<decltype(AnyBody::structure)>(parts[1], "Flexible.structure")};
    }
};

}  // namespace finwake::python
