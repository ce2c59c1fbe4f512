#pragma once

#include <concepts>
#include <functional>
#include <vector>

#include "finwake/io/csv_writer.hpp"
#include "finwake/study/sweep_cases.hpp"
#include "finwake/study/sweep_options.hpp"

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

std::vector<SweepRow> sweep_on_threads(const std::vector<Case>& cases, const CaseSolver& solve,
                                       const SweepOptions& options);

}  // namespace detail

/// Calls `solve` for every case, on threads, and returns a row for each, in the order of `cases`.
///
/// A case that throws gets a row with the message, and the rest go on. With `options.file`, rows are written as they
/// arrive, and the same call resumes a sweep that was killed. The table does not depend on the number of workers.
template <class Function>
std::vector<SweepRow> sweep(const std::vector<Case>& cases, const Function& solve, const SweepOptions& options = {}) {
    return detail::sweep_on_threads(cases, detail::case_solver(solve), options);
}

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/study/sweep.ipp"
#endif
