#pragma once

#include <cmath>
#include <cstddef>
#include <span>

#include "finwake/core/memory.hpp"
#include "finwake/geometry/surface.hpp"
#include "finwake/kernels/influence_matrix.hpp"
#include "finwake/scene/settings.hpp"
#include "finwake/system/block_size.hpp"

namespace finwake::detail {

/// Refuses a case that will not fit, before any of it is allocated.
FINWAKE_COLD inline void check_memory(std::span<const Surface> surfaces, const Settings& settings) {
    constexpr double bytes_per_wake_panel = 2000;
    const bool bounded = settings.period && settings.time_step > 0 && std::isfinite(settings.resolved_cycles);
    const double wake_rows = bounded ? settings.resolved_cycles * *settings.period / settings.time_step : 0;
    const double entry = real(InfluenceMatrix::bytes(1024, 1024, settings.tolerance)) / (1024 * 1024);
    const std::size_t panels = total_panels(surfaces);
    double bytes = 0;
    for (const Surface& surface : surfaces) {
        const std::size_t count = surface.mesh().panels.size();
        const double edges = real(surface.mesh().shedding_edges.size());
        bytes += surface_bytes(real(count), real(block_size(count, panels)), edges, entry);
        if (edges > 0) bytes += edges * wake_rows * bytes_per_wake_panel;
    }
    require_memory(join("this case of ", panels, " panels and ", std::round(wake_rows), " wake rows"), bytes,
                   settings.memory_limit ? MemoryLimit{*settings.memory_limit, "memory_limit"} : system_memory_limit());
}

}  // namespace finwake::detail
