#pragma once

// The cases that several benchmarks time.

#include <benchmark/benchmark.h>
#include <malloc.h>

#include <finwake/finwake.hpp>

#include "support/flows.hpp"

namespace bench {

using namespace finwake;
using namespace finwake::test;

/// Bytes on the heap.
inline double memory() {
    const auto heap = mallinfo2();
    return static_cast<double>(heap.uordblks + heap.hblkhd);
}

inline void timed(benchmark::internal::Benchmark* run) { run->Unit(benchmark::kMillisecond)->UseRealTime(); }

template <class Run>
void time_steps(benchmark::State& state, Run& run, int earlier_steps, double memory_before) {
    for (int n = 0; n < earlier_steps; ++n) run.step();
    for ([[maybe_unused]] auto round : state) run.step();
    state.counters["MB"] = (memory() - memory_before) / 1e6;
}

inline Towed<> fin_on_tow() { return {paper_fin(40, 20), paper_wave, {.speed = 0.8}, paper_settings(80)}; }

/// The paper's fin at four times its amplitude. The slower it is, the more of it stalls.
template <class M>
Towed<M> large_stroke(double speed) {
    ChordwiseWave wave = paper_wave;
    wave.amplitude *= 4;
    return {paper_fin(40, 20), wave, {.speed = speed}, paper_settings(80)};
}

/// A tuna of 15 cm with all its fins, free in its plane, at 40 steps a beat.
inline auto free_tuna() {
    const Surface fish = Fish(tuna_shape(0.15)).surface();
    const FreeBody body{
        .mass = 1000 * fish.volume(), .free = {Freedom::surge, Freedom::sway, Freedom::yaw}, .velocity = {-0.2, 0, 0}};
    return Simulation(fish, Ramp(thunniform(0.15, 4), 0.25), body, {.time_step = 0.25 / 40, .period = 0.25});
}

/// Whole fins of 400 panels in a staggered block, each behind another, at 20 steps a cycle.
inline School<> shoal(int count) {
    const Surface fin = Wing(naca4("0020"), EllipticalPlanform{0.254, 0.319}, {10, 10}).surface();
    const auto side = static_cast<int>(std::ceil(std::cbrt(count) - 1e-9));
    School school(paper_settings(20));
    for (int i = 0; i < count; ++i) {
        ChordwiseWave wave = paper_wave;
        wave.phase = i;
        const int rank = i % side;
        const int file = i / side % side;
        const int layer = i / side / side;
        const Vec3 position(1.3 * rank, file + 0.3 * (rank % 2), 0.5 * layer + 0.2 * (rank % 2));
        school.add(fin, Motion(wave), FixedSpeed{.speed = 0.8, .position = position});
    }
    return school;
}

}  // namespace bench
