// The study that sweep.cpp runs on threads and sweep_mpi.cpp on ranks: a fin's thrust and power at a fixed speed.
#pragma once

#include <finwake/finwake.hpp>
#include <finwake/study/sweep.hpp>

#include <cmath>
#include <cstdio>
#include <numbers>
#include <vector>

namespace fin_sweep {

namespace fw = finwake;

inline std::vector<fw::Case> cases() {
    return fw::case_grid({{"section", {"NACA 0012", "NACA 0020"}},
                          {"frequency", {1.2, 1.6, 2.0}},  // Hz
                          {"amplitude", {0.02, 0.03}}});   // m, at the tip
}

inline fw::CaseResults tow(const fw::Case& one) {
    const double frequency = one.number("frequency");
    const double amplitude = one.number("amplitude");
    const fw::Wing fin(fw::naca4(one.text("section")), fw::EllipticalPlanform{.root_chord = 0.25, .semispan = 0.3},
                       {.chordwise = 12, .spanwise = 6, .symmetry = fw::Symmetry::wall});
    const auto wave = [=](const fw::Vec3& rest, double t) -> fw::Vec3 {
        const double phase = 2 * std::numbers::pi * (frequency * t - rest.x() / 1.5);
        return rest + fw::Vec3(0, 0, amplitude * std::abs(rest.y()) / 0.3 * std::sin(phase));
    };
    fw::Settings settings;
    settings.period = 1 / frequency;
    settings.time_step = 1 / (24 * frequency);

    fw::Simulation sim(fin, wave, fw::FixedSpeed{.speed = 0.8}, settings);
    sim.run_cycle();
    const fw::CycleAverage mean = sim.run_cycle();
    for (const std::string& warning : sim.warnings()) {
        std::fprintf(stderr, "warning: %s at %g Hz and %g m: %s\n", one.text("section").c_str(), frequency, amplitude,
                     warning.c_str());
    }
    return {{"thrust", mean.thrust}, {"drag", mean.drag}, {"power", mean.power}};
}

inline void show(const fw::SweepProgress& progress) {
    std::fprintf(stderr, "%zu of %zu cases, %zu failed, %.0f s left  %s\n", progress.finished, progress.total,
                 progress.failed, progress.time_left, progress.latest.error.c_str());
}

/// The exit status of a program whose sweep gave `rows`.
inline int status(const std::vector<fw::SweepRow>& rows) {
    for (const fw::SweepRow& row : rows) {
        if (!row.error.empty()) return 1;
    }
    return 0;
}

}  // namespace fin_sweep
