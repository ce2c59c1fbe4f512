#pragma once

#include <cstdint>
#include <limits>
#include <span>

#include "finwake/kernels/input_checks.hpp"
#include "finwake/kernels/tree/source_tree.hpp"

namespace finwake::detail {

/// What acts on one cluster of points. The dual traversal decides: of two clusters that cannot serve as they are, the
/// larger is opened.
class Pairing {
public:
    struct Source {
        std::uint32_t tree = 0;
        std::uint32_t cluster = 0;
    };

    struct Use {
        Source source{};
        double distance = 0;
        bool as_charges = false;
    };

    /// The cluster, as far as it bears on the choice.
    struct Receiver {
        Box box;
        double radius = 0;
        bool is_leaf = true;
        bool has_grid = false;
        Grouping skipped{};
        Box skipped_box{};  // round all sheets that any of its points skip
    };

    [[nodiscard]] const Buffer<Use>& uses() const { return uses_; }
    [[nodiscard]] double nearest_use() const { return nearest_use_; }
    /// Of all uses at one point, roughly, in units of a point charge's.
    [[nodiscard]] double cost() const { return cost_; }

    /// `parent` is null for the root.
    FINWAKE_NOINLINE void pair(const Receiver& ours, const Pairing* parent, std::span<const SourceTree> sources,
                               const TreeAccuracy& accuracy) {
        uses_.clear();
        passed_on_.clear();
        cost_ = 0;
        nearest_use_ = std::numeric_limits<double>::infinity();
        if (parent != nullptr) {
            for (const Source& source : parent->passed_on_) meet(ours, source, sources[source.tree], accuracy);
        } else {
            for (std::uint32_t s = 0; s < sources.size(); ++s) meet(ours, {s, 0}, sources[s], accuracy);
        }
    }

    /// Tells the sources how they will be used.
    void announce(std::span<SourceTree> sources) const {
        for (const Use& use : uses_) sources[use.source.tree].expect(use.source.cluster, use.distance, use.as_charges);
    }

private:
    FINWAKE_NOINLINE void meet(const Receiver& ours, Source source, const SourceTree& from,
                               const TreeAccuracy& accuracy) {
        const ClusterTree::Cluster& theirs = from.tree()[source.cluster];
        const Grouping& group = from.grouping(source.cluster);
        bool they_serve = !group.is_mixed;
        bool we_serve = !ours.skipped.is_mixed;
        if (they_serve && we_serve && !acts_on(group.group, ours.skipped.group)) return;
        if ((they_serve && we_serve) || !ours.skipped_box.intersects(theirs.box)) {
            const double distance = from.distance(source.cluster, ours.box);
            const bool as_charges = from.has_charges_for(source.cluster, distance, accuracy);
            they_serve = as_charges || theirs.is_leaf() || !accuracy.uses_grids();
            we_serve = ours.is_leaf || (ours.has_grid && distance > accuracy.separation * ours.radius);
            if (they_serve && we_serve) {
                uses_.push_back({source, distance, as_charges});
                constexpr double usual_grid = 60;
                cost_ += as_charges ? usual_grid : from.cost_of(source.cluster);
                nearest_use_ = std::min(nearest_use_, distance);
                return;
            }
        }
        if (they_serve || (!we_serve && ours.radius > theirs.radius)) return passed_on_.push_back(source);
        const auto child = static_cast<std::uint32_t>(theirs.child);
        meet(ours, {source.tree, child}, from, accuracy);
        meet(ours, {source.tree, child + 1}, from, accuracy);
    }

    Buffer<Use> uses_;
    Buffer<Source> passed_on_;  // too near for this cluster, and left to its children
    double nearest_use_ = 0;
    double cost_ = 0;
};

}  // namespace finwake::detail
