#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include "finwake/core/parallel.hpp"

namespace bench {

/// Times every task of every loop on one thread, and works out what more threads would take. A loop takes its work over
/// the threads plus half its longest task, but no less than that task, and a microsecond to start and to end.
class LoopTimer {
public:
    static constexpr std::array<double, 4> threads{2, 8, 32, 128};

    struct Times {
        double work;    // s, on one thread
        double serial;  // the part of it that is in no loop
        std::array<double, threads.size()> shared;
    };

    template <class Work>
    static Times of(const Work& work) {
        const finwake::detail::ThreadLimit one(1);
        finwake::detail::membership().stand_in = run_loop;
        const Times times = time(work);
        finwake::detail::membership().stand_in = nullptr;
        return times;
    }

private:
    static constexpr double loop_cost = 1e-6;

    // Of the loops within the present task: their `work` as the clock saw it, and their `shared` times.
    static inline Times within{0, 0, {}};

    static double now() { return finwake::detail::wall_time(); }

    template <class Work>
    static Times time(const Work& work) {
        const Times outer = std::exchange(within, {});
        const double start = now();
        work();
        const double taken = now() - start;
        Times times = std::exchange(within, outer);
        times.serial = taken - times.work;
        times.work = taken;
        for (double& each : times.shared) each += times.serial;
        return times;
    }

    static void run_loop(const finwake::detail::Tasks& tasks) {
        const double start = now();
        double work = 0;
        std::array<double, threads.size()> longest{};
        std::array<double, threads.size()> grain{};
        for (std::size_t i = 0; i < tasks.count; ++i) {
            const Times task = time([&] { tasks.call(tasks.work, i); });
            work += task.work;
            for (std::size_t k = 0; k < threads.size(); ++k) {
                longest[k] = std::max(longest[k], task.shared[k]);
                grain[k] = std::max(grain[k], task.shared[k] - task.work / threads[k]);
            }
        }
        for (std::size_t k = 0; k < threads.size(); ++k)
            within.shared[k] += std::max(work / threads[k] + grain[k] / 2, longest[k]) + loop_cost;
        within.work += now() - start;
    }
};

}  // namespace bench
