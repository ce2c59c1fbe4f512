#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <map>
#include <string>

#include "finwake/study/sweep_cases.hpp"

namespace finwake {

/// What the user's function returns for a case, for example `{{"speed", 0.8}, {"power", 12.5}}`.
using CaseResults = std::map<std::string, double>;

namespace detail {

using CaseSolver = std::function<CaseResults(const Case&)>;

}  // namespace detail

/// A finished case.
struct SweepRow {
    Case parameters{};      ///< What the function was given.
    CaseResults results{};  ///< What it returned; nothing if it threw.
    std::string error{};    ///< Why the case failed; empty if it did not.

    /// The same parameters, results and error.
    bool operator==(const SweepRow&) const = default;
};

/// The state of a sweep when a case has just finished.
struct SweepProgress {
    const SweepRow& latest;    ///< That case. Valid during the call only.
    std::size_t finished = 0;  ///< Cases, with the failed ones and those of earlier runs.
    std::size_t failed = 0;    ///< Cases, with those of earlier runs.
    std::size_t total = 0;     ///< Cases.
    double elapsed = 0;        ///< s since this run began.
    double time_left = 0;      ///< s, if the remaining cases take as long as this run's have on average.
};

/// What a sweep does with the rows that its file already has.
enum class EarlierRows {
    keep,            ///< Run only the cases that have no row.
    retry_failures,  ///< Also run again those that failed.
    discard,         ///< Run every case, and replace the file.
};

/// How a sweep runs and where it reports.
struct SweepOptions {
    std::filesystem::path file{};                  ///< The CSV table; none if empty.
    EarlierRows earlier_rows = EarlierRows::keep;  ///< How to resume.
    int workers = 0;           ///< Cases at a time; 0 for as many as fill the cores. Under MPI a rank is a worker.
    int threads_per_case = 1;  ///< OpenMP threads within each case.

    /// Called after each case's row is written, never twice at once. Throwing from it stops the sweep.
    std::function<void(const SweepProgress&)> on_progress{};
};

}  // namespace finwake
