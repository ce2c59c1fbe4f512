#pragma once

#include <array>
#include <span>
#include <tuple>
#include <utility>

#include "finwake/scene/images.hpp"

namespace finwake::detail {

/// Whether two shapes differ by a rigid motion that leaves their images where they were, relative to them.
inline bool same_shape(std::span<const Vec3> a, std::span<const Vec3> b, const Images& images, double length) {
    if (a.size() != b.size()) return false;
    const auto farthest = [&](const auto& distance) {
        std::size_t best = 0;
        double most = 0;
        for (std::size_t n = 1; n < a.size(); ++n) {
            const double next = distance(Vec3(a[n] - a[0]));
            if (next > most) std::tie(best, most) = std::pair(n, next);
        }
        return best;
    };
    const std::size_t second = farthest([](const Vec3& arm) { return arm.squaredNorm(); });
    const std::size_t third = farthest([&](const Vec3& arm) { return arm.cross(a[second] - a[0]).squaredNorm(); });
    const auto axes = [&](std::span<const Vec3> nodes) {
        const Vec3 along = (nodes[second] - nodes[0]).normalized();
        const Vec3 normal = along.cross(nodes[third] - nodes[0]).normalized();
        return std::array{along, normal, along.cross(normal)};
    };
    Mat3 rotation = Mat3::Zero();
    for (std::size_t k = 0; k < 3; ++k) rotation += outer(axes(b)[k], axes(a)[k]);
    const double slack = 1e-11 * length + 1e-14 * (a[0].norm() + b[0].norm() + (a[second] - a[0]).norm());
    for (std::size_t n = 0; n < a.size(); ++n) {
        if (!((b[n] - b[0] - rotation * (a[n] - a[0])).squaredNorm() <= slack * slack)) return false;
        if (images.symmetric() && std::abs(a[n].y() - b[n].y()) > slack) return false;
        if (images.has_ground() && std::abs(a[n].z() - b[n].z()) > slack) return false;
    }
    return true;
}

}  // namespace finwake::detail
