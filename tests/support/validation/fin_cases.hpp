#pragma once

#include <finwake/study/cruise.hpp>

#include "support/flows.hpp"
#include "support/validation/report.hpp"

namespace finwake::test {

using detail::join;

struct PressureKuttaMethod : DefaultMethod {
    PressureKutta shedding;
};

template <class M = DefaultMethod>
Towed<M> towed_fin(int chordwise, int spanwise, int steps, double speed = 0.8) {
    return {paper_fin(chordwise, spanwise), paper_wave, {.speed = speed}, paper_settings(steps)};
}

/// Against an independent, plain implementation of the paper's method.
template <class M>
Report towed_fin_case() {
    Towed<M> sim = towed_fin<M>(40, 20, 80);
    const CycleAverage mean = respond(sim, 3).mean;
    Report report;
    report.add({"The fin towed at 0.8 m/s: thrust, N", 0.338, mean.thrust, 0.08});
    report.add({"The fin towed at 0.8 m/s: power, W", 0.448, mean.power, 0.08});
    return report;
}

template <class M>
Report coarse_fin_case() {
    const auto cruise = [](int chordwise, int spanwise, int steps) {
        Towed<M> sim = towed_fin<M>(chordwise, spanwise, steps, 1);
        return find_cruise(sim);
    };
    const Cruise fine = cruise(40, 20, 80);
    const Cruise coarse = cruise(20, 10, 40);
    Report report;
    report.add(
        {"The fin's cruise, 20 by 10 by 40 against 40 by 20 by 80: speed, m/s", fine.speed, coarse.speed, 0.015});
    report.add({"The fin's cruise, 20 by 10 by 40 against 40 by 20 by 80: efficiency", fine.efficiency,
                coarse.efficiency, 0.015});
    return report;
}

/// The fin's mean thrust from pressure over that from momentum, less one.
inline double route_gap(int chordwise) {
    Towed<> sim = towed_fin(chordwise, chordwise / 2, 24);
    const CycleAverage mean = respond(sim, 2).mean;
    return mean.pressure_thrust / mean.thrust - 1;
}

/// The root mean square over a cycle of the pressure jump at each trailing edge, over ½ ρ U².
template <class M>
std::vector<double> pressure_jumps(const Surface& fin) {
    Towed<M> sim(fin, paper_wave, {.speed = 0.8}, paper_settings(40));
    sim.run_cycle();
    std::vector<double> jumps(fin.mesh().shedding_edges.size());
    sim.run_cycle([&](const Towed<M>& now) {
        for (std::size_t e = 0; e < jumps.size(); ++e)
            jumps[e] += detail::square(now.solver().flow().pressure_jump[e] / 320) / 40;
    });
    for (double& jump : jumps) jump = std::sqrt(jump);
    return jumps;
}

inline Surface swept_fin() {
    return Wing(naca4("0020"), TaperedPlanform{0.2, 0.2, 0.319, 45 * degree}, {20, 10, Symmetry::wall}).surface();
}

}  // namespace finwake::test
