#pragma once

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <fstream>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

// Linux's control groups, by which containers and batch systems limit a job's memory. Other systems lack the files.
#include "finwake/core/config.hpp"

namespace finwake::detail {

FINWAKE_COLD inline std::vector<std::string> split_at(std::string_view text, char separator) {
    std::vector<std::string> parts(1);
    for (const char c : text) {
        if (c == separator) {
            parts.emplace_back();
        } else {
            parts.back() += c;
        }
    }
    return parts;
}

inline bool lists_memory(std::string_view controllers) {
    const std::vector<std::string> names = split_at(controllers, ',');
    return std::find(names.begin(), names.end(), "memory") != names.end();
}

/// The table of mounts writes a space in a path as \040.
FINWAKE_COLD inline std::string without_octal_escapes(std::string path) {
    for (std::size_t at = 0; at + 3 < path.size(); ++at) {
        int code = 0;
        if (path[at] == '\\' && std::from_chars(&path[at + 1], &path[at + 4], code, 8).ptr == &path[at + 4])
            path.replace(at, 4, 1, static_cast<char>(code));
    }
    return path;
}

/// A place where a hierarchy of groups that can limit memory is mounted.
struct GroupMount {
    std::string top;  // The group at the mount point, with no final slash. A container sees only its own branch.
    std::string folder;
    bool is_version_2 = false;
};

FINWAKE_COLD inline std::vector<GroupMount> memory_group_mounts(const std::string& root) {
    std::vector<GroupMount> mounts;
    std::ifstream table(root + "/proc/self/mountinfo");
    for (std::string line; std::getline(table, line);) {
        // id parent device top folder options [tags] - type source options
        const std::size_t dash = line.find(" - cgroup");
        if (dash == std::string::npos) continue;
        const std::vector<std::string> place = split_at(line.substr(0, dash), ' ');
        const bool is_version_2 = line.compare(dash, 11, " - cgroup2 ") == 0;
        if (place.size() < 5 || !(is_version_2 || lists_memory(line.substr(line.rfind(' ') + 1)))) continue;
        mounts.push_back({place[3] == "/" ? "" : without_octal_escapes(place[3]),
                          root + without_octal_escapes(place[4]), is_version_2});
    }
    return mounts;
}

/// Lowers `least` to the number in a file. A missing file and "max" set no limit.
FINWAKE_COLD inline void apply_limit_file(const std::string& path, std::optional<std::uint64_t>& least) {
    std::string word;
    std::ifstream(path) >> word;
    std::uint64_t bytes = 0;
    if (std::from_chars(word.data(), word.data() + word.size(), bytes).ec == std::errc{})
        least = std::min(bytes, least.value_or(bytes));
}

/// The tightest limit, in bytes, of this process's group and of those above it. `root` is put before every path.
FINWAKE_COLD inline std::optional<std::uint64_t> control_group_memory(const std::string& root = {}) {
    std::optional<std::uint64_t> least;
    const std::vector<GroupMount> mounts = memory_group_mounts(root);
    std::ifstream groups(root + "/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {
        // id:controllers:group, where version 2 names no controllers
        const std::vector<std::string> fields = split_at(line, ':');
        if (fields.size() < 3 || !(fields[1].empty() || lists_memory(fields[1]))) continue;
        const std::string group = line.substr(fields[0].size() + fields[1].size() + 2) + "/";
        for (const GroupMount& mount : mounts) {
            if (mount.is_version_2 != fields[1].empty() || !group.starts_with(mount.top + "/")) continue;
            const char* file = mount.is_version_2 ? "memory.max" : "memory.limit_in_bytes";
            const std::string below = group.substr(mount.top.size());
            for (std::size_t end = 0; end != std::string::npos; end = below.find('/', end + 1))
                apply_limit_file(mount.folder + below.substr(0, end + 1) + file, least);
        }
    }
    return least;
}

}  // namespace finwake::detail
