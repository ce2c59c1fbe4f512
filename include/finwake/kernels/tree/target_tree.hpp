#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <span>

#include "finwake/core/buffer.hpp"
#include "finwake/kernels/mirror.hpp"
#include "finwake/kernels/tree/group_boxes.hpp"
#include "finwake/kernels/tree/image_run.hpp"
#include "finwake/kernels/tree/pairing.hpp"

namespace finwake::detail {

/// The points of one `Targets`, and where their sums go: to potentials or to velocities.
struct Receivers {
    std::span<const Vec3> points{};
    std::span<double> potentials{};
    std::span<Vec3> velocities{};
    std::size_t skipped_group = no_index;
};

inline Box image_of(const Box& box, const Mirror& mirror) {
    return Box(mirror.image(box.min())).extend(mirror.image(box.max()));
}

/// The radius over which the flow round a wing in `box` builds up. From an aspect ratio of 4 to one of 16, that is no
/// longer the span's.
inline double flow_radius(const Box& box) {
    const Vec3 sides = box.sizes();
    const double longest = sides.maxCoeff();
    const double middle = sides.sum() - longest - sides.minCoeff();
    const bool is_section = sides.minCoeff() <= 1e-3 * middle;  // whose longest side is its chord
    return (is_section ? longest : std::clamp(4 * middle, longest / 4, longest)) / 2;
}

/// A tree of points. A cluster takes the field of far sources on a grid, and hands it down; a leaf takes the rest at
/// its own points.
class TargetTree {
public:
    [[nodiscard]] const ClusterTree& tree() const { return tree_; }

    FINWAKE_NOINLINE void sort(std::span<const Receivers> parts, std::span<const Mirror> mirrors) {
        mirrors_ = mirrors;
        parts_ = parts;
        sizes_.clear();
        for (const Receivers& part : parts) sizes_.push_back(part.points.size());
        tree_.sort(
            sizes_.span(), [&](std::size_t part, std::size_t i) -> Vec3 { return parts[part].points[i]; }, leaf_size,
            for_potential() ? Cut::at_gap : Cut::at_mean);
        tree_.enclose([&](Box& box, const Cluster& leaf, std::size_t place) { box.extend(point(leaf, place)); });
        stations_.resize(tree_.size());
    }

    /// Decides which clusters of the sources act on which of these, and tells them.
    FINWAKE_NOINLINE void pair_with(std::span<SourceTree> sources, const TreeAccuracy& accuracy) {
        groups_.collect(sources);
        tree_.upwards(for_potential() ? Visits::dear_at_leaves : Visits::cheap,
                      [&](std::size_t c) { survey(c, accuracy); });
        tree_.downwards(Visits::dear, [&](std::size_t c) { pair(c, sources, accuracy); });
        tasks_.clear();
        std::size_t nodes = 0;
        double cost = 0;
        for (std::size_t c = 0; c < tree_.size(); ++c) {
            Station& station = stations_[c];
            for (std::size_t m = 0; m < mirrors_.size(); ++m) station.pairings[m].announce(sources);
            station.first_value = std::exchange(nodes, nodes + station.grid.size);
            const std::size_t count = station.cost > 0 ? points_of(c) : 0;
            for (std::size_t first = 0; first < count; first += run_size) {
                tasks_.push_back({c, first, station.cost * real(std::min(run_size, count - first))});
                cost += tasks_[tasks_.size() - 1].cost;
            }
        }
        // A long task that began last would keep the other threads waiting.
        std::size_t long_tasks = 0;
        for (Task& task : tasks_) {
            if (task.cost > cost / 50) std::swap(task, tasks_[long_tasks++]);
        }
        std::sort(tasks_.begin(), tasks_.begin() + long_tasks,
                  [](const Task& a, const Task& b) { return a.cost > b.cost; });
        values_.resize(nodes);
    }

    /// Adds the sources' fields to the receivers. `scale` takes the whole scene to about unit size.
    FINWAKE_NOINLINE void sum(std::span<const SourceTree> sources, const TreeAccuracy& accuracy, double scale) {
        parallel_for(tasks_.size(), [&](std::size_t t) { sum(tasks_[t], sources, accuracy, scale); });
        tree_.downwards(Visits::dear, [&](std::size_t c) { inherit(c); });
    }

private:
    using Cluster = ClusterTree::Cluster;
    static constexpr std::size_t leaf_size = 4 * pack_size;
    static constexpr std::size_t run_size = ImageRun::capacity;

    template <class Real>
    using Run = ImageRun::Packs<Real>;

    struct Station {
        Grouping skipped;
        Box skipped_box;
        double crowding = 0;
        bool single = false;
        std::array<Pairing, most_mirrors> pairings;
        double cost = 0;               // of its uses, at one point
        ProxyGrid grid{};              // if something acts on it, and it is no leaf
        double grid_distance = 0;      // of the nearest source that is on its grid, or on its last ancestor's
        std::size_t donor = no_index;  // that ancestor
        std::size_t first_value = 0;
    };

    struct Task {
        std::size_t cluster = 0;
        std::size_t first = 0;  // of its points or nodes
        double cost = 0;
    };

    [[nodiscard]] bool for_potential() const { return !parts_.front().potentials.empty(); }

    [[nodiscard]] const Vec3& point(const Cluster& leaf, std::size_t place) const {
        return parts_[leaf.part].points[tree_.item(place)];
    }

    [[nodiscard]] std::size_t points_of(std::size_t c) const {
        return tree_[c].is_leaf() ? tree_[c].size() : stations_[c].grid.size;
    }

    FINWAKE_NOINLINE void pack_leaf(const Cluster& leaf, Run<double>& points) const {
        pack_points(
            leaf.size(), [&](std::size_t i) { return point(leaf, leaf.begin + i); }, points.data());
    }

    /// A potential gets one node more, as the flow lies in its differences, even across the thinnest cluster.
    [[nodiscard]] ProxyGrid grid_for(std::size_t c, double nearest, const TreeAccuracy& accuracy) const {
        return grid_in(tree_[c].box, accuracy.grid_distance(tree_[c].radius, nearest), accuracy.grid_nodes,
                       for_potential() ? 1 : 0);
    }

    /// Finds what a cluster skips, and whether single precision will do for a whole part.
    FINWAKE_NOINLINE void survey(std::size_t c, const TreeAccuracy& accuracy) {
        const Cluster& cluster = tree_[c];
        Station& station = stations_[c];
        if (cluster.part == no_index) {
            const Station& first = stations_[cluster.child];
            const Station& second = stations_[cluster.child + 1];
            station.skipped = first.skipped.merged(second.skipped);
            station.skipped_box = first.skipped_box.merged(second.skipped_box);
            station.single = first.single && second.single;
            return;
        }
        station.skipped = {parts_[cluster.part].skipped_group};
        station.skipped_box = groups_.of(station.skipped.group);
        station.crowding = 0;
        if (!cluster.is_leaf()) {
            station.crowding = stations_[cluster.child].crowding + stations_[cluster.child + 1].crowding;
        } else if (for_potential() && allows_single(accuracy.tolerance)) {
            Run<double> points;
            pack_leaf(cluster, points);
            station.crowding = loops().crowding(points.data(), cluster.size());
        }
        station.single =
            allows_single(accuracy.tolerance, flow_radius(cluster.box), station.crowding / real(cluster.size()));
    }

    FINWAKE_NOINLINE void pair(std::size_t c, std::span<const SourceTree> sources, const TreeAccuracy& accuracy) {
        const Cluster& cluster = tree_[c];
        Station& station = stations_[c];
        const Station* parent = c > 0 ? &stations_[cluster.parent] : nullptr;
        const std::size_t nodes = accuracy.uses_grids() && !cluster.is_leaf() ? grid_for(c, 0, accuracy).size : 0;
        const bool grid_pays = nodes > 0 && 4 * nodes < 3 * cluster.size();
        station.grid_distance = std::numeric_limits<double>::infinity();
        station.cost = 0;
        for (std::size_t m = 0; m < mirrors_.size(); ++m) {
            const bool skips = mirrors_[m].skips;
            Pairing& pairing = station.pairings[m];
            pairing.pair({image_of(cluster.box, mirrors_[m]), cluster.radius, cluster.is_leaf(), grid_pays,
                          skips ? station.skipped : Grouping{}, skips ? station.skipped_box : Box()},
                         parent != nullptr ? &parent->pairings[m] : nullptr, sources, accuracy);
            station.grid_distance = std::min(station.grid_distance, pairing.nearest_use());
            station.cost += pairing.cost();
        }
        station.donor = no_index;
        if (parent != nullptr) {
            if (tree_[cluster.parent].part != no_index) station.single = parent->single;
            station.grid_distance = std::min(station.grid_distance, parent->grid_distance);
            station.donor = parent->grid.size > 0 ? cluster.parent : parent->donor;
        }
        const bool has_grid = !cluster.is_leaf() && station.cost > 0;
        station.grid = has_grid ? grid_for(c, station.grid_distance, accuracy) : ProxyGrid{};
    }

    FINWAKE_NOINLINE void sum(const Task& task, std::span<const SourceTree> sources, const TreeAccuracy& accuracy,
                              double scale) {
        const Cluster& cluster = tree_[task.cluster];
        const Station& station = stations_[task.cluster];
        const std::size_t count = std::min(run_size, points_of(task.cluster) - task.first);
        Run<double> points;
        if (cluster.is_leaf()) {
            pack_leaf(cluster, points);
        } else {
            pack_nodes(station.grid, task.first, count, points.data());
        }
        Run<double> sums;
        std::fill_n(sums.begin(), pack_count(count), Pack<double>{});
        for (std::size_t m = 0; m < mirrors_.size(); ++m) {
            if (station.pairings[m].uses().empty()) continue;
            const Box box = image_of(cluster.box, mirrors_[m]);
            ImageRun image(points.data(), count, mirrors_[m], box, scale);
            const PointRuns runs = image.runs(station.single);
            for (const Pairing::Use& use : station.pairings[m].uses())
                sources[use.source.tree].add(use.source.cluster, use.as_charges, box, accuracy, runs);
            image.add_to(sums.data(), for_potential() ? Vec3::Ones() : mirrors_[m].sign);
        }
        if (cluster.is_leaf()) return deliver(cluster, sums);
        for (std::size_t i = 0; i < count; ++i) {
            const Vec3 value = vector_of(sums[i / pack_size], i % pack_size);
            values_[station.first_value + task.first + i] = {value.x(), value.y(), value.z(), 0};
        }
    }

    /// Adds the field on the donor's grid to a cluster's own, or to a leaf's receivers.
    FINWAKE_NOINLINE void inherit(std::size_t c) {
        const Station& station = stations_[c];
        if (station.donor == no_index) return;
        const Station& donor = stations_[station.donor];
        const Charge<double>* values = &values_[donor.first_value];
        if (station.grid.size > 0)
            GridTransfer(donor.grid, station.grid, GridTransfer::Way::values_to_child)
                .add(values, &values_[station.first_value]);
        if (!tree_[c].is_leaf()) return;
        Run<double> points;
        Run<double> sums{};
        pack_leaf(tree_[c], points);
        const auto interpolate = [&](const auto& own) {
            (for_potential() ? own.interpolate_scalar : own.interpolate_vector)(
                donor.grid, values, {points.data(), sums.data(), tree_[c].size()});
        };
        station.single ? interpolate(loops_in<float>()) : interpolate(loops_in<double>());
        deliver(tree_[c], sums);
    }

    FINWAKE_NOINLINE void deliver(const Cluster& leaf, const Run<double>& sums) const {
        const Receivers& receivers = parts_[leaf.part];
        for (std::size_t i = 0; i < leaf.size(); ++i) {
            const std::size_t item = tree_.item(leaf.begin + i);
            if (for_potential()) {
                receivers.potentials[item] += sums[i / pack_size][0][i % pack_size];
            } else {
                receivers.velocities[item] += vector_of(sums[i / pack_size], i % pack_size);
            }
        }
    }

    std::span<const Receivers> parts_;
    std::span<const Mirror> mirrors_;
    Buffer<std::size_t> sizes_;
    ClusterTree tree_;
    GroupBoxes groups_;
    Buffer<Station> stations_;
    Buffer<Task> tasks_;
    Buffer<Charge<double>> values_;  // on the grids
};

}  // namespace finwake::detail
