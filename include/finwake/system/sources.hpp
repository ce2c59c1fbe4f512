#pragma once

#include "finwake/scene/strengths.hpp"
#include "finwake/wake/ambient.hpp"

namespace finwake::detail {

/// No fluid passes through the surface (the paper's equation 14).
inline void set_sources(const Shape& shape, const Ambient& ambient, Strengths& strengths) {
    strengths.source.resize(shape.panel_count());
    strengths.stroke.resize(shape.panel_count());
    for (std::size_t p = 0; p < shape.panel_count(); ++p) {
        const Vec3& normal = shape.frames[p].normal;
        strengths.stroke[p] = (shape.wall_velocities[p] - ambient.onset_velocities[p]).dot(normal);
        strengths.source[p] = strengths.stroke[p] - ambient.wake_velocities[p].dot(normal);
    }
}

}  // namespace finwake::detail
