#pragma once

#include <algorithm>
#include <cmath>

#include "finwake/core/parallel.hpp"
#include "finwake/scene/clock.hpp"
#include "finwake/wake/particles/net.hpp"
#include "finwake/wake/particles/obstacles.hpp"

namespace finwake::detail {

/// 1/s: how fast the ends of a particle move apart or turn, over its length or its core.
inline double shear_along(const ParticleNet& net, const ParticleNet::Particle& particle) {
    const ParticleNet::Knot& start = net.knots[particle.start];
    const ParticleNet::Knot& end = net.knots[particle.end];
    if (!start.has_moved || !end.has_moved || start.follows() || end.follows()) return 0;
    return (end.velocity - start.velocity).norm() / std::max((end.position - start.position).norm(), particle.core);
}

/// m/s², at the middle of a particle.
inline double acceleration_of(const ParticleNet& net, const ParticleNet::Particle& particle) {
    return (net.moving_knot(particle.start).acceleration + net.moving_knot(particle.end).acceleration).norm() / 2;
}

/// What the cores' growth is measured by.
struct SpreadingScales {
    double viscosity = 0;  // m²/s
    double speed = 0;      // m/s, of the flow past the body
    double length = 0;     // m, of the body
};

/// Cores grow as Lamb and Oseen's does, by δ² = δ₀² + 4 ν t. A rolled-up shear layer is turbulent, so ν has three eddy
/// viscosities besides the fluid's. The first is uniform. The second has Smagorinsky's form, and takes away what
/// stretching drives below the cores. The third wears down a vortex by how fast it whirls. It ends near a body: a core
/// that reached far into it would lose the mirror image that holds it back.
FINWAKE_NOINLINE inline void spread_cores(const SpreadingScales& scales, const TimeSpan& step,
                                          const Obstacles& obstacles, ParticleNet& net) {
    constexpr double uniform_share = 5e-4;
    constexpr double smagorinsky = 0.05;
    constexpr double whirl_share = 0.2;
    constexpr double widest = 0.4;  // of the distance from a body
    if (!(scales.speed > 0)) return;
    parallel_runs(net.particles.size(), [&](std::size_t i) {
        ParticleNet::Particle& particle = net.particles[i];
        double& core = particle.core;
        const auto grown = [&](double viscosity) { return std::sqrt(square(core) + 4 * viscosity * step.length); };
        const double worn = grown(whirl_share * square(core) * acceleration_of(net, particle) / scales.speed);
        const Vec3 middle = (net.moving_knot(particle.start).position + net.moving_knot(particle.end).position) / 2;
        core = std::max(core, widest * obstacles.distance(middle, worn / widest));
        core = grown(scales.viscosity + uniform_share * scales.speed * scales.length +
                     smagorinsky * square(core) * shear_along(net, particle));
    });
}

}  // namespace finwake::detail
