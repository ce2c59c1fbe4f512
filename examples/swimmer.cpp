// The README's program.
#include <cmath>
#include <cstdio>
#include <finwake/finwake.hpp>

namespace fw = finwake;

int main() {
    const fw::Wing fin(fw::naca4("0020"), fw::EllipticalPlanform{.root_chord = 0.254, .semispan = 0.319},
                       {.chordwise = 20, .spanwise = 10, .symmetry = fw::Symmetry::wall});

    // Where the point at `rest` is at time t: a wave that runs aft at 2 Hz, and grows towards the tip.
    const auto wave = [](const fw::Vec3& rest, double t) -> fw::Vec3 {
        const double phase = 2 * std::numbers::pi * (2 * t - rest.x() / 1.524);
        return rest + fw::Vec3(0, 0, 0.025 * rest.y() / 0.319 * std::sin(phase));
    };

    fw::Simulation sim(fin, wave, fw::SelfPropelled{.mass = 0.5, .initial_speed = 0.9},
                       {.time_step = 0.5 / 40, .period = 0.5});
    const fw::CycleAverage cruise = sim.run_until_steady().along_course();
    std::printf("%.3f m/s at %.3f W, efficiency %.2f\n", cruise.speed, cruise.power, cruise.efficiency);
    for (const std::string& warning : sim.warnings()) std::printf("warning: %s\n", warning.c_str());
}
