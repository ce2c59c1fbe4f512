#pragma once

// Small set-ups that many tests share.

#include <finwake/finwake.hpp>
#include <functional>

#include "support/validation/theory.hpp"

namespace finwake::test {

/// One type for all kinematics, so that the tests share their instantiations.
using Motion = std::function<Vec3(const Vec3&, double)>;

template <class M = DefaultMethod>
using Towed = Simulation<Surface, Motion, FixedSpeed, M>;

inline constexpr Fluid ideal_fluid{.density = 1, .kinematic_viscosity = 0};

/// A wing of unit chord, so long that its flow is two-dimensional.
inline Surface foil(const Section& section, int chordwise, double semispan = 1e4) {
    return Wing(section, RectangularPlanform{1, semispan}, {chordwise, 1, Symmetry::mirror}).surface();
}

inline Surface rectangle(const Section& section, double aspect_ratio, const Resolution& resolution) {
    return Wing(section, RectangularPlanform{1, aspect_ratio / 2}, resolution).surface();
}

/// A force over ½ ρ U² S, at unit speed and density.
inline double coefficient(double force, const Surface& surface) { return 2 * force / surface.mesh().reference_area; }

/// Steady flow at unit speed: a few steps that are so long that the starting vortex is out of reach.
template <class M = DefaultMethod>
Towed<M> steady(const Surface& surface, double incidence, double viscosity = 0, M method = {}) {
    Towed<M> flow(surface, Pitch{.mean = incidence}, {.speed = 1},
                  {.time_step = 1e4, .fluid = {1, viscosity}, .wake = WakeMotion::frozen}, method);
    for (int n = 0; n < 4; ++n) flow.step();
    return flow;
}

/// Ideal flow with a frozen wake, for a motion of the reduced frequency k = ωc/2U.
inline Settings harmonic(double k, int steps, double resolved_cycles = 4) {
    return {.time_step = pi / k / steps,
            .period = pi / k,
            .fluid = ideal_fluid,
            .wake = WakeMotion::frozen,
            .resolved_cycles = resolved_cycles};
}

/// The last of some cycles.
struct Response {
    CycleAverage mean;
    Complex lift;    // The lift coefficient is the imaginary part of this times exp(iωt), and its mean.
    Complex moment;  // The same for the pitching moment about the leading edge.
};

template <class Sim>
Response respond(Sim& sim, int cycles) {
    for (int cycle = 1; cycle < cycles; ++cycle) sim.run_cycle();
    const double period = *sim.settings().period;
    Response response;
    response.mean = sim.run_cycle([&](const Sim& now) {
        const Complex weight = std::polar(2 * now.settings().time_step / period, pi / 2 - 2 * pi * now.time() / period);
        response.lift += weight * coefficient(now.last().inviscid_force.z(), now.solver().surface());
        response.moment += weight * coefficient(now.last().inviscid_moment.y(), now.solver().surface());
    });
    return response;
}

/// The paper's fin, on its wall.
inline Surface paper_fin(int chordwise, int spanwise) {
    return Wing(naca4("0020"), EllipticalPlanform{0.254, 0.319}, {chordwise, spanwise, Symmetry::wall}).surface();
}

/// A short, thick wing, stood on its tip: 0.3 m long and 0.1 m deep.
inline Surface small_fish() {
    const Wing shape(naca4("0012"), TaperedPlanform{0.3, 0.15, 0.05, 1.25}, {10, 3});
    return shape.surface().placed(Vec3::Zero(), detail::rotation_by({pi / 2, 0, 0}));
}

/// A wave of 2 Hz for `small_fish`, about a steady bend of the tail, in m.
inline Motion fish_wave(double bend = 0) {
    const auto wave = [bend](const Vec3& rest, double t) -> Vec3 {
        const double s = rest.x() / 0.3;
        return rest + Vec3(0, s * s * (bend + 0.03 * std::sin(2 * pi * (2 * t - s))), 0);
    };
    return Ramp(wave, 0.5);
}

/// `small_fish`, free in its plane and under way at 0.3 m/s.
inline Simulation<Surface, Motion, FreeBody> swimming_fish(int steps, double heading = 0, double bend = 0) {
    const Surface fish = small_fish();
    const FreeBody body{.mass = 1000 * fish.volume(),
                        .free = {Freedom::surge, Freedom::sway, Freedom::yaw},
                        .rotation = {0, 0, heading},
                        .velocity = {-0.3 * std::cos(heading), -0.3 * std::sin(heading), 0}};
    return {fish, fish_wave(bend), body, {.time_step = 0.5 / steps, .period = 0.5}};
}

/// The paper's case 2 at 2 Hz.
inline constexpr ChordwiseWave paper_wave{
    .amplitude = 0.025, .frequency = 2, .wavelength = 6 * 0.254, .semispan = 0.319};

inline Settings paper_settings(int steps) { return {.time_step = 0.5 / steps, .period = 0.5, .fluid = {1000, 1e-6}}; }

}  // namespace finwake::test
