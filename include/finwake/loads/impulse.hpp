#pragma once

#include <span>

#include "finwake/loads/wrench.hpp"

namespace finwake::detail {

FINWAKE_NOINLINE inline Vec3 mean_of(std::span<const Vec3> values) {
    Vec3 sum = Vec3::Zero();
    for (const Vec3& value : values) sum += value - values.front();
    return values.front() + sum / real(values.size());
}

/// ∮ φ n dS, and its moment about `about`: minus the fluid's impulse, over density.
FINWAKE_NOINLINE inline Vec6 potential_moments(const Shape& shape, std::span<const double> doublet, const Vec3& about) {
    Wrench sum{.about = about};
    for (std::size_t p = 0; p < shape.panel_count(); ++p) {
        const PanelFrame& frame = shape.frames[p];
        sum.add(frame.centroid, doublet[p] * frame.area * frame.normal);
    }
    return stacked(sum.force, sum.moment);
}

}  // namespace finwake::detail
