// A manta-like swimmer's speed against frequency, and its two trains of vortex rings. The shape and the motion are
// assumptions, not measurements of an animal.
// ci: --chordwise 8 --spanwise 8 --steps 20 --field 16 --frequencies 0.3 0.6
// ci fails: --frequencies 0.3 0 => manta: --frequencies: 0 is not a positive number
#include <CLI/CLI.hpp>
#include <cstdio>
#include <finwake/io.hpp>
#include <finwake/study/cruise.hpp>

#include "flags.hpp"

namespace fw = finwake;

namespace {

// A disc 2 m long and 4.4 m wide: a thick trunk that thins into swept, pointed fins.
fw::Loft manta(const fw::Resolution& resolution) {
    const auto station = [](double y, double nose, double chord, double thickness) {
        return fw::Station{fw::naca4(fw::Naca4{.thickness = thickness}), chord, 0, {nose, y, 0}};
    };
    return fw::Loft({station(0, 0, 2, 0.18), station(0.3, 0.03, 1.9, 0.17), station(0.6, 0.2, 1.45, 0.14),
                     station(1.1, 0.42, 0.92, 0.12), station(1.6, 0.7, 0.52, 0.11), station(2, 1.02, 0.22, 0.1),
                     station(2.2, 1.3, 0, 0.1)},
                    resolution);
}

struct Options {
    fw::Resolution resolution{.chordwise = 20, .spanwise = 20, .symmetry = fw::Symmetry::mirror};
    int steps = 48;
    int field = 120;
    std::vector<double> frequencies{0.2, 0.3, 0.4, 0.5, 0.6};
    std::string output = "out/manta";
};

void swim(const Options& options) {
    const fw::Loft body = manta(options.resolution);
    const std::filesystem::path folder = options.output;
    fw::CsvWriter table(folder / "speeds.csv", {"frequency", "speed", "power", "efficiency", "amplitude"});
    // The parts of the animal that are not panelled, its head, gills and tail, as a drag area.
    const std::vector<fw::ExtraForce> drag{fw::DragLaw{.coefficient = 0.02, .area = 4}};
    for (const double& frequency : options.frequencies) {
        const fw::SpanwiseWave flap{.amplitude = 0.75,
                                    .frequency = frequency,
                                    .wavelength = 11,
                                    .semispan = 2.2,
                                    .chordwise_wavelength = 6,
                                    .exponent = 1.5};
        const fw::Settings settings{
            .time_step = 1 / (frequency * options.steps), .period = 1 / frequency, .fluid = {1025, 1.05e-6}};
        fw::Simulation towed(body, flap, fw::FixedSpeed{.speed = 3.5 * frequency, .extra_forces = drag}, settings);
        const fw::SelfPropelled free{.mass = 1025 * body.surface().volume(),
                                     .initial_speed = fw::find_cruise(towed).speed,
                                     .extra_forces = drag};
        fw::Simulation sim(body, flap, free, settings);
        const fw::CycleAverage cruise = sim.run_until_steady().along_course();
        table.write({frequency, cruise.speed, cruise.power, cruise.efficiency, cruise.amplitude});
        std::printf("%.2f Hz: %.3f m/s, %.3f lengths a cycle, %.1f W, efficiency %.2f\n", frequency, cruise.speed,
                    cruise.stride, cruise.power, cruise.efficiency);
        for (const std::string& warning : sim.warnings()) std::printf("warning: %s\n", warning.c_str());
        std::fflush(stdout);
        if (&frequency != &options.frequencies.back()) continue;

        const int n = options.field;
        const fw::Grid grid{.low = {0, -3, -1.5}, .high = {15, 3, 1.5}, .counts = {n + 1, 2 * n / 5 + 1, n / 5 + 1}};
        fw::VtkSeries(folder, {.halves = fw::Halves::both, .grid = grid, .names = {"manta"}}).write(sim);
    }
}

}  // namespace

int main(int argc, char** argv) {
    Options options;
    CLI::App app("A manta-like swimmer cruises at several frequencies.");
    flags::refuse_in_one_line(app, "manta");
    app.option_defaults()->always_capture_default();
    app.add_option("--frequencies", options.frequencies, "Hz; the last one's flow is written")->check(flags::positive);
    app.add_option("--chordwise", options.resolution.chordwise, "Panels on each side");
    app.add_option("--spanwise", options.resolution.spanwise, "Panels from the middle to a tip");
    app.add_option("--steps", options.steps, "Steps a cycle")->check(flags::positive);
    app.add_option("--field", options.field, "Cells along the grid of the flow")->check(CLI::Range(5, 600));
    app.add_option("--output", options.output, "Folder for the files");
    CLI11_PARSE(app, argc, argv);
    try {
        swim(options);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "manta: %s\n", error.what());
        return 1;
    }
}
