#pragma once

// Include this after the library. Its declarations of Windows must agree with Windows's own.
#ifdef _WIN32

#include <cstddef>

#include "finwake/core/windows_api.hpp"

#if defined(near) || defined(far) || defined(small) || defined(min) || defined(max) || defined(ERROR)
#error The library has given the program macros of Windows.
#endif

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

namespace platform::windows_header {

using namespace finwake::detail::windows;

static_assert(generic_write == GENERIC_WRITE);
static_assert(delete_access == DELETE);
static_assert(file_read_attributes == FILE_READ_ATTRIBUTES);
static_assert(file_share_all == (FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE));
static_assert(open_existing == OPEN_EXISTING);
static_assert(open_always == OPEN_ALWAYS);
static_assert(file_attribute_normal == FILE_ATTRIBUTE_NORMAL);
static_assert(file_flag_backup_semantics == FILE_FLAG_BACKUP_SEMANTICS);
static_assert(duplicate_same_access == DUPLICATE_SAME_ACCESS);
static_assert(file_type_disk == FILE_TYPE_DISK);
static_assert(file_begin == FILE_BEGIN);
static_assert(file_end == FILE_END);
static_assert(invalid_set_file_pointer == INVALID_SET_FILE_POINTER);
static_assert(movefile_replace_existing == MOVEFILE_REPLACE_EXISTING);
static_assert(movefile_write_through == MOVEFILE_WRITE_THROUGH);
static_assert(file_rename_flag_replace_if_exists == FILE_RENAME_FLAG_REPLACE_IF_EXISTS);
static_assert(file_rename_flag_posix_semantics == FILE_RENAME_FLAG_POSIX_SEMANTICS);
static_assert(error_invalid_function == ERROR_INVALID_FUNCTION);
static_assert(error_file_not_found == ERROR_FILE_NOT_FOUND);
static_assert(error_access_denied == ERROR_ACCESS_DENIED);
static_assert(error_sharing_violation == ERROR_SHARING_VIOLATION);
static_assert(error_lock_violation == ERROR_LOCK_VIOLATION);
static_assert(error_handle_disk_full == ERROR_HANDLE_DISK_FULL);
static_assert(error_not_supported == ERROR_NOT_SUPPORTED);
static_assert(error_disk_full == ERROR_DISK_FULL);

static_assert(sizeof(MemoryStatus) == sizeof(MEMORYSTATUSEX));
static_assert(offsetof(MemoryStatus, physical_bytes) == offsetof(MEMORYSTATUSEX, ullTotalPhys));
static_assert(sizeof(FileInformation) == sizeof(BY_HANDLE_FILE_INFORMATION));
static_assert(offsetof(FileInformation, volume) == offsetof(BY_HANDLE_FILE_INFORMATION, dwVolumeSerialNumber));
static_assert(offsetof(FileInformation, index_high) == offsetof(BY_HANDLE_FILE_INFORMATION, nFileIndexHigh));
static_assert(offsetof(RenameInformation, name_bytes) == offsetof(FILE_RENAME_INFO, FileNameLength));
static_assert(offsetof(RenameInformation, name) == offsetof(FILE_RENAME_INFO, FileName));

}  // namespace platform::windows_header

#endif
