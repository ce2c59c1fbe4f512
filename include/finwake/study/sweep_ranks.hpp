#pragma once

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <string>

#include "finwake/core/error.hpp"
#include "finwake/core/last_error.hpp"
#include "finwake/study/sweep_roll_call.hpp"

namespace finwake {
namespace detail {

inline bool is_mpi_finalised() {
    int flag = 0;
    MPI_Finalized(&flag);
    return flag != 0;
}

/// What is left to do when the process exits. Only its status tells an error that ended it from one that was handled.
struct RankExit {
    int rank = 0;                // in MPI_COMM_WORLD
    bool is_alone = false;       // It may have failed, and the others did not follow it.
    bool was_unwinding = false;  // An exception destroyed its `MpiRanks`.
    bool must_finalise = false;

    /// The library prints only here: the program has no further chance to.
    void report(const std::string& message) const {
        std::fprintf(stderr, "finwake: rank %d failed: %s\n", rank, message.c_str());
    }

    void end_job(const std::string& message, int status) const {
        report(message);
        std::fflush(nullptr);
        MPI_Abort(MPI_COMM_WORLD, status);
    }

    void finish(int status) const {
        const std::string error = LastError::message();
        const bool is_running = !is_mpi_finalised();
        if (status != 0 && is_running && is_alone)
            end_job(error.empty() ? join("it ended early, with status ", status) : error, status);
        if (is_running && must_finalise) MPI_Finalize();
        // Programs report errors on rank 0.
        if (status != 0 && rank != 0 && !LastError::message().empty()) report(error);
    }
};

/// The process's own. Call it first while MPI is running.
inline RankExit& rank_exit() {
    static RankExit own = [] {
#ifdef __GLIBC__
        ::on_exit([](int status, void* /*unused*/) { rank_exit().finish(status); }, nullptr);
#else
        std::atexit([] { rank_exit().finish(rank_exit().was_unwinding ? EXIT_FAILURE : EXIT_SUCCESS); });
#endif
        RankExit fresh;
        MPI_Comm_rank(MPI_COMM_WORLD, &fresh.rank);
        return fresh;
    }();
    return own;
}

struct RanksAccess;

}  // namespace detail

/// The MPI ranks that share a sweep. Every rank makes one, near the start of `main`. It starts MPI unless the program
/// has, and then also ends it. Once a rank has destroyed its own, a sweep on the others throws, with that rank's error.
class MpiRanks {
public:
    /// The ranks of `communicator`. The sweep talks on a duplicate, so it meets none of the program's messages.
    explicit MpiRanks(MPI_Comm communicator = MPI_COMM_WORLD) {
        int flag = 0;
        MPI_Initialized(&flag);
        owns_mpi_ = flag == 0;
        if (owns_mpi_) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &flag);
        if (detail::is_mpi_finalised() || detail::rank_exit().must_finalise)
            detail::fail("MPI has been finalised; one MpiRanks must outlive all of the sweeps");
        MPI_Comm_dup(communicator, &communicator_);
        MPI_Comm_set_errhandler(communicator_, MPI_ERRORS_ARE_FATAL);
        MPI_Comm_rank(communicator_, &rank_);
        MPI_Comm_size(communicator_, &size_);
        open_roll_call();
    }

    MpiRanks(const MpiRanks&) = delete;
    MpiRanks& operator=(const MpiRanks&) = delete;

    /// Takes leave of the other ranks.
    ~MpiRanks() {
        if (detail::is_mpi_finalised()) return;
        detail::RankExit& at_exit = detail::rank_exit();
        at_exit.was_unwinding = std::uncaught_exceptions() > 0;
        const bool may_have_failed =
            at_exit.was_unwinding || !detail::LastError::message().empty() || !roll_call_->has_met();
        // The others may be at work, or may wait for this rank in an MPI call of the program's own. So a rank that may
        // have failed goes on without them, and its exit status decides.
        constexpr std::chrono::seconds grace(3);
        const bool have_all_left = roll_call_->leave(owns_mpi_ && !may_have_failed ? detail::Patience::max() : grace);
        at_exit.is_alone = may_have_failed && !have_all_left;
        at_exit.must_finalise = at_exit.must_finalise || (owns_mpi_ && !have_all_left);
        MPI_Comm_free(&communicator_);
        if (!have_all_left) return;
        MPI_Comm_delete_attr(MPI_COMM_SELF, roll_call_key_);
        MPI_Comm_free_keyval(&roll_call_key_);
        if (owns_mpi_) MPI_Finalize();
    }

    [[nodiscard]] int rank() const { return rank_; }  ///< From 0. Rank 0 writes the file and reports progress.
    [[nodiscard]] int size() const { return size_; }  ///< The number of ranks.
    [[nodiscard]] MPI_Comm communicator() const { return communicator_; }  ///< The duplicate.

private:
    friend struct detail::RanksAccess;

    // MPI_COMM_SELF owns the roll call, and MPI_Finalize starts by deleting what that owns. So the rank takes its leave
    // also if the program ends MPI before this object, or long after it.
    void open_roll_call() {
        const auto close = [](MPI_Comm /*self*/, int /*key*/, void* roll_call, void* /*unused*/) -> int {
            delete static_cast<detail::RollCall*>(roll_call);
            return MPI_SUCCESS;
        };
        MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, close, &roll_call_key_, nullptr);
        roll_call_ = new detail::RollCall(communicator_);
        MPI_Comm_set_attr(MPI_COMM_SELF, roll_call_key_, roll_call_);
    }

    MPI_Comm communicator_ = MPI_COMM_NULL;
    detail::RollCall* roll_call_ = nullptr;
    int roll_call_key_ = MPI_KEYVAL_INVALID;
    int rank_ = 0;
    int size_ = 1;
    bool owns_mpi_ = false;
};

namespace detail {

struct RanksAccess {
    static RollCall& roll_call(const MpiRanks& ranks) { return *ranks.roll_call_; }
};

}  // namespace detail
}  // namespace finwake
