// The C++ side of bench/python_steps.py: `bench_python_steps CASE` prints the seconds that a step takes.
#include <cstdio>
#include <finwake/structure.hpp>
#include <string_view>

#include "seconds.hpp"

namespace fw = finwake;

namespace {

/// Three cycles fill the wake, and the rest are timed.
template <class Sim>
double seconds_a_step(Sim sim, int cycles) {
    for (int cycle = 0; cycle < 3; ++cycle) sim.run_cycle();
    const std::size_t before = sim.last().number;
    const double seconds = bench::seconds_of([&] {
        for (int cycle = 0; cycle < cycles; ++cycle) sim.run_cycle();
    });
    return seconds / static_cast<double>(sim.last().number - before);
}

double time_case(std::string_view name) {
    const fw::Settings settings{.time_step = 0.5 / 40, .period = 0.5};
    const auto wave = [](const fw::Vec3& rest, double t) -> fw::Vec3 {
        return rest + fw::Vec3(0, 0, 0.015 * std::sin(2 * std::numbers::pi * (2 * t - rest.x() / 1.5)));
    };
    const fw::FixedSpeed towed{.speed = 0.8};
    if (name == "foil" || name == "coarse") {
        const fw::Foil foil(fw::naca("0012"), {0.25, name == "foil" ? 30 : 8});
        return seconds_a_step(fw::Simulation(foil, wave, towed, settings), 40);
    }
    if (name == "tuna") {
        const fw::Fish fish(fw::tuna_shape(0.3));
        const fw::BodyWave gait{0.3, [](double x) { return x * x / 3; }, 0.36, 2};
        const fw::FreeBody body{.mass = 1000 * fish.surface().volume(),
                                .free = {fw::Freedom::surge, fw::Freedom::sway, fw::Freedom::yaw},
                                .velocity = {-0.5, 0, 0}};
        return seconds_a_step(fw::Simulation(fish, fw::Ramp(gait, 0.5), body, settings), 2);
    }
    if (name == "sheet") {
        const fw::Wing wing(fw::naca("0002"), fw::RectangularPlanform{0.09, 0.15}, {24, 6, fw::Symmetry::mirror});
        fw::Plate steel{205e9, 0.3, 7850, 2e-4, [](const fw::Vec3& rest) { return rest.x() <= 0.03; }};
        steel.elements = {12, 6};
        return seconds_a_step(
            fw::Simulation(fw::Flexible{wing, steel}, fw::Ramp(fw::Heave{0.01, 2}, 0.5), fw::FixedSpeed{0.5}, settings),
            4);
    }
    const int chordwise = name == "large" ? 40 : 20;
    const fw::Wing fin(fw::naca("0020"), fw::EllipticalPlanform{0.254, 0.319},
                       {chordwise, chordwise / 2, fw::Symmetry::wall});
    if (name == "flexible") {
        const fw::Plate rubber{2e6, 0.3, 1100, {}, [](const fw::Vec3& rest) { return rest.y() == 0; }};
        return seconds_a_step(
            fw::Simulation(fw::Flexible{fin, rubber}, fw::Ramp(fw::Heave{0.01, 2}, 0.5), towed, settings), 3);
    }
    return seconds_a_step(fw::Simulation(fin, wave, fw::SelfPropelled{0.5, 0.8}, settings), name == "large" ? 2 : 10);
}

}  // namespace

int main(int argc, char** argv) { std::printf("%g\n", time_case(argc > 1 ? argv[1] : "fin")); }
