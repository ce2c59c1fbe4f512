#pragma once

#include <algorithm>

#include "finwake/core/memory.hpp"
#include "finwake/geometry/bodies/resolution.hpp"

namespace finwake::detail {

/// Refuses a body whose flow could not be solved in this process's memory even at the least cost: alone, in single
/// precision and with no wake. Panelling it first could take minutes, or all of the memory.
inline void check_memory(const Resolution& resolution, bool sheds) {
    const double strips = (resolution.symmetry == Symmetry::none ? 2.0 : 1.0) * resolution.spanwise;
    const double panels = 2 * strips * resolution.chordwise;
    const double bytes =
        surface_bytes(panels, std::min(panels, real(split_block_size)), sheds ? strips : 0, sizeof(float));
    require_memory(join("a body of ", resolution.chordwise, " chordwise by ", resolution.spanwise, " spanwise panels"),
                   bytes, system_memory_limit());
}

FINWAKE_COLD FINWAKE_INLINE void validate(const Resolution& resolution, bool sheds) {
    require_at_least("the number of chordwise panels", resolution.chordwise, 3);
    require_at_least("the number of spanwise panels", resolution.spanwise, 1);
    check_memory(resolution, sheds);
    constexpr double most_panels = 4e6;
    const double panels = 4.0 * resolution.chordwise * resolution.spanwise;
    if (panels > most_panels) {
        fail("chordwise ", resolution.chordwise, " by spanwise ", resolution.spanwise, " makes ", panels,
             " panels, which would need about ", panels * 2e-5, " GB of memory; the limit is ", most_panels, " panels");
    }
}

FINWAKE_INLINE double share_along(const Vec3& start, const Vec3& end, const Vec3& point) {
    return std::clamp((point - start).dot(end - start) / (end - start).squaredNorm(), 0.1, 0.9);
}

}  // namespace finwake::detail
