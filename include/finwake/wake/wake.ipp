#pragma once

#include "finwake/wake/wake.hpp"

namespace finwake {

FINWAKE_INLINE void Wake::remove_row(std::size_t row) {
    const auto erase = [row](auto& values, std::size_t width) {
        const auto start = values.begin() + static_cast<std::ptrdiff_t>(row * width);
        values.erase(start, start + static_cast<std::ptrdiff_t>(width));
    };
    erase(nodes, columns);
    erase(velocities, columns);
    erase(accelerations, columns);
    erase(release_times, 1);
    erase(strengths, spans.size());
}

}  // namespace finwake
