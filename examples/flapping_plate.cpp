// A plate that plunges and pitches so far that the flow leaves its leading edge. tools/plot_vortex.py draws its vortex.
// ci: --chordwise 6 --spanwise 2 --steps 24
#include <CLI/CLI.hpp>
#include <cstdio>
#include <finwake/finwake.hpp>
#include <finwake/io.hpp>

#include "flags.hpp"

namespace fw = finwake;

void flap(const fw::Resolution& resolution, int steps, const std::string& folder) {
    const fw::Wing plate(fw::naca4("0004"), fw::RectangularPlanform{.chord = 0.1, .semispan = 0.15}, resolution);
    const double period = 2.5;
    const fw::Composed stroke(fw::Pitch{.amplitude = 0.2, .frequency = 1 / period, .phase = 1.57, .pivot = 0.025},
                              fw::Heave{.amplitude = 0.1, .frequency = 1 / period});
    fw::Simulation sim(plate, stroke, fw::FixedSpeed{.speed = 0.2}, {.time_step = period / steps, .period = period},
                       fw::RealFlowMethod{});
    sim.run_cycle();
    const fw::CycleAverage mean = sim.run_cycle(fw::VtkSeries(folder, {.halves = fw::Halves::both}));
    std::printf("net thrust %.4f N, power %.4f W\n", mean.net_thrust, mean.power + mean.viscous_power);
    for (const std::string& warning : sim.warnings()) std::printf("warning: %s\n", warning.c_str());
}

int main(int argc, char** argv) {
    fw::Resolution resolution{.chordwise = 20, .spanwise = 10, .symmetry = fw::Symmetry::mirror};
    int steps = 160;
    std::string folder = "out/flapping_plate";
    CLI::App app("A flapping plate with a leading-edge vortex.");
    flags::refuse_in_one_line(app, "flapping_plate");
    app.add_option("--chordwise", resolution.chordwise, "Panels on one side")->capture_default_str();
    app.add_option("--spanwise", resolution.spanwise, "Strips on one half")->capture_default_str();
    app.add_option("--steps", steps, "Steps a cycle")->capture_default_str();
    app.add_option("--output", folder, "Folder for the ParaView files")->capture_default_str();
    CLI11_PARSE(app, argc, argv);
    try {
        flap(resolution, steps, folder);
    } catch (const fw::Error& error) {
        std::fprintf(stderr, "flapping_plate: %s\n", error.what());
        return 1;
    }
}
