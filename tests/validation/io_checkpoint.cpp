// Which runs a checkpoint resumes, and that they go on as if unbroken.
#include <doctest/doctest.h>

#include <filesystem>
#include <string>

#include "finwake/finwake.hpp"
#include "finwake/io/checkpoint.hpp"
#include "support/checkpoint_sample.hpp"
#include "support/checks.hpp"
#include "support/scratch_folder.hpp"

namespace test_io_checkpoint {

namespace fw = finwake;
namespace fs = std::filesystem;
using fw::Vec3;
using fw::detail::checkpoint_bytes;
using fw::test::check_refusal;

fw::Wing fin(fw::Symmetry symmetry = fw::Symmetry::wall, int chordwise = 6, const char* section = "0020") {
    return {fw::naca4(section), fw::EllipticalPlanform{0.25, 0.3}, {chordwise, 3, symmetry}};
}

constexpr fw::ChordwiseWave wave{.amplitude = 0.025, .frequency = 2, .wavelength = 1.5, .semispan = 0.3};
const fw::SelfPropelled swimmer{.mass = 2, .initial_speed = 0.6};

fw::Settings settings() { return {.time_step = 0.5 / 16, .period = 0.5, .resolved_cycles = 0.5}; }

/// Heaves harder while it is slower than it wants to be.
struct Governor {
    double gain = 1;
    std::vector<double> speeds{};

    Vec3 operator()(const Vec3& rest, double t) const { return rest + gain * (wave(rest, t) - rest); }

    void observe(const fw::Step& step) {
        speeds.push_back(step.speed);
        gain += 0.02 * (0.8 - speeds[speeds.size() / 2]);
    }

    void archive(fw::Archive& stored) { stored(gain, speeds); }
};

/// All that a user can see of a flow, read without the archive.
template <class Flow>
std::vector<double> seen(const Flow& flow) {
    std::vector<double> values{flow.time()};
    const auto add = [&](const Vec3& v) { values.insert(values.end(), v.begin(), v.end()); };
    for (std::size_t s = 0; s < flow.surface_count(); ++s) {
        const fw::SurfaceFlow& own = flow.flow(s);
        values.insert(values.end(), own.pressure.begin(), own.pressure.end());
        for (const fw::LayerStation& layer : own.layer) values.push_back(layer.shear_stress);
        for (const Vec3& force : own.nodal_forces) add(force);
        for (const Vec3& node : flow.nodes(s)) add(node);
        const fw::Wake wake = flow.wake(s);
        for (const Vec3& node : wake.nodes) add(node);
        values.push_back(own.loads.diagnostics.phase_step);
        add(flow.field().velocity(std::vector<Vec3>{flow.nodes(s)[0] + Vec3(0.01, 0.01, 0.01)})[0]);
    }
    return values;
}

/// Breaks a run after each of some numbers of steps, and compares the continuations with the unbroken run.
template <class Run>
void check_resumes(const Run& start) {
    const support::ScratchFolder folder;
    constexpr int total = 48;
    const std::vector<int> breaks{0, 1, 2, 11, 40};
    Run unbroken = start;
    std::vector<std::vector<double>> at_break;
    for (int n = 0; n < total; ++n) {
        if (std::find(breaks.begin(), breaks.end(), n) != breaks.end()) {
            fw::save_checkpoint(unbroken, folder / std::to_string(n));
            at_break.push_back(seen(unbroken.solver()));
        }
        unbroken.step();
    }
    Run resumed = start;  // It is used again, so most loads go back in time.
    for (std::size_t k = 0; k < breaks.size(); ++k) {
        CAPTURE(breaks[k]);
        if (k + 1 == breaks.size()) resumed = start;
        fw::load_checkpoint(resumed, folder / std::to_string(breaks[k]));
        CHECK((seen(resumed.solver()) == at_break[k]));
        for (int n = breaks[k]; n < total; ++n) resumed.step();
        CHECK((seen(resumed.solver()) == seen(unbroken.solver())));
        CHECK((checkpoint_bytes(resumed) == checkpoint_bytes(unbroken)));
    }
}

TEST_CASE("a resumed run equals the unbroken one bit for bit") {
    SUBCASE("with a lumped wake") { check_resumes(fw::Simulation(fin(), wave, swimmer, settings())); }
    SUBCASE("from rest, in its own wake") {
        check_resumes(fw::Simulation(fin(), wave, fw::SelfPropelled{.mass = 20}, settings()));
    }
    SUBCASE("by the paper's method") {
        check_resumes(fw::Simulation(fin(), wave, swimmer, settings(), fw::PaperMethod{}));
    }
    SUBCASE("with kinematics that have a state") {
        check_resumes(fw::Simulation(fin(), fw::Ramp(Governor{}, 0.3), swimmer, settings()));
    }
    SUBCASE("in a school with a free body, a towed composite, the ground and a current") {
        fw::Settings shallow = settings();
        shallow.ground = -0.4;
        shallow.onset = [](const Vec3& r, double t) { return Vec3(0.1 + 0.05 * r.z() + 0.01 * t, 0, 0); };
        fw::School school(shallow);
        school.add(fin(fw::Symmetry::none), wave,
                   fw::FreeBody{.mass = 6,
                                .pivot = {0.02, 0, 0},
                                .centre_of_mass = Vec3(0.02, 0, 0),
                                .position = {0, 0.05, 0.3},
                                .velocity = {-0.6, 0, 0}});
        const fw::Ellipsoid hull({0.1, 0.03, 0.03}, {5, 2});
        school.add(fw::Composite{{fin(fw::Symmetry::none, 4).surface(), hull.surface().placed({-0.2, 0, 0})}},
                   fw::Heave{0.01, 2}, fw::FixedSpeed{.speed = 0.5, .position = {1.2, 0, 0}});
        check_refusal([&] { checkpoint_bytes(school); }, {"call start or step first"});
        fw::School unstarted = school;
        school.start();
        check_resumes(school);
        school.step();
        fw::detail::restore_checkpoint(unstarted, checkpoint_bytes(school));
        CHECK(unstarted.last(0).velocity == school.last(0).velocity);
    }
}

TEST_CASE("a flow solver resumes at its last commit, with steps of any length") {
    const fw::Surface surface = fin().surface();
    std::vector<Vec3> positions;
    std::vector<Vec3> velocities;
    const auto motion = [&](double t) {
        positions = surface.mesh().nodes;
        velocities.assign(positions.size(), Vec3(-1, 0, 0.1 * std::cos(5 * t)));
        return std::array{fw::SurfaceMotion{positions, velocities, {-t, 0, 0.02 * std::sin(5 * t)}}};
    };
    const auto advance = [&](fw::FlowSolver<>& flow, int steps) {
        for (int n = 0; n < steps; ++n) {
            const double step = 0.02 + 0.01 * (n % 3);
            flow.solve(step, motion(flow.time() + step));
            flow.commit();
        }
    };
    fw::FlowSolver unbroken({surface}, {}, motion(0));
    fw::FlowSolver resumed = unbroken;
    advance(unbroken, 7);
    const double committed = unbroken.time();
    unbroken.solve(0.05, motion(committed + 0.05));
    const std::string bytes = checkpoint_bytes(unbroken);
    CHECK(unbroken.time() > committed);
    unbroken.drop();
    fw::detail::restore_checkpoint(resumed, bytes);
    CHECK(resumed.time() == committed);
    advance(unbroken, 5);
    advance(resumed, 5);
    CHECK((seen(resumed) == seen(unbroken)));

    fw::Simulation sim(fin(), wave, swimmer, settings());
    check_refusal([&] { fw::detail::restore_checkpoint(sim, bytes); }, {"its kind of run"});
}

TEST_CASE("another case is refused by name, and the run stays as it was") {
    const support::ScratchFolder folder;
    const fs::path path = folder / "run.finwake";
    fw::Simulation saved(fin(), wave, swimmer, settings());
    for (int n = 0; n < 5; ++n) saved.step();
    fw::save_checkpoint(saved, path);
    const auto check_refused = [&](auto other, const char* words) {
        other.step();
        const std::string before = checkpoint_bytes(other);
        check_refusal([&] { fw::load_checkpoint(other, path); },
                      {"run.finwake: the checkpoint is of another case", words});
        CHECK((checkpoint_bytes(other) == before));
    };
    const auto with = [](auto value, const auto& change) {
        change(value);
        return value;
    };
    check_refused(fw::Simulation(fin(fw::Symmetry::wall, 7), wave, swimmer, settings()), "mesh: the number of panels");
    check_refused(fw::Simulation(fin(fw::Symmetry::wall, 6, "0021"), wave, swimmer, settings()), "mesh: the shape");
    check_refused(fw::Simulation(fin(fw::Symmetry::mirror), wave, swimmer, settings()), "mesh: the symmetry");
    const auto refuse_settings = [&](const fw::Settings& other, const char* words) {
        check_refused(fw::Simulation(fin(), wave, swimmer, other), words);
    };
    refuse_settings(with(settings(), [](auto& s) { s.fluid.density = 1025; }), "is 1000 in the file and 1025 here");
    refuse_settings(with(settings(), [](auto& s) { s.time_step /= 2; }), "settings: time_step");
    refuse_settings(with(settings(), [](auto& s) { s.ground = -1; }), "settings: ground");
    refuse_settings(with(settings(), [](auto& s) { s.onset = [](const Vec3&, double) { return Vec3(0.1, 0, 0); }; }),
                    "settings: onset");
    check_refused(fw::Simulation(fin(), wave, swimmer, settings(), fw::PaperMethod{}), "method: the scheme");
    const auto refuse_method = [&](const fw::DefaultMethod& other, const char* words) {
        check_refused(fw::Simulation(fin(), wave, swimmer, settings(), other), words);
    };
    refuse_method({.shedding = {fw::NewestVortex::single}}, "method: the shedding");
    refuse_method({.lumping = {25}}, "method: the lumping");
    refuse_method(with(fw::DefaultMethod{}, [](auto& m) { m.boundary_layer.transition.upper_trip = 0.3; }),
                  "method: the boundary layer");
    const auto faster = with(wave, [](auto& w) { w.frequency = 2.0001; });
    check_refused(fw::Simulation(fin(), faster, swimmer, settings()), "kinematics: the motion");
    check_refused(fw::Simulation(fin(), fw::Ramp(Governor{}, 0.3), swimmer, settings()), "has a state");
    check_refused(fw::Simulation(fin(), wave, fw::SelfPropelled{.mass = 2.5}, settings()), "mass: the mass of body 0");
    const fw::SelfPropelled on_rails{.mass = 2, .extra_forces = {fw::CarriageFriction{}}};
    check_refused(fw::Simulation(fin(), wave, on_rails, settings()), "coupling");

    // The start is over, and the memory limit changes no result.
    fw::Simulation elsewhere(fin(), wave, fw::SelfPropelled{.mass = 2, .position = {5, 0, 3}},
                             with(settings(), [](auto& s) { s.memory_limit = 1e9; }));
    fw::load_checkpoint(elsewhere, path);
    CHECK(elsewhere.step().position == saved.step().position);

    fw::Simulation braked(fin(), wave, on_rails, settings());
    fw::load_checkpoint(braked, path, fw::Resume::same_mesh);
    CHECK(braked.step().speed < saved.last().speed);
    CHECK(braked.last().speed == doctest::Approx(saved.last().speed).epsilon(0.01).scale(0));
    fw::Simulation finer(fin(fw::Symmetry::wall, 7), wave, swimmer, settings());
    check_refusal([&] { fw::load_checkpoint(finer, path, fw::Resume::same_mesh); }, {"its mesh"});
}

TEST_CASE("a body whose mass is changed keeps its speed, in a run and through a checkpoint") {
    const support::ScratchFolder folder;
    const auto check = [&]<class C>(C coupling) {
        fw::Simulation sim(fin(), wave, coupling, settings());
        for (int n = 0; n < 6; ++n) sim.step();
        const double speed = sim.last().speed;
        fw::save_checkpoint(sim, folder / "heavy.finwake");
        coupling.mass = sim.coupling().mass = coupling.mass / 2;
        fw::save_checkpoint(sim, folder / "light.finwake");
        const double next = sim.step().speed;
        CHECK(next == doctest::Approx(speed).epsilon(0.01).scale(0));
        for (const char* name : {"heavy.finwake", "light.finwake"}) {
            fw::Simulation resumed(fin(), wave, coupling, settings());
            fw::load_checkpoint(resumed, folder / name, fw::Resume::same_mesh);
            CHECK(resumed.step().speed == doctest::Approx(next).epsilon(1e-5).scale(0));
        }
        sim.coupling().mass = -1;
        check_refusal([&] { sim.step(); }, {"mass is -1"});
    };
    check(fw::SelfPropelled{.mass = 20, .initial_speed = 0.8});
    check(fw::FreeBody{.mass = 20, .free = {fw::Freedom::surge}, .velocity = {-0.8, 0, 0}});
}

TEST_CASE("a checkpoint amid uneven steps resumes bit for bit") {
    auto unbroken = support::checkpoint_sample_case();
    const std::array shares{1.0, 1.0, 1e-9, 1e-5, 0.1, 1.0, 0.6, 1.0};
    for (std::size_t n = 0; n + 1 < shares.size(); ++n) {
        auto resumed = support::checkpoint_sample_case();
        fw::detail::restore_checkpoint(resumed, checkpoint_bytes(unbroken));
        CHECK(resumed.time() == unbroken.time());
        CHECK(resumed.last().viscous_power == unbroken.last().viscous_power);
        const double step = shares[n] * unbroken.settings().time_step;
        CHECK(resumed.step(step).inviscid_force == unbroken.step(step).inviscid_force);
        CHECK(resumed.last().position == unbroken.last().position);
    }
}

}  // namespace test_io_checkpoint
