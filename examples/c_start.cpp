// A fish at rest curls into a C, strikes back with its tail, and glides away. It is free in surge, sway and yaw.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <finwake/finwake.hpp>

namespace fw = finwake;
using std::numbers::pi;

constexpr double length = 0.1;   // m
constexpr double stroke = 0.04;  // s, for a part of the body to bend one way

// Goes from 0 to 1 as `share` does, with no jump in its first two derivatives.
double rise(double share) {
    const double part = std::clamp(share, 0.0, 1.0);
    return part - std::sin(2 * pi * part) / (2 * pi);
}

int main() {
    // The shape and the timing are assumed, not measured.
    const fw::FishShape shape{
        .length = length,
        .half_width = [](double x) { return 0.14 * std::sqrt(x * length) * (1 - x / length); },
        .half_height = fw::Profile({0, 0.004, 0.015, 0.04, 0.08, length}, {0, 0.005, 0.009, 0.011, 0.007, 0.011})};
    const fw::Fish fish(shape, {.chordwise = 24, .spanwise = 4});

    // All but the skull curls at once. Then a wave runs from head to tail, overshoots, and leaves the body straight.
    const fw::Profile curl({0, 0.1 * length, 0.5 * length, length}, {0, 0, 5 / length, 0});
    const auto curvature = [curl](double x, double t) {
        const double wave = t / stroke - x / length;
        return curl(x) * (rise(t / stroke) - 1.3 * rise(wave - 0.8) + 0.3 * rise(wave - 1.6));
    };
    const fw::BodyCurve c_start{.length = length, .curvature = curvature};

    const fw::FreeBody body{.mass = 1000 * fish.surface().volume(),
                            .free = {fw::Freedom::surge, fw::Freedom::sway, fw::Freedom::yaw},
                            .pivot = {0.4 * length, 0, 0}};
    constexpr int steps = 40;  // of a stroke
    fw::Simulation sim(fish, c_start, body, {.time_step = stroke / steps});
    while (sim.last().number < 4 * steps) {
        const fw::Step& now = sim.step();
        if (now.number % 20 == 0)
            std::printf("t %3.0f ms: yaw %+4.0f°\n", 1000 * now.time, now.rotation().z() * 180 / pi);
    }

    // The fish is straight again, so its frame's motion is its own.
    const fw::Step& end = sim.last();
    const double speed = end.velocity.norm();
    std::printf("It has turned by %.0f°, and escapes at %.2f m/s, or %.1f lengths a second.\n",
                std::abs(end.rotation().z()) * 180 / pi, speed, speed / length);
    for (const std::string& warning : sim.warnings()) std::printf("warning: %s\n", warning.c_str());
    const bool is_head_first = end.velocity.dot(end.orientation.col(0)) < 0;
    return is_head_first ? 0 : 1;
}
