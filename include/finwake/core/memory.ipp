#pragma once

#include "finwake/core/control_groups.hpp"
#include "finwake/core/memory.hpp"
#include "finwake/core/windows_api.hpp"

#if !defined(_WIN32) && __has_include(<unistd.h>)
#include <unistd.h>
#endif
#if __has_include(<sys/resource.h>)
#include <sys/resource.h>
#endif

namespace finwake::detail {

FINWAKE_INLINE double machine_memory() {
#ifdef _WIN32
    windows::MemoryStatus status;
    if (windows::GlobalMemoryStatusEx(reinterpret_cast<_MEMORYSTATUSEX*>(&status)) != 0)
        return static_cast<double>(status.physical_bytes);
#elif defined(_SC_PHYS_PAGES)
    const double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    if (bytes > 0) return bytes;
#endif
    return guessed_memory;
}

FINWAKE_INLINE MemoryLimit system_memory_limit(const std::string& root) {
    MemoryLimit least{machine_memory(), "the machine"};
    const auto lower_to = [&](auto bytes, std::string_view source) {
        if (static_cast<double>(bytes) < least.bytes) least = {static_cast<double>(bytes), source};
    };
    if (const auto bytes = control_group_memory(root)) lower_to(*bytes, "the control group (a container or a job)");
#ifdef RLIMIT_AS
    if (rlimit space{}; getrlimit(RLIMIT_AS, &space) == 0) lower_to(space.rlim_cur, "ulimit -v");
#endif
    return least;
}

}  // namespace finwake::detail
