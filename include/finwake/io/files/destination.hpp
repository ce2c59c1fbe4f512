#pragma once

#include <filesystem>
#include <optional>
#include <system_error>

#include "finwake/core/error.hpp"
#include "finwake/io/files/output_file.hpp"
#include "finwake/io/files/path_text.hpp"

namespace finwake::detail {

/// Where a path that is to be written leads.
struct Destination {
    std::filesystem::path file;       // With links followed, also to a file that is not there yet.
    std::optional<int> descriptor{};  // If the path stands for one of the process's own, as /dev/stdout does.
    bool is_replaceable = false;      // A regular file or none; not a descriptor, a device, a pipe or a folder.
};

/// Links are followed one at a time, since that of a redirected descriptor leads on to a file like any other.
inline Destination destination_of(const std::filesystem::path& path) {
    namespace fs = std::filesystem;
    constexpr int most_links = 40;  // as in Linux
    std::error_code error;
    fs::path file = path;
    for (int links = 0; links <= most_links; ++links) {
        if (const auto descriptor = descriptor_named_by(file)) return {.file = file, .descriptor = descriptor};
        const fs::path next = fs::read_symlink(file, error);
        if (error) return {.file = file, .is_replaceable = file.has_filename() && is_file_or_missing(path)};
        file = file.parent_path() / next;
    }
    fail(text_of(path), ": the file cannot be written: its links form a loop");
}

}  // namespace finwake::detail
