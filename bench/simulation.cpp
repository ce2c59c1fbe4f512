// Whole cases, the parts of a step, and how a step's time and memory grow.
#include <benchmark/benchmark.h>
#include <malloc.h>

#include <chrono>
#include <finwake/finwake.hpp>
#include <map>

#include "finwake/core/parallel.hpp"
#include "support/flows.hpp"

namespace {

using namespace finwake;
using namespace finwake::test;
using Clock = std::chrono::steady_clock;

/// Bytes on the heap.
double memory() {
    const auto heap = mallinfo2();
    return static_cast<double>(heap.uordblks + heap.hblkhd);
}

/// NACA 0012 of aspect ratio 4 at -5°, heaving 0.1 chords at k = 0.5: two cycles from the start, set-up included.
void heaving_wing(benchmark::State& state, Symmetry symmetry, double tolerance) {
    for ([[maybe_unused]] auto round : state) {
        const Composed motion(Pitch{.mean = -5 * degree}, Heave{0.1, 0.5 / pi});
        Towed<> sim(rectangle(naca4("0012"), 4, {40, 20, symmetry}), motion, {.speed = 1},
                    {.time_step = 2 * pi / 80, .period = 2 * pi, .tolerance = tolerance});
        const Response found = respond(sim, 2);
        state.counters["mean_CL"] = coefficient(found.mean.inviscid_force.z(), sim.solver().surface()) / 1000;
        state.counters["thrust"] = found.mean.thrust;
        state.counters["power"] = found.mean.power;
    }
}

template <class Run>
void time_steps(benchmark::State& state, Run& run, int earlier_steps, double memory_before) {
    for (int n = 0; n < earlier_steps; ++n) run.step();
    for ([[maybe_unused]] auto round : state) run.step();
    state.counters["MB"] = (memory() - memory_before) / 1e6;
}

/// The paper's fin with two cycles of wake. The argument is the number of threads.
template <class Dynamics>
void fin_step(benchmark::State& state, const Dynamics& coupling) {
#ifdef _OPENMP
    const int threads = omp_get_max_threads();
    omp_set_num_threads(static_cast<int>(state.range(0)));
#endif
    const double before = memory();
    Simulation sim(paper_fin(40, 20), Motion(paper_wave), coupling, paper_settings(80));
    time_steps(state, sim, 160, before);
#ifdef _OPENMP
    omp_set_num_threads(threads);
#endif
}

/// Adds the time of each kind of call to its total, in s.
struct TimedKernels : FastKernels {
    std::map<std::string, double>* totals = nullptr;

    template <class Work>
    void timed(const char* name, const Work& work) {
        const auto start = Clock::now();
        work();
        (*totals)[name] += std::chrono::duration<double>(Clock::now() - start).count();
    }

    void add_potential(std::span<const PanelSheet> sheets, std::span<const Targets<double>> targets, double tolerance) {
        timed("wake_potential_ms", [&] { FastKernels::add_potential(sheets, targets, tolerance); });
    }

    void add_velocity(std::span<const VortexSheet> sheets, std::span<const Targets<Vec3>> targets, double tolerance) {
        timed(sheets.front().core_radius > 0 ? "roll_up_ms" : "momentum_ms",
              [&] { FastKernels::add_velocity(sheets, targets, tolerance); });
    }

    void assemble(const Assembly& assembly, InfluenceMatrix& doublets, Eigen::MatrixXd& sources, double tolerance) {
        timed("assembly_ms", [&] { FastKernels::assemble(assembly, doublets, sources, tolerance); });
    }
};

void fin_phases(benchmark::State& state) {
    struct TimedMethod : DefaultMethod {
        TimedKernels kernels;
    } method;
    std::map<std::string, double> totals;
    method.kernels.totals = &totals;
    Towed<TimedMethod> sim(paper_fin(40, 20), paper_wave, {.speed = 0.8}, paper_settings(80), method);
    respond(sim, 2);
    totals.clear();
    for ([[maybe_unused]] auto round : state) sim.step();
    for (const auto& [name, seconds] : totals)
        state.counters[name] = {1e3 * seconds, benchmark::Counter::kAvgIterations};
}

/// Fins in files of three, one above the other. The arguments are the fins, and the steps before the timed ones.
void school_step(benchmark::State& state) {
    const double before = memory();
    School school(paper_settings(80));
    const Surface fin = paper_fin(40, 20);
    for (int i = 0; i < state.range(0); ++i) {
        ChordwiseWave wave = paper_wave;
        wave.phase = i;
        const int file = i / 3;
        school.add(fin, Motion(wave),
                   FixedSpeed{.speed = 0.8, .position = {1.3 * (i % 3), 0, 0.3 * file + 0.1 * (i % 3)}});
    }
    time_steps(state, school, static_cast<int>(state.range(1)), before);
}

/// One fin with the argument times the span, the strips and the wake.
void long_fin_step(benchmark::State& state) {
    const double before = memory();
    const auto factor = static_cast<int>(state.range(0));
    ChordwiseWave wave = paper_wave;
    wave.semispan *= factor;
    const Wing fin(naca4("0020"), EllipticalPlanform{0.254, wave.semispan}, {40, 20 * factor, Symmetry::wall});
    Towed<> sim(fin.surface(), wave, {.speed = 0.8}, paper_settings(80));
    time_steps(state, sim, 160, before);
}

/// A coarse fin in the cycle that the argument gives.
void late_step(benchmark::State& state) {
    const double before = memory();
    Towed<> sim(paper_fin(20, 10), paper_wave, {.speed = 0.8}, paper_settings(40));
    time_steps(state, sim, 40 * static_cast<int>(state.range(0) - 1), before);
}

/// The paper's fin at four times its amplitude, in the cycle that the first argument gives. The second is its speed in
/// cm/s: the slower, the more of it stalls.
template <class M>
void large_stroke_step(benchmark::State& state) {
    const double before = memory();
    ChordwiseWave wave = paper_wave;
    wave.amplitude *= 4;
    Towed<M> sim(paper_fin(40, 20), wave, {.speed = 0.01 * static_cast<double>(state.range(1))}, paper_settings(80));
    time_steps(state, sim, 80 * static_cast<int>(state.range(0) - 1), before);
    state.counters["stalled"] = sim.run_cycle().diagnostics.stalled_fraction;
    state.counters["particles"] = detail::real(sim.solver().particles().size());
}

void timed(benchmark::internal::Benchmark* run) { run->Unit(benchmark::kMillisecond)->UseRealTime(); }

BENCHMARK_CAPTURE(heaving_wing, mirror, Symmetry::mirror, 1e-4)->Apply(timed)->Iterations(3);
BENCHMARK_CAPTURE(heaving_wing, none, Symmetry::none, 1e-4)->Apply(timed)->Iterations(3);
BENCHMARK_CAPTURE(heaving_wing, exact, Symmetry::mirror, 0)->Apply(timed)->Iterations(1);
BENCHMARK_CAPTURE(fin_step, towed, FixedSpeed{.speed = 0.8})
    ->Apply(timed)
    ->ArgName("threads")
    ->Arg(1)
    ->Arg(2)
    ->Iterations(80);
BENCHMARK_CAPTURE(fin_step, free, SelfPropelled{2, 0.9})->Apply(timed)->ArgName("threads")->Arg(2)->Iterations(80);
BENCHMARK(fin_phases)->Apply(timed)->Iterations(80);
BENCHMARK(school_step)
    ->Apply(timed)
    ->ArgNames({"fins", "after"})
    ->Args({1, 160})
    ->Args({3, 160})
    ->Args({10, 160})
    ->Iterations(80);
BENCHMARK(school_step)
    ->Name("large_school_step")
    ->Apply(timed)
    ->ArgNames({"fins", "after"})
    ->Args({63, 20})
    ->Iterations(5);
BENCHMARK(long_fin_step)->Apply(timed)->ArgName("length")->Arg(1)->Arg(3)->Arg(10)->Iterations(80);
BENCHMARK(late_step)->Apply(timed)->ArgName("cycle")->Arg(5)->Arg(200)->Iterations(40);
BENCHMARK_TEMPLATE(large_stroke_step, DefaultMethod)
    ->Apply(timed)
    ->ArgNames({"cycle", "speed"})
    ->Args({5, 80})
    ->Args({5, 40})
    ->Iterations(80);
BENCHMARK_TEMPLATE(large_stroke_step, RealFlowMethod)
    ->Apply(timed)
    ->ArgNames({"cycle", "speed"})
    ->Args({5, 80})
    ->Args({5, 40})
    ->Args({50, 40})
    ->Iterations(80);

}  // namespace

BENCHMARK_MAIN();
