#pragma once

#include <algorithm>
#include <cstddef>
#include <exception>
#include <utility>

#include "finwake/core/config.hpp"
#include "finwake/core/crew.hpp"

#ifdef _OPENMP
#include <omp.h>
#endif

namespace finwake::detail {

/// The crew that the calling thread works in, if any.
inline Crew::Member& membership() {
    thread_local Crew::Member member;
    return member;
}

/// The number of threads that `parallel_for` may use.
inline std::size_t thread_count() {
    if (const Crew* crew = membership().crew) return crew->threads();
#ifdef _OPENMP
    return static_cast<std::size_t>(omp_get_max_threads());
#else
    return 1;
#endif
}

/// While it lives, sets how many threads the calling thread's OpenMP teams have. Eigen's dense products need a limit of
/// one, as they round by the number of threads.
class ThreadLimit {
public:
    ThreadLimit(const ThreadLimit&) = delete;
    ThreadLimit& operator=(const ThreadLimit&) = delete;
#ifdef _OPENMP
    explicit ThreadLimit(int threads) { omp_set_num_threads(threads); }
    ~ThreadLimit() { omp_set_num_threads(earlier_); }

private:
    int earlier_ = omp_get_max_threads();
#else
    explicit ThreadLimit(int /*threads*/) {}
#endif
};

#ifdef _OPENMP
/// Runs `lead` on the calling thread, while an OpenMP team serves as the crew for its loops.
inline void lead_team(const void* work, void (*lead)(const void* work)) {
    thread_local Contention contention;
    const double start = wall_time();
    const double arrived = time_off_core();
    const int threads = static_cast<int>(contention.team_size(thread_count(), start));
    Crew crew(static_cast<std::size_t>(threads));
    std::exception_ptr error;
    double slept = 0;
#pragma omp parallel num_threads(threads)
    {
        Crew::Member& self = membership();
        self = {&crew, static_cast<std::size_t>(omp_get_thread_num())};
        if (self.thread > 0) {
            crew.serve(self);
        } else {
            try {
                lead(work);
            } catch (...) {
                error = std::current_exception();
            }
            crew.dismiss(static_cast<std::size_t>(omp_get_num_threads() - 1), self);
            slept = self.slept;
        }
        self = {};
    }
    if (threads > 1) contention.record(start, wall_time(), crew.lost_time() + time_off_core() - arrived - slept);
    if (error) std::rethrow_exception(error);
}
#endif

FINWAKE_NOINLINE inline void lead_crew(const void* work, void (*lead)(const void* work)) {
#ifdef _OPENMP
    if (membership().crew == nullptr && omp_get_max_threads() > 1) return lead_team(work, lead);
#endif
    lead(work);
}

/// Calls `work()`, and keeps one crew for all its loops. OpenMP loops of its own get a single thread.
template <class Work>
void with_crew(const Work& work) {
    lead_crew(&work, [](const void* own) { (*static_cast<const Work*>(own))(); });
}

FINWAKE_NOINLINE inline void run_tasks(const Tasks& tasks) {
    if (tasks.count > 1 && thread_count() > 1) {
        with_crew([&] { membership().crew->run(tasks, membership()); });
    } else if (tasks.count > 1 && membership().stand_in != nullptr) {
        membership().stand_in(tasks);
    } else {
        run_in_order(tasks);
    }
}

template <class Work>
Tasks tasks_of(std::size_t count, const Work& work) {
    return {count, &work, [](const void* own, std::size_t i) { (*static_cast<const Work*>(own))(i); }};
}

/// Calls `work(i)` for every i below `count`, in any order. Of several exceptions, that of the least i is passed
/// on.
template <class Work>
void parallel_for(std::size_t count, const Work& work) {
    run_tasks(tasks_of(count, work));
}

/// Calls `work(begin, end)` for ranges of at most `run` that together reach from zero to `count`.
template <class Work>
void parallel_ranges(std::size_t count, std::size_t run, const Work& work) {
    parallel_for((count + run - 1) / run,
                 [&](std::size_t task) { work(task * run, std::min(count, (task + 1) * run)); });
}

/// Calls `work(i)` for every i below `count`, in runs that are long enough for cheap work to pay for a thread.
template <class Work>
void parallel_runs(std::size_t count, const Work& work) {
    parallel_ranges(count, 128, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) work(i);
    });
}

/// Calls `own()` on this thread, and the `others` on any, at the same time or after it.
template <class Own, class... Others>
void side_by_side(const Own& own, const Others&... others) {
    const auto pick = [&](std::size_t task) {
        std::size_t index = 0;
        if (task == 0) own();
        ((++index == task ? others() : void()), ...);
    };
    Tasks tasks = tasks_of(1 + sizeof...(others), pick);
    tasks.reserved = 1;
    run_tasks(tasks);
}

}  // namespace finwake::detail
