#pragma once

// Opt-in: finwake.hpp leaves this header out. Link to finwake::mpi, or compile with mpicxx.

#ifndef OMPI_SKIP_MPICXX
#define OMPI_SKIP_MPICXX 1
#endif
#include <mpi.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <thread>
#include <utility>
#include <vector>

#include "finwake/core/error.hpp"
#include "finwake/study/sweep.hpp"
#include "finwake/study/sweep_messages.hpp"

namespace finwake {

/// The MPI ranks that share a sweep. Every rank makes one, near the start of `main`. It starts MPI unless the program
/// has, and then also ends it.
class MpiRanks {
public:
    /// The ranks of `communicator`. The sweep talks on a duplicate, so it meets none of the program's messages.
    explicit MpiRanks(MPI_Comm communicator = MPI_COMM_WORLD) {
        int flag = 0;
        MPI_Finalized(&flag);
        if (flag != 0) detail::fail("MPI has been finalised; one MpiRanks must outlive all of the sweeps");
        MPI_Initialized(&flag);
        owns_mpi_ = flag == 0;
        if (owns_mpi_) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &flag);
        MPI_Comm_dup(communicator, &communicator_);
        MPI_Comm_set_errhandler(communicator_, MPI_ERRORS_ARE_FATAL);
        MPI_Comm_rank(communicator_, &rank_);
        MPI_Comm_size(communicator_, &size_);
    }

    MpiRanks(const MpiRanks&) = delete;
    MpiRanks& operator=(const MpiRanks&) = delete;

    ~MpiRanks() {
        int is_finalised = 0;
        MPI_Finalized(&is_finalised);
        if (is_finalised != 0) return;
        MPI_Comm_free(&communicator_);
        if (owns_mpi_) MPI_Finalize();
    }

    [[nodiscard]] int rank() const { return rank_; }  ///< From 0. Rank 0 writes the file and reports progress.
    [[nodiscard]] int size() const { return size_; }  ///< The number of ranks.
    [[nodiscard]] MPI_Comm communicator() const { return communicator_; }  ///< The duplicate.

private:
    MPI_Comm communicator_ = MPI_COMM_NULL;
    int rank_ = 0;
    int size_ = 1;
    bool owns_mpi_ = false;
};

namespace detail {

// A rank sends rank 0 the index and outcome of its last case, or nothing at first. The reply is the index of its next
// case, or `no_case`.
inline constexpr std::uint64_t no_case = std::numeric_limits<std::uint64_t>::max();

/// Waits for a request from any rank. MPI's own wait would spin on the core where rank 0 is running a case.
inline MPI_Status await_request(const MpiRanks& ranks) {
    using std::chrono::microseconds;
    const auto start = std::chrono::steady_clock::now();
    for (;;) {
        int has_arrived = 0;
        MPI_Status status;
        // The first probe may only fetch the message from the network.
        for (int probe = 0; probe < 2; ++probe) {
            MPI_Iprobe(MPI_ANY_SOURCE, 0, ranks.communicator(), &has_arrived, &status);
            if (has_arrived != 0) return status;
        }
        // The delay stays a small part of the time since the last request, and so of a case's.
        const auto waited = std::chrono::duration_cast<microseconds>(std::chrono::steady_clock::now() - start);
        constexpr microseconds shortest_sleep(50);
        if (waited > shortest_sleep) std::this_thread::sleep_for(std::min(waited / 16, microseconds(2000)));
    }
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
    const std::jthread worker = support >= MPI_THREAD_FUNNELED ? std::jthread(work) : std::jthread();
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
    if (error) std::rethrow_exception(error);
    if (!message.empty()) fail(message);
}

/// Only indices are sent, so the ranks' lists must agree.
inline void require_same_cases(const std::vector<Case>& cases, const MpiRanks& ranks) {
    std::string listed;
    for (const Case& one : cases) listed += csv_line(parameter_names(one)) + csv_line(parameter_values(one));
    const std::uint64_t hash = std::hash<std::string>{}(listed);
    // A bit is set in the AND of the hashes or in the AND of their complements only if all ranks agree on it.
    std::array<std::uint64_t, 2> common{hash, ~hash};
    MPI_Allreduce(MPI_IN_PLACE, common.data(), 2, MPI_UINT64_T, MPI_BAND, ranks.communicator());
    if (common[0] != ~common[1]) fail("the ranks were given different cases; each must pass the same list");
}

inline std::vector<SweepRow> sweep_on_ranks(const std::vector<Case>& cases, const CaseSolver& solve,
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

}  // namespace detail

/// The same sweep on MPI ranks. Every rank makes this call with the same cases, runs one case at a time, and gets the
/// whole table, or the error that stopped it.
template <class Function>
std::vector<SweepRow> sweep(const std::vector<Case>& cases, const Function& solve, const SweepOptions& options,
                            const MpiRanks& ranks) {
    return detail::sweep_on_ranks(cases, detail::case_solver(solve), options, ranks);
}

}  // namespace finwake
