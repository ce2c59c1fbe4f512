#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "finwake/geometry/mesh.hpp"
#include "finwake/kernels/mirror.hpp"

namespace finwake::detail {

/// The flow's copies in the plane of symmetry and the ground. Copy 0 is the flow itself. The first `own` copies make
/// up the whole body; those in the ground act as other bodies do.
struct Images {
    std::size_t count = 1;
    std::size_t own = 1;
    double ground = 0;

    static Images of(Symmetry symmetry, std::optional<double> ground) {
        const std::size_t own = symmetry == Symmetry::none ? 1 : 2;
        return {ground ? 2 * own : own, own, ground.value_or(0)};
    }

    [[nodiscard]] bool has_ground() const { return count > own; }
    [[nodiscard]] bool symmetric() const { return own == 2; }

    [[nodiscard]] Vec3 vector(std::size_t copy, const Vec3& v) const {
        return {v.x(), copy % own == 1 ? -v.y() : v.y(), copy >= own ? -v.z() : v.z()};
    }

    [[nodiscard]] Mirror mirror(std::size_t copy) const {
        return {vector(copy, Vec3::Ones()), Vec3(0, 0, copy >= own ? 2 * ground : 0)};
    }

    void reflect(std::size_t copy, std::span<const Vec3> points, std::vector<Vec3>& reflected) const {
        const Mirror plane = mirror(copy);
        reflected.resize(points.size());
        for (std::size_t i = 0; i < points.size(); ++i) reflected[i] = plane.image(points[i]);
    }

    /// Shortens a step that would take a point more than half way to a wall, which the true flow never lets it reach.
    [[nodiscard]] Vec3 fenced(const Vec3& point, Vec3 step) const {
        if (symmetric()) step.y() = point.y() == 0 ? 0 : std::max(step.y(), -point.y() / 2);
        if (has_ground()) step.z() = std::max(step.z(), (ground - point.z()) / 2);
        return step;
    }

    /// The share of a step that `fenced` would leave as it is.
    [[nodiscard]] double free_share(const Vec3& point, const Vec3& step) const {
        const Vec3 free = fenced(point, step);
        double share = 1;
        for (const Eigen::Index axis : {1, 2}) {
            if (free[axis] != step[axis] && free[axis] != 0) share = std::min(share, free[axis] / step[axis]);
        }
        return share;
    }
};

}  // namespace finwake::detail
