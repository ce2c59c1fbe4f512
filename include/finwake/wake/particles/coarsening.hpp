#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "finwake/core/parallel.hpp"
#include "finwake/wake/particles/net.hpp"
#include "finwake/wake/particles/obstacles.hpp"
#include "finwake/wake/particles/ring_removal.hpp"

namespace finwake::detail {

/// How far apart knots should be, at some distance from the nearest body.
struct KnotSpacing {
    double least = 0;  // m
    double slope = 0;

    [[nodiscard]] double at(double distance) const { return std::max(least, slope * distance); }
};

/// Keeps the particles of one net to a size: it merges knots that are close, and splits particles that have grown long.
/// Particles that then join the same knots add up, so opposite ones cancel. No step changes the circulation round any
/// circuit that keeps clear of them.
class NetCoarsening {
public:
    using Knot = ParticleNet::Knot;
    using Particle = ParticleNet::Particle;

    /// `held` are lists of knots that other things refer to. They are kept, and renumbered.
    FINWAKE_NOINLINE void operator()(const Images& images, const Obstacles& obstacles, const KnotSpacing& spacing,
                                     std::span<const std::span<std::size_t>> held, ParticleNet& net) {
        measure(obstacles, spacing, net);
        merge_leaders(images, obstacles, net);
        merge_followers(net);
        for (Particle& particle : net.particles) {
            particle.start = merged_[particle.start];
            particle.end = merged_[particle.end];
        }
        for (const std::span<std::size_t> list : held) {
            for (std::size_t& knot : list) knot = knot == no_index ? knot : merged_[knot];
        }
        add_up(images, net);
        remove_rings_(net);
        split_long(obstacles, net);
        drop_unused(held, net);
    }

private:
    /// Knots also merge well within their cores, but not across a body.
    void measure(const Obstacles& obstacles, const KnotSpacing& spacing, const ParticleNet& net) {
        constexpr double core_share = 0.4;
        spacings_.assign(net.knots.size(), std::numeric_limits<double>::infinity());
        for (const Particle& particle : net.particles) {
            for (const std::size_t k : {particle.start, particle.end})
                spacings_[k] = std::min(spacings_[k], particle.core);
        }
        parallel_runs(net.knots.size(), [&](std::size_t k) {
            const double distance = obstacles.distance(net.moving_knot(k).position);
            spacings_[k] = std::max(spacing.at(distance),
                                    std::isinf(spacings_[k]) ? 0 : std::min(core_share * spacings_[k], distance));
        });
        // Moving a knot changes the impulse by the way times this.
        vorticity_.assign(net.knots.size(), Vec3::Zero());
        for (const Particle& particle : net.particles) {
            const Vec3 part =
                particle.circulation * (net.knots[particle.end].position - net.knots[particle.start].position);
            vorticity_[particle.start] += part;
            vorticity_[particle.end] += part;
        }
    }

    /// Each knot that is still free, oldest first, gathers the free ones round it at their centre of vorticity.
    void merge_leaders(const Images& images, const Obstacles& obstacles, ParticleNet& net) {
        constexpr std::size_t knots_in_leaf = 8;
        const auto position = [&](std::size_t k) -> Vec3 { return net.knots[k].position; };
        tree_.sort(net.knots.size(), position, knots_in_leaf, Cut::at_mean);
        tree_.enclose([&](Box& box, const auto&, std::size_t place) { box.extend(position(tree_.item(place))); });
        merged_.assign(net.knots.size(), no_index);
        // Most knots are alone, which threads can find out.
        parallel_runs(net.knots.size(), [&](std::size_t k) {
            if (net.knots[k].follows()) return;
            std::size_t count = 0;
            for_each_partner(k, 0, net, [&](std::size_t) { ++count; });
            if (count == 1) merged_[k] = k;
        });
        for (std::size_t seed = 0; seed < net.knots.size(); ++seed) {
            if (merged_[seed] != no_index || net.knots[seed].follows()) continue;
            group_.clear();
            for_each_partner(seed, 0, net, [&](std::size_t k) {
                if (merged_[k] != no_index) return;
                merged_[k] = seed;
                group_.push_back(k);
            });
            if (group_.size() > 1) unite(images, obstacles, seed, net);
        }
    }

    /// Visits the leaders in a cluster that are close enough to `seed` to merge with it, and that one itself.
    template <class Visit>
    // NOLINTNEXTLINE(misc-no-recursion): as deep as the tree
    void for_each_partner(std::size_t seed, std::size_t c, const ParticleNet& net, const Visit& visit) const {
        const Vec3& centre = net.knots[seed].position;
        const ClusterTree::Cluster& cluster = tree_[c];
        if (squared_gap(cluster.box, centre) > square(spacings_[seed])) return;
        if (!cluster.is_leaf()) {
            for_each_partner(seed, cluster.child + 1, net, visit);
            for_each_partner(seed, cluster.child, net, visit);
            return;
        }
        for (std::size_t place = cluster.begin; place < cluster.end; ++place) {
            const std::size_t k = tree_.item(place);
            if (net.knots[k].follows()) continue;
            if ((net.knots[k].position - centre).norm() <= std::min(spacings_[seed], spacings_[k])) visit(k);
        }
    }

    void unite(const Images& images, const Obstacles& obstacles, std::size_t seed, ParticleNet& net) const {
        const Vec3 origin = net.knots[seed].position;
        Knot sum{.has_moved = true};
        double total = 0;
        bool is_in_plane = false;
        for (const std::size_t k : group_) total += vorticity_[k].norm();
        for (const std::size_t k : group_) {
            const Knot& knot = net.knots[k];
            const double share = total > 0 ? vorticity_[k].norm() / total : 1 / real(group_.size());
            sum.position += share * (knot.position - origin);
            sum.velocity += share * knot.velocity;
            sum.has_moved = sum.has_moved && knot.has_moved;
            is_in_plane = is_in_plane || (images.symmetric() && knot.position.y() == 0);
        }
        sum.position += origin;
        if (is_in_plane) sum.position.y() = 0;  // Vortices go on into their images there.
        sum.position = obstacles.cleared(sum.position);
        net.knots[seed] = sum;
    }

    /// Followers merge as their leaders have.
    void merge_followers(ParticleNet& net) {
        first_follower_.assign(net.knots.size(), {no_index, no_index});
        for (std::size_t k = 0; k < net.knots.size(); ++k) {
            Knot& knot = net.knots[k];
            if (!knot.follows()) continue;
            knot.leader = merged_[knot.leader];
            merged_[k] = k;
            for (std::size_t& other : first_follower_[knot.leader]) {
                if (other == no_index) other = k;
                if (net.knots[other].offset.dot(knot.offset) <= 0) continue;
                merged_[k] = other;
                break;
            }
        }
        net.place_followers();
    }

    static bool lies_in_plane(const Images& images, const ParticleNet& net, const Particle& particle) {
        return images.symmetric() && net.knots[particle.start].position.y() == 0 &&
               net.knots[particle.end].position.y() == 0;
    }

    /// `part` joins the same knots as `sum`.
    static void absorb(const Particle& part, Particle& sum) {
        const double share = std::abs(part.circulation) / (std::abs(part.circulation) + std::abs(sum.circulation));
        sum.core = std::sqrt((1 - share) * square(sum.core) + share * square(part.core));
        sum.release_time += share * (part.release_time - sum.release_time);
        sum.first_length = std::max(sum.first_length, part.first_length);
        const double rounding = 1e-12 * std::abs(sum.circulation);
        sum.circulation += part.circulation;
        if (std::abs(sum.circulation) < rounding) sum.circulation = 0;
    }

    /// Leaves the particles sorted by their knots, each from the lower number to the higher.
    static void add_up(const Images& images, ParticleNet& net) {
        std::vector<Particle>& particles = net.particles;
        std::erase_if(particles,
                      [&](const Particle& each) { return each.start == each.end || lies_in_plane(images, net, each); });
        for (Particle& each : particles) {
            if (each.start < each.end) continue;
            std::swap(each.start, each.end);
            each.circulation = -each.circulation;
        }
        std::stable_sort(particles.begin(), particles.end(), [](const Particle& a, const Particle& b) {
            return std::tie(a.start, a.end) < std::tie(b.start, b.end);
        });
        std::size_t kept = 0;
        for (const Particle& each : particles) {
            if (kept > 0 && particles[kept - 1].start == each.start && particles[kept - 1].end == each.end) {
                absorb(each, particles[kept - 1]);
            } else {
                particles[kept++] = each;
            }
        }
        particles.resize(kept);
        std::erase_if(particles, [](const Particle& each) { return each.circulation == 0; });
    }

    /// A particle that was shed long, across a wide strip, stays whole until it has stretched. Cores are kept as wide
    /// as the spacing, so that a coarse net is no noise.
    void split_long(const Obstacles& obstacles, ParticleNet& net) const {
        constexpr double longest = 5;  // in spacings: the halves must not merge again
        constexpr double most_stretch = 1.5;
        for (std::size_t i = 0, count = net.particles.size(); i < count; ++i) {
            Particle& particle = net.particles[i];
            const Knot start = net.knots[particle.start];
            const Knot end = net.knots[particle.end];
            const double spacing = std::max(spacings_[particle.start], spacings_[particle.end]);
            particle.core = std::max(particle.core, std::min(spacings_[particle.start], spacings_[particle.end]));
            const double length = (end.position - start.position).norm();
            if (start.follows() || end.follows() ||
                length <= std::max(longest * spacing, most_stretch * particle.first_length))
                continue;
            Particle second = particle;
            particle.end = second.start = net.add_knot(obstacles.cleared((start.position + end.position) / 2));
            net.particles.push_back(second);
        }
    }

    void drop_unused(std::span<const std::span<std::size_t>> held, ParticleNet& net) {
        std::vector<std::size_t>& number = merged_;
        const auto for_each_reference = [&](const auto& visit) {
            for (Particle& particle : net.particles) {
                visit(particle.start);
                visit(particle.end);
            }
            for (const std::span<std::size_t> list : held) {
                for (std::size_t& knot : list) {
                    if (knot != no_index) visit(knot);
                }
            }
        };
        number.assign(net.knots.size(), no_index);
        for_each_reference([&](std::size_t knot) {
            number[knot] = 0;
            if (net.knots[knot].follows()) number[net.knots[knot].leader] = 0;
        });
        std::size_t kept = 0;
        for (std::size_t k = 0; k < net.knots.size(); ++k) {
            if (number[k] == no_index) continue;
            number[k] = kept;
            net.knots[kept++] = net.knots[k];
        }
        net.knots.resize(kept);
        for_each_reference([&](std::size_t& knot) { knot = number[knot]; });
        for (Knot& knot : net.knots) knot.leader = knot.follows() ? number[knot.leader] : no_index;
    }

    std::vector<double> spacings_;  // for each knot, as all below
    std::vector<Vec3> vorticity_;
    std::vector<std::size_t> merged_;
    std::vector<std::array<std::size_t, 2>> first_follower_;  // to either side
    RingRemoval remove_rings_;
    ClusterTree tree_;
    std::vector<std::size_t> group_;
};

}  // namespace finwake::detail
