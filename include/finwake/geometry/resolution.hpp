#pragma once

#include <algorithm>

#include "finwake/core/error.hpp"
#include "finwake/geometry/mesh.hpp"

namespace finwake {

/// How finely a body is panelled. The spacing is the cosine's: finest at the edges and tips.
struct Resolution {
    int chordwise = 20;                  ///< Panels on one side, from nose to tail. At least 3.
    int spanwise = 10;                   ///< Panels on one half. At least 1.
    Symmetry symmetry = Symmetry::none;  ///< Which part is panelled.
};

namespace detail {

inline void validate(const Resolution& resolution) {
    require_at_least("the number of chordwise panels", resolution.chordwise, 3);
    require_at_least("the number of spanwise panels", resolution.spanwise, 1);
    constexpr double most_panels = 4e6;
    const double panels = 4.0 * resolution.chordwise * resolution.spanwise;
    if (panels > most_panels) {
        fail("chordwise ", resolution.chordwise, " by spanwise ", resolution.spanwise, " makes ", panels,
             " panels, which would need about ", panels * 2e-5, " GB of memory; the limit is ", most_panels, " panels");
    }
}

/// The share of the way from `start` to `end` that is nearest to `point`, kept off the ends.
inline double share_along(const Vec3& start, const Vec3& end, const Vec3& point) {
    return std::clamp((point - start).dot(end - start) / (end - start).squaredNorm(), 0.1, 0.9);
}

}  // namespace detail
}  // namespace finwake
