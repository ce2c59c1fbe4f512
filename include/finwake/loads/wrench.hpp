#pragma once

#include <span>

#include "finwake/scene/shape.hpp"

namespace finwake::detail {

/// A sum of forces, and of their moments about a point.
struct Wrench {
    Vec3 about = Vec3::Zero();
    Vec3 force = Vec3::Zero();
    Vec3 moment = Vec3::Zero();

    void add(const Vec3& point, const Vec3& added) {
        force += added;
        moment += (point - about).cross(added);
    }

    /// The other must be about the same point.
    void operator+=(const Wrench& other) {
        force += other.force;
        moment += other.moment;
    }

    [[nodiscard]] Vec3 moment_about(const Vec3& point) const { return moment + (about - point).cross(force); }
};

/// The sum of forces at the panels' collocation points, about the shape's origin.
FINWAKE_FLATTEN FINWAKE_NOINLINE inline Wrench sum_of(std::span<const Vec3> forces, const Shape& shape) {
    Wrench sum{.about = shape.origin};
    for (std::size_t p = 0; p < forces.size(); ++p) sum.add(shape.centres[p], forces[p]);
    return sum;
}

}  // namespace finwake::detail
