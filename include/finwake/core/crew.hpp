#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "finwake/core/config.hpp"
#include "finwake/core/contention.hpp"

namespace finwake::detail {

/// The tasks of a loop, behind a pointer so that the scheduling is compiled once.
struct Tasks {
    std::size_t count = 0;
    const void* work = nullptr;
    void (*call)(const void* work, std::size_t task) = nullptr;
    std::size_t reserved = 0;  // the first so many are run by the thread that starts the loop
};

inline void run_in_order(const Tasks& tasks) {
    for (std::size_t i = 0; i < tasks.count; ++i) tasks.call(tasks.work, i);
}

/// Threads that share loops, also loops within loops. A loop ends when its tasks are done, and not when every thread
/// has come by, as OpenMP's do. So a thread that has lost its core to another program holds up nothing but its own
/// task.
class Crew {
public:
    /// A thread's place in a crew.
    struct Member {
        Crew* crew = nullptr;
        std::size_t thread = 0;
        std::size_t depth = 0;                     // of the loops that it is within
        double slept = 0;                          // s
        void (*stand_in)(const Tasks&) = nullptr;  // runs the loops of a thread without a crew, for a benchmark to time
    };

    explicit Crew(std::size_t threads)
        : threads_(threads), shares_(std::min(threads, most_shares)), loops_(threads * most_depth) {}

    [[nodiscard]] std::size_t threads() const { return threads_; }

    /// Runs all tasks. If some throw, the exception of the first of them is passed on.
    FINWAKE_NOINLINE void run(const Tasks& tasks, Member& self) {
        if (self.depth >= most_depth) return run_in_order(tasks);
        Loop& loop = loops_[self.depth * threads_ + self.thread];
        loop.tasks = tasks;
        loop.unfinished = tasks.count - tasks.reserved;
        for (std::size_t s = 0; s < shares_; ++s)
            loop.unclaimed[s].count = static_cast<std::ptrdiff_t>(share_start(loop, s + 1) - share_start(loop, s));
        announce();
        for (std::size_t i = 0; i < tasks.reserved; ++i) run_task(loop, i, self.depth, self);
        work_on(loop, self.depth, self);
        help_until([&] { return loop.unfinished == 0; }, self);
        if (loop.error) std::rethrow_exception(std::exchange(loop.error, nullptr));
    }

    /// What all threads but the first do, until they are dismissed.
    FINWAKE_NOINLINE void serve(Member& self) {
        const double arrived = time_off_core();
        help_until([&] { return dismissed_.load(); }, self);
        leave(self, arrived);
    }

    /// s: how long the threads that have left were kept from their cores.
    [[nodiscard]] double lost_time() const { return lost_; }

    /// Returns when the others have left. OpenMP's own barrier would wait for them by spinning, on the core they need.
    FINWAKE_NOINLINE void dismiss(std::size_t others, Member& self) {
        dismissed_ = true;
        announce();
        help_until([&] { return departed_ == others; }, self);
    }

private:
    static constexpr std::size_t most_depth = 6;
    static constexpr std::size_t most_shares = 8;

    struct alignas(64) Counter {
        std::atomic<std::ptrdiff_t> count = 0;
    };

    struct Loop {
        std::array<Counter, most_shares> unclaimed;
        std::atomic<std::size_t> unfinished = 0;
        Tasks tasks;
        std::exception_ptr error;
        std::size_t failed_task = 0;
    };

    /// A thread starts on its own share of a loop, whose data its cache is likely to hold from the last loop.
    [[nodiscard]] std::size_t share_start(const Loop& loop, std::size_t share) const {
        return loop.tasks.reserved + share * (loop.tasks.count - loop.tasks.reserved) / shares_;
    }

    void run_task(Loop& loop, std::size_t task, std::size_t depth, Member& self) {
        const std::size_t own_depth = std::exchange(self.depth, depth + 1);
        try {
            loop.tasks.call(loop.tasks.work, task);
        } catch (...) {
            const std::lock_guard lock(mutex_);
            if (!loop.error || task < loop.failed_task) {
                loop.error = std::current_exception();
                loop.failed_task = task;
            }
        }
        self.depth = own_depth;
    }

    /// Returns whether any task was left. A loop's tasks stay as they are while one that was claimed is unfinished.
    FINWAKE_NOINLINE bool work_on(Loop& loop, std::size_t depth, Member& self) {
        std::size_t done = 0;
        for (std::size_t k = 0; k < shares_ && loop.unfinished > 0; ++k) {
            const std::size_t share = (self.thread * shares_ / threads_ + k) % shares_;
            std::atomic<std::ptrdiff_t>& unclaimed = loop.unclaimed[share].count;
            for (std::ptrdiff_t left = 0; unclaimed > 0 && (left = unclaimed--) > 0; ++done)
                run_task(loop, share_start(loop, share + 1) - static_cast<std::size_t>(left), depth, self);
        }
        if (done > 0 && (loop.unfinished -= done) == 0) announce();
        return done > 0;
    }

    /// A thread that waits within a task takes none from the loops round it, which may be long.
    template <class Done>
    void help_until(const Done& done, Member& self) {
        for (std::size_t seen = news_; !done(); seen = news_) {
            bool helped = false;
            for (std::size_t i = self.depth * threads_; i < loops_.size() && !helped; ++i)
                helped = work_on(loops_[i], i / threads_, self);
            if (!helped) await_news(seen, self);
        }
    }

    /// Waking takes tens of microseconds, so a thread first spins. It offers its core to one that may be waiting for
    /// it.
    FINWAKE_NOINLINE void await_news(std::size_t seen, Member& self) {
        constexpr double patience = 1e-3;  // s
        constexpr double turn = 2e-5;
        const double start = wall_time();
        for (double now = start, yielded = start; news_ == seen && now < start + patience; now = wall_time()) {
            if (now < yielded + turn) continue;
            std::this_thread::yield();
            yielded = now;
        }
        if (news_ != seen) return;
        const double before = time_off_core();
        std::unique_lock lock(mutex_);
        ++sleepers_;
        awake_.wait(lock, [&] { return news_ != seen; });
        --sleepers_;
        self.slept += time_off_core() - before;
    }

    void leave(const Member& self, double arrived) {
        const double lost = time_off_core() - arrived - self.slept;
        {
            const std::lock_guard lock(mutex_);
            lost_ += lost;
        }
        ++departed_;
        announce();
    }

    FINWAKE_NOINLINE void announce() {
        ++news_;
        if (sleepers_ == 0) return;
        { const std::lock_guard lock(mutex_); }  // Whoever has seen no news is asleep by now.
        awake_.notify_all();
    }

    std::size_t threads_;
    std::size_t shares_;
    std::vector<Loop> loops_;  // for each depth, one of each thread
    std::atomic<std::size_t> news_ = 0;
    std::atomic<std::size_t> sleepers_ = 0;
    std::atomic<std::size_t> departed_ = 0;
    std::atomic<bool> dismissed_ = false;
    double lost_ = 0;
    std::mutex mutex_;
    std::condition_variable awake_;
};

}  // namespace finwake::detail
