// Two fins in tandem: the follower's thrust depends on the phase at which it meets the leader's wake.
#include <cstdio>
#include <finwake/finwake.hpp>

namespace fw = finwake;

int main() {
    const fw::Wing fin(fw::naca4("0012"), fw::EllipticalPlanform{.root_chord = 0.1, .semispan = 0.15},
                       {.chordwise = 10, .spanwise = 6, .symmetry = fw::Symmetry::mirror});
    for (const int degrees : {0, 90, 180, 270}) {
        const double phase = degrees * std::numbers::pi / 180;
        fw::School school({.time_step = 1.0 / 32, .period = 1});
        school.add(fin, fw::Heave{.amplitude = 0.015, .frequency = 1}, fw::FixedSpeed{.speed = 0.3});
        school.add(fin, fw::Heave{.amplitude = 0.015, .frequency = 1, .phase = phase},
                   fw::FixedSpeed{.speed = 0.3, .position = {0.2, 0, 0}});
        school.run_cycle();
        const std::vector<fw::CycleAverage> means = school.run_cycle();
        std::printf("phase %3d°: leader %.4f N, follower %.4f N\n", degrees, means[0].thrust, means[1].thrust);
        for (const std::string& warning : school.warnings()) std::printf("warning: %s\n", warning.c_str());
    }
}
