#include "flow.hpp"
#include "define.hpp"
#include "members/fields.hpp"

namespace finwake::python {

/// A `SurfaceMotion` that owns its arrays.
struct OwnedMotion {
    std::vector<Vec3> positions{};
    std::vector<Vec3> velocities{};
    Vec3 origin = Vec3::Zero();
};

template <>
struct Convert<OwnedMotion> {
    static OwnedMotion read(nb::handle value, const std::string& name) {
        if (!nb::isinstance(value, package_name("SurfaceMotion"))) refuse_type(value, name, "a finwake.SurfaceMotion");
        OwnedMotion motion;
        AttributeReader take{value, "SurfaceMotion"};
        take("positions", motion.positions);
        take("velocities", motion.velocities);
        take("origin", motion.origin);
        return motion;
    }
};

/// A list of structs becomes one struct of arrays.
template <class Struct>
struct ColumnWriter {
    const std::vector<Struct>& rows;
    nb::dict columns{};

    template <class Member>
    ColumnWriter& add(const char* name, const Member& member) {
        std::vector<std::decay_t<std::invoke_result_t<Member, Struct>>> column(rows.size());
        std::ranges::transform(rows, column.begin(), [&](const Struct& row) { return std::invoke(member, row); });
        columns[name] = write(column);
        return *this;
    }
};

template <>
struct Convert<std::vector<LayerStation>> {
    static nb::object write(const std::vector<LayerStation>& stations) {
        ColumnWriter<LayerStation> writer{stations};
        writer.add("shear_stress", &LayerStation::shear_stress)
            .add("momentum_thickness", &LayerStation::momentum_thickness)
            .add("displacement_thickness", &LayerStation::displacement_thickness);
        writer.columns["state"] = new_array<std::uint8_t>({stations.size()}, [&](std::uint8_t* states) {
            for (const LayerStation& station : stations) *states++ = static_cast<std::uint8_t>(station.state);
        });
        return package_name("LayerStation")(**writer.columns);
    }
};

template <>
struct Convert<std::vector<VortexParticle>> {
    static nb::object write(const std::vector<VortexParticle>& particles) {
        ColumnWriter<VortexParticle> writer{particles};
        writer.add("start", &VortexParticle::start)
            .add("end", &VortexParticle::end)
            .add("circulation", &VortexParticle::circulation)
            .add("core_radius", &VortexParticle::core_radius)
            .add("release_time", &VortexParticle::release_time);
        return package_name("VortexParticle")(**writer.columns);
    }
};

FINWAKE_RECORD(SurfaceFlow, loads, potential, pressure, velocity, layer, inviscid_forces, viscous_forces, nodal_forces,
               circulation, pressure_jump);
FINWAKE_RECORD(Wake, columns, spans, nodes, release_times, strengths, velocities);

namespace {

using Solver = FlowSolver<>;
using Motions = std::vector<OwnedMotion>;

std::vector<SurfaceMotion> views_of(const Motions& motions) {
    std::vector<SurfaceMotion> views;
    views.reserve(motions.size());
    for (const OwnedMotion& motion : motions) views.push_back({motion.positions, motion.velocities, motion.origin});
    return views;
}

Held<Solver> flow_solver(const std::vector<Surface>& surfaces, const Motions& motions, const Settings& settings,
                         const detail::AnyMethod& method) {
    return hold<Solver>(method, surfaces, settings, views_of(motions));
}

void define_flow_queries(Definer& define) {
    using It = const RunOrFlow<Use::look>&;
    define(
        "flow_time", {"flow"}, +[](It flow) { return flow->time(); }, Gil::kept);
    define(
        "surface_count", {"flow"}, +[](It flow) { return flow->surface_count(); }, Gil::kept);
    define(
        "flow_surface", {"flow", "index"}, +[](It flow, std::size_t index) { return flow->surface(index); }, Gil::kept);
    define(
        "surface_flow", {"flow", "index"}, +[](It flow, std::size_t index) { return flow->flow(index); }, Gil::kept);
    define(
        "nodes", {"flow", "index"}, +[](It flow, std::size_t index) { return flow->nodes(index); }, Gil::kept);
    define(
        "wake", {"flow", "index"}, +[](It flow, std::size_t index) { return flow->wake(index); }, Gil::kept);
    define(
        "particles", {"flow", "index"}, +[](It flow, std::size_t index) { return flow->particles(index); }, Gil::kept);
    define(
        "field", {"flow"}, +[](It flow) { return flow->field(); });
}

}  // namespace

void define_flow(Definer& define) {
    using It = const Changed<Solver>&;
    define.opaque<Holder<Solver>>("FlowSolver");
    define("flow_solver", {"surfaces", "motions", "settings", "method"}, &flow_solver);
    define(
        "copy_flow", {"flow"}, +[](const Seen<Solver>& flow) { return hold<Solver>(*flow); });
    define(
        "solve", {"flow", "time_step", "motions"},
        +[](It flow, double time_step, const Motions& motions) { flow->solve(time_step, views_of(motions)); });
    define(
        "commit", {"flow"}, +[](It flow) { flow->commit(); });
    define(
        "drop", {"flow"}, +[](It flow) { flow->drop(); });
    define(
        "added_mass", {"flow", "moving"},
        +[](It flow, const std::vector<std::size_t>& moving) { return flow->added_mass(moving); });
    define(
        "potentials", {"flow", "normal_velocities"},
        +[](It flow, const std::vector<double>& speeds) { return flow->potentials(speeds); });
    define_flow_queries(define);
}

}  // namespace finwake::python
