#pragma once

#include <chrono>
#include <filesystem>
#include <random>
#include <string_view>
#include <system_error>
#include <thread>
#include <utility>

#include "finwake/core/error.hpp"
#include "finwake/io/files/destination.hpp"
#include "finwake/io/files/output_file.hpp"

namespace finwake::detail {

/// The file in which the new bytes of another are gathered. It has one writer.
struct Draft {
    std::filesystem::path path;
    OutputFile file;
};

/// Writers take turns at `target`.part, so that the next one clears what a kill left. If the file system has no locks,
/// or the turn does not come, a writer takes a name of its own.
inline Draft open_draft(const std::filesystem::path& target, const std::filesystem::path& name) {
    using namespace std::chrono_literals;
    std::filesystem::path path = std::filesystem::path(target) += ".part";
    const auto deadline = std::chrono::steady_clock::now() + 2s;
    while (std::chrono::steady_clock::now() < deadline) {
        OutputFile file(path, name);
        const Claim claim = file.claim(path);
        if (claim == Claim::held) return {path, std::move(file)};
        if (claim == Claim::unsupported) {
            std::error_code ignored;
            std::filesystem::remove(path, ignored);
            break;
        }
        if (claim == Claim::busy) std::this_thread::sleep_for(1ms);
    }
    std::random_device random;
    path += join("-", random(), "-", random());
    return {path, OutputFile(path, name)};
}

inline OutputFile replace_file(const std::filesystem::path& target, const std::filesystem::path& name,
                               std::string_view bytes) {
    namespace fs = std::filesystem;
    std::error_code error;
    const fs::file_status old = fs::status(target, error);
    Draft draft = open_draft(target, name);
    try {
        // Those who wait for their turn must be able to open the draft.
        if (exists(old)) draft.file.set_permissions(old.permissions() | fs::perms::owner_write);
        draft.file.keep_first(0);
        draft.file.append(bytes);
        draft.file.sync();
        rename_over(draft.path, target, name);
    } catch (const Error&) {
        fs::remove(draft.path, error);
        throw;
    }
    if (exists(old)) draft.file.set_permissions(old.permissions());
    draft.file.release();
    sync_folder(target.parent_path());
    return std::move(draft.file);
}

/// Replaces the file at `path` with `bytes`. After an error, a kill or a power cut it holds either all of the old
/// bytes or all of the new; after several writers, all of the last one's. A device, a pipe or a descriptor such as
/// /dev/stdout cannot be replaced, and gets the bytes after what it has had.
///
/// Returns the new file, open for more. Opening `path` again might give another writer's, or end a pipe in between.
inline OutputFile write_atomically(const std::filesystem::path& path, std::string_view bytes) {
    const Destination destination = destination_of(path);
    if (destination.is_replaceable) return replace_file(destination.file, path, bytes);
    OutputFile stream = destination.descriptor ? OutputFile(*destination.descriptor, path) : OutputFile(path, path);
    stream.append(bytes);
    return stream;
}

/// Removes a draft that a kill has left, but not one that is being written.
inline void remove_abandoned_draft(const std::filesystem::path& path) {
    const OutputFile file(path, path);
    std::error_code ignored;
    if (const Claim claim = file.claim(path); claim == Claim::held || claim == Claim::unsupported)
        std::filesystem::remove(path, ignored);
}

}  // namespace finwake::detail
