#pragma once

#include <finwake/finwake.hpp>
#include <finwake/scene/scene.hpp>

#include "convert/functions.hpp"
#include "convert/records.hpp"

// The names of the settings, and of a method's components.
namespace finwake::python {

FINWAKE_CHOICE(WakeMotion, free, frozen);
FINWAKE_CHOICE(Collocation, mid_angle, panel_centre);
FINWAKE_CHOICE(ForceRoute, momentum, pressure);
FINWAKE_CHOICE(Convection, adams_bashforth, euler);
FINWAKE_CHOICE(BodyUpdate, implicit, lagged);
FINWAKE_CHOICE(ReturningWake, cored, singular);
FINWAKE_CHOICE(Ageing, where_needed, always, never);
FINWAKE_CHOICE(NewestVortex, single, split);

FINWAKE_RECORD(Fluid, density, kinematic_viscosity);
FINWAKE_KEYWORDS(Settings, time_step, period, fluid, wake, core_radius, resolved_cycles, tolerance, ground, onset,
                 memory_limit);

FINWAKE_RECORD(FastKernels);
FINWAKE_RECORD(PaperKernels);
FINWAKE_RECORD(ReferenceKernels);
FINWAKE_RECORD(ExplicitKutta, newest_vortex);
FINWAKE_RECORD(PressureKutta, newest_vortex);
FINWAKE_RECORD(PaperKutta, element_length, newest_vortex);
FINWAKE_RECORD(NoLumping);
FINWAKE_RECORD(GradedLumping, rows, tolerance, most_rows);
FINWAKE_RECORD(PaperLumping);
FINWAKE_RECORD(Transition, lower_trip, upper_trip);
FINWAKE_RECORD(IntegralBoundaryLayer, transition, critical_amplification, quasi_steady);
FINWAKE_RECORD(PaperBoundaryLayer, transition);
FINWAKE_RECORD(SuctionAnalogy, critical_suction);
FINWAKE_RECORD(VortexShedding, critical_suction);
FINWAKE_RECORD(Scheme, collocation, forces, convection, body_update, returning_wake, ageing, most_particles);

/// The onset flow: one velocity, or a function of many points.
template <>
struct Convert<decltype(Settings::onset)> {
    static decltype(Settings::onset) read(nb::handle value, const std::string& name) {
        if (value.is_none()) return {};
        if (PyCallable_Check(value.ptr()) == 0)
            return [current = python::read<Vec3>(value, name)](const Vec3& /*point*/, double /*t*/) { return current; };
        return detail::BatchedOnset{
            [flow = Referent(value)](std::span<const Vec3> points, double t, std::span<Vec3> velocities) {
                with_gil([&] { read_into(velocities, flow.get()(python::write(points), t), "the result of onset"); });
            }};
    }

    static nb::object write(const decltype(Settings::onset)& /*onset*/) { return nb::none(); }
};

/// Any of the presets, with the components that it has been given.
template <>
struct Convert<detail::AnyMethod> {
    static detail::AnyMethod read(nb::handle method, const std::string& name) {
        using namespace detail;
        if (!nb::isinstance(method, package_name("Method")))
            refuse_type(method, name, "DefaultMethod(), RealFlowMethod() or PaperMethod()");
        return {any<AnyKernels, TypedKernels, FastKernels, PaperKernels, ReferenceKernels>(method, "kernels"),
                any<AnyShedding, TypedShedding, ExplicitKutta, PressureKutta, PaperKutta>(method, "shedding"),
                any<AnyLumping, TypedLumping, GradedLumping, PaperLumping, NoLumping>(method, "lumping"),
                any<AnyBoundaryLayer, TypedBoundaryLayer, IntegralBoundaryLayer, PaperBoundaryLayer>(method,
                                                                                                     "boundary_layer"),
                python::read<Scheme>(method.attr("scheme"), "the method's scheme"),
                method.attr("separation").is_none()
                    ? Cloned<AnySeparation>::make()
                    : any<AnySeparation, TypedSeparation, VortexShedding, SuctionAnalogy>(method, "separation")};
    }

private:
    template <class Interface, template <class> class Typed, class... Components>
    static detail::Cloned<Interface> any(nb::handle method, const char* member) {
        const auto wrap = []<class Component>(const Component& own) {
            return detail::Cloned<Interface>::template make<Typed<Component>>(own);
        };
        return std::visit(
            wrap, python::read<std::variant<Components...>>(method.attr(member), join("the method's ", member)));
    }
};

}  // namespace finwake::python
