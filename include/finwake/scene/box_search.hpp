#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "finwake/kernels/direct/cluster_tree.hpp"

namespace finwake::detail {

inline Box widened(const Box& box, double margin) {
    return {box.min() - Vec3::Constant(margin), box.max() + Vec3::Constant(margin)};
}

/// Finds which of many boxes meet another, so that a school's bodies need not each look at all others.
class BoxSearch {
public:
    /// The boxes must outlive it.
    FINWAKE_NOINLINE explicit BoxSearch(std::span<const Box> boxes) : boxes_(boxes) {
        constexpr std::size_t leaf_size = 8;
        const auto centre = [&](std::size_t i) -> Vec3 {
            return boxes[i].isEmpty() ? Vec3::Zero() : Vec3(boxes[i].center());
        };
        tree_.sort(boxes.size(), centre, leaf_size, Cut::at_mean);
        tree_.enclose([&](Box& box, const auto&, std::size_t place) { box.extend(boxes[tree_.item(place)]); });
    }

    /// In rising order.
    [[nodiscard]] FINWAKE_NOINLINE std::vector<std::size_t> meeting(const Box& box) const {
        std::vector<std::size_t> found;
        if (tree_.size() > 0) collect(0, box, found);
        std::sort(found.begin(), found.end());
        return found;
    }

private:
    void collect(std::size_t c, const Box& box, std::vector<std::size_t>& found) const {
        const ClusterTree::Cluster& cluster = tree_[c];
        if (!cluster.box.intersects(box)) return;
        if (!cluster.is_leaf()) {
            collect(cluster.child, box, found);
            return collect(cluster.child + 1, box, found);
        }
        for (std::size_t place = cluster.begin; place < cluster.end; ++place) {
            if (boxes_[tree_.item(place)].intersects(box)) found.push_back(tree_.item(place));
        }
    }

    std::span<const Box> boxes_;
    ClusterTree tree_;
};

}  // namespace finwake::detail
