#pragma once

#ifdef _WIN32

#include <io.h>

#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <thread>

#include "finwake/core/error.hpp"
#include "finwake/core/windows_api.hpp"
#include "finwake/io/files/output_file.hpp"
#include "finwake/io/files/path_text.hpp"

namespace finwake::detail {
namespace windows {

struct Closer {
    void operator()(void* handle) const { CloseHandle(handle); }
};

using OwnedHandle = std::unique_ptr<void, Closer>;

// Windows's locks keep readers out too, so a claim locks a byte that no file reaches.
inline constexpr Dword claimed_offset_high = 0x7FFFFFFF;

inline std::error_code last_error() { return {static_cast<int>(GetLastError()), std::system_category()}; }

/// Such as C:\runs\a.csv, or \\.\NUL for a device.
inline std::wstring full_name(const std::filesystem::path& path) {
    std::wstring name(GetFullPathNameW(path.c_str(), 0, nullptr, nullptr), L'\0');
    const Dword length = GetFullPathNameW(path.c_str(), static_cast<Dword>(name.size()), name.data(), nullptr);
    return length > 0 && length < name.size() ? name.substr(0, length) : path.native();
}

inline bool is_device(const std::filesystem::path& path) {
    const std::wstring name = full_name(path);
    const bool is_on_drive = name.size() > 6 && name[5] == L':';  // \\.\C:\a.csv
    return name.starts_with(LR"(\\.\)") && !is_on_drive;
}

/// Null on failure. Others may read, write, rename and remove the file meanwhile, as under POSIX.
inline OwnedHandle open_shared(const std::filesystem::path& path, Dword access, Dword if_missing = open_existing,
                               Dword flags = file_attribute_normal) {
    void* handle = CreateFileW(path.c_str(), access, file_share_all, nullptr, if_missing, flags, nullptr);
    return OwnedHandle(reinterpret_cast<std::intptr_t>(handle) == -1 ? nullptr : handle);
}

inline bool is_on_disk(void* file) { return GetFileType(file) == file_type_disk; }

/// Returns the new place.
inline std::optional<std::uint64_t> seek(void* file, std::uint64_t offset, Dword from) {
    auto high = static_cast<long>(offset >> 32);
    const Dword low = SetFilePointer(file, static_cast<long>(offset), &high, from);
    if (low == invalid_set_file_pointer && GetLastError() != 0) return std::nullopt;
    return static_cast<std::uint64_t>(high) << 32 | low;
}

inline bool cut_at(void* file, std::uint64_t size) { return seek(file, size, file_begin) && SetEndOfFile(file) != 0; }

inline std::optional<std::array<Dword, 3>> identity_of(void* file) {
    FileInformation found;
    if (GetFileInformationByHandle(file, reinterpret_cast<_BY_HANDLE_FILE_INFORMATION*>(&found)) == 0)
        return std::nullopt;
    return std::array{found.volume, found.index_high, found.index_low};
}

/// Replaces also a file that an earlier writer has open. It needs Windows 10 and NTFS.
inline bool rename_as_posix(const std::filesystem::path& from, const std::filesystem::path& to) {
    // It is looked up because its declaration has an enumeration, which only <windows.h> may define.
    using SetInformation = int(__stdcall*)(void*, int, void*, Dword);
    const Procedure found = GetProcAddress(GetModuleHandleW(L"kernel32.dll"), "SetFileInformationByHandle");
    const auto set_information = reinterpret_cast<SetInformation>(reinterpret_cast<void (*)()>(found));
    const auto request = std::make_unique<RenameInformation>();
    const std::wstring name = full_name(to);
    if (set_information == nullptr || name.size() >= std::size(request->name)) return false;
    request->flags = file_rename_flag_replace_if_exists | file_rename_flag_posix_semantics;
    request->name_bytes = static_cast<Dword>(name.copy(request->name, name.size()) * sizeof(wchar_t));
    const auto size = static_cast<Dword>(offsetof(RenameInformation, name) + request->name_bytes + 2 * sizeof(wchar_t));
    // A handle of its own: while one may delete, most programs cannot open the file.
    const OwnedHandle file = open_shared(from, delete_access);
    return file && set_information(file.get(), file_rename_info_ex, request.get(), size) != 0;
}

/// Calls `attempt` until it succeeds, for a while: readers and virus scanners hold files for moments, and a file that
/// is being removed bars its name. Returns the last error, or none.
template <class Attempt>
std::error_code while_in_use(const Attempt& attempt) {
    using namespace std::chrono_literals;
    const auto deadline = std::chrono::steady_clock::now() + 2s;
    while (!attempt()) {
        const std::error_code error = last_error();
        const auto code = static_cast<Dword>(error.value());
        const bool may_pass = code == error_access_denied || code == error_sharing_violation;
        if (!may_pass || std::chrono::steady_clock::now() > deadline) return error;
        std::this_thread::sleep_for(1ms);
    }
    return {};
}

}  // namespace windows

FINWAKE_INLINE void fail_to_write(const std::filesystem::path& path, std::error_code error) {
    const std::string name = text_of(path);
    switch (error.category() == std::system_category() ? static_cast<windows::Dword>(error.value()) : 0) {
        case windows::error_disk_full:
        case windows::error_handle_disk_full:
            fail(name, ": the disk is full");
        case windows::error_disk_quota_exceeded:
            fail(name, ": the disk is full: the quota is used up");
        case windows::error_access_denied:
        case windows::error_sharing_violation:
            fail(name, ": the file cannot be written: it is open elsewhere, or access is denied");
        default:
            fail(name, ": the file cannot be written: ", error.message());
    }
}

FINWAKE_INLINE OutputFile::OutputFile(const std::filesystem::path& path, std::filesystem::path name)
    : name_(std::move(name)) {
    using namespace windows;
    if (path.empty()) fail("the file name is empty");
    const bool is_stream = is_device(path);
    std::error_code ignored;  // Opening reports it.
    if (!is_stream) std::filesystem::create_directories(path.parent_path(), ignored);
    const std::error_code error = while_in_use([&] {
        handle_ =
            open_shared(path, generic_write | file_read_attributes, is_stream ? open_existing : open_always).release();
        return handle_ != nullptr;
    });
    if (error) fail_to_write(name_, error);
}

// The handle bypasses the descriptor's text mode, which would turn every LF into CR LF.
FINWAKE_INLINE OutputFile::OutputFile(int descriptor, std::filesystem::path name)
    : name_(std::move(name)), is_standard_output_(descriptor == 1) {
    using namespace windows;
    const std::intptr_t shared = _get_osfhandle(descriptor);
    if (shared == -1 || shared == -2) fail_to_write(name_, std::make_error_code(std::errc::bad_file_descriptor));
    void* process = GetCurrentProcess();
    if (DuplicateHandle(process, reinterpret_cast<void*>(shared), process, &handle_, 0, 0, duplicate_same_access) == 0)
        fail_to_write(name_, last_error());
}

FINWAKE_INLINE OutputFile::~OutputFile() {
    if (handle_ != nullptr) windows::CloseHandle(handle_);
}

FINWAKE_INLINE void OutputFile::append(std::string_view bytes) const {
    using namespace windows;
    if (is_standard_output_) std::fflush(stdout);  // What the program has printed comes first, in whole lines.
    const std::optional<std::uint64_t> old_size = is_on_disk(handle_) ? seek(handle_, 0, file_end) : std::nullopt;
    constexpr std::size_t most_at_once = 1 << 24;  // Network drives refuse much more.
    for (Dword written = 0; !bytes.empty(); bytes.remove_prefix(written)) {
        const std::string_view piece = bytes.substr(0, most_at_once);
        if (WriteFile(handle_, piece.data(), static_cast<Dword>(piece.size()), &written, nullptr) != 0) continue;
        const std::error_code error = last_error();
        if (old_size) cut_at(handle_, *old_size);
        fail_to_write(name_, error);
    }
}

FINWAKE_INLINE void OutputFile::keep_first(std::size_t size) const {
    if (windows::is_on_disk(handle_) && !windows::cut_at(handle_, size)) fail_to_write(name_, windows::last_error());
}

FINWAKE_INLINE void OutputFile::sync() const {
    using namespace windows;
    if (!is_on_disk(handle_) || FlushFileBuffers(handle_) != 0) return;
    const Dword code = GetLastError();
    if (code != error_invalid_function && code != error_not_supported) fail_to_write(name_, last_error());
}

// A new file has the rights that its folder hands down.
FINWAKE_INLINE void OutputFile::set_permissions(std::filesystem::perms /*permissions*/) const {}

FINWAKE_INLINE Claim OutputFile::claim(const std::filesystem::path& path) const {
    using namespace windows;
    if (LockFile(handle_, 0, claimed_offset_high, 1, 0) == 0)
        return GetLastError() == error_lock_violation ? Claim::busy : Claim::unsupported;
    const OwnedHandle named = open_shared(path, file_read_attributes);
    if (!named) {
        const Dword code = GetLastError();
        const bool is_gone = code == error_file_not_found || code == error_access_denied;  // or is being removed
        return is_gone ? Claim::stale : Claim::unsupported;
    }
    const auto own = identity_of(handle_);
    const auto other = identity_of(named.get());
    if (!own || !other) return Claim::unsupported;
    return *own == *other ? Claim::held : Claim::stale;
}

FINWAKE_INLINE void OutputFile::release() const { windows::UnlockFile(handle_, 0, windows::claimed_offset_high, 1, 0); }

FINWAKE_INLINE void rename_over(const std::filesystem::path& from, const std::filesystem::path& to,
                                const std::filesystem::path& name) {
    using namespace windows;
    const std::error_code error = while_in_use([&] {
        return rename_as_posix(from, to) ||
               MoveFileExW(from.c_str(), to.c_str(), movefile_replace_existing | movefile_write_through) != 0;
    });
    if (error) fail_to_write(name, error);
}

FINWAKE_INLINE void sync_folder(const std::filesystem::path& folder) {
    using namespace windows;
    const OwnedHandle opened =
        open_shared(folder.empty() ? L"." : folder, generic_write, open_existing, file_flag_backup_semantics);
    if (opened) FlushFileBuffers(opened.get());
}

// Windows has no names for a redirected output, so POSIX's serve.
FINWAKE_INLINE std::optional<int> descriptor_named_by(const std::filesystem::path& path) {
    const std::wstring name = path.generic_wstring();
    if (name == L"/dev/stdout" || name == L"/dev/fd/1") return 1;
    if (name == L"/dev/stderr" || name == L"/dev/fd/2") return 2;
    return std::nullopt;
}

FINWAKE_INLINE bool is_file_or_missing(const std::filesystem::path& path) {
    std::error_code ignored;
    return !windows::is_device(path) && !std::filesystem::is_directory(path, ignored);
}

}  // namespace finwake::detail

#endif
