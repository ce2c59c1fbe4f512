#pragma once

#include <algorithm>
#include <cstddef>

#include "finwake/study/sweep.hpp"
#include "finwake/study/sweep_dealer.hpp"
#include "finwake/study/sweep_workers.hpp"

namespace finwake::detail {

FINWAKE_INLINE std::vector<SweepRow> sweep_on_threads(const std::vector<Case>& cases, const CaseSolver& solve,
                                                      const SweepOptions& options) {
    SweepDealer dealer(cases, options);
    const std::size_t workers = options.workers > 0 ? static_cast<std::size_t>(options.workers)
                                                    : core_count() / static_cast<std::size_t>(options.threads_per_case);
    run_on_threads(std::min(workers, dealer.unfinished()), options.threads_per_case,
                   [&] { work_for(dealer, cases, solve, options.threads_per_case); });
    return dealer.finish();
}

}  // namespace finwake::detail
