#pragma once

#include <algorithm>
#include <span>

#include "finwake/scene/shape.hpp"
#include "finwake/viscous/strip.hpp"

namespace finwake::detail {

/// Pressure acts at right angles to a thin body, however it bends. So what the inviscid forces have along the bent
/// chord is the suction at its nose.
inline StripSuction suction_of(const Shape& shape, std::span<const Vec3> inviscid_forces, const Strip& strip,
                               const Vec3& onset) {
    const std::vector<PanelFrame>& rest = shape.surface.data().frames;
    const Vec3 tail = (rest[strip.stations.front().panel].centre + rest[strip.stations.back().panel].centre) / 2;
    const std::size_t nose = std::ranges::max(strip.stations, {}, [&](const Strip::Station& station) {
                                 return (rest[station.panel].centre - tail).squaredNorm();
                             }).panel;
    const Vec3 chord = (tail - rest[nose].centre).normalized();
    StripSuction suction;
    for (const auto& [p, share] : strip.stations) {
        suction.thrust -= share * inviscid_forces[p].dot(carried_direction(rest[p], shape.frames[p], chord));
        suction.head_on_area += share * rest[p].area * std::abs(rest[p].normal.dot(chord)) / 2;
    }
    suction.thrust *= carried_direction(rest[nose], shape.frames[nose], chord).dot(onset.normalized());
    return suction;
}

}  // namespace finwake::detail
