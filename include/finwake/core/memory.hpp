#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "finwake/core/control_groups.hpp"
#include "finwake/core/error.hpp"

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif
#if __has_include(<sys/resource.h>)
#include <sys/resource.h>
#endif

// What a case needs and what it may have. It lies here so that a body can be refused before it is panelled.
namespace finwake::detail {

/// The most panels in a dense block of a surface that is too large to be one block.
inline constexpr std::size_t split_block_size = 1700;

/// The bytes that the solver takes for a surface, less its wake. An entry of an influence matrix takes `entry_bytes`.
inline double surface_bytes(double panels, double block_panels, double shedding_edges, double entry_bytes) {
    constexpr double factor_bytes = sizeof(float);
    constexpr double bytes_per_panel = 3000;
    return panels * (block_panels * (entry_bytes + factor_bytes) + shedding_edges * (2 * entry_bytes + factor_bytes) +
                     bytes_per_panel);
}

struct MemoryLimit {
    double bytes = 0;
    std::string_view source;  // Completes "the limit is 2 GB, set by".
};

inline double machine_memory() {
#ifdef _SC_PHYS_PAGES
    const double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    if (bytes > 0) return bytes;
#endif
    return 64e9;
}

/// The tightest of the limits on this process. `root` is put before the paths of the system's files.
inline MemoryLimit system_memory_limit(const std::string& root = {}) {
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

/// Throws if `what` needs more than the limit.
inline void require_memory(std::string_view what, double bytes, const MemoryLimit& limit) {
    if (bytes <= limit.bytes) return;
    fail(what, " would need about ", bytes / 1e9, " GB of memory; the limit is ", limit.bytes / 1e9, " GB, set by ",
         limit.source);
}

}  // namespace finwake::detail
