#pragma once

#include <algorithm>
#include <span>

#include "finwake/core/buffer.hpp"
#include "finwake/core/cache.hpp"
#include "finwake/kernels/direct/element_packs.hpp"
#include "finwake/kernels/tree/tree_accuracy.hpp"

namespace finwake::detail {

/// How elements act.
struct Action {
    Law law = Law::potential;
    double core = 0;
    const CubicLoops* cubic_core = nullptr;  // for that law

    [[nodiscard]] bool of_segments() const { return law == Law::vortex || law == Law::cubic_vortex; }

    /// An element's cost at a point, in units of a point charge's.
    [[nodiscard]] double cost() const {
        return law == Law::vortex ? 1.5 : law == Law::cubic_vortex ? 4 : law == Law::source ? 8 : 5;
    }

    template <class Real>
    [[nodiscard]] ChargeSum<Real>* charge_sum() const {
        if (law != Law::cubic_vortex) return loops_in<Real>().add_charges[static_cast<std::size_t>(law)];
        if constexpr (std::is_same_v<Real, float>) {
            return cubic_core->add_single_charges;
        } else {
            return cubic_core->add_exact_charges;
        }
    }
};

/// The elements of one sheet that act in one way: its segments, or its panels.
struct Elements {
    Action action;
    std::span<const VortexSegment> segments{};
    PanelSheet panels{};
    std::size_t group = 0;

    [[nodiscard]] std::size_t size() const { return action.of_segments() ? segments.size() : panels.panels.size(); }
};

/// Elements that act alike, sorted into a tree, and what can be done with those of one leaf.
class ElementSet {
public:
    [[nodiscard]] const Action& action() const { return parts_.front().action; }
    [[nodiscard]] const ClusterTree& tree() const { return tree_; }

    FINWAKE_NOINLINE void sort(std::span<const Elements> parts) {
        parts_ = parts;
        sizes_.clear();
        for (const Elements& part : parts) sizes_.push_back(part.size());
        if (action().of_segments()) {
            sort_segments();
        } else {
            sort_panels();
        }
        leaves_.resize(tree_.size());
        packs_ = 0;
    }

    /// Books room for a leaf that will be used directly.
    void book(std::size_t c) { leaves_[c].first_pack = std::exchange(packs_, packs_ + pack_count(tree_[c].size())); }

    /// Makes the room that was booked. `scale` is that of the single-precision points.
    void make_room(const TreeAccuracy& accuracy, double scale) {
        scale_ = scale;
        const bool single = allows_single(accuracy.tolerance);
        segments_.resize(action().law == Law::vortex && single ? packs_ * pack_size : 0);
        ends_.resize(2 * segments_.size());
        panels_.resize(action().of_segments() ? 0 : packs_, single);
    }

    /// What is to be done with a leaf.
    struct Preparation {
        bool for_direct_use = false;
        const ProxyGrid* grid = nullptr;  // to add its elements to as charges, if any
        Charge<double>* charges = nullptr;
        double distance = 0;  // from which on those serve
    };

    FINWAKE_NOINLINE void prepare(std::size_t c, const Preparation& wanted, const TreeAccuracy& accuracy) {
        if (action().of_segments()) return prepare_segments(c, wanted, accuracy);
        prepare_panels(c, wanted, accuracy);
    }

    /// Whether `add_directly` would take all of a leaf's vortices in double precision.
    [[nodiscard]] bool needs_double(std::size_t c, double distance, bool rounds_safely,
                                    const TreeAccuracy& accuracy) const {
        return action().law == Law::vortex && !(rounds_safely && accuracy.cancels_safely(distance, leaves_[c].longest));
    }

    /// Adds each element's own field, at points no nearer than `distance`, cores included. `rounds_safely` says that
    /// single precision will do at that distance.
    FINWAKE_NOINLINE void add_directly(std::size_t c, double distance, bool rounds_safely, const TreeAccuracy& accuracy,
                                       const PointRuns& runs) const {
        const Leaf& leaf = leaves_[c];
        const double core = action().core;
        if (action().law == Law::potential) {
            if (runs.single.count > 0) return loops_in<float>().add_panel_potentials(leaf.panels, runs.exact);
            return loops_in<double>().add_panel_potentials(leaf.panels, runs.exact);
        }
        if (action().law == Law::source) {
            if (runs.single.count > 0) return loops_in<float>().add_source_velocity(leaf.panels, core, runs.exact);
            return loops_in<double>().add_source_velocity(leaf.panels, core, runs.exact);
        }
        if (action().law == Law::vortex && !needs_double(c, distance, rounds_safely, accuracy))
            return loops().add_local_segments(leaf.segments, core, runs.single);
        LeafOfSegments given;
        gather_segments(c, given);
        if (action().law == Law::vortex) return loops().add_segments(given.data(), tree_[c].size(), core, runs.exact);
        for (std::size_t n = 0; n < tree_[c].size(); ++n)
            add_cubic(given[n / pack_size], n % pack_size, distance, rounds_safely, accuracy, runs);
    }

    void gather_segments(std::size_t c, LeafOfSegments& packs) const {
        const std::span<const VortexSegment> all = parts_[tree_[c].part].segments;
        const std::size_t first = tree_[c].begin;
        pack_segments(
            tree_[c].size(), [&](std::size_t i) -> const VortexSegment& { return all[tree_.item(first + i)]; }, packs);
    }

private:
    struct Leaf {
        std::size_t first_pack = 0;
        double longest = 0;  // of its segments
        SegmentLeaf segments;
        PanelLeaf panels;
    };

    /// The length of the longest way in a pack.
    static double longest_way(const Pack<double>& from, const Pack<double>& to) {
        Lanes<double> squares;
        for (std::size_t j = 0; j < pack_size; ++j)
            squares[j] = square(to[0][j] - from[0][j]) + square(to[1][j] - from[1][j]) + square(to[2][j] - from[2][j]);
        double most = 0;
        for (const double each : squares) most = std::max(most, each);
        return std::sqrt(most);
    }

    static const GaussRule* rule_for(double length, double distance, const TreeAccuracy& accuracy, std::size_t least) {
        const std::size_t needed = accuracy.quadrature_nodes.to_integrate(length / 2, distance);
        return &gauss_rule(std::clamp(needed, least, most_gauss_points));
    }

    void sort_segments() {
        const auto middle = [&](std::size_t part, std::size_t i) -> Vec3 {
            return (parts_[part].segments[i].start + parts_[part].segments[i].end) / 2;
        };
        tree_.sort(sizes_.span(), middle, segments_in_leaf, Cut::at_mean);
        tree_.enclose([&](Box& box, const ClusterTree::Cluster& leaf, std::size_t place) {
            const VortexSegment& segment = parts_[leaf.part].segments[tree_.item(place)];
            box.extend(segment.start).extend(segment.end);
        });
    }

    void sort_panels() {
        const auto centre = [&](std::size_t part, std::size_t i) -> Vec3 { return parts_[part].panels.centres[i]; };
        tree_.sort(sizes_.span(), centre, panels_in_leaf, Cut::at_mean);
        tree_.enclose([&](Box& box, const ClusterTree::Cluster& leaf, std::size_t place) {
            enclose_panel(parts_[leaf.part].panels, tree_.item(place), box);
        });
    }

    void prepare_segments(std::size_t c, const Preparation& wanted, const TreeAccuracy& accuracy) {
        if (wanted.grid == nullptr && segments_.empty()) return;
        Leaf& leaf = leaves_[c];
        if (wanted.for_direct_use && !segments_.empty()) {
            claim(&segments_[leaf.first_pack * pack_size], tree_[c].size());
            claim(&ends_[2 * leaf.first_pack * pack_size], tree_[c].size());
        }
        LeafOfSegments given;
        gather_segments(c, given);
        std::array<const GaussRule*, pack_count(segments_in_leaf)> rules{};
        leaf.longest = 0;
        for (std::size_t p = 0; p < pack_count(tree_[c].size()); ++p) {
            const double longest = longest_way(given[p].start, given[p].end);
            leaf.longest = std::max(leaf.longest, longest);
            rules[p] = rule_for(longest, wanted.distance, accuracy, 1);
        }
        if (wanted.for_direct_use && !segments_.empty()) {
            const std::size_t first = leaf.first_pack * pack_size;
            leaf.segments = {&segments_[first], tree_[c].size(), &ends_[2 * first], 0,
                             triple_of(tree_[c].box.center())};
            loops().localise_segments(given.data(), scale_, leaf.segments);
        }
        if (wanted.grid == nullptr) return;
        const auto spread =
            allows_single(accuracy.tolerance) ? loops_in<float>().spread_segments : loops_in<double>().spread_segments;
        spread(given.data(), tree_[c].size(), rules.data(), *wanted.grid, wanted.charges);
    }

    void prepare_panels(std::size_t c, const Preparation& wanted, const TreeAccuracy& accuracy) {
        const PanelSheet& sheet = parts_[tree_[c].part].panels;
        LeafOfPanels given;
        gather(sheet, tree_, tree_[c], given);
        if (wanted.for_direct_use) {
            PanelLeaf& leaf = leaves_[c].panels = panels_.leaf(leaves_[c].first_pack, tree_[c], scale_);
            leaf.has_doublets = !sheet.doublet.empty();
            leaf.has_sources = !sheet.source.empty();
            loops().prepare_panels(given.data(), action().law == Law::potential ? part_radius(c) : 0,
                                   accuracy.tolerance, leaf);
        }
        if (wanted.grid == nullptr) return;
        std::array<const GaussRule*, 2 * pack_count(panels_in_leaf)> rules{};
        for (std::size_t p = 0; p < pack_count(tree_[c].size()); ++p) {
            const auto& [first, second, third, fourth] = given[p].corners;
            // Two nodes at least, as the area is not spread evenly.
            rules[2 * p] = rule_for(std::max(longest_way(first, second), longest_way(fourth, third)), wanted.distance,
                                    accuracy, 2);
            rules[2 * p + 1] = rule_for(std::max(longest_way(first, fourth), longest_way(second, third)),
                                        wanted.distance, accuracy, 2);
        }
        const auto spread_in = [&](const auto& own) {
            if (!sheet.doublet.empty())
                own.spread_doublets(given.data(), tree_[c].size(), rules.data(), *wanted.grid, wanted.charges);
            if (!sheet.source.empty())
                own.spread_sources(given.data(), tree_[c].size(), rules.data(), *wanted.grid, wanted.charges);
        };
        allows_single(accuracy.tolerance) ? spread_in(loops_in<float>()) : spread_in(loops_in<double>());
    }

    [[nodiscard]] double part_radius(std::size_t c) const {
        while (c > 0 && tree_[tree_[c].parent].part != no_index) c = tree_[c].parent;
        return std::max(tree_[c].radius, std::numeric_limits<double>::min());
    }

    void add_cubic(const SegmentPack& pack, std::size_t j, double distance, bool single, const TreeAccuracy& accuracy,
                   const PointRuns& runs) const {
        const double half = (vector_of(pack.end, j) - vector_of(pack.start, j)).norm() / 2;
        if (half == 0) return;
        const CubicLoops& cubic = *action().cubic_core;
        const std::size_t nodes = accuracy.quadrature_nodes.to_integrate(half, distance);
        const GaussRule& rule = gauss_rule(std::min(nodes, most_gauss_points));
        if (nodes > most_gauss_points) return cubic.add_long_segment(pack, j, action().core, rule, runs.exact);
        if (single) return cubic.add_single_segment(pack, j, action().core, rule, runs.single);
        cubic.add_exact_segment(pack, j, action().core, rule, runs.exact);
    }

    std::span<const Elements> parts_;
    Buffer<std::size_t> sizes_;
    ClusterTree tree_;
    double scale_ = 1;
    Buffer<Leaf> leaves_;  // by cluster
    std::size_t packs_ = 0;
    Buffer<LocalSegment> segments_;
    Buffer<LocalPoint> ends_;
    PanelStore panels_;
};

}  // namespace finwake::detail
