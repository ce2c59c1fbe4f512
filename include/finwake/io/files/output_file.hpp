#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string_view>
#include <system_error>
#include <utility>

#include "finwake/core/config.hpp"

// All that writing asks of the operating system beyond the standard library.
namespace finwake::detail {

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
    OutputFile(const std::filesystem::path& path, std::filesystem::path name);

    /// Writes to a descriptor that the process has open, and shares its place in the file.
    OutputFile(int descriptor, std::filesystem::path name);

    OutputFile(OutputFile&& other) noexcept { *this = std::move(other); }

    OutputFile& operator=(OutputFile&& other) noexcept {
        std::swap(name_, other.name_);
        std::swap(handle_, other.handle_);
        std::swap(is_standard_output_, other.is_standard_output_);
        return *this;
    }

    ~OutputFile();

    /// Adds all of `bytes`, or throws. A regular file then has none of them.
    void append(std::string_view bytes) const;

    /// Drops all but the first `size` bytes.
    void keep_first(std::size_t size) const;

    /// Waits until the disk has the bytes, so that they also survive a power cut.
    void sync() const;

    /// Where the file system has POSIX's permissions.
    void set_permissions(std::filesystem::perms permissions) const;

    /// Claims the file that was opened at `path`, until `release`, its closing or the death of the process.
    [[nodiscard]] Claim claim(const std::filesystem::path& path) const;

    void release() const;

    [[nodiscard]] const std::filesystem::path& name() const { return name_; }

private:
    std::filesystem::path name_;
#ifdef _WIN32
    void* handle_ = nullptr;
#else
    int handle_ = -1;
#endif
    bool is_standard_output_ = false;
};

/// Throws for a failure of the system. A full disk has words of its own, since its remedy differs.
[[noreturn]] void fail_to_write(const std::filesystem::path& path, std::error_code error);

/// Gives the file `from` the name `to` in one step, in place of any file there. Errors speak of `name`.
void rename_over(const std::filesystem::path& from, const std::filesystem::path& to, const std::filesystem::path& name);

/// Makes a rename in `folder` durable, where the file system can.
void sync_folder(const std::filesystem::path& folder);

/// The descriptor of the process that `path` stands for, as /dev/fd/1 does. A link at its end is not followed.
std::optional<int> descriptor_named_by(const std::filesystem::path& path);

/// Whether `path` leads to a regular file or to nothing, and not to a device, a pipe or a folder.
bool is_file_or_missing(const std::filesystem::path& path);

}  // namespace finwake::detail

#ifndef FINWAKE_COMPILED
#include "finwake/io/files/output_file.ipp"
#endif
