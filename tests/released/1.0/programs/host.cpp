// A host that owns the clock accelerates a sphere, whose flow is a dipole's.
#include <finwake/flow/field.hpp>
#include <finwake/flow/field_grid.hpp>
#include <finwake/flow/flow_solver.hpp>
#include <finwake/flow/surface_motion.hpp>
#include <finwake/geometry/ellipsoid.hpp>
#include <finwake/kernels/reference_kernels.hpp>

#include <array>
#include <functional>
#include <numbers>

#include "../support/harness.hpp"

namespace released_1_0_host {

namespace fw = finwake;
using namespace released_1_0;
using std::numbers::pi;

void field_is_a_dipole(const fw::FlowField& field, const fw::Vec3& centre, double volume) {
    const double strength = 3 * volume / (4 * pi);  // The speed is 1 m/s.
    const std::vector<fw::Vec3> points{centre + fw::Vec3(3, 0, 0), centre};
    expect_close(field.time(), 1);
    expect_close(field.potential(points)[0], -strength / 18, 0.1);
    expect_close(field.velocity(points)[0].x(), strength / 27, 0.1);
    expect_close(field.gradient(points)[0](0, 0), -strength / 27, 0.1);
    expect_close(field.with_core_radius(0).velocity<fw::ReferenceKernels>(points)[0].x(), strength / 27, 0.1);
    expect(field.solid(points) == std::vector<bool>{false, true});

    const fw::Grid line{.low = {0, 0, 0}, .high = {3, 0, 0}, .counts = {2, 1, 1}};
    const fw::GridField sampled = fw::sample(field, line, centre);
    expect(sampled.fluid_share == std::vector<double>{0, 1});
    expect_close(sampled.velocity[1].x(), strength / 27, 0.1);
    expect(fw::sample(field, line).fluid_share[0] == 0);
}

void grids_and_vortices() {
    const fw::Grid grid{.high = {1, 2, 3}, .counts = {2, 3, 4}};
    expect(grid.size() == 24 && grid.count(2) == 4 && grid.spacing() == fw::Vec3::Ones());
    expect(grid.point(grid.index(1, 2, 1)) == fw::Vec3(1, 2, 1));
    expect_throw<fw::Error>([] { fw::Grid{.counts = {0, 1, 1}}.validate(); });

    fw::Mat3 spin = fw::Mat3::Zero();
    spin(1, 0) = 1;
    spin(0, 1) = -1;
    expect(fw::vorticity(spin) == 2 * fw::Vec3::UnitX().cross(fw::Vec3::UnitY()));
    expect_close(fw::q_criterion(spin), 1);
    expect_close(fw::lambda2(spin), -1, 1e-6);
}

void accelerate_sphere() {
    const fw::Surface sphere = fw::Ellipsoid(fw::Vec3::Ones(), {8, 3}).surface();
    const std::vector<fw::Vec3>& nodes = sphere.mesh().nodes;
    std::vector<fw::Vec3> velocities;
    const auto at = [&](double t) {
        velocities.assign(nodes.size(), {t, 0, 0});
        return std::array{fw::SurfaceMotion{.positions = nodes, .velocities = velocities, .origin = {t * t / 2, 0, 0}}};
    };
    fw::FlowSolver flow({sphere}, {.fluid = {.density = 1, .kinematic_viscosity = 0}}, at(0));
    static_assert(std::is_same_v<decltype(flow), fw::FlowSolver<fw::DefaultMethod>>);
    const fw::Mat6 added_mass = flow.added_mass();
    expect_close(added_mass(0, 0), sphere.volume() / 2, 0.1);
    expect(flow.added_mass({0}).isApprox(added_mass));

    const auto solve = &fw::FlowSolver<>::solve;
    for (const double step : {0.25, 0.25, 0.2, 0.3}) {
        const double now = flow.time();
        flow.solve(1, at(now + 1));
        expect(flow.time() == now + 1);
        flow.drop();
        expect(flow.time() == now);
        (flow.*solve)(step, at(now + step));
        std::invoke(&fw::FlowSolver<>::commit, flow);
    }
    const fw::SurfaceFlow& result = flow.flow();
    expect_close(result.loads.inviscid_force.x(), -added_mass(0, 0), 0.1);
    double nodal_sum = 0;
    for (const fw::Vec3& force : result.nodal_forces) nodal_sum += force.x();
    expect_close(nodal_sum, result.loads.inviscid_force.x(), 1e-6);
    expect(result.pressure.size() == flow.surface(0).mesh().panels.size() && flow.settings().fluid.density == 1);
    expect_close(flow.nodes()[0].x(), nodes[0].x() + 0.5);
    expect(flow.wake().rows() == 0);
    field_is_a_dipole(flow.field(), {0.5, 0, 0}, sphere.volume());

    fw::Archive saved;
    flow.archive(saved);
    flow.archive_caches(saved);
    fw::FlowSolver restored({sphere}, flow.settings(), at(0), fw::DefaultMethod{});
    fw::Archive stored(saved.bytes());
    restored.archive(stored);
    restored.archive_caches(stored);
    expect(restored.time() == flow.time() && stored.unread() == 0);
}

const Registered registered("host", [](const Arguments& /*arguments*/) {
    accelerate_sphere();
    grids_and_vortices();
});

}  // namespace released_1_0_host
