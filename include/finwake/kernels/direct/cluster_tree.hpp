#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "finwake/core/buffer.hpp"
#include "finwake/core/parallel.hpp"
#include "finwake/kernels/direct/key_splitting.hpp"

namespace finwake::detail {

using Box = Eigen::AlignedBox3d;

/// The square of the distance between two boxes.
inline double squared_gap(const Box& a, const Box& b) {
    double sum = 0;
    for (Eigen::Index k = 0; k < 3; ++k)
        sum += square(std::max(std::max(a.min()[k] - b.max()[k], b.min()[k] - a.max()[k]), 0.0));
    return sum;
}

/// The same from a box to a point. Eigen's has branches.
FINWAKE_ALWAYS_INLINE double squared_gap(const Box& box, const Vec3& point) {
    const auto along = [&](Eigen::Index k) {
        const double x = point[k];
        const double low = box.min()[k];
        const double high = box.max()[k];
        const double above = x > low ? x : low;
        return square(x - (above < high ? above : high));
    };
    return along(0) + along(1) + along(2);
}

inline double longest_side(const Box& box) { return box.sizes().maxCoeff(); }

/// What takes a scene in `box` with cores up to `core` to about unit size, for single precision.
inline double scene_scale(const Box& box, double core = 0) {
    const double size = longest_side(box) + core;
    return size > 0 ? 1 / size : 1;
}

/// What the visit of a cluster costs, which tells how many pay for a task.
enum class Visits { cheap, dear_at_leaves, dear };

/// A binary tree of boxes over numbered items, which may belong to several parts. The parts are told apart first, so no
/// leaf has two. A parent comes before its children. The crown is stored level by level, and then each of the small
/// branches that hang from it; threads share the clusters of a level, and the branches.
class ClusterTree {
public:
    struct Cluster {
        std::size_t begin = 0;
        std::size_t end = 0;
        std::size_t part = no_index;  // if it has only one
        std::size_t parent = no_index;
        std::size_t child = 0;  // the first of two neighbours, or zero for a leaf
        Box box{};
        double radius = 0;  // half the longest side

        [[nodiscard]] bool is_leaf() const { return child == 0; }
        [[nodiscard]] std::size_t size() const { return end - begin; }
    };

    [[nodiscard]] std::size_t size() const { return clusters_.size(); }
    [[nodiscard]] const Cluster& operator[](std::size_t cluster) const { return clusters_[cluster]; }

    /// The item at a place in the tree's order, as it is numbered in its part.
    [[nodiscard]] std::size_t item(std::size_t place) const { return keys_[place].item; }

    /// Sorts the items of parts of the given sizes, none zero, by `position(part, i)`. It ends even if positions
    /// coincide or are not finite.
    template <class Position>
    void sort(std::span<const std::size_t> sizes, const Position& position, std::size_t leaf_size, Cut cut) {
        part_keys_.resize(sizes.size());
        parallel_runs(sizes.size(), [&](std::size_t part) {
            constexpr std::size_t samples = 7;
            Vec3 sum = Vec3::Zero();
            for (std::size_t k = 0; k < samples; ++k)
                sum += position(part, (2 * k + 1) * sizes[part] / (2 * samples)) - position(0, 0);
            part_keys_[part] = SortKey::of(sum, part);
        });
        tell_parts_apart(sizes);
        parallel_for(sizes.size(), [&](std::size_t part) {
            const Vec3 origin = position(part, 0);
            parallel_ranges(sizes[part], keys_in_task, [&](std::size_t begin, std::size_t end) {
                for (std::size_t i = begin; i < end; ++i)
                    keys_[first_places_[part] + i] = SortKey::of(position(part, i) - origin, i);
            });
        });
        divide(leaf_size, cut);
    }

    /// The same for one part, which may be empty, by `position(i)`.
    template <class Position>
    void sort(std::size_t count, const Position& position, std::size_t leaf_size, Cut cut) {
        sort(
            {&count, count > 0 ? 1U : 0U}, [&](std::size_t, std::size_t i) -> Vec3 { return position(i); }, leaf_size,
            cut);
    }

    /// Sorts the places of a leaf along its longest side, so that those that share a vector register lie close.
    void sort_within(std::size_t begin, std::size_t end) {
        const std::size_t axis = spread_of({&keys_[begin], end - begin}).axis;
        std::sort(&keys_[begin], &keys_[begin] + (end - begin),
                  [axis](const SortKey& a, const SortKey& b) { return a.at[axis] < b.at[axis]; });
    }

    /// Sets the boxes. `extend(box, leaf, place)` makes a box hold the item at that place.
    template <class Extend>
    void enclose(const Extend& extend) {
        upwards(Visits::dear_at_leaves, [&](std::size_t c) {
            Cluster& cluster = clusters_[c];
            Box box;
            if (cluster.is_leaf()) {
                for (std::size_t place = cluster.begin; place < cluster.end; ++place) extend(box, cluster, place);
            } else {
                box = clusters_[cluster.child].box.merged(clusters_[cluster.child + 1].box);
            }
            cluster.box = box;
            cluster.radius = longest_side(box) / 2;
        });
    }

    /// Calls `visit(cluster)` for each, after its parent, on several threads.
    template <class Visit>
    void downwards(Visits cost, const Visit& visit) const {
        const Tasks each = tasks_of(size(), visit);
        for (std::size_t level = 0; level + 1 < levels_.size(); ++level) visit_level(each, cost, level);
        visit_branches(each, cost, Way::down);
    }

    /// Calls `visit(cluster)` for each, after its children, on several threads.
    template <class Visit>
    void upwards(Visits cost, const Visit& visit) const {
        const Tasks each = tasks_of(size(), visit);
        visit_branches(each, cost, Way::up);
        for (std::size_t level = levels_.size(); level-- > 1;) visit_level(each, cost, level - 1);
    }

private:
    static constexpr std::size_t leaves_in_branch = 4;  // if they were full

    static constexpr std::size_t keys_in_task = 1024;

    struct Branch {
        std::size_t root = 0;   // in the crown
        std::size_t first = 0;  // of the clusters below it
        Buffer<Cluster> below;  // the root too, and numbered from it

        [[nodiscard]] std::size_t place(std::size_t i) const { return i == 0 ? root : first + i - 1; }
    };

    enum class Way { down, up };

    FINWAKE_NOINLINE void visit_branches(const Tasks& each, Visits cost, Way way) const {
        parallel_ranges(branches_.size(), cost == Visits::cheap ? 16 : 1, [&](std::size_t begin, std::size_t end) {
            for (std::size_t b = begin; b < end; ++b) {
                const std::size_t count = branches_[b].below.size();
                for (std::size_t i = 0; i < count; ++i)
                    each.call(each.work, branches_[b].place(way == Way::down ? i : count - 1 - i));
            }
        });
    }

    FINWAKE_NOINLINE void visit_level(const Tasks& each, Visits cost, std::size_t level) const {
        const std::size_t first = levels_[level];
        parallel_ranges(levels_[level + 1] - first, cost == Visits::dear ? 2 : 128,
                        [&](std::size_t begin, std::size_t end) {
                            for (std::size_t c = first + begin; c < first + end; ++c) {
                                if (!clusters_[c].is_leaf() && clusters_[c].child < levels_[levels_.size() - 1])
                                    each.call(each.work, c);
                            }
                        });
    }

    static void add_children(Buffer<Cluster>& clusters, std::size_t c, std::size_t middle) {
        const Cluster parent = clusters[c];
        clusters[c].child = clusters.size();
        clusters.push_back({.begin = parent.begin, .end = middle, .part = parent.part, .parent = c});
        clusters.push_back({.begin = middle, .end = parent.end, .part = parent.part, .parent = c});
    }

    /// Where a cluster of these keys is cut, or zero if it is a leaf.
    std::size_t split(Buffer<SortKey>& keys, const Cluster& cluster, std::size_t leaf_size, Cut cut) {
        if (cluster.size() <= leaf_size) return 0;
        return cluster.begin + split_keys({&keys[cluster.begin], cluster.size()}, &spare_[cluster.begin], cut);
    }

    FINWAKE_NOINLINE void grow(Buffer<Cluster>& clusters, Buffer<SortKey>& keys, std::size_t leaf_size, Cut cut) {
        for (std::size_t c = 0; c < clusters.size(); ++c) {
            if (const std::size_t middle = split(keys, clusters[c], leaf_size, cut)) add_children(clusters, c, middle);
        }
    }

    /// Makes the tree over the parts, and gives each its places.
    FINWAKE_NOINLINE void tell_parts_apart(std::span<const std::size_t> sizes) {
        spare_.resize(sizes.size());
        part_tree_.clear();
        if (!sizes.empty()) part_tree_.push_back({.end = sizes.size()});
        grow(part_tree_, part_keys_, 1, Cut::at_mean);
        first_places_.resize(sizes.size());
        std::size_t count = 0;
        for (const SortKey& key : part_keys_) first_places_[key.item] = std::exchange(count, count + sizes[key.item]);
        for (Cluster& cluster : part_tree_) {
            const std::size_t last = part_keys_[cluster.end - 1].item;
            cluster.part = cluster.is_leaf() ? last : no_index;
            cluster.begin = first_places_[part_keys_[cluster.begin].item];
            cluster.end = first_places_[last] + sizes[last];
        }
        keys_.resize(count);
        spare_.resize(count);
    }

    FINWAKE_NOINLINE void divide(std::size_t leaf_size, Cut cut) {
        grow_crown(leaves_in_branch * leaf_size, cut);
        parallel_for(branches_.size(), [&](std::size_t b) {
            Branch& branch = branches_[b];
            branch.below.clear();
            branch.below.push_back(clusters_[branch.root]);
            grow(branch.below, keys_, leaf_size, cut);
        });
        std::size_t count = size();
        for (Branch& branch : branches_) branch.first = std::exchange(count, count + branch.below.size() - 1);
        clusters_.resize(count);
        parallel_runs(branches_.size(), [&](std::size_t b) { graft(branches_[b]); });
    }

    void grow_crown(std::size_t branch_size, Cut cut) {
        clusters_.clear();
        branches_.clear();
        levels_.clear();
        if (!part_tree_.empty()) clusters_.push_back({.end = keys_.size(), .part = part_tree_[0].part});
        levels_.push_back(0);
        // Both trees are stored level by level, so the clusters of several parts come in the same order.
        std::size_t next_parts = 1;
        for (std::size_t first = 0; first < size(); first = levels_[levels_.size() - 1]) {
            const std::size_t count = size() - first;
            levels_.push_back(size());
            middles_.resize(count);
            parallel_ranges(count, 1 + keys_in_task * count / keys_.size(), [&](std::size_t begin, std::size_t end) {
                for (std::size_t i = begin; i < end; ++i) {
                    const Cluster& cluster = clusters_[first + i];
                    middles_[i] = cluster.part == no_index ? 0 : split(keys_, cluster, branch_size, cut);
                }
            });
            for (std::size_t c = first; c < first + count; ++c) {
                if (clusters_[c].part == no_index) {
                    add_children(clusters_, c, part_tree_[next_parts].end);
                    for (const std::size_t child : {size() - 2, size() - 1})
                        clusters_[child].part = part_tree_[next_parts++].part;
                } else if (middles_[c - first] > 0) {
                    add_children(clusters_, c, middles_[c - first]);
                } else {
                    branches_.resize(branches_.size() + 1);
                    branches_[branches_.size() - 1].root = c;
                }
            }
        }
    }

    void graft(const Branch& branch) {
        for (std::size_t i = 0; i < branch.below.size(); ++i) {
            Cluster& cluster = clusters_[branch.place(i)] = branch.below[i];
            if (i > 0) cluster.parent = branch.place(cluster.parent);
            if (!cluster.is_leaf()) cluster.child = branch.place(cluster.child);
        }
    }

    Buffer<SortKey> keys_;
    Buffer<SortKey> spare_;
    Buffer<Cluster> clusters_;
    Buffer<std::size_t> levels_;  // where each of the crown's starts, and where the last ends
    Buffer<Branch> branches_;
    Buffer<std::size_t> middles_;
    Buffer<SortKey> part_keys_;
    Buffer<Cluster> part_tree_;
    Buffer<std::size_t> first_places_;  // of each part
};

}  // namespace finwake::detail
