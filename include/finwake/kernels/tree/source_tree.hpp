#pragma once

#include <limits>

#include "finwake/core/buffer.hpp"
#include "finwake/kernels/tree/element_set.hpp"
#include "finwake/kernels/tree/grid_transfer.hpp"

namespace finwake::detail {

/// The group that a cluster's sheets belong to, or that its points skip.
struct Grouping {
    std::size_t group = no_index;
    bool is_mixed = false;

    [[nodiscard]] Grouping merged(const Grouping& other) const {
        return {group, is_mixed || other.is_mixed || group != other.group};
    }
};

inline auto segment_slopes_for(double tolerance) {
    return allows_single(tolerance) ? loops_in<float>().add_segment_slopes : loops_in<double>().add_segment_slopes;
}

/// A tree of elements whose clusters can stand in for them as charges on a grid.
class SourceTree {
public:
    [[nodiscard]] const ElementSet& elements() const { return set_; }
    [[nodiscard]] const ClusterTree& tree() const { return set_.tree(); }
    [[nodiscard]] const Grouping& grouping(std::size_t c) const { return proxies_[c].grouping; }
    [[nodiscard]] double cost_of(std::size_t c) const { return set_.action().cost() * real(tree()[c].size()); }

    /// The parts must all act alike.
    FINWAKE_NOINLINE void sort(std::span<const Elements> parts, const TreeAccuracy& accuracy) {
        set_.sort(parts);
        const Action& action = set_.action();
        softening_ = action.core * (action.law == Law::cubic_vortex ? accuracy.cubic_core_share() : 1);
        proxies_.resize(tree().size());
        tree().upwards(Visits::cheap, [&](std::size_t c) {
            const ClusterTree::Cluster& cluster = tree()[c];
            const std::size_t nodes = accuracy.uses_grids() ? grid_for(c, 0, accuracy).size : 0;
            proxies_[c] = {.grouping = cluster.part != no_index
                                           ? Grouping{parts[cluster.part].group}
                                           : grouping(cluster.child).merged(grouping(cluster.child + 1)),
                           .pays = nodes > 0 && real(nodes) < cost_of(c) && cluster.radius > 0};
        });
    }

    /// The distance from a box to the nearest singularity of a cluster's field.
    [[nodiscard]] double distance(std::size_t cluster, const Box& box) const {
        return std::sqrt(squared_gap(tree()[cluster].box, box) + square(softening_));
    }

    /// Whether a cluster's charges are accurate at this distance, and cheaper than its elements.
    [[nodiscard]] bool has_charges_for(std::size_t cluster, double distance, const TreeAccuracy& accuracy) const {
        return proxies_[cluster].pays && distance >= accuracy.separation * tree()[cluster].radius;
    }

    /// Announces a use of `add`.
    void expect(std::size_t cluster, double distance, bool as_charges) {
        Proxy& proxy = proxies_[cluster];
        if (as_charges) {
            proxy.nearest_use = std::min(proxy.nearest_use, distance);
        } else {
            proxy.used_directly = true;
        }
    }

    /// Makes what the announced uses need. `scale` is that of the single-precision points.
    FINWAKE_NOINLINE void prepare(const TreeAccuracy& accuracy, double scale) {
        scale_ = scale;
        tree().downwards(Visits::cheap, [&](std::size_t c) { plan(c, accuracy); });
        std::size_t count = 0;
        for (std::size_t c = 0; c < tree().size(); ++c) {
            Proxy& proxy = proxies_[c];
            proxy.first_charge = std::exchange(count, count + proxy.grid.size);
            if (proxy.used_directly && tree()[c].is_leaf()) set_.book(c);
        }
        charges_.resize(count);
        single_charges_.resize(allows_single(accuracy.tolerance) ? count : 0);
        set_.make_room(accuracy, scale);
        tree().upwards(Visits::dear, [&](std::size_t c) { fill(c, accuracy); });
    }

    /// Adds a cluster's field at points in `box`.
    FINWAKE_NOINLINE void add(std::size_t c, bool as_charges, const Box& box, const TreeAccuracy& accuracy,
                              const PointRuns& runs) const {
        const ClusterTree::Cluster& cluster = tree()[c];
        if (!as_charges && !cluster.is_leaf()) {
            add(cluster.child, false, box, accuracy, runs);
            add(cluster.child + 1, false, box, accuracy, runs);
            return;
        }
        const double apart = distance(c, box);
        const bool single = runs.single.count > 0 && rounds_safely(c, box, apart, accuracy);
        if (!as_charges && runs.single.count > pack_size && set_.needs_double(c, apart, single, accuracy))
            return add_pack_by_pack(c, box, accuracy, runs);
        if (!as_charges) return set_.add_directly(c, apart, single, accuracy, runs);
        const Action& action = set_.action();
        const Proxy& proxy = proxies_[c];
        if (single)
            return action.charge_sum<float>()(proxy.grid, &single_charges_[proxy.first_charge], action.core,
                                              runs.single);
        with_exact_charges(c, [&](const Charge<double>* charges) {
            action.charge_sum<double>()(proxy.grid, charges, action.core, runs.exact);
        });
    }

    /// Adds the vector potential of a cluster of segments.
    FINWAKE_NOINLINE void add_slopes(std::size_t c, bool as_charges, const Box& box, const TreeAccuracy& accuracy,
                                     SlopeProbes& probes) const {
        const Proxy& proxy = proxies_[c];
        if (!as_charges && !tree()[c].is_leaf()) {
            add_slopes(tree()[c].child, false, box, accuracy, probes);
            add_slopes(tree()[c].child + 1, false, box, accuracy, probes);
        } else if (!as_charges) {
            LeafOfSegments given;
            set_.gather_segments(c, given);
            segment_slopes_for(accuracy.tolerance)(given.data(), tree()[c].size(), probes);
        } else if (!single_charges_.empty() && rounds_safely(c, box, distance(c, box), accuracy)) {
            loops_in<float>().add_charge_slopes(proxy.grid, &single_charges_[proxy.first_charge], scale_, probes);
        } else {
            with_exact_charges(c, [&](const Charge<double>* charges) {
                loops_in<double>().add_charge_slopes(proxy.grid, charges, 1, probes);
            });
        }
    }

private:
    static constexpr double unused = std::numeric_limits<double>::infinity();

    struct Proxy {
        Grouping grouping;
        ProxyGrid grid{};
        std::size_t first_charge = 0;
        double nearest_use = unused;
        bool pays = false;
        bool acts_as_charges = false;
        bool used_directly = false;
    };

    [[nodiscard]] ProxyGrid grid_for(std::size_t c, double nearest, const TreeAccuracy& accuracy) const {
        const double distance = accuracy.grid_distance(tree()[c].radius, std::max(nearest, softening_));
        return grid_in(tree()[c].box, distance, accuracy.grid_nodes);
    }

    [[nodiscard]] bool rounds_safely(std::size_t c, const Box& box, double apart, const TreeAccuracy& accuracy) const {
        // The first bound keeps the fourth power of a distance within the range of single precision.
        return apart * scale_ > 1e-7 && accuracy.rounds_safely(apart, tree()[c].radius + longest_side(box) / 2);
    }

    /// Often only some of the points are too close to a leaf for single precision.
    FINWAKE_NOINLINE void add_pack_by_pack(std::size_t c, const Box& box, const TreeAccuracy& accuracy,
                                           const PointRuns& runs) const {
        for (std::size_t p = 0; p < pack_count(runs.exact.count); ++p) {
            const PointRuns own{pack_of(runs.exact, p), pack_of(runs.single, p)};
            double gap = std::numeric_limits<double>::infinity();
            for (std::size_t i = 0; i < own.exact.count; ++i)
                gap = std::min(gap, squared_gap(tree()[c].box, vector_of(*own.exact.points, i)));
            const double apart = std::sqrt(gap + square(softening_));
            set_.add_directly(c, apart, rounds_safely(c, box, apart, accuracy), accuracy, own);
        }
    }

    /// A source's potential is negative.
    [[nodiscard]] Charge<double> charge_units(double scale) const {
        const double area = square(scale);
        return {area, area, area, set_.action().law == Law::potential ? -scale : area};
    }

    template <class Use>
    void with_exact_charges(std::size_t c, const Use& use) const {
        std::array<Charge<double>, most_grid_size> turned;
        turn_charges(proxies_[c].grid, &charges_[proxies_[c].first_charge], charge_units(1), turned.data());
        use(turned.data());
    }

    void plan(std::size_t c, const TreeAccuracy& accuracy) {
        Proxy& proxy = proxies_[c];
        proxy.acts_as_charges = proxy.nearest_use < unused;
        if (const std::size_t parent = tree()[c].parent; parent != no_index) {
            proxy.nearest_use = std::min(proxy.nearest_use, proxies_[parent].nearest_use);
            proxy.used_directly = proxy.used_directly || proxies_[parent].used_directly;
        }
        // A small cluster whose grid would only feed another's gives that its elements.
        constexpr double least_cost = 600;
        const bool feeds = proxy.nearest_use < unused && cost_of(c) > least_cost;
        if (proxy.pays && (proxy.acts_as_charges || feeds)) proxy.grid = grid_for(c, proxy.nearest_use, accuracy);
    }

    FINWAKE_NOINLINE void fill(std::size_t c, const TreeAccuracy& accuracy) {
        const Proxy& proxy = proxies_[c];
        const bool prepares = proxy.used_directly && tree()[c].is_leaf();
        if (proxy.grid.size == 0) {
            if (prepares) set_.prepare(c, {.for_direct_use = true}, accuracy);
            return;
        }
        Charge<double>* charges = &charges_[proxy.first_charge];
        std::fill_n(charges, proxy.grid.size, Charge<double>{});
        add_contents(c, {prepares, &proxy.grid, charges}, accuracy);
        if (proxy.acts_as_charges && !single_charges_.empty())
            turn_charges(proxy.grid, charges, charge_units(scale_), &single_charges_[proxy.first_charge]);
    }

    /// A cluster's contents are its children's charges where they have them, and elements otherwise.
    FINWAKE_NOINLINE void add_contents(std::size_t c, ElementSet::Preparation into, const TreeAccuracy& accuracy) {
        const ClusterTree::Cluster& cluster = tree()[c];
        if (cluster.is_leaf()) {
            into.distance = accuracy.grid_distance(cluster.radius, proxies_[c].nearest_use);
            return set_.prepare(c, into, accuracy);
        }
        for (const std::size_t child : {cluster.child, cluster.child + 1}) {
            const Proxy& proxy = proxies_[child];
            if (proxy.grid.size == 0) {
                add_contents(child, into, accuracy);
            } else {
                GridTransfer(*into.grid, proxy.grid, GridTransfer::Way::charges_to_parent)
                    .add(&charges_[proxy.first_charge], into.charges);
            }
        }
    }

    ElementSet set_;
    double softening_ = 0;
    double scale_ = 1;
    Buffer<Proxy> proxies_;
    Buffer<Charge<double>> charges_;
    Buffer<Charge<float>> single_charges_;  // as `add_charges` takes them
};

}  // namespace finwake::detail
