#pragma once

#include <filesystem>
#include <optional>
#include <system_error>

#include "finwake/core/error.hpp"
#include "finwake/io/text/text_numbers.hpp"

namespace finwake::detail {

/// Where a path that is to be written leads.
struct Destination {
    std::filesystem::path file;       // With links followed, also to a file that is not there yet.
    std::optional<int> descriptor{};  // If the path stands for one of the process's own, as /dev/stdout does.
    bool is_replaceable = false;      // A regular file or none; not a descriptor, a device, a pipe or a folder.
};

inline std::optional<int> descriptor_named_by(const std::filesystem::path& path) {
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

/// Links are followed one at a time, since that of a redirected descriptor leads on to a file like any other.
inline Destination destination_of(const std::filesystem::path& path) {
    namespace fs = std::filesystem;
    constexpr int most_links = 40;  // as in Linux
    std::error_code error;
    fs::path file = path;
    for (int links = 0; links <= most_links; ++links) {
        if (const auto descriptor = descriptor_named_by(file)) return {.file = file, .descriptor = descriptor};
        const fs::path next = fs::read_symlink(file, error);
        if (error) {
            const fs::file_status status = fs::status(path, error);
            return {.file = file,
                    .is_replaceable = file.has_filename() && (!exists(status) || is_regular_file(status))};
        }
        file = file.parent_path() / next;
    }
    fail(path.string(), ": the file cannot be written: its links form a loop");
}

}  // namespace finwake::detail
