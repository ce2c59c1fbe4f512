// The undulating fin of Moored's paper (its case 2) swims to a steady cruise.
// ci: --chordwise 8 --spanwise 4 --steps 24 --cycles 2 --field 12
// ci fails: --stepz 10 => fin: .*--stepz
// ci fails: --frequency nan => fin: --frequency: nan is not a positive number
// ci fails: --mass -1 => fin: .*mass is -1
// ci fails: --chordwise 100000 => fin: .*GB of memory
#include <CLI/CLI.hpp>
#include <finwake/io.hpp>
#include <finwake/study/cruise.hpp>

#include <cstdio>
#include <filesystem>
#include <optional>
#include <string>

#include "flags.hpp"

namespace fw = finwake;

namespace {

constexpr double chord = 0.254;     // m
constexpr double semispan = 0.319;  // m

struct Options {
    double frequency = 2;
    double amplitude = 0.025;
    double wavelength = 6;
    double mass = 2;
    std::optional<double> start_speed;
    fw::Resolution resolution{.chordwise = 40, .spanwise = 20, .symmetry = fw::Symmetry::wall};
    int steps = 80;
    int cycles = 0;
    int field = 0;
    std::string output = "out/fin";
    bool mirror = false;
    bool resume = false;
};

template <class Coupling>
auto make_simulation(const Options& options, const Coupling& coupling) {
    const fw::Wing fin(fw::naca4("0020"), fw::EllipticalPlanform{.root_chord = chord, .semispan = semispan},
                       options.resolution);
    const fw::ChordwiseWave wave{.amplitude = options.amplitude,
                                 .frequency = options.frequency,
                                 .wavelength = options.wavelength * chord,
                                 .semispan = semispan};
    const fw::Settings settings{.time_step = 1 / (options.frequency * options.steps), .period = 1 / options.frequency};
    return fw::Simulation(fin, wave, coupling, settings);
}

Options coarsened(Options options) {
    options.resolution.chordwise = std::min(options.resolution.chordwise, 20);
    options.resolution.spanwise = std::min(options.resolution.spanwise, 10);
    options.steps = std::min(options.steps, 40);
    return options;
}

// Coasting up takes some 70 cycles. A coarse fin on a tow finds nearly the right speed in a few.
double estimate_cruise(const Options& options) {
    auto towed = make_simulation(
        options, fw::FixedSpeed{.speed = std::max(18 * std::abs(options.amplitude) * options.frequency, 0.01)});
    return fw::find_cruise(towed, {},
                           [](const fw::CycleAverage& mean) {
                               std::fprintf(stderr, "towed at %.4f m/s: net thrust %+.5f N\n", mean.speed,
                                            mean.net_thrust);
                           })
        .speed;
}

// A free fin surges in its first cycles, so it must start slower or faster than it will cruise. Two short swims of the
// coarse fin tell by how much.
double allow_for_surge(const Options& options, double cruise) {
    constexpr double nudge = 0.01;
    const auto net_thrust = [&](double start) {
        auto sim = make_simulation(options, fw::SelfPropelled{.mass = options.mass, .initial_speed = start});
        for (int cycle = 0; cycle < 3; ++cycle) sim.run_cycle();
        return sim.run_cycle().net_thrust;
    };
    const double at_cruise = net_thrust(cruise);
    const double nudges = at_cruise / (at_cruise - net_thrust((1 - nudge) * cruise));
    // A light fin has forgotten its start by then, and gives no slope to go by.
    return std::abs(nudges) < 5 ? (1 - nudge * nudges) * cruise : cruise;
}

double starting_speed(const Options& options) {
    if (options.start_speed) return *options.start_speed;
    const Options coarse = coarsened(options);
    const double cruise = estimate_cruise(coarse);
    const bool pays = options.cycles == 0 && coarse.resolution.chordwise < options.resolution.chordwise;
    return pays ? allow_for_surge(coarse, cruise) : cruise;
}

// A box of cubic cells round the fin and three chords of its wake.
fw::Grid field_grid(const Options& options) {
    const int n = options.field;
    const double cell = 4.5 * chord / n;
    const int across = n / 3 + 1;
    const int up = n / 6 + 1;
    return {.low = {-0.5 * chord, options.mirror ? -across * cell : 0, -up * cell},
            .high = {4 * chord, across * cell, up * cell},
            .counts = {n + 1, (options.mirror ? 2 : 1) * across + 1, 2 * up + 1}};
}

void report(const fw::CycleAverage& mean) {
    std::printf("speed            %.4f m/s\n", mean.speed);
    std::printf("thrust           %.4f N (drag %.4f N)\n", mean.thrust, mean.drag);
    std::printf("power            %.4f W (and %.4f W against viscous forces)\n", mean.power, mean.viscous_power);
    if (mean.has_power) std::printf("efficiency       %.1f %%\n", 100 * mean.efficiency);
    if (mean.has_speed)
        std::printf("Strouhal number  %.4f (with the half amplitude; %.4f from peak to peak)\n", mean.strouhal,
                    mean.full_strouhal);
    if (mean.has_power) std::printf("economy          %.3f m/J\n", mean.economy);
}

void swim(const Options& options) {
    const std::filesystem::path folder = options.output;
    if (!options.start_speed) {
        // A bad flag, or a case too large for the memory, is refused before the estimate has taken its time.
        make_simulation(options, fw::SelfPropelled{.mass = options.mass, .initial_speed = 1});
        if (!folder.empty()) create_directories(folder);
    }
    auto sim =
        make_simulation(options, fw::SelfPropelled{.mass = options.mass, .initial_speed = starting_speed(options)});
    const std::filesystem::path checkpoint = folder / "checkpoint.finwake";
    if (options.resume && exists(checkpoint)) {
        fw::load_checkpoint(sim, checkpoint);
    } else {
        fw::save_checkpoint(sim, checkpoint);
    }
    std::filesystem::remove(folder / "mean_field.vti");

    // What the files hold beyond the simulation's time is dropped, which at t = 0 is all.
    const std::optional<double> resume_at = sim.time() > 0 ? std::optional(sim.time()) : std::nullopt;
    fw::StepHistory steps(folder / "steps.csv", {.resume_at = resume_at});
    fw::CycleHistory cycles(folder / "cycles.csv", {.resume_at = resume_at});
    fw::VtkSeries frames(folder, {.every = std::max(1, options.steps / 20),
                                  .halves = options.mirror ? fw::Halves::both : fw::Halves::panelled,
                                  .grid = options.field > 0 ? std::optional(field_grid(options)) : std::nullopt,
                                  .names = {"fin"},
                                  .resume_at = resume_at});
    const auto cycles_done = [&] { return static_cast<int>(sim.last().number) / options.steps; };
    const auto show = [&](const fw::CycleAverage& mean) {
        cycles(mean);
        frames.write(sim);
        std::fprintf(stderr, "cycle %3d  speed %.4f m/s  thrust %.4f N  net thrust %+.5f N\n", cycles_done(),
                     mean.speed, mean.thrust, mean.net_thrust);
    };
    const auto show_and_save = [&](const fw::CycleAverage& mean) {
        show(mean);
        steps.sync();
        cycles.sync();
        fw::save_checkpoint(sim, checkpoint);
    };

    if (options.cycles == 0) sim.run_until_steady({.most_cycles = 1000}, show_and_save, steps);
    while (cycles_done() + 1 < options.cycles) show_and_save(sim.run_cycle(steps));

    // One last cycle is filmed and reported.
    std::optional<fw::MeanField> mean_field;
    if (options.field > 0) mean_field.emplace(field_grid(options));
    const fw::CycleAverage cruise = sim.run_cycle([&](const auto& run) {
        steps(run);
        frames(run);
        if (mean_field) (*mean_field)(run);
    });
    show(cruise);
    if (mean_field) fw::write_vtk(folder / "mean_field.vti", mean_field->result());
    std::printf("%s, cycle %d; files in %s\n", options.cycles == 0 ? "Steady cruise" : "Last means", cycles_done(),
                folder.c_str());
    report(cruise.along_course());
    for (const std::string& warning : sim.warnings()) std::printf("warning: %s\n", warning.c_str());
}

}  // namespace

int main(int argc, char** argv) {
    Options options;
    CLI::App app("An undulating fin on a wall swims to a steady cruise.");
    flags::refuse_in_one_line(app, "fin");
    app.option_defaults()->always_capture_default();
    app.add_option("--frequency", options.frequency, "Hz")->check(flags::positive);
    app.add_option("--amplitude", options.amplitude, "m, at the tip");
    app.add_option("--wavelength", options.wavelength, "Root chords");
    app.add_option("--mass", options.mass, "kg");
    app.add_option("--start-speed", options.start_speed, "m/s; by default, a towed estimate of the cruise");
    app.add_option("--chordwise", options.resolution.chordwise, "Panels on each side");
    app.add_option("--spanwise", options.resolution.spanwise, "Panels from root to tip");
    app.add_option("--steps", options.steps, "Steps a cycle")->check(CLI::Range(2, 100000));
    app.add_option("--cycles", options.cycles, "Cycles in all; 0 swims until steady")->check(CLI::Range(0, 10000));
    app.add_option("--field", options.field, "Cells along a grid of the flow; 0 for none")->check(CLI::Range(0, 600));
    app.add_option("--output", options.output, "Folder for the files");
    app.add_flag("--mirror", options.mirror, "Draw the image in the wall too");
    app.add_flag("--resume", options.resume, "Go on from the folder's checkpoint, if it has one");
    CLI11_PARSE(app, argc, argv);
    try {
        swim(options);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "fin: %s\n", error.what());
        return 1;
    }
}
