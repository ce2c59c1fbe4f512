#pragma once

#include <algorithm>
#include <vector>

#include "finwake/wake/followers.hpp"
#include "finwake/wake/particles/obstacles.hpp"
#include "finwake/wake/particles/sheets.hpp"
#include "finwake/wake/spread_rows.hpp"

namespace finwake::detail {

/// Turns the oldest node row of a lattice into particles, with the vortices that lie behind it.
inline void convert_oldest_row(const Scene& scene, const Shape& shape, const Obstacles& obstacles,
                               std::span<const Follower> followers, ShedWake& wake) {
    Wake& lattice = wake.lattice;
    ParticleNet& net = wake.net;
    std::vector<std::size_t> knots;
    for (std::size_t c = 0; c < lattice.columns; ++c) {
        knots.push_back(net.add_knot(obstacles.cleared(lattice.nodes[c])));
        net.knots.back().velocity = lattice.velocities[c];
        net.knots.back().has_moved = true;
    }
    for (std::size_t c = 0; c < lattice.columns; ++c) {
        const std::size_t leader = followers[c].leader_of_particles();
        if (leader != no_index) net.follow(knots[c], knots[leader], lattice.nodes[c] - lattice.nodes[leader]);
    }
    // A long row, as a lumped one, stands for vorticity all along it.
    const ParticleNet::Particle like{.core = std::max(scene.core_radius(shape.mesh()), length_of_row(lattice, 0) / 2),
                                     .release_time = lattice.release_times.front()};
    lattice.beyond.resize(lattice.spans.size());
    const std::vector<double> legs = trailing_legs(lattice, lattice.beyond);
    for (std::size_t c = 0; c < wake.seam.size(); ++c) {
        if (!shape.topology().in_symmetry_plane[shape.topology().trailing_nodes[c]])
            net.link(knots[c], wake.seam[c], legs[c], like);
    }
    for (std::size_t e = 0; e < lattice.spans.size(); ++e) {
        net.link(knots[lattice.spans[e][0]], knots[lattice.spans[e][1]], lattice.strengths[e] - lattice.beyond[e],
                 like);
        lattice.beyond[e] = lattice.strengths[e];
    }
    wake.seam = std::move(knots);
    lattice.remove_row(0);
}

/// Turns the `count` oldest node rows into particles.
FINWAKE_NOINLINE inline void convert_rows(const Scene& scene, const Shape& shape, const Obstacles& obstacles,
                                          std::size_t count, ShedWake& wake) {
    if (count == 0) return;
    const std::vector<Follower> followers = find_followers(shape.surface.data());
    for (std::size_t row = 0; row < count; ++row) convert_oldest_row(scene, shape, obstacles, followers, wake);
    wake.newest.first_row -= count;
    wake.lattice.passive_rows -= std::min(count, wake.lattice.passive_rows);
    wake.lattice.absorbed.clear();
    wake.loose_rows -= std::min(count, wake.loose_rows);
    wake.failing_rows -= std::min(count, wake.failing_rows);
    if (wake.loose_rows == 0) wake.loose_before = 0;
}

}  // namespace finwake::detail
