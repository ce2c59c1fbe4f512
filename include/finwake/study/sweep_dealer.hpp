#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <exception>
#include <filesystem>
#include <mutex>
#include <optional>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include "finwake/core/error.hpp"
#include "finwake/io/files/atomic_file.hpp"
#include "finwake/study/sweep_cases.hpp"
#include "finwake/study/sweep_options.hpp"
#include "finwake/study/sweep_table.hpp"

namespace finwake::detail {

/// What came of running a case.
struct CaseOutcome {
    CaseResults results{};
    std::string error{};
};

/// Keeps a second sweep off a table. The claim is on a file beside it, since the table is replaced by renaming.
class SweepLock {
public:
    explicit SweepLock(const std::filesystem::path& table)
        : path_(destination_of(table).file += ".lock"), file_(path_, path_) {
        Claim claim = file_.claim(path_);
        for (; claim == Claim::stale; claim = file_.claim(path_)) file_ = OutputFile(path_, path_);
        if (claim == Claim::busy) fail(text_of(table), ": another sweep is writing this file");
    }

    ~SweepLock() {
        std::error_code ignored;
        std::filesystem::remove(path_, ignored);
    }

private:
    std::filesystem::path path_;
    OutputFile file_;
};

/// Deals out a sweep's cases and records what comes back, for any number of threads at once. The first error in
/// writing or reporting ends the dealing; cases already running are still recorded, and `finish` throws the error.
class SweepDealer {
public:
    SweepDealer(const std::vector<Case>& cases, SweepOptions options)
        : options_(std::move(options)), table_(cases), dealt_at_(cases.size()) {
        require_at_least("workers", options_.workers, 0);
        require_at_least("threads_per_case", options_.threads_per_case, 1);
        if (options_.file.empty()) return;
        const Destination destination = destination_of(options_.file);
        if (destination.descriptor) {
            stream_.emplace(*destination.descriptor, options_.file);
            return;
        }
        if (!destination.is_replaceable)
            fail(text_of(options_.file), ": this is a folder or a device; a sweep's table must be a regular file");
        lock_.emplace(options_.file);
        if (options_.earlier_rows != EarlierRows::discard) table_.read(options_.file, options_.earlier_rows);
        rewrite_file();
    }

    [[nodiscard]] std::size_t unfinished() const { return table_.rows().size() - table_.finished(); }

    /// The index of a case to run; nothing when there is no more to do.
    std::optional<std::size_t> deal() {
        const std::scoped_lock guard(mutex_);
        while (next_ < dealt_at_.size() && table_.is_finished(next_)) ++next_;
        if (error_ || next_ == dealt_at_.size()) return std::nullopt;
        most_running_ = std::max(most_running_, ++running_);
        dealt_at_[next_] = elapsed();
        return next_++;
    }

    void record(std::size_t index, CaseOutcome outcome) {
        const std::scoped_lock guard(mutex_);
        try {
            const double now = elapsed();
            --running_;
            ++recorded_;
            time_in_cases_ += now - dealt_at_[index];
            const bool adds_column = table_.finish(index, std::move(outcome.results), std::move(outcome.error));
            if (lock_) write_row(index, adds_column, now);
            if (options_.on_progress && !error_) {
                options_.on_progress(
                    {table_.rows()[index], table_.finished(), table_.failed(), dealt_at_.size(), now, time_left()});
            }
        } catch (...) {
            if (!error_) error_ = std::current_exception();
        }
    }

    /// Puts the file in the order of the cases, and gives up the rows. Call it when no case is running.
    std::vector<SweepRow> finish() {
        if (stream_) stream_->append(table_.text());
        if (error_) std::rethrow_exception(error_);
        if (lock_) rewrite_file();
        return table_.release_rows();
    }

private:
    using Clock = std::chrono::steady_clock;

    [[nodiscard]] double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

    [[nodiscard]] double time_left() const {
        if (unfinished() == 0) return 0;
        // The running cases are half done, on average.
        const double cases_left = real(unfinished()) - real(running_) / 2;
        return time_in_cases_ / real(recorded_) * cases_left / real(std::min(most_running_, unfinished()));
    }

    void rewrite_file() {
        file_.reset();  // Windows cannot always replace a file that is open.
        file_ = write_atomically(options_.file, table_.text());
    }

    void write_row(std::size_t index, bool adds_column, double now) {
        if (adds_column || !file_) return rewrite_file();
        file_->append(table_.line(index));
        // A written row survives a kill. Waiting for the disk guards against a crash of the machine, but is slow.
        constexpr double sync_interval = 1;  // s
        if (now - synced_at_ < sync_interval) return;
        file_->sync();
        synced_at_ = now;
    }

    SweepOptions options_;
    SweepTable table_;
    std::optional<SweepLock> lock_;
    std::optional<OutputFile> file_;
    std::optional<OutputFile> stream_;  // Such as /dev/stdout. It cannot be rewritten, so it gets the table at the end.
    std::mutex mutex_;
    std::exception_ptr error_;
    Clock::time_point start_ = Clock::now();
    std::vector<double> dealt_at_;
    std::size_t next_ = 0;
    std::size_t running_ = 0;
    std::size_t most_running_ = 0;
    std::size_t recorded_ = 0;
    double time_in_cases_ = 0;
    double synced_at_ = 0;
};

}  // namespace finwake::detail
