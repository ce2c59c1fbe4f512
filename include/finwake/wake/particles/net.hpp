#pragma once

#include <span>
#include <vector>

#include "finwake/core/archive.hpp"
#include "finwake/core/vector.hpp"

namespace finwake::detail {

inline constexpr double finest_knot_spacing = 0.7;  // in cores at the rim: knots that are closer merge

/// Vortex particles. Each is a short, straight piece of vortex line between two knots that move with the fluid, and so
/// stretch and tilt it. Neighbours share their knots, and as much circulation leaves a knot as enters it. So the
/// vorticity stays free of divergence however it tangles, which is what particles that move alone lose.
struct ParticleNet {
    struct Knot {
        Vec3 position = Vec3::Zero();
        Vec3 velocity = Vec3::Zero();
        Vec3 acceleration = Vec3::Zero();
        bool has_moved = false;  // whether the velocity is its own, from which an acceleration may follow
        /// A knot at the far end of a very wide strip keeps an offset from this one. See `Follower`.
        std::size_t leader = no_index;
        Vec3 offset = Vec3::Zero();

        [[nodiscard]] bool follows() const { return leader != no_index; }
        void archive(Archive& stored) { stored(position, velocity, acceleration, has_moved, leader, offset); }
    };

    struct Particle {
        std::size_t start = 0;
        std::size_t end = 0;
        double circulation = 0;   // m²/s
        double core = 0;          // m
        double first_length = 0;  // m, when it was shed
        double release_time = 0;  // s

        void archive(Archive& stored) { stored(start, end, circulation, core, first_length, release_time); }
    };

    std::vector<Knot> knots;
    std::vector<Particle> particles;

    std::size_t add_knot(const Vec3& position) {
        knots.push_back({.position = position});
        return knots.size() - 1;
    }

    /// The knot itself, or the one that it follows.
    [[nodiscard]] const Knot& moving_knot(std::size_t k) const {
        return knots[knots[k].follows() ? knots[k].leader : k];
    }

    /// `like` gives the core and the release time.
    void link(std::size_t start, std::size_t end, double circulation, const Particle& like) {
        if (circulation == 0) return;
        particles.push_back({start, end, circulation, like.core, (knots[end].position - knots[start].position).norm(),
                             like.release_time});
    }

    void follow(std::size_t knot, std::size_t leader, const Vec3& offset) {
        knots[knot] = {.position = knots[leader].position + offset, .leader = leader, .offset = offset};
    }

    /// Brings the followers to where their leaders have gone.
    void place_followers() {
        for (Knot& knot : knots) {
            if (knot.follows()) knot.position = knots[knot.leader].position + knot.offset;
        }
    }

    void archive(Archive& stored) { stored(knots, particles); }
};

}  // namespace finwake::detail
