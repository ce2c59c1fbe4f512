// A user's own types for every component, with nothing but what the concepts of the release ask for.
#include <finwake/core/archive.hpp>
#include <finwake/dynamics/coupling.hpp>
#include <finwake/dynamics/extra_forces.hpp>
#include <finwake/finwake.hpp>
#include <finwake/flow/method.hpp>
#include <finwake/io/checkpoint.hpp>

#include <atomic>
#include <numbers>

#include "../support/harness.hpp"

namespace released_1_0_own_components {

namespace fw = finwake;
using namespace released_1_0;
using std::numbers::pi;

struct Paddle {
    double chord = 1;

    [[nodiscard]] fw::Surface surface() const {
        return fw::Wing(fw::naca4("0012"), fw::RectangularPlanform{chord, 1}, {6, 2, fw::Symmetry::mirror}).surface();
    }
};

struct TwoBalls : fw::Composite {
    TwoBalls() {
        const fw::Surface ball = fw::Ellipsoid(fw::Vec3::Ones(), {6, 2}).surface();
        parts = {ball, ball.placed({0, 0, 20})};
    }
};

// It says that it moves while it stays, so the power shows whose word is taken.
struct Treadmill {
    int* validations;
    std::size_t steps_seen = 0;

    fw::Vec3 operator()(const fw::Vec3& rest, double /*t*/) const { return rest; }
    [[nodiscard]] fw::Vec3 velocity(const fw::Vec3& /*rest*/, double /*t*/) const { return {0, 0, -0.1}; }
    void observe(const fw::Step& step) { steps_seen = step.number; }
    void archive(fw::Archive& stored) { stored(steps_seen); }
    void validate() const { ++*validations; }
};

struct SecondPartRises {
    fw::Vec3 operator()(const fw::Vec3& rest, double t, std::size_t part) const {
        return rest + fw::Vec3(0, 0, part == 1 ? t * t / 2 : 0);
    }
    [[nodiscard]] fw::Vec3 velocity(const fw::Vec3& /*rest*/, double t, std::size_t part) const {
        return {0, 0, part == 1 ? t : 0};
    }
};

struct Towed {
    static fw::BodyState start(const fw::CouplingStep& /*step*/) { return {.velocity = {-1, 0, 0}}; }
    static fw::BodyState predict(const fw::CouplingStep& step) {
        return {.time = step.time, .position = {-step.time, 0, 0}, .velocity = {-1, 0, 0}};
    }
};

// A body that a constant force pushes along x, against the fluid.
struct Pushed {
    static constexpr bool uses_mass_moments = true;
    double mass = 0;
    double force = 0;
    fw::Vec3 pivot = fw::Vec3::Zero();

    [[nodiscard]] fw::BodyState start(const fw::CouplingStep& /*step*/) const { return {}; }
    [[nodiscard]] fw::BodyState predict(const fw::CouplingStep& step) const {
        expect(step.shape.volume > 0);
        return step.advanced(step.expected_velocities);
    }
    [[nodiscard]] fw::BodyState correct(const fw::CouplingStep& step, const fw::BodyState& trial,
                                        const fw::Loads& loads) const {
        const auto& [now, last, before] = step.rate_weights;
        const double speed = trial.velocity.x();
        const double rate = now * speed + last * step.past[0].velocity.x() + before * step.past[1].velocity.x();
        const double excess = force + loads.inviscid_force.x() - mass * rate;
        return step.advanced(fw::Vec6::Unit(0) * (speed + excess / (now * (mass + step.added_mass(0, 0)))));
    }
};

std::atomic<int> kernel_calls = 0;

struct CountingKernels {
    fw::FastKernels inner;

    void add_potential(std::span<const fw::PanelSheet> sheets, std::span<const fw::Targets<double>> targets,
                       double tolerance) {
        ++kernel_calls;
        inner.add_potential(sheets, targets, tolerance);
    }
    void add_velocity(std::span<const fw::VortexSheet> sheets, std::span<const fw::Targets<fw::Vec3>> targets,
                      double tolerance) {
        ++kernel_calls;
        inner.add_velocity(sheets, targets, tolerance);
    }
    void assemble(const fw::Assembly& assembly, fw::InfluenceMatrix& doublets, Eigen::MatrixXd& sources,
                  double tolerance) {
        fw::InfluenceMatrix filled;
        inner.assemble(assembly, filled, sources, tolerance);
        doublets.resize(filled.rows(), filled.cols());
        for (std::size_t i = 0; i < filled.rows(); ++i) {
            for (std::size_t j = 0; j < filled.cols(); ++j) doublets.set(i, j, filled(i, j));
        }
    }
};

struct ShareOfKutta {
    static constexpr fw::NewestVortex newest_vortex = fw::NewestVortex::single;
    double share = 1;

    [[nodiscard]] fw::Vec3 element(const fw::EdgeMotion& motion) const { return 0.5 * motion.travel; }
    [[nodiscard]] double residual(const fw::EdgeFlow& flow) const {
        return flow.strength - share * flow.potential_jump;
    }
};

struct Forgetting {
    void operator()(fw::Wake& wake, double cut) const {
        while (wake.rows() > 1 && wake.release_times.front() < cut) wake.remove_row(0);
    }
};

struct UniformShear {
    fw::StripDrag operator()(const fw::StripFlow& /*flow*/, std::span<fw::LayerStation> stations) const {
        for (fw::LayerStation& station : stations) station = {.shear_stress = 0.25};
        return {};
    }
};

struct ScratchMethod {
    CountingKernels kernels;
    ShareOfKutta shedding;
    Forgetting lumping;
    UniformShear boundary_layer;
    fw::Scheme scheme;
};

// Whatever a library component gains, the member that a derived type declares again must be the one that is called.
struct NeverLumping : fw::GradedLumping {
    void operator()(fw::Wake& /*wake*/, double /*cut*/) const {}
};

struct NoCirculation : fw::ExplicitKutta {
    static double residual(const fw::EdgeFlow& flow) { return flow.strength; }
};

struct DoubledLayer : fw::IntegralBoundaryLayer {
    fw::StripDrag operator()(const fw::StripFlow& flow, std::span<fw::LayerStation> stations) const {
        const fw::StripDrag drag = fw::IntegralBoundaryLayer::operator()(flow, stations);
        for (fw::LayerStation& station : stations) station.shear_stress *= 2;
        return drag;
    }
};

struct DerivedMethod : fw::DefaultMethod {
    NoCirculation shedding;
    NeverLumping lumping{{.rows = 1}};
    DoubledLayer boundary_layer;
};

static_assert(fw::Body<Paddle> && fw::Body<TwoBalls> && fw::Kinematics<Treadmill> && fw::Kinematics<SecondPartRises>);
static_assert(fw::Coupling<Towed> && fw::Coupling<Pushed> && !fw::Coupling<Paddle>);
static_assert(fw::Method<ScratchMethod> && fw::Method<DerivedMethod> && !fw::Method<Forgetting>);

const fw::Settings settings{.time_step = 0.25, .period = 1, .resolved_cycles = 1};
constexpr int steps = 12;

template <class Run>
fw::Step after_steps(Run& run) {
    for (int n = 0; n < steps; ++n) run.step();
    return run.last();
}

void methods() {
    const fw::Pitch incidence{.mean = 0.05};
    fw::Simulation usual(Paddle{}, incidence, Towed{}, settings);
    const double lift = after_steps(usual).inviscid_force.z();

    fw::Simulation scratch(Paddle{}, incidence, Towed{}, settings, ScratchMethod{});
    auto resumed = scratch;
    const fw::Step own = after_steps(scratch);
    expect(kernel_calls > steps && scratch.solver().wake().rows() <= 6);
    expect_close(own.inviscid_force.z(), lift, 0.2);
    expect_close(own.drag, 0.25 * 4, 0.1);
    fw::save_checkpoint(scratch, "scratch.finwake");
    fw::load_checkpoint(resumed, "scratch.finwake");
    expect_close(resumed.step().inviscid_force.z(), scratch.step().inviscid_force.z());

    fw::Simulation<Paddle, fw::Pitch, Towed, DerivedMethod> derived({}, incidence, {}, settings);
    expect(std::abs(after_steps(derived).inviscid_force.z()) < 0.01 * lift);
    expect(derived.solver().wake().rows() >= steps);
    expect(derived.last().friction_force.x() > 1.3 * usual.last().friction_force.x());
}

void kinematics() {
    int validations = 0;
    fw::Simulation sim(Paddle{}, Treadmill{&validations}, Towed{}, settings);
    auto resumed = sim;
    const fw::Step last = after_steps(sim);
    expect(validations > 0 && sim.kinematics().steps_seen == steps && last.inviscid_force.z() > 0);
    expect_close(last.power, 0.1 * last.inviscid_force.z(), 0.01);
    fw::save_checkpoint(sim, "treadmill.finwake");
    fw::load_checkpoint(resumed, "treadmill.finwake");
    expect(resumed.kinematics().steps_seen == steps);
}

// A sphere's added mass is half of the mass that it displaces.
void parts_and_couplings() {
    const fw::Settings inviscid{.time_step = 0.01, .fluid = {.density = 1, .kinematic_viscosity = 0}};
    const TwoBalls balls;
    const double added_mass = balls.parts[0].volume() / 2;
    fw::Simulation rising(balls, SecondPartRises{}, fw::FixedSpeed{}, inviscid);
    expect_close(after_steps(rising).inviscid_force.z(), -added_mass, 0.2);
    expect(std::abs(rising.solver().flow(0).loads.inviscid_force.z()) < 0.01 * added_mass);

    fw::Simulation pushed(balls.parts[0], fw::Rigid{}, Pushed{.mass = 1, .force = 1}, inviscid);
    const fw::Step last = after_steps(pushed);
    expect_close(last.velocity.x(), last.time / (1 + added_mass), 0.2);
}

void extra_forces() {
    const fw::BodyState state{.velocity = {-2, 0, 0}};
    const fw::Fluid water;
    const fw::ExtraForce force = [](const fw::BodyState& at, const fw::Fluid& /*fluid*/) { return at.velocity; };
    const fw::ExtraForce moment = [](const fw::BodyState& /*at*/, const fw::Fluid& /*fluid*/) -> fw::Vec6 {
        return fw::Vec6::Unit(4);
    };
    expect(force(state, water)[0] == -2 && moment(state, water)[4] == 1);
    expect_close(fw::DragLaw{.coefficient = 1, .area = 0.5}(state, water).x(), 1000);
    expect_close(fw::CarriageFriction{.coefficient = 0.1, .weight = 10}(state, water).x(), 1, 1e-3);
    expect_close(fw::PlateFriction{.wetted_area = 1, .length = 0.05}(state, water).x(), 2656 / std::sqrt(1e5), 0.01);
    expect_throw<fw::Error>([] { return fw::ExtraForce(fw::DragLaw{.coefficient = -1, .area = 1}); });
}

void archives() {
    std::string name = "fin";
    std::vector<fw::Vec3> points{{1, 2, pi}};
    fw::Archive out;
    out(name, points);
    fw::Archive in(out.bytes());
    expect(in.reading() && !out.reading() && in.unread() == 8 + 3 + 8 + 24);
    std::string read_name;
    std::vector<fw::Vec3> read_points;
    in(read_name, read_points);
    expect(read_name == name && read_points == points);
}

const Registered registered("own_components", [](const Arguments& /*arguments*/) {
    methods();
    kinematics();
    parts_and_couplings();
    extra_forces();
    archives();
});

}  // namespace released_1_0_own_components
