// Whole cases, and how a step's time and memory grow.
#include "cases.hpp"

namespace {

using namespace bench;

/// NACA 0012 of aspect ratio 4 at -5°, heaving 0.1 chords at k = 0.5: two cycles from the start, set-up included.
void heaving_wing(benchmark::State& state, Symmetry symmetry, double tolerance) {
    for ([[maybe_unused]] auto round : state) {
        const Composed motion(Pitch{.mean = -5 * degree}, Heave{0.1, 0.5 / pi});
        Simulation sim(rectangle(naca4("0012"), 4, {40, 20, symmetry}), motion, FixedSpeed{.speed = 1},
                       {.time_step = 2 * pi / 80, .period = 2 * pi, .tolerance = tolerance});
        const Response found = respond(sim, 2);
        state.counters["mean_CL"] = coefficient(found.mean.inviscid_force.z(), sim.solver().surface()) / 1000;
        state.counters["thrust"] = found.mean.thrust;
        state.counters["power"] = found.mean.power;
    }
}

/// The paper's fin with two cycles of wake.
template <class Dynamics>
void fin_step(benchmark::State& state, const Dynamics& coupling) {
    const double before = memory();
    Simulation sim(paper_fin(40, 20), Motion(paper_wave), coupling, paper_settings(80));
    time_steps(state, sim, 160, before);
}

void tuna_step(benchmark::State& state) {
    const double before = memory();
    auto sim = free_tuna();
    time_steps(state, sim, 80, before);
    state.counters["panels"] = detail::real(sim.solver().surface().mesh().panels.size());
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

/// In the cycle that the first argument gives. The second is the speed in cm/s.
template <class M>
void large_stroke_step(benchmark::State& state) {
    const double before = memory();
    Towed<M> sim = large_stroke<M>(0.01 * static_cast<double>(state.range(1)));
    time_steps(state, sim, 80 * static_cast<int>(state.range(0) - 1), before);
    state.counters["stalled"] = sim.run_cycle().diagnostics.stalled_fraction;
    state.counters["particles"] = detail::real(sim.solver().particles().size());
}

BENCHMARK_CAPTURE(heaving_wing, mirror, Symmetry::mirror, 1e-4)->Apply(timed)->Iterations(3);
BENCHMARK_CAPTURE(heaving_wing, none, Symmetry::none, 1e-4)->Apply(timed)->Iterations(3);
BENCHMARK_CAPTURE(heaving_wing, exact, Symmetry::mirror, 0)->Apply(timed)->Iterations(1);
BENCHMARK_CAPTURE(fin_step, towed, FixedSpeed{.speed = 0.8})->Apply(timed)->Iterations(80);
BENCHMARK_CAPTURE(fin_step, free, SelfPropelled{2, 0.9})->Apply(timed)->Iterations(80);
BENCHMARK(tuna_step)->Apply(timed)->Iterations(80);
BENCHMARK(school_step)
    ->Apply(timed)
    ->ArgNames({"fins", "after"})
    ->Args({1, 160})
    ->Args({3, 160})
    ->Args({10, 160})
    ->Iterations(80);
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
