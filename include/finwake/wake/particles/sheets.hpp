#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "finwake/scene/scene.hpp"
#include "finwake/wake/shed_wake.hpp"

namespace finwake::detail {

/// Calls `visit(segment, core, release_time)` for each particle, and for the vortices that tie them to the rim and to
/// the lattice.
template <class Visit>
void for_each_particle(const Scene& scene, const Shape& shape, const ShedWake& wake, const Visit& visit) {
    const std::vector<ParticleNet::Knot>& knots = wake.net.knots;
    for (const ParticleNet::Particle& each : wake.net.particles)
        visit(VortexSegment{knots[each.start].position, knots[each.end].position, each.circulation}, each.core,
              each.release_time);
    for_each_rim_leg(shape, wake.rim, [&](std::size_t node, std::size_t joint, double circulation) {
        visit(VortexSegment{shape.nodes[node], knots[wake.rim.knots[joint]].position, circulation},
              scene.rim_core(shape.mesh()), wake.lattice.release_times.back());
    });
    const std::vector<double> legs = trailing_legs(wake.lattice, wake.lattice.beyond);
    for (std::size_t c = 0; c < wake.seam.size(); ++c) {
        if (legs[c] == 0 || shape.topology().in_symmetry_plane[shape.topology().trailing_nodes[c]]) continue;
        visit(VortexSegment{wake.lattice.node_row(0)[c], knots[wake.seam[c]].position, legs[c]},
              scene.core_radius(shape.mesh()), wake.lattice.release_times.front());
    }
}

/// The kernels take one core for a sheet, so cores are rounded to bands that are a factor of √2 apart.
struct CoreBands {
    static constexpr std::size_t count = 40;
    static constexpr double felt_within = 6;  // in cores: beyond it, a core changes a velocity by under 4%
    double least;                             // m

    explicit CoreBands(const Scene& scene) : least(scene.settings.core_radius * scene.least_length / 2) {}

    [[nodiscard]] std::size_t nearest(double core) const {
        const int band = std::ilogb(std::numbers::sqrt2 * square(core / least));
        return static_cast<std::size_t>(std::clamp(band, 0, int{count} - 1));
    }

    /// The band below a core, and the share of the way to the next.
    [[nodiscard]] std::pair<std::size_t, double> between(double core) const {
        const double place = std::clamp(2 * std::log2(core / least), 0.0, real(count - 1));
        return {static_cast<std::size_t>(place), place - std::floor(place)};
    }

    [[nodiscard]] double core(std::size_t band) const { return least * std::exp2(real(band) / 2); }
};

/// A wake's particles as the kernels take them: one sheet for each band. Those near their body are shared between
/// two, or its loads would jump as their cores grow.
class ParticleSheets {
public:
    FINWAKE_NOINLINE void add(const Scene& scene, const Shape& shape, const ShedWake& wake,
                              std::vector<VortexSheet>& sheets) {
        if (!wake.has_particles()) return;
        for (std::vector<VortexSegment>& band : bands_) band.clear();
        const CoreBands cores(scene);
        for_each_particle(scene, shape, wake, [&](const VortexSegment& segment, double core, double) {
            const double reach = CoreBands::felt_within * core;
            if (shape.box.squaredExteriorDistance((segment.start + segment.end) / 2) >
                square(reach) + (segment.end - segment.start).squaredNorm() / 4) {
                bands_[cores.nearest(core)].push_back(segment);
                return;
            }
            const auto [band, share] = cores.between(core);
            bands_[band].push_back({segment.start, segment.end, (1 - share) * segment.circulation});
            if (share > 0) bands_[band + 1].push_back({segment.start, segment.end, share * segment.circulation});
        });
        for (std::size_t k = 0; k < bands_.size(); ++k) {
            if (!bands_[k].empty()) sheets.push_back({.segments = bands_[k], .core_radius = cores.core(k)});
        }
    }

private:
    std::array<std::vector<VortexSegment>, CoreBands::count> bands_;
};

}  // namespace finwake::detail
