#pragma once

// The few calls of Windows that the library makes. <windows.h> would give every user its macros, such as `near` and
// `min`. These declarations are the same as its own, so a program may include it before or after them.
#ifdef _WIN32

#include <cstdint>

struct _BY_HANDLE_FILE_INFORMATION;
struct _MEMORYSTATUSEX;
struct _OVERLAPPED;
struct _SECURITY_ATTRIBUTES;
struct HINSTANCE__;

namespace finwake::detail::windows {

using Dword = unsigned long;
#ifdef _WIN64
using Procedure = long long(__stdcall*)();
#else
using Procedure = int(__stdcall*)();
#endif

extern "C" {
__declspec(dllimport) int __stdcall CloseHandle(void*);
__declspec(dllimport) void* __stdcall CreateFileW(const wchar_t*, Dword, Dword, _SECURITY_ATTRIBUTES*, Dword, Dword,
                                                  void*);
__declspec(dllimport) int __stdcall DuplicateHandle(void*, void*, void*, void**, Dword, int, Dword);
__declspec(dllimport) int __stdcall FlushFileBuffers(void*);
__declspec(dllimport) void* __stdcall GetCurrentProcess();
__declspec(dllimport) int __stdcall GetFileInformationByHandle(void*, _BY_HANDLE_FILE_INFORMATION*);
__declspec(dllimport) Dword __stdcall GetFileType(void*);
__declspec(dllimport) Dword __stdcall GetFullPathNameW(const wchar_t*, Dword, wchar_t*, wchar_t**);
__declspec(dllimport) Dword __stdcall GetLastError();
__declspec(dllimport) HINSTANCE__* __stdcall GetModuleHandleW(const wchar_t*);
__declspec(dllimport) Procedure __stdcall GetProcAddress(HINSTANCE__*, const char*);
__declspec(dllimport) int __stdcall GlobalMemoryStatusEx(_MEMORYSTATUSEX*);
__declspec(dllimport) int __stdcall LockFile(void*, Dword, Dword, Dword, Dword);
__declspec(dllimport) int __stdcall MoveFileExW(const wchar_t*, const wchar_t*, Dword);
__declspec(dllimport) int __stdcall SetEndOfFile(void*);
__declspec(dllimport) Dword __stdcall SetFilePointer(void*, long, long*, Dword);
__declspec(dllimport) int __stdcall UnlockFile(void*, Dword, Dword, Dword, Dword);
__declspec(dllimport) int __stdcall WriteFile(void*, const void*, Dword, Dword*, _OVERLAPPED*);
}

// Windows's constants, in lower case.
inline constexpr Dword generic_write = 0x40000000;
inline constexpr Dword delete_access = 0x10000;
inline constexpr Dword file_read_attributes = 0x80;
inline constexpr Dword file_share_all = 7;
inline constexpr Dword open_existing = 3;
inline constexpr Dword open_always = 4;
inline constexpr Dword file_attribute_normal = 0x80;
inline constexpr Dword file_flag_backup_semantics = 0x2000000;
inline constexpr Dword duplicate_same_access = 2;
inline constexpr Dword file_type_disk = 1;
inline constexpr Dword file_begin = 0;
inline constexpr Dword file_end = 2;
inline constexpr Dword invalid_set_file_pointer = 0xFFFFFFFF;
inline constexpr Dword movefile_replace_existing = 1;
inline constexpr Dword movefile_write_through = 8;
inline constexpr int file_rename_info_ex = 22;
inline constexpr Dword file_rename_flag_replace_if_exists = 1;
inline constexpr Dword file_rename_flag_posix_semantics = 2;
inline constexpr Dword error_invalid_function = 1;
inline constexpr Dword error_file_not_found = 2;
inline constexpr Dword error_access_denied = 5;
inline constexpr Dword error_sharing_violation = 32;
inline constexpr Dword error_lock_violation = 33;
inline constexpr Dword error_handle_disk_full = 39;
inline constexpr Dword error_not_supported = 50;
inline constexpr Dword error_disk_full = 112;
inline constexpr Dword error_disk_quota_exceeded = 1295;

/// MEMORYSTATUSEX
struct MemoryStatus {
    Dword size = sizeof(MemoryStatus);
    Dword load = 0;
    std::uint64_t physical_bytes = 0;
    std::uint64_t other_totals[6]{};
};

/// BY_HANDLE_FILE_INFORMATION
struct FileInformation {
    Dword attributes_and_times[7]{};
    Dword volume = 0;
    Dword size_and_links[3]{};
    Dword index_high = 0;
    Dword index_low = 0;
};

/// FILE_RENAME_INFO, with room for the longest path.
struct RenameInformation {
    Dword flags = 0;
    void* root = nullptr;
    Dword name_bytes = 0;
    wchar_t name[32768]{};
};

}  // namespace finwake::detail::windows

#endif
