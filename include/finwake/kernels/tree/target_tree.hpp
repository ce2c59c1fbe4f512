#pragma once

#include <array>
#include <limits>
#include <span>

#include "finwake/core/buffer.hpp"
#include "finwake/kernels/input_checks.hpp"
#include "finwake/kernels/tree/source_tree.hpp"

namespace finwake::detail {

/// The points of one `Targets`, and where their sums go: to potentials or to velocities.
struct Receivers {
    std::span<const Vec3> points{};
    std::span<double> potentials{};
    std::span<Vec3> velocities{};
    std::size_t skipped_group = no_index;
};

/// A tree of points. A cluster takes the field of far sources on a grid, and a leaf takes the rest at its own points.
class TargetTree {
public:
    [[nodiscard]] const ClusterTree& tree() const { return tree_; }

    FINWAKE_NOINLINE void sort(const Receivers& receivers, const TreeAccuracy& accuracy) {
        receivers_ = receivers;
        const auto point = [&](std::size_t i) -> Vec3 { return receivers.points[i]; };
        tree_.sort(receivers.points.size(), point, leaf_size, for_potential() ? Cut::at_gap : Cut::at_mean);
        tree_.enclose([&](Box& box, std::size_t place) { box.extend(point(tree_.item(place))); });
        single_ = allows_single(accuracy.tolerance);
    }

    /// Decides which clusters of the sources act on which of these.
    FINWAKE_NOINLINE void pair_with(std::span<const SourceTree> sources, const TreeAccuracy& accuracy) {
        stations_.reset(tree_.size());
        uses_.clear();
        pending_.clear();
        for (std::size_t s = 0; s < sources.size(); ++s) {
            if (acts_on(sources[s].group(), receivers_.skipped_group)) pending_.push_back({s, 0});
        }
        const Range roots{0, pending_.size()};
        for (std::size_t c = 0; c < tree_.size(); ++c) {
            Station& station = stations_[c];
            const ClusterTree::Cluster& cluster = tree_[c];
            const std::size_t nodes = accuracy.uses_grids() && !cluster.is_leaf() ? grid_for(c, 0, accuracy).size() : 0;
            station.grid_pays = nodes > 0 && 4 * nodes < 3 * cluster.size();
            station.uses.begin = uses_.size();
            station.passed_on.begin = pending_.size();
            const Range inherited = c == 0 ? roots : stations_[cluster.parent].passed_on;
            for (std::size_t i = inherited.begin; i < inherited.end; ++i) meet(c, pending_[i], sources, accuracy);
            station.uses.end = uses_.size();
            station.passed_on.end = pending_.size();
        }
        lay_out_points(accuracy);
    }

    /// Tells the sources how they will be used.
    void announce(std::span<SourceTree> sources) const {
        for (std::size_t i = 0; i < uses_.size(); ++i) {
            const Use& use = uses_[i];
            sources[use.source.tree].expect(use.source.cluster, use.distance, use.as_charges);
        }
    }

    [[nodiscard]] bool has_work(std::size_t c) const { return stations_[c].uses.end > stations_[c].uses.begin; }

    /// Sums what acts on one cluster. `scale` takes the whole scene to about unit size.
    FINWAKE_NOINLINE void sum(std::size_t c, std::span<const SourceTree> sources, const TreeAccuracy& accuracy,
                              double scale) {
        constexpr std::size_t packs = 8;
        const Station& station = stations_[c];
        const Vec3 origin = tree_[c].box.center();
        for (std::size_t first = 0; first < station.count; first += packs * pack_size) {
            const std::size_t count = std::min(packs * pack_size, station.count - first);
            const std::size_t pack = station.first_pack + first / pack_size;
            std::array<Pack<float>, packs> points;
            std::array<Pack<float>, packs> sums;
            for (std::size_t p = 0; p < pack_count(count); ++p) points[p] = localised(points_[pack + p], origin, scale);
            const PointRuns runs{{&points_[pack], &sums_[pack], count},
                                 {points.data(), sums.data(), single_ ? count : 0, origin, scale}};
            for (std::size_t i = station.uses.begin; i < station.uses.end; ++i) {
                const Use& use = uses_[i];
                sources[use.source.tree].add(use.source.cluster, use.as_charges, tree_[c].box, accuracy, runs);
            }
            for (std::size_t p = 0; p < pack_count(count); ++p) sums_[pack + p].add(sums[p]);
        }
    }

    /// Adds a leaf's sums, and those of the grids above it, to the receivers.
    FINWAKE_NOINLINE void deliver(std::size_t leaf) {
        const Station& own = stations_[leaf];
        const PointRun<double> run{&points_[own.first_pack], &sums_[own.first_pack], own.count};
        for (std::size_t c = tree_[leaf].parent; c != no_index; c = tree_[c].parent) {
            if (has_work(c)) add_interpolant(stations_[c].grid, &sums_[stations_[c].first_pack], run);
        }
        for (std::size_t i = 0; i < own.count; ++i) {
            const Vec3 sum = run.sums[i / pack_size].get(i % pack_size);
            const std::size_t item = tree_.item(tree_[leaf].begin + i);
            if (for_potential()) {
                receivers_.potentials[item] += sum.x();
            } else {
                receivers_.velocities[item] += sum;
            }
        }
    }

private:
    static constexpr std::size_t leaf_size = 4 * pack_size;

    struct Range {
        std::size_t begin = 0;
        std::size_t end = 0;
    };

    struct Source {
        std::size_t tree = 0;
        std::size_t cluster = 0;
    };

    struct Use {
        Source source{};
        double distance = 0;
        bool as_charges = false;
    };

    // Where a cluster's sums are taken: at a leaf's points, or on a grid.
    struct Station {
        ProxyGrid grid{};
        bool grid_pays = false;
        double nearest_use = std::numeric_limits<double>::infinity();
        Range uses{};
        Range passed_on{};  // sources too near for this cluster, left to its children
        std::size_t first_pack = 0;
        std::size_t count = 0;
    };

    [[nodiscard]] bool for_potential() const { return !receivers_.potentials.empty(); }

    // A potential gets one node more, as the flow lies in its differences, even across the thinnest cluster.
    [[nodiscard]] ProxyGrid grid_for(std::size_t c, double nearest, const TreeAccuracy& accuracy) const {
        return ProxyGrid::in(tree_[c].box, accuracy.grid_distance(tree_[c].radius, nearest), accuracy.grid_nodes,
                             for_potential() ? 1 : 0);
    }

    // The dual traversal: of two clusters that cannot serve as they are, the larger is opened.
    FINWAKE_NOINLINE void meet(std::size_t c, Source source, std::span<const SourceTree> sources,
                               const TreeAccuracy& accuracy) {
        const SourceTree& from = sources[source.tree];
        const ClusterTree::Cluster& theirs = from.tree()[source.cluster];
        const ClusterTree::Cluster& ours = tree_[c];
        const double distance = from.distance(source.cluster, ours.box);
        const bool as_charges = from.has_charges_for(source.cluster, distance, accuracy);
        const bool they_serve = as_charges || theirs.is_leaf() || !accuracy.uses_grids();
        const bool we_serve =
            ours.is_leaf() || (stations_[c].grid_pays && distance > accuracy.separation * ours.radius);
        if (they_serve && we_serve) {
            uses_.push_back({source, distance, as_charges});
            stations_[c].nearest_use = std::min(stations_[c].nearest_use, distance);
        } else if (they_serve || (!we_serve && ours.radius > theirs.radius)) {
            pending_.push_back(source);
        } else {
            meet(c, {source.tree, theirs.child}, sources, accuracy);
            meet(c, {source.tree, theirs.child + 1}, sources, accuracy);
        }
    }

    void lay_out_points(const TreeAccuracy& accuracy) {
        std::size_t packs = 0;
        for (std::size_t c = 0; c < tree_.size(); ++c) {
            Station& station = stations_[c];
            if (!tree_[c].is_leaf() && has_work(c)) station.grid = grid_for(c, station.nearest_use, accuracy);
            station.count = tree_[c].is_leaf() ? tree_[c].size() : station.grid.size();
            station.first_pack = packs;
            packs += pack_count(station.count);
        }
        points_.resize(packs);
        sums_.reset(packs);
        double crowded = 0;
        for (std::size_t c = 0; c < tree_.size(); ++c) {
            const Station& station = stations_[c];
            Pack<double>* first = points_.data() + station.first_pack;
            if (tree_[c].is_leaf()) {
                const auto point = [&](std::size_t i) { return receivers_.points[tree_.item(tree_[c].begin + i)]; };
                pack_points(station.count, point, first);
                if (single_ && for_potential()) crowded += crowding(first, station.count);
            } else if (station.count > 0) {
                station.grid.for_each_node(Vec3::Zero(), [&](std::size_t i, const Vec3& node) {
                    first[i / pack_size].set(i % pack_size, node);
                });
                fill_spare_lanes(station.count, first);
            }
        }
        single_ = allows_single(accuracy.tolerance, tree_[0].radius, crowded / real(tree_[0].size()));
    }

    Receivers receivers_;
    ClusterTree tree_;
    bool single_ = false;
    Buffer<Station> stations_;
    Buffer<Use> uses_;
    Buffer<Source> pending_;
    Buffer<Pack<double>> points_;
    Buffer<Pack<double>> sums_;
};

}  // namespace finwake::detail
