#pragma once

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstddef>
#include <filesystem>
#include <string_view>
#include <system_error>
#include <utility>

#include "finwake/core/error.hpp"

namespace finwake::detail {

/// Throws for the `errno` value `code`. A full disk has words of its own, since its remedy differs.
[[noreturn]] inline void fail_to_write(const std::filesystem::path& path, int code) {
    if (code == ENOSPC) fail(path.string(), ": the disk is full");
    if (code == EDQUOT) fail(path.string(), ": the disk is full: the quota is used up");
    fail(path.string(), ": the file cannot be written: ", std::generic_category().message(code));
}

/// A file written at its end, with no buffer: what `append` has returned from survives a kill.
class OutputFile {
public:
    /// Opens `path`, made with its folders if need be, and keeps its first `kept_bytes`.
    explicit OutputFile(std::filesystem::path path, std::size_t kept_bytes = 0)
        : path_(std::move(path)), size_(kept_bytes) {
        if (path_.empty()) fail("the file name is empty");
        std::error_code ignored;  // `open` reports it.
        std::filesystem::create_directories(path_.parent_path(), ignored);
        descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
        if (descriptor_ < 0) fail_to_write(path_, errno);
        if (!cut_to_size()) {
            const int code = errno;
            ::close(descriptor_);
            fail_to_write(path_, code);
        }
    }

    OutputFile(OutputFile&& other) noexcept { *this = std::move(other); }

    OutputFile& operator=(OutputFile&& other) noexcept {
        std::swap(path_, other.path_);
        std::swap(size_, other.size_);
        std::swap(descriptor_, other.descriptor_);
        return *this;
    }

    ~OutputFile() {
        if (descriptor_ >= 0) ::close(descriptor_);
    }

    /// Adds all of `bytes`, or throws and adds none.
    void append(std::string_view bytes) {
        for (std::string_view rest = bytes; !rest.empty();) {
            const auto written = ::write(descriptor_, rest.data(), rest.size());
            if (written >= 0) {
                rest.remove_prefix(static_cast<std::size_t>(written));
            } else if (const int code = errno; code != EINTR) {
                cut_to_size();
                fail_to_write(path_, code);
            }
        }
        size_ += bytes.size();
    }

    /// Waits until the disk has the bytes, so that they also survive a power cut.
    void sync() const {
        if (::fsync(descriptor_) != 0 && !has_no_storage(errno)) fail_to_write(path_, errno);
    }

    /// Claims the file until it is closed or the process dies; false if another has it. Without locks in the file
    /// system, every claim succeeds.
    [[nodiscard]] bool claim() const { return ::flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK; }

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

private:
    // What devices and pipes answer to being cut or synchronised.
    static bool has_no_storage(int code) { return code == EINVAL || code == ENOTSUP; }

    bool cut_to_size() const {
        return ::ftruncate(descriptor_, static_cast<off_t>(size_)) == 0 || has_no_storage(errno);
    }

    std::filesystem::path path_;
    std::size_t size_ = 0;
    int descriptor_ = -1;
};

/// Makes a rename in `folder` durable, where the file system can.
inline void sync_folder(const std::filesystem::path& folder) {
    const int descriptor = ::open(folder.empty() ? "." : folder.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return;
    ::fsync(descriptor);
    ::close(descriptor);
}

/// Replaces the file at `path` with `bytes`. After an error, a kill or a power cut it holds either all of the old
/// bytes or all of the new. They go first to `path`.part, which the next write reuses if a kill leaves it behind.
inline void write_atomically(const std::filesystem::path& path, std::string_view bytes) {
    namespace fs = std::filesystem;
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (!path.has_filename() || (exists(status) && !is_regular_file(status))) {
        OutputFile(path).append(bytes);  // A device must not be renamed over. Folders are refused here.
        return;
    }
    const fs::path target = fs::is_symlink(path, error) && exists(status) ? fs::canonical(path) : path;
    const fs::path part = fs::path(target) += ".part";
    try {
        OutputFile file(part);
        file.append(bytes);
        file.sync();
        if (exists(status) && is_regular_file(fs::symlink_status(part)))
            fs::permissions(part, status.permissions(), error);
        fs::rename(part, target, error);
        if (error) fail_to_write(path, error.value());
    } catch (const Error&) {
        fs::remove(part, error);
        throw;
    }
    sync_folder(target.parent_path());
}

}  // namespace finwake::detail
