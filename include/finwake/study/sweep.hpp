#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <functional>
#include <vector>

#include "finwake/study/sweep_cases.hpp"
#include "finwake/study/sweep_dealer.hpp"
#include "finwake/study/sweep_options.hpp"
#include "finwake/study/sweep_workers.hpp"

namespace finwake {

/// The function of a sweep. Several threads call it at once, so it must be callable when const.
template <class Function>
concept CaseFunction = requires(const Function& solve, const Case& one) {
    { solve(one) } -> std::convertible_to<CaseResults>;
};

namespace detail {

template <class Function>
CaseSolver case_solver(const Function& solve) {
    static_assert(CaseFunction<Function>,
                  "finwake: a sweep's function needs `finwake::CaseResults operator()(const finwake::Case&) const`");
    if constexpr (CaseFunction<Function>) {
        return std::cref(solve);
    } else {
        return {};
    }
}

}  // namespace detail

/// Calls `solve` for every case, on threads, and returns a row for each, in the order of `cases`.
///
/// A case that throws gets a row with the message, and the rest go on. With `options.file`, rows are written as they
/// arrive, and the same call resumes a sweep that was killed. The table does not depend on the number of workers.
template <class Function>
std::vector<SweepRow> sweep(const std::vector<Case>& cases, const Function& solve, const SweepOptions& options = {}) {
    const detail::CaseSolver solver = detail::case_solver(solve);
    detail::SweepDealer dealer(cases, options);
    const std::size_t workers = options.workers > 0
                                    ? static_cast<std::size_t>(options.workers)
                                    : detail::core_count() / static_cast<std::size_t>(options.threads_per_case);
    detail::run_on_threads(std::min(workers, dealer.unfinished()), options.threads_per_case,
                           [&] { detail::work_for(dealer, cases, solver, options.threads_per_case); });
    return dealer.finish();
}

}  // namespace finwake
