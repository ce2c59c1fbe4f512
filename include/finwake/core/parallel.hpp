#pragma once

#include <algorithm>
#include <cstddef>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace finwake::detail {

/// The number of threads that `parallel_for` may use, and so of the workspaces it needs.
inline std::size_t thread_count() {
#ifdef _OPENMP
    return static_cast<std::size_t>(omp_get_max_threads());
#else
    return 1;
#endif
}

/// Calls `work(i, thread)` for every i below `count`, in any order. `work` must not throw.
template <class Work>
void parallel_for(std::size_t count, const Work& work) {
#ifdef _OPENMP
    if (count > 1 && omp_get_max_threads() > 1) {
        const auto end = static_cast<std::ptrdiff_t>(count);  // MSVC's OpenMP 2.0 needs a signed index.
#pragma omp parallel for schedule(dynamic)
        for (std::ptrdiff_t i = 0; i < end; ++i)
            work(static_cast<std::size_t>(i), static_cast<std::size_t>(omp_get_thread_num()));
        return;
    }
#endif
    for (std::size_t i = 0; i < count; ++i) work(i, std::size_t{0});
}

/// Calls `work(i)` for every i below `count`, in runs that are long enough for cheap work to pay for a thread.
template <class Work>
void parallel_runs(std::size_t count, const Work& work) {
    constexpr std::size_t run = 256;
    parallel_for((count + run - 1) / run, [&](std::size_t task, std::size_t) {
        for (std::size_t i = task * run; i < std::min(count, (task + 1) * run); ++i) work(i);
    });
}

}  // namespace finwake::detail
