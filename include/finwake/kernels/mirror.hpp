#pragma once

#include <cstddef>

#include "finwake/core/vector.hpp"

namespace finwake::detail {

/// A copy of all sheets in planes of symmetry. Its effect at a point is the original's at the point's image, with the
/// signs of a velocity turned back.
struct Mirror {
    Vec3 sign = Vec3::Ones();
    Vec3 shift = Vec3::Zero();
    bool skips = true;  // whether the targets' skipped groups are left out of it

    [[nodiscard]] Vec3 image(const Vec3& point) const { return masked(sign, point) + shift; }
};

inline constexpr std::size_t most_mirrors = 4;  // with the sheets themselves

}  // namespace finwake::detail
