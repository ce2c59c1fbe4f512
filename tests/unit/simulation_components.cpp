#include "support/checks.hpp"
#include "support/flows.hpp"

namespace test_simulation_components {

using namespace finwake;
using namespace finwake::test;

const Settings settings{.time_step = 0.125, .period = 1, .fluid = {1, 1e-5}, .resolved_cycles = 0.5, .tolerance = 0};
const Motion heave = Heave{0.1, 1};
Surface wing() { return rectangle(naca4("0012"), 2, {5, 2, Symmetry::mirror}); }

struct NoCirculation : ExplicitKutta {
    static double residual(const EdgeFlow& flow) { return flow.strength; }
};

struct Forgetting {
    void operator()(Wake& wake, double cut) const {
        while (wake.rows() > 1 && wake.release_times.front() < cut) wake.remove_row(0);
    }
};

struct UniformShear {
    StripDrag operator()(const StripFlow& /*flow*/, std::span<LayerStation> stations) const {
        for (LayerStation& station : stations) station = {.shear_stress = 0.25};
        return {};
    }
};

struct OwnMethod : DefaultMethod {
    NoCirculation shedding;
    Forgetting lumping;
    UniformShear boundary_layer;
};

TEST_CASE("shedding, lumping and the boundary layer can be replaced") {
    const Surface plate = foil(naca4(Naca4{.thickness = 0.001}), 8);
    Towed<OwnMethod> sim(plate, Pitch{.mean = 0.01}, {.speed = 1}, settings);
    sim.run_cycle();
    CHECK(std::abs(coefficient(sim.last().inviscid_force.z(), plate)) < 1e-8);
    CHECK(sim.solver().wake().rows() == 4);
    CHECK(relative_error(coefficient(sim.last().drag, plate), 1) < 0.1);
}

TEST_CASE("the kernels can be replaced, and the scalar ones give the same swim") {
    struct Scalar : DefaultMethod {
        ReferenceKernels kernels;
    };
    const CycleAverage scalar = Towed<Scalar>(wing(), heave, {.speed = 1}, settings).run_cycle();
    CHECK(relative_error(Towed<>(wing(), heave, {.speed = 1}, settings).run_cycle().inviscid_force,
                         scalar.inviscid_force) < 1e-7);
}

struct Octahedron {
    [[nodiscard]] static Surface surface() {
        Mesh mesh{.nodes = {{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}}};
        for (std::size_t k = 0; k < 4; ++k) {
            mesh.panels.push_back({.nodes = {k, (k + 1) % 4, 4, 4}, .collocation = {0.5, 1.0 / 3}});
            mesh.panels.push_back({.nodes = {(k + 1) % 4, k, 5, 5}, .collocation = {0.5, 1.0 / 3}});
        }
        return Surface(mesh);
    }
};

struct Accelerating {
    static BodyState start(const CouplingStep& /*step*/) { return {}; }
    static BodyState predict(const CouplingStep& step) {
        return {.time = step.time, .position = {0, step.time * step.time / 2, 0}, .velocity = {0, step.time, 0}};
    }
};

TEST_CASE("the body and the coupling can be replaced") {
    Simulation sim(Octahedron{}, Motion(Rigid{}), Accelerating{}, settings);
    FlowSolver flow = sim.solver();
    CHECK(relative_error(sim.step().inviscid_force, Vec3(0, -flow.added_mass()(1, 1), 0)) < 1e-8);
}

/// Trims the incidence until the lift is the one wanted.
struct Trim {
    double wanted = 0;
    double incidence = 0;

    Vec3 operator()(const Vec3& rest, double t) const { return Pitch{.mean = incidence}(rest, t); }
    void observe(const Step& step) { incidence += 0.2 * (wanted - step.inviscid_force.z()); }
};

TEST_CASE("kinematics with state read each step, also inside a composition") {
    Simulation sim(wing(), Composed(Trim{0.2}, Rigid{}), FixedSpeed{.speed = 1},
                   {.time_step = 50, .fluid = ideal_fluid, .wake = WakeMotion::frozen});
    for (int n = 0; n < 20; ++n) sim.step();
    CHECK(relative_error(sim.last().inviscid_force.z(), 0.2) < 1e-4);
}

TEST_CASE("a cycle's metrics follow their definitions") {
    const DragLaw trunk{.coefficient = 0.1, .area = 0.5};
    const CycleAverage mean = Towed<>(wing(), heave, {.speed = 2, .extra_forces = {trunk}}, settings).run_cycle();
    CHECK(mean.amplitude == doctest::Approx(0.1));
    CHECK(mean.strouhal == doctest::Approx(0.05));
    CHECK(mean.reduced_frequency == doctest::Approx(pi));
    CHECK(mean.stride == doctest::Approx(2));
    CHECK(mean.extra_drag == doctest::Approx(0.1));
    CHECK(mean.net_thrust == doctest::Approx(mean.thrust - mean.drag - 0.1));
    CHECK(mean.efficiency == doctest::Approx(2 * mean.thrust / mean.power));
    CHECK(mean.economy == doctest::Approx(2 / mean.power));
    CHECK(mean.thrust_coefficient == doctest::Approx(mean.thrust / 4));
    CHECK(mean.power_coefficient == doctest::Approx(mean.power / 8));
}

TEST_CASE("the ready-made forces follow their laws") {
    const BodyState moving{.velocity = {-0.5, 0, 0}};
    const Fluid water{1000, 1e-6};
    CHECK(CarriageFriction{}(moving, water).x() == doctest::Approx(0.0065 * 15));
    CHECK(CarriageFriction{}({}, water).isZero(0));
    CHECK(PlateFriction{2, 0.2}(moving, water).x() == doctest::Approx(250 * 1.328 / std::sqrt(1e5)));
    CHECK(PlateFriction{2, 20, 0}(moving, water).x() == doctest::Approx(250 * 0.074 / std::pow(1e7, 0.2)));
}

}  // namespace test_simulation_components
