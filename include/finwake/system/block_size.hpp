#pragma once

#include <cstddef>
#include <span>

#include "finwake/core/memory.hpp"
#include "finwake/geometry/surface.hpp"

namespace finwake::detail {

inline std::size_t total_panels(std::span<const Surface> surfaces) {
    std::size_t count = 0;
    for (const Surface& surface : surfaces) count += surface.mesh().panels.size();
    return count;
}

/// The most panels that a surface's dense blocks hold. Between blocks nothing is stored, so memory and time grow
/// linearly with the panels.
inline std::size_t block_size(std::size_t surface_panels, std::size_t all_panels) {
    constexpr std::size_t whole = 4200;         // Beyond this, a factorisation costs more than the iterations it saves.
    constexpr std::size_t entries = 250000000;  // 2 GB, for the matrices and their factors.
    if (surface_panels <= whole && surface_panels * all_panels <= entries) return surface_panels;
    return split_block_size;
}

}  // namespace finwake::detail
