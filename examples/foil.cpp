// A foil pitches above the ground, in two-dimensional flow. All loads are per metre of span.
#include <cstdio>
#include <finwake/finwake.hpp>

namespace fw = finwake;

int main() {
    const fw::Foil foil(fw::naca4("0012"), {.chord = 0.1, .chordwise = 30});
    for (const double height : {1.0, 0.1, 0.05}) {
        fw::Simulation sim(foil, fw::Pitch{.amplitude = 0.12, .frequency = 2}, fw::FixedSpeed{.speed = 0.3},
                           {.time_step = 0.5 / 60, .period = 0.5, .ground = -height});
        fw::CycleAverage mean;
        for (int cycle = 0; cycle < 6; ++cycle) mean = sim.run_cycle();
        std::printf("height %.2f m: thrust %.4f N/m, lift %+.4f N/m, power %.4f W/m\n", height, mean.thrust,
                    mean.inviscid_force.z(), mean.power + mean.viscous_power);
        for (const std::string& warning : sim.warnings()) std::printf("warning: %s\n", warning.c_str());
    }
}
