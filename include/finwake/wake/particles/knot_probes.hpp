#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "finwake/scene/clock.hpp"
#include "finwake/wake/particles/sheets.hpp"

namespace finwake::detail {

/// The knots at which velocities are summed. One that is near a body must feel it through the core with which it acts
/// on it. Otherwise their forces on each other are not opposite, and a wide vortex clings to the wall and pulls on it.
class KnotProbes {
public:
    struct Set {
        std::vector<std::size_t> knots;
        std::vector<Vec3> points;
        std::vector<Vec3> velocities;
    };

    void place(const CoreBands& cores, std::span<const Shape> shapes, const ParticleNet& net) {
        find_cores(net);
        for (Set& set : sets_) {
            set.knots.clear();
            set.points.clear();
        }
        for (std::size_t k = 0; k < net.knots.size(); ++k) {
            const ParticleNet::Knot& knot = net.knots[k];
            if (knot.follows()) continue;
            const std::size_t band = weights_[k] > 0 ? cores.nearest(cores_[k] / weights_[k]) : 0;
            const double squared_reach = square(CoreBands::felt_within * cores.core(std::max<std::size_t>(band, 2)));
            const bool is_beside = std::ranges::any_of(shapes, [&](const Shape& shape) {
                return shape.box.squaredExteriorDistance(knot.position) < squared_reach;
            });
            Set& set = is_beside ? sets_[band] : sets_.back();
            set.knots.push_back(k);
            set.points.push_back(knot.position);
        }
        for (Set& set : sets_) set.velocities.assign(set.knots.size(), Vec3::Zero());
    }

    Set& beside_bodies(std::size_t band) { return sets_[band]; }
    Set& distant() { return sets_.back(); }

    /// `since` is the time since the velocities were last found. If its length is zero, the accelerations stay.
    void set_motion(const Scene& scene, const TimeSpan& since, ParticleNet& net) const {
        for (const Set& set : sets_) {
            const auto place = [&](std::size_t i) { return net.knots[set.knots[i]].position; };
            const std::vector<Vec3> onset = scene.onsets(set.knots.size(), place, since.end);
            for (std::size_t i = 0; i < set.knots.size(); ++i) {
                ParticleNet::Knot& knot = net.knots[set.knots[i]];
                const Vec3 velocity = set.velocities[i] + onset[i];
                if (!velocity.allFinite())
                    fail("the run diverged: the wake's velocity at ", scene.outside(knot.position), " is ", velocity);
                if (knot.has_moved && since.length > 0) knot.acceleration = (velocity - knot.velocity) / since.length;
                knot.velocity = velocity;
                knot.has_moved = true;
            }
        }
    }

private:
    void find_cores(const ParticleNet& net) {
        weights_.assign(net.knots.size(), 0);
        cores_.assign(net.knots.size(), 0);
        for (const ParticleNet::Particle& particle : net.particles) {
            for (const std::size_t k : {particle.start, particle.end}) {
                weights_[k] += std::abs(particle.circulation);
                cores_[k] += std::abs(particle.circulation) * particle.core;
            }
        }
    }

    std::array<Set, CoreBands::count + 1> sets_;
    std::vector<double> weights_;  // for each knot
    std::vector<double> cores_;    // times the weight
};

}  // namespace finwake::detail
