#pragma once

#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>

#include "finwake/core/error.hpp"
#include "finwake/io/files/output_file.hpp"
#include "finwake/io/files/path_text.hpp"
#include "finwake/io/text/text_numbers.hpp"

namespace finwake::detail {

inline std::error_code last_system_error() { return {errno, std::generic_category()}; }

// What devices and pipes answer to being cut or synchronised.
inline bool has_no_storage(int code) { return code == EINVAL || code == ENOTSUP; }

inline bool cut_at(int descriptor, off_t size) {
    return ::ftruncate(descriptor, size) == 0 && ::lseek(descriptor, size, SEEK_SET) == size;
}

inline bool flush_to_disk(int descriptor) {
#ifdef F_FULLFSYNC
    // On macOS, `fsync` leaves the bytes in the drive's cache. File systems refuse the full flush with many codes, so
    // only a failure of the disk itself is final.
    if (::fcntl(descriptor, F_FULLFSYNC) != -1) return true;
    if (errno == EIO || errno == ENOSPC || errno == EDQUOT) return false;
#endif
    return ::fsync(descriptor) == 0;
}

FINWAKE_INLINE void fail_to_write(const std::filesystem::path& path, std::error_code error) {
    if (error.value() == ENOSPC) fail(text_of(path), ": the disk is full");
    if (error.value() == EDQUOT) fail(text_of(path), ": the disk is full: the quota is used up");
    fail(text_of(path), ": the file cannot be written: ", error.message());
}

FINWAKE_INLINE OutputFile::OutputFile(const std::filesystem::path& path, std::filesystem::path name)
    : name_(std::move(name)) {
    if (path.empty()) fail("the file name is empty");
    std::error_code ignored;  // `open` reports it.
    std::filesystem::create_directories(path.parent_path(), ignored);
    handle_ = ::open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (handle_ < 0) fail_to_write(name_, last_system_error());
}

FINWAKE_INLINE OutputFile::OutputFile(int descriptor, std::filesystem::path name)
    : name_(std::move(name)),
      handle_(::fcntl(descriptor, F_DUPFD_CLOEXEC, 0)),
      is_standard_output_(descriptor == STDOUT_FILENO) {
    if (handle_ < 0) fail_to_write(name_, last_system_error());
}

FINWAKE_INLINE OutputFile::~OutputFile() {
    if (handle_ >= 0) ::close(handle_);
}

FINWAKE_INLINE void OutputFile::append(std::string_view bytes) const {
    if (is_standard_output_) std::fflush(stdout);  // What the program has printed comes first, in whole lines.
    constexpr std::size_t most_at_once = 1 << 30;  // macOS refuses more than fits an int.
    for (std::size_t done = 0; done < bytes.size();) {
        const std::string_view piece = bytes.substr(done, most_at_once);
        const auto written = ::write(handle_, piece.data(), piece.size());
        if (written >= 0) {
            done += static_cast<std::size_t>(written);
        } else if (const std::error_code error = last_system_error(); error.value() == EAGAIN) {
            pollfd room{.fd = handle_, .events = POLLOUT, .revents = 0};
            ::poll(&room, 1, -1);
        } else if (error.value() != EINTR) {
            if (done > 0) cut_at(handle_, ::lseek(handle_, 0, SEEK_CUR) - static_cast<off_t>(done));
            fail_to_write(name_, error);
        }
    }
}

FINWAKE_INLINE void OutputFile::keep_first(std::size_t size) const {
    if (!cut_at(handle_, static_cast<off_t>(size)) && !has_no_storage(errno)) fail_to_write(name_, last_system_error());
}

FINWAKE_INLINE void OutputFile::sync() const {
    if (!flush_to_disk(handle_) && !has_no_storage(errno)) fail_to_write(name_, last_system_error());
}

FINWAKE_INLINE void OutputFile::set_permissions(std::filesystem::perms permissions) const {
    if (struct stat own{}; ::fstat(handle_, &own) == 0 && S_ISREG(own.st_mode))
        ::fchmod(handle_, static_cast<mode_t>(permissions));
}

FINWAKE_INLINE Claim OutputFile::claim(const std::filesystem::path& path) const {
    if (::flock(handle_, LOCK_EX | LOCK_NB) != 0) return errno == EWOULDBLOCK ? Claim::busy : Claim::unsupported;
    struct stat own {};
    struct stat named {};
    if (::fstat(handle_, &own) != 0) return Claim::unsupported;
    if (::stat(path.c_str(), &named) != 0) return errno == ENOENT ? Claim::stale : Claim::unsupported;
    return own.st_dev == named.st_dev && own.st_ino == named.st_ino ? Claim::held : Claim::stale;
}

FINWAKE_INLINE void OutputFile::release() const { ::flock(handle_, LOCK_UN); }

FINWAKE_INLINE void rename_over(const std::filesystem::path& from, const std::filesystem::path& to,
                                const std::filesystem::path& name) {
    if (std::rename(from.c_str(), to.c_str()) != 0) fail_to_write(name, last_system_error());
}

FINWAKE_INLINE void sync_folder(const std::filesystem::path& folder) {
    const int descriptor = ::open(folder.empty() ? "." : folder.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return;
    flush_to_disk(descriptor);
    ::close(descriptor);
}

FINWAKE_INLINE std::optional<int> descriptor_named_by(const std::filesystem::path& path) {
    namespace fs = std::filesystem;
    const std::optional<int> number = parse_plain<int>(path.filename().string());
    if (!number) return std::nullopt;
    std::error_code error;
    const fs::path folder = fs::canonical(fs::absolute(path, error).parent_path(), error);
    if (error) return std::nullopt;
    for (const char* descriptors : {"/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"}) {
        if (folder == fs::canonical(descriptors, error)) return number;
    }
    return std::nullopt;
}

FINWAKE_INLINE bool is_file_or_missing(const std::filesystem::path& path) {
    std::error_code ignored;
    const std::filesystem::file_status status = std::filesystem::status(path, ignored);
    return !exists(status) || is_regular_file(status);
}

}  // namespace finwake::detail
