#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <exception>
#include <functional>
#include <string>
#include <thread>
#include <vector>

#ifdef _OPENMP
#include <omp.h>
#endif

#include "finwake/core/error.hpp"
#include "finwake/core/parallel.hpp"
#include "finwake/io/text/text_file.hpp"
#include "finwake/study/sweep_cases.hpp"
#include "finwake/study/sweep_dealer.hpp"
#include "finwake/study/sweep_options.hpp"
#include "finwake/study/sweep_table.hpp"

namespace finwake::detail {

using CaseSolver = std::function<CaseResults(const Case&)>;

/// Why a result cannot go in the table; empty if it can.
inline std::string result_fault(const Case& one, const std::string& name, double value) {
    if (!is_column_name(name)) return join("a result is named ", excerpt(name), "; ", column_name_rule);
    if (one.parameters().contains(name)) return join("a result is named ", name, ", as a parameter is; rename one");
    if (!std::isfinite(value)) return join("the result ", name, " is ", value, "; it must be finite");
    return {};
}

/// One line, never empty.
inline std::string message_of(const std::exception_ptr& thrown) {
    constexpr std::size_t longest = 4000;
    try {
        std::rethrow_exception(thrown);
    } catch (const std::exception& error) {
        const std::string message = printable(trim(error.what()), longest);
        return message.empty() ? "an exception without a message" : message;
    } catch (...) {
        return "an exception that is no std::exception";
    }
}

/// Runs a case, and turns whatever goes wrong into a message. Sound results are kept beside a bad one.
inline CaseOutcome run_case(const CaseSolver& solve, const Case& one) {
    CaseOutcome outcome;
    try {
        for (const auto& [name, value] : solve(one)) {
            const std::string fault = result_fault(one, name, value);
            if (fault.empty()) outcome.results[name] = value;
            if (outcome.error.empty()) outcome.error = fault;
        }
    } catch (...) {
        outcome.error = message_of(std::current_exception());
    }
    return outcome;
}

/// While it lives, sets how many threads the calling thread's OpenMP loops use.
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

/// Runs cases on this thread until the dealer has none left.
inline void work_for(SweepDealer& dealer, const std::vector<Case>& cases, const CaseSolver& solve, int threads) {
    const ThreadLimit limit(threads);
    while (const auto index = dealer.deal()) dealer.record(*index, run_case(solve, cases[*index]));
}

/// The threads that this process should keep busy.
inline std::size_t core_count() {
#ifdef _OPENMP
    return thread_count();
#else
    return std::thread::hardware_concurrency();
#endif
}

/// Runs `work` on `workers` threads at once. They are OpenMP's if there is OpenMP: under OMP_PROC_BIND, threads of our
/// own would inherit the caller's single core.
inline void run_on_threads(std::size_t workers, [[maybe_unused]] int threads_per_worker,
                           const std::function<void()>& work) {
    if (workers <= 1) return work();
#ifdef _OPENMP
    const int levels = omp_get_max_active_levels();
    if (threads_per_worker > 1) omp_set_max_active_levels(std::max(levels, 2));
    const int team = static_cast<int>(workers);
#pragma omp parallel num_threads(team)
    work();
    omp_set_max_active_levels(levels);
#else
    std::vector<std::jthread> others;
    others.reserve(workers - 1);
    while (others.size() + 1 < workers) others.emplace_back(work);
    work();
#endif
}

}  // namespace finwake::detail
