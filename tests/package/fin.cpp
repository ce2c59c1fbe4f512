// A small fin that swims from slow. It prints its mean speed over the second cycle, in m/s.
#include <finwake/finwake.hpp>

#include <cmath>
#include <cstdio>
#include <numbers>

namespace fw = finwake;

int main() {
    constexpr double initial_speed = 0.3;
    const fw::Wing fin(fw::naca4("0020"), fw::EllipticalPlanform{.root_chord = 0.25, .semispan = 0.3},
                       {.chordwise = 8, .spanwise = 4, .symmetry = fw::Symmetry::wall});
    const auto wave = [](const fw::Vec3& rest, double t) -> fw::Vec3 {
        return rest + fw::Vec3(0, 0, 0.1 * std::abs(rest.y()) * std::sin(4 * std::numbers::pi * (t - rest.x() / 3)));
    };
    fw::Settings settings;
    settings.period = 0.5;
    settings.time_step = 0.5 / 12;

    fw::Simulation sim(fin, wave, fw::SelfPropelled{.mass = 2.0, .initial_speed = initial_speed}, settings);
    sim.run_cycle();
    const double speed = sim.run_cycle().speed;
    std::printf("%.6f\n", speed);
    return speed > initial_speed ? 0 : 1;
}
