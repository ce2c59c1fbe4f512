#pragma once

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

void validate(const Resolution& resolution, bool sheds = true);

/// The share of the way from `start` to `end` that is nearest to `point`, kept off the ends.
double share_along(const Vec3& start, const Vec3& end, const Vec3& point);

}  // namespace detail
}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/geometry/bodies/resolution.ipp"
#endif
