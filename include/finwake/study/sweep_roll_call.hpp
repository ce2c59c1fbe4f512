#pragma once

#ifndef OMPI_SKIP_MPICXX
#define OMPI_SKIP_MPICXX 1
#endif
#include <mpi.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <thread>

#include "finwake/core/error.hpp"
#include "finwake/core/last_error.hpp"

namespace finwake::detail {

using Patience = std::chrono::microseconds;

/// Asks `is_done` until it is true, or false once `patience` is spent. MPI's own waits would spin on a core that a case
/// could use.
inline bool poll_until(const std::function<bool()>& is_done, Patience patience = Patience::max()) {
    const auto start = std::chrono::steady_clock::now();
    for (;;) {
        // The first try may only fetch a message from the network.
        for (int attempt = 0; attempt < 2; ++attempt) {
            if (is_done()) return true;
        }
        // The delay stays a small part of the time waited, and so of a case's.
        const auto waited = std::chrono::duration_cast<Patience>(std::chrono::steady_clock::now() - start);
        if (waited > patience) return false;
        constexpr Patience shortest_sleep(50);
        if (waited > shortest_sleep) std::this_thread::sleep_for(std::min(waited / 16, Patience(2000)));
    }
}

/// One rank's answer to a roll call. The largest of each number over the ranks is the answer of them all.
class Roll {
public:
    static Roll staying() {
        Roll roll;
        roll.numbers_[stays] = 1;
        return roll;
    }

    static Roll leaving(int rank, const std::string& error) {
        Roll roll;
        if (rank == 0) roll.numbers_[error_of_rank_zero] = fingerprint(error);
        // Each letter lies under its rank's precedence, so that one whole message wins: the lowest rank's that has one.
        const std::int64_t precedence = (error.empty() ? 1 : 2) * rank_count - 1 - rank;
        for (std::size_t i = 0; i < LastError::longest; ++i) {
            const int letter = i < error.size() ? static_cast<unsigned char>(error[i]) : 0;
            roll.numbers_[letters + i] = precedence * letter_count + letter;
        }
        return roll;
    }

    /// Starts to merge every rank's answer into this one, which must stay in place until `request` is complete.
    void start_merging(MPI_Comm communicator, MPI_Request& request) {
        MPI_Iallreduce(MPI_IN_PLACE, numbers_.data(), static_cast<int>(numbers_.size()), MPI_INT64_T, MPI_MAX,
                       communicator, &request);
    }

    [[nodiscard]] bool has_stayer() const { return numbers_[stays] != 0; }
    [[nodiscard]] bool has_leaver() const { return numbers_[letters] != 0; }
    [[nodiscard]] std::int64_t leaver() const { return rank_count - 1 - numbers_[letters] / letter_count % rank_count; }

    [[nodiscard]] std::string leaver_error() const {
        std::string error;
        for (std::size_t i = letters; i < numbers_.size() && numbers_[i] % letter_count != 0; ++i)
            error += static_cast<char>(numbers_[i] % letter_count);
        return error;
    }

    [[nodiscard]] bool rank_zero_has(const std::string& error) const {
        return numbers_[error_of_rank_zero] == fingerprint(error);
    }

private:
    enum Place : std::size_t { stays, error_of_rank_zero, letters };
    static constexpr std::int64_t rank_count = std::int64_t{1} << 32;
    static constexpr std::int64_t letter_count = 256;

    static std::int64_t fingerprint(const std::string& error) {
        return static_cast<std::int64_t>(std::hash<std::string>{}(error) / 2);
    }

    std::array<std::int64_t, letters + LastError::longest> numbers_{};
};

/// Keeps a sweep from waiting for a rank that will never come. A rank answers one roll call before each sweep; once it
/// leaves, it answers every one with its last error, until all have left.
class RollCall {
public:
    /// Talks on a duplicate of `communicator`.
    explicit RollCall(MPI_Comm communicator) {
        MPI_Comm_dup(communicator, &communicator_);
        MPI_Comm_rank(communicator_, &rank_);
    }

    RollCall(const RollCall&) = delete;
    RollCall& operator=(const RollCall&) = delete;

    /// Waits until all have left.
    ~RollCall() {
        leave(Patience::max());
        MPI_Comm_free(&communicator_);
    }

    /// Waits for the other ranks, and throws if one has left.
    void attend() {
        answer(Roll::staying());
        poll_until([this] { return is_complete(); });
        has_met_ = !roll_.has_leaver();
        if (has_met_) return;
        const std::string cause = roll_.leaver_error();
        const Error error(join("rank ", roll_.leaver(), " ended without joining the sweep",
                               cause.empty() ? "" : "; its last error: ", cause));
        if (!cause.empty()) LastError::note(cause);  // So that the ranks see that they all end for one reason.
        throw Error(error);
    }

    /// True if all have left within `patience`. It may be called again.
    bool leave(Patience patience) {
        if (!is_leaving_) {
            is_leaving_ = true;
            error_ = LastError::message();
            answer(Roll::leaving(rank_, error_));
        }
        const auto have_all_left = [this] {
            if (!is_complete()) return false;
            if (!roll_.has_stayer()) return true;
            answer(Roll::leaving(rank_, error_));
            return false;
        };
        if (!poll_until(have_all_left, patience)) return false;
        // An error that rank 0 has too is left for the program to report there.
        if (rank_ != 0 && roll_.rank_zero_has(LastError::message())) LastError::forget();
        return true;
    }

    /// Whether all ranks came to the latest sweep.
    [[nodiscard]] bool has_met() const { return has_met_; }

private:
    void answer(const Roll& own) {
        roll_ = own;
        roll_.start_merging(communicator_, request_);
    }

    bool is_complete() {
        int flag = 0;
        MPI_Test(&request_, &flag, MPI_STATUS_IGNORE);
        return flag != 0;
    }

    MPI_Comm communicator_ = MPI_COMM_NULL;
    MPI_Request request_ = MPI_REQUEST_NULL;
    Roll roll_;
    std::string error_;
    int rank_ = 0;
    bool has_met_ = false;
    bool is_leaving_ = false;
};

}  // namespace finwake::detail
