#pragma once

#include <cstddef>
#include <vector>

#include "finwake/core/vector.hpp"

namespace finwake::detail {

struct OutlinePoint {
    Vec2 at = Vec2::Zero();
    std::size_t number = 0;  ///< Its line in a file or its index in a list.
};

using Outline = std::vector<OutlinePoint>;

}  // namespace finwake::detail
