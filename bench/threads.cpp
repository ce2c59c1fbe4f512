// What threads gain: measured on two, and worked out for more from the times of all tasks.
#include <atomic>
#include <string>
#include <thread>

#include "cases.hpp"
#include "loop_timer.hpp"
#include "seconds.hpp"

namespace {

using namespace bench;

constexpr int steps_in_round = 20;

template <class Run>
double seconds_of_round(Run run, int threads) {
    const detail::ThreadLimit limit(threads);
    run.step();  // A copy makes its workspaces anew.
    return seconds_of([&] {
        for (int n = 0; n < steps_in_round; ++n) run.step();
    });
}

/// Both take the same steps, by turns. With an argument of one, another thread keeps a core busy meanwhile.
void two_threads(benchmark::State& state) {
    Towed<> sim = fin_on_tow();
    respond(sim, 2);
    std::atomic<bool> is_busy = state.range(0) == 1;
    std::thread other([&] {
        while (is_busy) continue;
    });
    double one = 0;
    double two = 0;
    for ([[maybe_unused]] auto round : state) {
        one += seconds_of_round(sim, 1);
        two += seconds_of_round(sim, 2);
    }
    is_busy = false;
    other.join();
    state.counters["one_thread_ms"] = 1e3 * one / steps_in_round / static_cast<double>(state.iterations());
    state.counters["speed_up"] = one / two;
}

template <class Make>
void serial_share(benchmark::State& state, const Make& make, int steps_in_cycle) {
    auto run = make();
    for (int n = 0; n < 2 * steps_in_cycle; ++n) run.step();
    const LoopTimer::Times times = LoopTimer::of([&] {
        for ([[maybe_unused]] auto round : state) run.step();
    });
    state.counters["serial_percent"] = 100 * times.serial / times.work;
    for (std::size_t k = 0; k < LoopTimer::threads.size(); ++k)
        state.counters["on_" + std::to_string(static_cast<int>(LoopTimer::threads[k]))] = times.work / times.shared[k];
}

Towed<RealFlowMethod> stalling_fin() { return large_stroke<RealFlowMethod>(0.4); }
School<> hundred_swimmers() { return shoal(100); }

BENCHMARK(two_threads)->Apply(timed)->ArgName("busy")->Arg(0)->Arg(1)->Iterations(10);
BENCHMARK_CAPTURE(serial_share, fin, fin_on_tow, 80)->Apply(timed)->Iterations(80);
BENCHMARK_CAPTURE(serial_share, tuna, free_tuna, 40)->Apply(timed)->Iterations(40);
BENCHMARK_CAPTURE(serial_share, separated, stalling_fin, 80)->Apply(timed)->Iterations(80);
BENCHMARK_CAPTURE(serial_share, shoal, hundred_swimmers, 20)->Apply(timed)->Iterations(5);

}  // namespace

BENCHMARK_MAIN();
