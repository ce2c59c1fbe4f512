// Kinematics of your own, with feedback: a foil that raises its heave until it swims at the speed asked for.
#include <cmath>
#include <cstdio>
#include <finwake/finwake.hpp>

namespace fw = finwake;

struct CruiseControl {
    double wanted_speed = 0;  // m/s
    double amplitude = 0;     // m, at the time `since`
    double growth = 0;        // m/s
    double since = 0;         // s

    fw::Vec3 operator()(const fw::Vec3& rest, double t) const {
        const double heave = (amplitude + growth * (t - since)) * std::sin(2 * std::numbers::pi * t);
        return rest + fw::Vec3(0, 0, heave);
    }

    // Called after every step. It changes the rate, so that the foil's path stays continuous.
    void observe(const fw::Step& step) {
        amplitude += growth * (step.time - since);
        since = step.time;
        growth = 0.02 * (wanted_speed - step.speed);
    }

    // Only checkpoints need this.
    void archive(fw::Archive& stored) { stored(amplitude, growth, since); }
};

int main() {
    const fw::Wing foil(fw::naca4("0012"), fw::RectangularPlanform{.chord = 0.1, .semispan = 0.2},
                        {.chordwise = 10, .spanwise = 4, .symmetry = fw::Symmetry::mirror});
    const fw::SelfPropelled body{.mass = 0.1, .initial_speed = 0.3, .extra_forces = {fw::DragLaw{0.1, 0.01}}};
    fw::Simulation sim(foil, CruiseControl{.wanted_speed = 0.4, .amplitude = 0.01}, body,
                       {.time_step = 1.0 / 30, .period = 1});
    fw::CycleAverage mean;
    for (int cycle = 0; cycle < 20; ++cycle) {
        mean = sim.run_cycle().along_course();
        std::printf("amplitude %.4f m, speed %.4f m/s\n", mean.amplitude, mean.speed);
    }
    for (const std::string& warning : sim.warnings()) std::printf("warning: %s\n", warning.c_str());
    return std::abs(mean.speed - 0.4) < 0.004 ? 0 : 1;
}
