#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <span>

#include "finwake/core/buffer.hpp"
#include "finwake/kernels/direct/point_packs.hpp"

namespace finwake::detail {

using Box = Eigen::AlignedBox3d;

/// The square of the distance between two boxes.
inline double squared_gap(const Box& a, const Box& b) {
    double sum = 0;
    for (Eigen::Index k = 0; k < 3; ++k)
        sum += square(std::max(std::max(a.min()[k] - b.max()[k], b.min()[k] - a.max()[k]), 0.0));
    return sum;
}

inline double longest_side(const Box& box) { return box.sizes().maxCoeff(); }

/// Where a cluster is cut across its longest side.
enum class Cut {
    at_mean,
    at_gap,       // near the mean, but never between close neighbours, such as the two sides of a thin wing
    whole_packs,  // near the median, so that every leaf but the last fills its packs
};

/// A binary tree of boxes over numbered items. A parent comes before its children.
class ClusterTree {
public:
    struct Cluster {
        std::size_t begin = 0;
        std::size_t end = 0;
        std::size_t parent = no_index;
        std::size_t child = 0;  // the first of two neighbours, or zero for a leaf
        Box box{};
        double radius = 0;  // half the longest side

        [[nodiscard]] bool is_leaf() const { return child == 0; }
        [[nodiscard]] std::size_t size() const { return end - begin; }
    };

    [[nodiscard]] std::size_t size() const { return clusters_.size(); }
    [[nodiscard]] const Cluster& operator[](std::size_t cluster) const { return clusters_[cluster]; }

    /// The item at a place in the tree's order.
    [[nodiscard]] std::size_t item(std::size_t place) const { return keys_[place].item; }

    /// Sorts items by `position(i)`. It ends even if positions coincide or are not finite.
    template <class Position>
    void sort(std::size_t count, const Position& position, std::size_t leaf_size, Cut cut) {
        keys_.resize(count);
        const Vec3 origin = count > 0 ? position(0) : Vec3(0, 0, 0);
        for (std::size_t i = 0; i < count; ++i) {
            const Vec3 offset = position(i) - origin;
            const auto key = [](double x) { return std::abs(x) < 1e30 ? static_cast<float>(x) : 0.0F; };
            keys_[i] = {{key(offset.x()), key(offset.y()), key(offset.z())}, static_cast<std::uint32_t>(i)};
        }
        divide(leaf_size, cut);
    }

    /// Sets the boxes. `extend(box, place)` makes a box hold the item at that place.
    template <class Extend>
    void enclose(const Extend& extend) {
        for (std::size_t c = size(); c-- > 0;) {
            Cluster& cluster = clusters_[c];
            Box box;
            if (cluster.is_leaf()) {
                for (std::size_t place = cluster.begin; place < cluster.end; ++place) extend(box, place);
            } else {
                box = clusters_[cluster.child].box.merged(clusters_[cluster.child + 1].box);
            }
            cluster.box = box;
            cluster.radius = longest_side(box) / 2;
        }
    }

private:
    struct Key {
        std::array<float, 3> at;
        std::uint32_t item;
    };

    struct Spread {
        std::size_t axis = 0;
        float mean = 0;
        float width = 0;
    };

    FINWAKE_NOINLINE void divide(std::size_t leaf_size, Cut cut) {
        clusters_.clear();
        if (keys_.empty()) return;
        spare_.resize(keys_.size());
        clusters_.push_back({.end = keys_.size()});
        for (std::size_t c = 0; c < size(); ++c) {
            const std::size_t begin = clusters_[c].begin;
            const std::size_t end = clusters_[c].end;
            if (end - begin <= leaf_size) continue;
            const std::size_t middle = begin + split({&keys_[begin], end - begin}, cut);
            clusters_[c].child = size();
            clusters_.push_back({.begin = begin, .end = middle, .parent = c});
            clusters_.push_back({.begin = middle, .end = end, .parent = c});
        }
    }

    // Reorders the keys, and returns how many go to the first child.
    std::size_t split(std::span<Key> keys, Cut cut) {
        const Spread spread = spread_of(keys);
        const std::size_t axis = spread.axis;
        if (cut == Cut::whole_packs) {
            const std::size_t half = pack_count(keys.size()) / 2 * pack_size;
            std::nth_element(keys.data(), keys.data() + half, keys.data() + keys.size(),
                             [axis](const Key& a, const Key& b) { return a.at[axis] < b.at[axis]; });
            return half;
        }
        const float bound = cut == Cut::at_gap && spread.width > 0 ? widest_gap(keys, spread) : spread.mean;
        // Each key is written to both sides, as a branch here could not be predicted.
        std::size_t below = 0;
        std::size_t above = 0;
        for (const Key& key : keys) {
            const auto is_below = static_cast<std::size_t>(key.at[axis] < bound);
            spare_[above] = key;
            keys[below] = key;
            below += is_below;
            above += 1 - is_below;
        }
        std::copy_n(spare_.data(), above, keys.data() + below);
        return below > 0 && above > 0 ? below : keys.size() / 2;
    }

    static Spread spread_of(std::span<const Key> keys) {
        // The extremes of a sample are enough to choose a side. An odd stride seldom falls in step with a lattice.
        const std::size_t stride = keys.size() / 64 | 1;
        const auto at = [&](std::size_t i) { return Eigen::Array4f(keys[i].at[0], keys[i].at[1], keys[i].at[2], 0); };
        Eigen::Array4f low = at(0);
        Eigen::Array4f high = low;
        Eigen::Array4f sum = {0, 0, 0, 0};
        float count = 0;
        for (std::size_t i = 0; i < keys.size(); i += stride) {
            low = low.min(at(i));
            high = high.max(at(i));
            sum += at(i);
            ++count;
        }
        Spread widest{0, sum[0] / count, high[0] - low[0]};
        for (Eigen::Index k = 1; k < 3; ++k) {
            if (high[k] - low[k] > widest.width)
                widest = {static_cast<std::size_t>(k), sum[k] / count, high[k] - low[k]};
        }
        return widest;
    }

    // The upper end of the widest gap between keys, within an eighth of the width from the mean.
    static float widest_gap(std::span<const Key> keys, const Spread& spread) {
        constexpr std::size_t bins = 16;
        constexpr float infinity = std::numeric_limits<float>::infinity();
        std::array<float, bins> low{};
        std::array<float, bins> high{};
        low.fill(infinity);
        high.fill(-infinity);
        for (const Key& key : keys) {
            const float x = key.at[spread.axis];
            const float place = ((x - spread.mean) / spread.width * 4 + 0.5F) * bins;
            const auto bin = static_cast<std::size_t>(static_cast<int>(std::min(std::max(place, 0.0F), bins - 1.0F)));
            low[bin] = std::min(low[bin], x);
            high[bin] = std::max(high[bin], x);
        }
        float bound = spread.mean;
        float widest = 0;
        float previous = infinity;
        for (std::size_t bin = 0; bin < bins; ++bin) {
            if (low[bin] == infinity) continue;
            if (low[bin] - previous > widest) {
                widest = low[bin] - previous;
                bound = low[bin];
            }
            previous = high[bin];
        }
        return bound;
    }

    Buffer<Key> keys_;
    Buffer<Key> spare_;
    Buffer<Cluster> clusters_;
};

}  // namespace finwake::detail
