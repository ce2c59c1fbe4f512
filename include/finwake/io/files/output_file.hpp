#pragma once

#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstddef>
#include <cstdio>
#include <filesystem>
#include <string_view>
#include <system_error>
#include <utility>

#include "finwake/core/error.hpp"

// All that writing asks of the operating system beyond the standard library.
namespace finwake::detail {

/// Throws for the `errno` value `code`. A full disk has words of its own, since its remedy differs.
[[noreturn]] inline void fail_to_write(const std::filesystem::path& path, int code) {
    if (code == ENOSPC) fail(path.string(), ": the disk is full");
    if (code == EDQUOT) fail(path.string(), ": the disk is full: the quota is used up");
    fail(path.string(), ": the file cannot be written: ", std::generic_category().message(code));
}

/// What came of asking for the sole use of a file.
enum class Claim {
    held,
    busy,        // Another has it.
    stale,       // The last holder has renamed or removed it, so the path must be opened again.
    unsupported  // The file system has no locks.
};

/// A file written at its end, with no buffer: what `append` has returned from survives a kill.
class OutputFile {
public:
    /// Opens `path`, made with its folders if need be, and leaves what it holds. Errors speak of `name`.
    OutputFile(const std::filesystem::path& path, std::filesystem::path name) : name_(std::move(name)) {
        if (path.empty()) fail("the file name is empty");
        std::error_code ignored;  // `open` reports it.
        std::filesystem::create_directories(path.parent_path(), ignored);
        descriptor_ = ::open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
        if (descriptor_ < 0) fail_to_write(name_, errno);
    }

    /// Writes to a descriptor that the process has open, and shares its place in the file.
    OutputFile(int descriptor, std::filesystem::path name)
        : name_(std::move(name)),
          descriptor_(::fcntl(descriptor, F_DUPFD_CLOEXEC, 0)),
          is_standard_output_(descriptor == STDOUT_FILENO) {
        if (descriptor_ < 0) fail_to_write(name_, errno);
    }

    OutputFile(OutputFile&& other) noexcept { *this = std::move(other); }

    OutputFile& operator=(OutputFile&& other) noexcept {
        std::swap(name_, other.name_);
        std::swap(descriptor_, other.descriptor_);
        std::swap(is_standard_output_, other.is_standard_output_);
        return *this;
    }

    ~OutputFile() {
        if (descriptor_ >= 0) ::close(descriptor_);
    }

    /// Adds all of `bytes`, or throws. A regular file then has none of them.
    void append(std::string_view bytes) const {
        if (is_standard_output_) std::fflush(stdout);  // What the program has printed comes first, in whole lines.
        for (std::size_t done = 0; done < bytes.size();) {
            const auto written = ::write(descriptor_, bytes.data() + done, bytes.size() - done);
            if (written >= 0) {
                done += static_cast<std::size_t>(written);
            } else if (const int code = errno; code == EAGAIN) {
                pollfd room{.fd = descriptor_, .events = POLLOUT, .revents = 0};
                ::poll(&room, 1, -1);
            } else if (code != EINTR) {
                if (done > 0) cut_at(::lseek(descriptor_, 0, SEEK_CUR) - static_cast<off_t>(done));
                fail_to_write(name_, code);
            }
        }
    }

    /// Drops all but the first `size` bytes.
    void keep_first(std::size_t size) const {
        if (!cut_at(static_cast<off_t>(size)) && !has_no_storage(errno)) fail_to_write(name_, errno);
    }

    /// Waits until the disk has the bytes, so that they also survive a power cut.
    void sync() const {
        if (::fsync(descriptor_) != 0 && !has_no_storage(errno)) fail_to_write(name_, errno);
    }

    /// Where the file system has permissions.
    void set_permissions(std::filesystem::perms permissions) const {
        if (struct stat own{}; ::fstat(descriptor_, &own) == 0 && S_ISREG(own.st_mode))
            ::fchmod(descriptor_, static_cast<mode_t>(permissions));
    }

    /// Claims the file that was opened at `path`, until `release`, its closing or the death of the process.
    [[nodiscard]] Claim claim(const std::filesystem::path& path) const {
        if (::flock(descriptor_, LOCK_EX | LOCK_NB) != 0)
            return errno == EWOULDBLOCK ? Claim::busy : Claim::unsupported;
        struct stat own {};
        struct stat named {};
        if (::fstat(descriptor_, &own) != 0) return Claim::unsupported;
        if (::stat(path.c_str(), &named) != 0) return errno == ENOENT ? Claim::stale : Claim::unsupported;
        return own.st_dev == named.st_dev && own.st_ino == named.st_ino ? Claim::held : Claim::stale;
    }

    void release() const { ::flock(descriptor_, LOCK_UN); }

    [[nodiscard]] const std::filesystem::path& name() const { return name_; }

private:
    // What devices and pipes answer to being cut or synchronised.
    static bool has_no_storage(int code) { return code == EINVAL || code == ENOTSUP; }

    bool cut_at(off_t size) const {
        return ::ftruncate(descriptor_, size) == 0 && ::lseek(descriptor_, size, SEEK_SET) == size;
    }

    std::filesystem::path name_;
    int descriptor_ = -1;
    bool is_standard_output_ = false;
};

/// Makes a rename in `folder` durable, where the file system can.
inline void sync_folder(const std::filesystem::path& folder) {
    const int descriptor = ::open(folder.empty() ? "." : folder.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return;
    ::fsync(descriptor);
    ::close(descriptor);
}

}  // namespace finwake::detail
