#pragma once

// Opt-in: finwake.hpp leaves this header out. Link to finwake::mpi, or compile with mpicxx.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <exception>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "finwake/core/error.hpp"
#include "finwake/study/sweep.hpp"
#include "finwake/study/sweep_messages.hpp"
#include "finwake/study/sweep_ranks.hpp"
#include "finwake/study/sweep_workers.hpp"

namespace finwake {
namespace detail {

// A rank sends rank 0 the index and outcome of its last case, or nothing at first. The reply is the index of its next
// case, or `no_case`.
inline constexpr std::uint64_t no_case = std::numeric_limits<std::uint64_t>::max();

/// Thrown within a sweep by every rank at once.
struct SharedFailure {
    std::exception_ptr error;
};

/// Waits for a request from any rank.
inline MPI_Status await_request(const MpiRanks& ranks) {
    MPI_Status status;
    poll_until([&] {
        int has_arrived = 0;
        MPI_Iprobe(MPI_ANY_SOURCE, 0, ranks.communicator(), &has_arrived, &status);
        return has_arrived != 0;
    });
    return status;
}

inline void serve_ranks(SweepDealer& dealer, const MpiRanks& ranks) {
    std::string request;
    for (int working = ranks.size() - 1; working > 0;) {
        MPI_Status status = await_request(ranks);
        int size = 0;
        MPI_Get_count(&status, MPI_BYTE, &size);
        request.resize(static_cast<std::size_t>(size));
        MPI_Recv(request.data(), size, MPI_BYTE, status.MPI_SOURCE, 0, ranks.communicator(), MPI_STATUS_IGNORE);
        if (std::string_view bytes = request; !bytes.empty()) {
            const auto index = unpack_number<std::uint64_t>(bytes);
            dealer.record(index, unpack_outcome(bytes));
        }
        const std::optional<std::size_t> next = dealer.deal();
        const std::uint64_t reply = next ? *next : no_case;
        MPI_Send(&reply, 1, MPI_UINT64_T, status.MPI_SOURCE, 0, ranks.communicator());
        if (!next) --working;
    }
}

inline void work_for_rank_zero(const std::vector<Case>& cases, const CaseSolver& solve, int threads,
                               const MpiRanks& ranks) {
    const ThreadLimit limit(std::max(threads, 1));
    for (std::string request;;) {
        std::uint64_t index = no_case;
        MPI_Sendrecv(request.data(), static_cast<int>(request.size()), MPI_BYTE, 0, 0, &index, 1, MPI_UINT64_T, 0, 0,
                     ranks.communicator(), MPI_STATUS_IGNORE);
        if (index == no_case) return;
        const CaseOutcome outcome = run_case(solve, cases[index]);
        request.clear();
        pack_number(request, index);
        pack_outcome(request, outcome.results, outcome.error);
    }
}

/// Rank 0 deals on this thread, and runs cases on a second if MPI was started in a way that allows one.
inline void lead_ranks(SweepDealer& dealer, const std::vector<Case>& cases, const CaseSolver& solve, int threads,
                       const MpiRanks& ranks) {
    const auto work = [&] { work_for(dealer, cases, solve, threads); };
    if (ranks.size() == 1) return work();
    int support = MPI_THREAD_SINGLE;
    MPI_Query_thread(&support);
    JoinedThreads worker;
    if (support >= MPI_THREAD_FUNNELED) worker.start(work);
    serve_ranks(dealer, ranks);
}

inline void broadcast(std::string& bytes, const MpiRanks& ranks) {
    std::uint64_t size = bytes.size();
    MPI_Bcast(&size, 1, MPI_UINT64_T, 0, ranks.communicator());
    bytes.resize(size);
    constexpr std::uint64_t piece = 1 << 30;  // MPI counts in int.
    for (std::uint64_t at = 0; at < size; at += piece) {
        MPI_Bcast(bytes.data() + at, static_cast<int>(std::min(piece, size - at)), MPI_BYTE, 0, ranks.communicator());
    }
}

/// Runs `action` on rank 0. If it throws, every rank throws, so that none is left waiting.
inline void on_rank_zero(const MpiRanks& ranks, const std::function<void()>& action) {
    std::exception_ptr error;
    std::string message;
    try {
        if (ranks.rank() == 0) action();
    } catch (...) {
        error = std::current_exception();
        message = message_of(error);
    }
    broadcast(message, ranks);
    if (!message.empty()) throw SharedFailure{error ? error : std::make_exception_ptr(Error(message))};
}

/// Only indices are sent, so the ranks' lists must agree.
inline void require_same_cases(const std::vector<Case>& cases, const MpiRanks& ranks) {
    std::string listed;
    for (const Case& one : cases) listed += csv_line(parameter_names(one)) + csv_line(parameter_values(one));
    const std::uint64_t hash = std::hash<std::string>{}(listed);
    // A bit is set in the AND of the hashes or in the AND of their complements only if all ranks agree on it.
    std::array<std::uint64_t, 2> common{hash, ~hash};
    MPI_Allreduce(MPI_IN_PLACE, common.data(), 2, MPI_UINT64_T, MPI_BAND, ranks.communicator());
    if (common[0] == ~common[1]) return;
    throw SharedFailure{
        std::make_exception_ptr(Error("the ranks were given different cases; each must pass the same list"))};
}

inline std::vector<SweepRow> share_sweep(const std::vector<Case>& cases, const CaseSolver& solve,
                                         const SweepOptions& options, const MpiRanks& ranks) {
    require_same_cases(cases, ranks);
    std::optional<SweepDealer> dealer;
    on_rank_zero(ranks, [&] { dealer.emplace(cases, options); });
    if (dealer) {
        lead_ranks(*dealer, cases, solve, options.threads_per_case, ranks);
    } else {
        work_for_rank_zero(cases, solve, options.threads_per_case, ranks);
    }

    std::string outcomes;
    on_rank_zero(ranks, [&] {
        for (const SweepRow& row : dealer->finish()) pack_outcome(outcomes, row.results, row.error);
        dealer.reset();
    });
    broadcast(outcomes, ranks);
    std::vector<SweepRow> rows;
    rows.reserve(cases.size());
    std::string_view bytes = outcomes;
    for (const Case& one : cases) {
        CaseOutcome outcome = unpack_outcome(bytes);
        rows.push_back({one, std::move(outcome.results), std::move(outcome.error)});
    }
    return rows;
}

inline std::vector<SweepRow> sweep_on_ranks(const std::vector<Case>& cases, const CaseSolver& solve,
                                            const SweepOptions& options, const MpiRanks& ranks) {
    RanksAccess::roll_call(ranks).attend();
    try {
        std::vector<SweepRow> rows = share_sweep(cases, solve, options, ranks);
        LastError::forget();  // The errors of cases are in their rows.
        return rows;
    } catch (const SharedFailure& failure) {
        LastError::forget();
        std::rethrow_exception(failure.error);
    } catch (...) {
        // Such as a lack of memory. The others are in the midst of an exchange with this rank, and cannot be told.
        if (ranks.size() > 1) rank_exit().end_job(message_of(std::current_exception()), EXIT_FAILURE);
        throw;
    }
}

}  // namespace detail

/// The same sweep on MPI ranks. Every rank makes this call with the same cases, runs one case at a time, and gets the
/// whole table, or the error that stopped it. That includes the error of a rank that has ended without the call.
template <class Function>
std::vector<SweepRow> sweep(const std::vector<Case>& cases, const Function& solve, const SweepOptions& options,
                            const MpiRanks& ranks) {
    return detail::sweep_on_ranks(cases, detail::case_solver(solve), options, ranks);
}

}  // namespace finwake
