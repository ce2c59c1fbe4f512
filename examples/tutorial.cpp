// The C++ of docs/tutorial.md. It writes its files to the current folder.
// ci: none
#include <cmath>
#include <cstdio>

#include <finwake/io.hpp>
#include <finwake/study.hpp>

namespace fw = finwake;

namespace {

auto heaving_foil(int chordwise, int steps) {
    const fw::Foil foil(fw::naca("0012"), {.chord = 0.2, .chordwise = chordwise});
    const fw::Heave stroke{.amplitude = 0.03, .frequency = 1};
    return fw::Simulation(foil, stroke, fw::FixedSpeed{.speed = 1}, {.time_step = 1.0 / steps, .period = 1});
}

void a_foil() {
    auto sim = heaving_foil(24, 36);
    const fw::CycleAverage mean = sim.run_until_steady();
    std::printf("thrust %.3f N/m, drag %.3f N/m, power %.3f W/m\n", mean.thrust, mean.drag, mean.power);
    for (const std::string& warning : sim.warnings()) std::printf("warning: %s\n", warning.c_str());
}

void its_resolution() {
    const auto run = [](const fw::Fineness& level) {
        return heaving_foil(level.resolution.chordwise, level.steps).run_until_steady();
    };
    const fw::ErrorEstimate thrust = fw::refine(run, {{.chordwise = 24}, 36}).estimate(&fw::CycleAverage::thrust);
    std::printf("thrust %.2f ± %.2f N/m\n", thrust.value, thrust.error);
}

void a_free_swim() {
    const fw::Wing fin(fw::naca("0020"), fw::EllipticalPlanform{.root_chord = 0.254, .semispan = 0.319},
                       {.symmetry = fw::Symmetry::wall});
    const auto wave = [](const fw::Vec3& rest, double t) -> fw::Vec3 {
        return rest + fw::Vec3(0, 0, 0.08 * rest.y() * std::sin(2 * std::numbers::pi * (2 * t - rest.x() / 1.5)));
    };
    fw::Simulation sim(fin, wave, fw::SelfPropelled{.mass = 0.5, .initial_speed = 0.8},
                       {.time_step = 0.5 / 40, .period = 0.5});
    const fw::CycleAverage cruise = sim.run_until_steady({}, fw::Unobserved{}, fw::StepHistory("fin/steps.csv"));
    std::printf("%.3f m/s, efficiency %.2f\n", cruise.speed, cruise.efficiency);
}

fw::CycleAverage swim(double frequency, double amplitude) {
    const fw::FishFin dorsal{
        .kind = fw::FinKind::dorsal, .start = 0.11, .chord = 0.05, .span = 0.03, .tip_chord = 0.015, .sweep = 0.7};
    const fw::FishShape shape{.length = 0.3,
                              .half_width = fw::Profile({0, 0.02, 0.1, 0.25}, {0, 0.012, 0.02, 0.004}),
                              .half_height = fw::Profile({0, 0.02, 0.1, 0.25}, {0, 0.016, 0.034, 0.01}),
                              .tail = fw::FishTail{.form = fw::TailForm::forked, .start = 0.25, .span = 0.09},
                              .fins = {dorsal}};
    const fw::Fish fish(shape, {.chordwise = 28, .spanwise = 4});
    const fw::BodyWave gait{.length = 0.3,
                            .amplitude = [=](double x) { return amplitude * std::pow(x / 0.3, 2); },
                            .wavelength = 0.3,
                            .frequency = frequency};
    const fw::FreeBody body{.mass = 1000 * fish.surface().volume(),
                            .free = {fw::Freedom::surge, fw::Freedom::sway, fw::Freedom::yaw},
                            .pivot = {0.12, 0, 0},
                            .velocity = {-0.2 * frequency, 0, 0}};  // A guess saves cycles.
    const double period = 1 / frequency;
    fw::Simulation sim(fish, fw::Ramp(gait, period), body, {.time_step = period / 24, .period = period});
    const fw::CycleAverage cruise = sim.run_until_steady({.tolerance = 1e-3});
    for (const std::string& warning : sim.warnings()) std::printf("warning: %s\n", warning.c_str());
    return cruise.along_course();
}

void a_fish() {
    const fw::CycleAverage cruise = swim(3, 0.03);
    std::printf("%.3f m/s, %.2f lengths a beat\n", cruise.speed, cruise.stride);
}

void a_sweep() {
    const auto solve = [](const fw::Case& one) -> fw::CaseResults {
        const fw::CycleAverage cruise = swim(one.number("frequency"), one.number("amplitude"));
        return {{"speed", cruise.speed}, {"power", cruise.power + cruise.viscous_power}};
    };
    const auto cases = fw::case_grid({{"frequency", {2, 4}}, {"amplitude", {0.02, 0.03}}});
    for (const fw::SweepRow& row : fw::sweep(cases, solve, {.file = "sweep.csv"})) {
        if (!row.error.empty()) throw fw::Error(row.error);
        const double speed = row.results.at("speed");
        std::printf("%g Hz, %g m: %.3f m/s, %.1f m/J\n", row.parameters.number("frequency"),
                    row.parameters.number("amplitude"), speed, speed / row.results.at("power"));
    }
}

}  // namespace

int main() {
    a_foil();
    its_resolution();
    a_free_swim();
    a_fish();
    a_sweep();
}
