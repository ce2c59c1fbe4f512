#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

#include "finwake/core/config.hpp"

#ifdef __linux__
#include <sys/mman.h>
#endif

// Hints on how memory will be used. They change no result.
namespace finwake::detail {

/// Asks for the cache lines of some values that are about to be overwritten. Another core may have read the last
/// step's, and stores would then wait for their lines one by one.
template <class T>
FINWAKE_ALWAYS_INLINE void claim(const T* first, std::size_t count) {
    constexpr std::size_t line = 64;
    const auto* bytes = static_cast<const char*>(static_cast<const void*>(first));
    for (std::size_t at = 0; at < count * sizeof(T); at += line) FINWAKE_PREFETCH(bytes + at);
}

/// Asks for huge pages within an array that is not yet touched. They are faster to get, and to read through.
inline void prefer_huge_pages([[maybe_unused]] void* array, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    constexpr std::size_t page = 2U << 20U;
    const std::size_t lead = (page - std::bit_cast<std::uintptr_t>(array) % page) % page;
    if (bytes >= lead + page) madvise(static_cast<char*>(array) + lead, (bytes - lead) / page * page, MADV_HUGEPAGE);
#endif
}

}  // namespace finwake::detail
