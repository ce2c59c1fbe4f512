#pragma once

#include <algorithm>
#include <limits>
#include <memory>

#include "finwake/geometry/fish/fin_map.hpp"
#include "finwake/structure/fish_clamp.hpp"

namespace finwake {

FINWAKE_INLINE Clamped clamp_all_but(const FishShape& shape, const FlexibleParts& free) {
    if (free.tail && !shape.tail) detail::fail("the tail is to be free, but the shape has none");
    for (const std::size_t fin : free.fins) {
        if (fin >= shape.fins.size())
            detail::fail("fin ", fin, " is to be free, but the shape has ", shape.fins.size(), " fins");
    }
    if (!(free.hinge >= 0 && free.hinge < 1))
        detail::fail("the free fins' hinge is ", free.hinge, "; it must be from 0 to below 1");
    const double tail_start = free.tail ? shape.tail->start : std::numeric_limits<double>::infinity();
    return [map = std::make_shared<const detail::FinMap>(shape), free, tail_start](const Vec3& rest) {
        const Vec3 point = rest.y() < 0 ? detail::mirrored(rest) : rest;
        const std::size_t fin = map->fin_at(point);
        if (fin == no_index) return rest.x() <= tail_start;
        const detail::FinForm& form = map->fins()[fin];
        const double reach = (point - form.root_line(point.x())).dot(form.outward());
        return std::ranges::count(free.fins, fin) == 0 || (free.hinge > 0 && reach <= free.hinge * form.fin().span);
    };
}

}  // namespace finwake
