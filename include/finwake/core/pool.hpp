#pragma once

#include <mutex>

#include "finwake/core/scratch.hpp"

namespace finwake::detail {

/// As many workspaces as are in use at once. As with a `Scratch`, no result depends on them, and a copy makes its own.
/// Work that is done alone always gets the first, so only that one grows to its size.
template <class T>
class Pool {
    struct Entry {
        Scratch<T> workspace;
        Scratch<Entry> next;
        bool is_lent = false;
    };

public:
    /// Gives its workspace back when it ends.
    class Lease {
    public:
        explicit Lease(Pool& pool) : mutex_(pool.mutex_), entry_(&pool.first_) {
            const std::lock_guard lock(mutex_);
            while (entry_->is_lent) entry_ = &entry_->next.get();
            entry_->is_lent = true;
        }

        Lease(const Lease&) = delete;
        Lease& operator=(const Lease&) = delete;

        ~Lease() {
            const std::lock_guard lock(mutex_);
            entry_->is_lent = false;
        }

        T& operator*() const { return entry_->workspace.get(); }
        T* operator->() const { return &**this; }

    private:
        std::mutex& mutex_;
        Entry* entry_;
    };

    Pool() = default;
    Pool(const Pool& /*other*/) noexcept {}
    // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): it keeps what it has
    Pool& operator=(const Pool& /*other*/) noexcept { return *this; }
    ~Pool() = default;

    Lease lease() { return Lease(*this); }

private:
    std::mutex mutex_;
    Entry first_;
};

}  // namespace finwake::detail
