#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <ctime>

namespace finwake::detail {

/// s, from an arbitrary start.
inline double wall_time() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

/// A clock that runs while the calling thread does not, in s. It stands still where the system cannot tell.
inline double time_off_core() {
#if defined(CLOCK_THREAD_CPUTIME_ID) && !defined(_WIN32)
    timespec used{};
    if (clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used) == 0)
        return wall_time() - static_cast<double>(used.tv_sec) - 1e-9 * static_cast<double>(used.tv_nsec);
#endif
    return 0;
}

/// Leaves out as many threads as other programs keep cores busy. One that loses its core in the middle of a task stalls
/// the rest, which costs more than it brings. They are tried again ever more seldom.
class Contention {
public:
    [[nodiscard]] std::size_t team_size(std::size_t allowed, double now) const {
        return now < retry_at_ ? allowed - std::min(withheld_, allowed - 1) : allowed;
    }

    /// A team worked from `start` to `end`, and its threads together waited `lost` for a core.
    void record(double start, double end, double lost) {
        if (start >= retry_at_) withheld_ = 0;
        watched_ += end - start;
        lost_ += lost;
        if (watched_ < window) return;
        const double cores = lost_ / watched_;
        watched_ = lost_ = 0;
        if (cores < least_cores) {
            if (withheld_ == 0) pause_ = shortest_pause;
            return;
        }
        // A pause that has not ended is not prolonged.
        if (withheld_ == 0) retry_at_ = end + pause_;
        withheld_ += static_cast<std::size_t>(std::ceil(cores));
        pause_ = std::min(4 * pause_, longest_pause);
    }

private:
    static constexpr double least_cores = 0.2;
    static constexpr double window = 0.03;  // s, several of the system's time slices
    static constexpr double shortest_pause = 0.06;
    static constexpr double longest_pause = 8;

    std::size_t withheld_ = 0;
    double retry_at_ = 0;
    double pause_ = shortest_pause;
    double watched_ = 0;
    double lost_ = 0;
};

}  // namespace finwake::detail
