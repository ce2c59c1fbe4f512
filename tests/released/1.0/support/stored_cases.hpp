// The runs whose files the release stored. They are coarse, so that the files are small.
#pragma once

#include <finwake/io.hpp>

#include <array>
#include <cstdlib>
#include <numbers>
#include <optional>
#include <string>
#include <vector>

#include "readings.hpp"

namespace released_1_0 {

inline constexpr int steps_a_cycle = 20;
inline constexpr int steps_before_checkpoint = 53;  // Within a cycle, and late enough for the wake to be lumped.

inline finwake::Settings stored_settings() {
    return {.time_step = 1.0 / steps_a_cycle, .period = 1, .resolved_cycles = 1};
}

inline finwake::Wing stored_fin(finwake::Symmetry symmetry) {
    return {finwake::naca4("0015"), finwake::EllipticalPlanform{0.2, 0.3}, {8, 3, symmetry}};
}

inline auto swimmer(const finwake::Settings& settings = stored_settings(), const finwake::DefaultMethod& method = {}) {
    const finwake::SelfPropelled body{.mass = 2, .initial_speed = 0.4, .extra_forces = {finwake::DragLaw{0.01, 0.05}}};
    return finwake::Simulation(stored_fin(finwake::Symmetry::wall), finwake::ChordwiseWave{0.02, 1, 1.2, 0.3}, body,
                               settings, method);
}

inline auto towed_by_paper_method() {
    const finwake::Composed stroke(finwake::Pitch{.amplitude = 0.05, .frequency = 1, .phase = 1},
                                   finwake::Heave{0.02, 1});
    return finwake::Simulation(stored_fin(finwake::Symmetry::mirror), finwake::Ramp(stroke, 1),
                               finwake::FixedSpeed{0.5}, stored_settings(), finwake::PaperMethod{});
}

/// Far from the origin, in a current over the ground.
inline auto sprung_body() {
    finwake::Settings settings = stored_settings();
    settings.ground = -0.4;
    settings.onset = [](const finwake::Vec3& /*point*/, double /*t*/) { return finwake::Vec3(0.2, 0, 0); };
    const finwake::FreeBody body{.mass = 3,
                                 .free = {finwake::Freedom::heave, finwake::Freedom::pitch},
                                 .position = {100, 0, 0},
                                 .velocity = {-0.3, 0, 0},
                                 .springs = {{finwake::Freedom::heave, 400, 10}, {finwake::Freedom::pitch, 20, 0.5}}};
    return finwake::Simulation(stored_fin(finwake::Symmetry::mirror), finwake::Flap{0.1, 1}, body, settings);
}

/// Kinematics whose stored state holds the library's own types, which must then keep their stored form.
struct GrowingHeave {
    finwake::Step last{};
    finwake::BodyState first{};
    finwake::Wake sketch{.columns = 2, .spans = {{0, 1}}};
    std::vector<double> powers{};
    std::string mode = "waiting";
    double growth = 0;  // m/s

    finwake::Vec3 operator()(const finwake::Vec3& rest, double t) const {
        return rest + finwake::Vec3(0, 0, (0.01 + growth * (t - first.time)) * std::sin(2 * std::numbers::pi * t));
    }
    void observe(const finwake::Step& step) {
        last = step;
        if (step.number != steps_a_cycle / 2) return;
        first = step;
        powers.push_back(step.power);
        mode = "growing";
        growth = 0.003;
    }
    void archive(finwake::Archive& stored) { stored(last, first, sketch, powers, mode, growth); }
};

/// One body is a fin with a pod above it, which sheds no wake.
inline finwake::School<> pair_of_swimmers() {
    const finwake::Wing fin = stored_fin(finwake::Symmetry::mirror);
    const finwake::Ellipsoid pod({0.1, 0.03, 0.03}, {4, 1, finwake::Symmetry::mirror});
    finwake::School school(stored_settings());
    school.add(fin, GrowingHeave{}, finwake::FixedSpeed{0.5});
    school.add(finwake::Composite{{fin.surface(), pod.surface().placed({0.1, 0, 0.15})}}, finwake::Heave{0.02, 1, 1},
               finwake::SelfPropelled{.mass = 5, .initial_speed = 0.5, .position = {0.1, 0, 0.4}});
    return school;
}

/// Heaves a fin through a `FlowSolver`, in steps of changing length.
class Host {
public:
    Host() : solver({fin_}, {.period = 1, .resolved_cycles = 1}, at(0)) {}

    void step() {
        const double length = (1 + 0.05 * std::sin(9 * solver.time())) / steps_a_cycle;
        solver.solve(length, at(solver.time() + length));
        solver.commit();
    }

private:
    std::array<finwake::SurfaceMotion, 1> at(double t) {
        constexpr double rate = 2 * std::numbers::pi;
        velocities_.assign(fin_.mesh().nodes.size(), {-0.5, 0, 0.02 * rate * std::cos(rate * t)});
        return {{{fin_.mesh().nodes, velocities_, {-0.5 * t, 0, 0.02 * std::sin(rate * t)}}}};
    }

    finwake::Surface fin_ = stored_fin(finwake::Symmetry::wall).surface();
    std::vector<finwake::Vec3> velocities_;

public:
    finwake::FlowSolver<> solver;
};

inline Readings readings_of(const Host& host) { return readings_of(host.solver); }

template <class Run>
auto& saved_part(Run& run) {
    if constexpr (std::is_same_v<Run, Host>) {
        return run.solver;
    } else {
        return run;
    }
}

/// Calls `visit(name, run at its start, steps before its checkpoint)` for each stored checkpoint.
template <class Visit>
void for_stored_checkpoints(const Visit& visit) {
    visit("at_start", swimmer(), 0);
    visit("swimmer", swimmer(), steps_before_checkpoint);
    visit("paper_method", towed_by_paper_method(), steps_before_checkpoint);
    visit("free_body", sprung_body(), steps_before_checkpoint);
    visit("school", pair_of_swimmers(), steps_before_checkpoint);
    visit("flow_solver", Host(), steps_before_checkpoint);
}

/// Runs a cycle, and adds it to the histories and the series in `folder`.
inline void record_cycle(finwake::School<>& school, const std::filesystem::path& folder) {
    const std::optional<double> resume_at = school.time() > 0 ? std::optional(school.time()) : std::nullopt;
    const std::vector<std::string> names{"0012", "fin & pod"};
    const finwake::Grid grid{{0.3, 0.05, -0.1}, {0.5, 0.15, 0.1}, {2, 2, 2}};
    finwake::StepHistory steps(folder / "steps.csv", {names, resume_at});
    finwake::CycleHistory cycles(folder / "cycles.csv", {names, resume_at});
    finwake::VtkSeries frames(folder, {.every = 10, .grid = grid, .names = names, .resume_at = resume_at});
    cycles(school.run_cycle([&](const auto& run) {
        steps(run);
        frames(run);
    }));
}

/// Runs the example program with every flag that takes a value, and with `--mirror`.
inline bool run_fin(const std::filesystem::path& fin, const std::string& folder, const std::string& further_flags) {
    const std::string command = '"' + fin.string() + "\" --output " + folder +
                                " --frequency 1.5 --amplitude 0.02 --wavelength 5 --mass 3 --start-speed 0.6"
                                " --chordwise 8 --spanwise 3 --steps 12 --field 3 --mirror " +
                                further_flags;
    return std::system(command.c_str()) == 0;
}

}  // namespace released_1_0
