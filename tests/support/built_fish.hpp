#pragma once

#include "finwake/geometry/import/make_surface.hpp"
#include "support/flows.hpp"

namespace finwake::test {

/// A fish 1 m long of elliptical rings, as users build them. `half_height` is a function of the place along it, and
/// `fork` bends the lobes of the tail aft. `tail_width` is the slope of its sides at the tail.
inline Surface ringed_fish(const std::function<double(double)>& half_height, double fork, double tail_width,
                           std::size_t rings, std::size_t around) {
    PolygonMesh mesh{.nodes = {Vec3::Zero()}};
    const auto node = [&](std::size_t i, std::size_t j) { return 1 + (i - 1) * around + j % around; };
    for (std::size_t i = 1; i <= rings; ++i) {
        const double share = detail::real(i) / detail::real(rings);
        const double s = share / 2 + (1 - std::cos(pi * share)) / 4;
        const double half_width = 0.22 * std::sqrt(s) * detail::square(1 - s) + tail_width * s * (1 - s);
        for (std::size_t j = 0; j < around; ++j) {
            const double angle = 2 * pi * detail::real(j) / detail::real(around);
            const double z = half_height(s) * std::cos(angle);
            const double aft = fork * std::clamp(10 * s - 8, 0.0, 1.0) * z * z;
            mesh.nodes.emplace_back(s + aft, i == rings ? 0 : half_width * std::sin(angle), z);
            if (i == 1) mesh.faces.push_back({0, node(1, j), node(1, j + 1)});
            if (i > 1) mesh.faces.push_back({node(i - 1, j), node(i, j), node(i, j + 1), node(i - 1, j + 1)});
        }
    }
    return make_surface(mesh, {});
}

/// A deep trunk, a narrow peduncle and a swept tail.
inline Surface forked_fish(std::size_t rings, std::size_t around) {
    const auto height = [](double s) { return 0.3 * std::sqrt(s) * std::pow(1 - s, 1.3) + 0.14 * std::pow(s, 18); };
    return ringed_fish(height, 3, 0.03, rings, around);
}

/// A height that falls towards a short, sharp tail.
inline Surface tapering_fish(std::size_t rings, std::size_t around) {
    return ringed_fish([](double s) { return 0.16 * std::sqrt(s * (1.02 - s)); }, 0, 0.2, rings, around);
}

/// Tows a fish at 1.4 m/s while it undulates at 2 Hz.
inline Towed<> undulating(const Surface& fish) {
    const Motion wave = [](const Vec3& rest, double t) -> Vec3 {
        return rest + Vec3(0, (0.01 + 0.09 * std::pow(rest.x(), 3)) * std::sin(2 * pi * (rest.x() - 2 * t)), 0);
    };
    return {fish, wave, {.speed = 1.4}, {.time_step = 0.5 / 20, .period = 0.5}};
}

}  // namespace finwake::test
