// What a sweep costs beyond its cases. Each has three parameters, does no work, and returns six results.
// The table goes to the current folder, so run it on the file system that matters.
#include <benchmark/benchmark.h>

#include <filesystem>

#include "sweep_load.hpp"

namespace {

void sweep_on_threads(benchmark::State& state) {
    const auto cases = sweep_load::cases(10000);
    const int workers = static_cast<int>(state.range(0));
    for ([[maybe_unused]] const auto round : state) {
        benchmark::DoNotOptimize(finwake::sweep(cases, sweep_load::results, sweep_load::options(workers)));
    }
    state.counters["per_case"] = {static_cast<double>(cases.size()),
                                  benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
    std::filesystem::remove(sweep_load::options(workers).file);
}

BENCHMARK(sweep_on_threads)->ArgName("workers")->Arg(1)->Arg(2)->UseRealTime()->Unit(benchmark::kMillisecond);

}  // namespace

BENCHMARK_MAIN();
