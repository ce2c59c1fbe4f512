#pragma once

#include <limits>

#include "finwake/core/buffer.hpp"
#include "finwake/kernels/tree/element_set.hpp"

namespace finwake::detail {

/// A tree of elements whose clusters can stand in for them as charges on a grid.
class SourceTree {
public:
    [[nodiscard]] const ClusterTree& tree() const { return set_.tree(); }
    [[nodiscard]] std::size_t group() const { return set_.elements().group; }

    FINWAKE_NOINLINE void sort(const Elements& elements, const TreeAccuracy& accuracy) {
        set_.sort(elements);
        softening_ = elements.core * (elements.law == Law::cubic_vortex ? accuracy.cubic_core_share() : 1);
        proxies_.reset(tree().size());
        for (std::size_t c = 0; c < tree().size() && accuracy.uses_grids(); ++c) {
            proxies_[c].pays = pays(c, grid_for(c, 0, accuracy));
        }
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

    /// Lays out the grids that the announced uses need. `scale` is that of the single-precision points.
    FINWAKE_NOINLINE void plan(const TreeAccuracy& accuracy, double scale) {
        scale_ = scale;
        std::size_t count = 0;
        for (std::size_t c = 0; c < tree().size(); ++c) {
            Proxy& proxy = proxies_[c];
            if (const std::size_t parent = tree()[c].parent; parent != no_index) {
                proxy.nearest_use = std::min(proxy.nearest_use, proxies_[parent].nearest_use);
                proxy.used_directly = proxy.used_directly || proxies_[parent].used_directly;
            }
            if (proxy.pays && proxy.nearest_use < unused) proxy.grid = grid_for(c, proxy.nearest_use, accuracy);
            proxy.first_charge = count;
            count += proxy.grid.size();
        }
        charges_.resize(count);
        single_charges_.resize(count);
    }

    /// Prepares the clusters from this one down, where that is not yet done.
    FINWAKE_NOINLINE void prepare(std::size_t c, const TreeAccuracy& accuracy) {
        Proxy& proxy = proxies_[c];
        if (proxy.prepared) return;
        proxy.prepared = true;
        if (!tree()[c].is_leaf()) {
            prepare(tree()[c].child, accuracy);
            prepare(tree()[c].child + 1, accuracy);
        } else if (proxy.used_directly) {
            set_.prepare(tree()[c], scale_);
        }
        if (proxy.grid.size() > 0) make_charges(c, accuracy);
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
        // The last bound keeps the fourth power of a distance within the range of single precision.
        const bool single = runs.single.count > 0 && apart * scale_ > 1e-7 &&
                            accuracy.rounds_safely(apart, cluster.radius + longest_side(box) / 2);
        const Elements& elements = set_.elements();
        const Proxy& proxy = proxies_[c];
        if (!as_charges) {
            set_.add_directly(cluster, apart, single, accuracy, runs);
        } else if (single) {
            add_charges(elements, proxy.grid, &single_charges_[proxy.first_charge], runs.single);
        } else {
            add_charges(elements, proxy.grid, &charges_[proxy.first_charge], runs.exact);
        }
    }

private:
    static constexpr double unused = std::numeric_limits<double>::infinity();

    struct Proxy {
        ProxyGrid grid{};
        std::size_t first_charge = 0;
        double nearest_use = unused;
        bool pays = false;
        bool used_directly = false;
        bool prepared = false;
    };

    [[nodiscard]] ProxyGrid grid_for(std::size_t c, double nearest, const TreeAccuracy& accuracy) const {
        const double distance = accuracy.grid_distance(tree()[c].radius, std::max(nearest, softening_));
        return ProxyGrid::in(tree()[c].box, distance, accuracy.grid_nodes);
    }

    [[nodiscard]] bool pays(std::size_t c, const ProxyGrid& grid) const {
        return grid.size() > 0 && grid.size() < set_.cost() * tree()[c].size() && tree()[c].radius > 0;
    }

    void make_charges(std::size_t c, const TreeAccuracy& accuracy) {
        const Proxy& proxy = proxies_[c];
        const Elements& elements = set_.elements();
        const bool has_vectors = elements.are_segments() || !elements.panels.doublet.empty();
        ChargeSpreader spreader(proxy.grid, &charges_[proxy.first_charge], has_vectors,
                                !elements.panels.source.empty());
        spread_contents(c, proxy.grid.centre, accuracy, spreader);
        spreader.flush();
        const double area_scale = square(scale_);
        const Charge<double> units{area_scale, area_scale, area_scale,
                                   elements.law == Law::potential ? scale_ : area_scale};
        for (std::size_t i = proxy.first_charge; i < proxy.first_charge + proxy.grid.size(); ++i) {
            for (std::size_t k = 0; k < 4; ++k) single_charges_[i][k] = static_cast<float>(charges_[i][k] * units[k]);
        }
    }

    // A cluster's contents are its children's charges where they have them, and elements otherwise.
    FINWAKE_NOINLINE void spread_contents(std::size_t c, const Vec3& origin, const TreeAccuracy& accuracy,
                                          ChargeSpreader& spreader) const {
        const ClusterTree::Cluster& cluster = tree()[c];
        if (cluster.is_leaf()) {
            const double distance = accuracy.grid_distance(cluster.radius, proxies_[c].nearest_use);
            set_.spread(cluster, origin, distance, accuracy.quadrature_nodes, spreader);
            return;
        }
        for (const std::size_t child : {cluster.child, cluster.child + 1}) {
            const Proxy& proxy = proxies_[child];
            if (proxy.grid.size() == 0) {
                spread_contents(child, origin, accuracy, spreader);
                continue;
            }
            proxy.grid.for_each_node(
                origin, [&](std::size_t i, const Vec3& at) { spreader.add(at, charges_[proxy.first_charge + i]); });
        }
    }

    ElementSet set_;
    double softening_ = 0;
    double scale_ = 1;
    Buffer<Proxy> proxies_;
    Buffer<Charge<double>> charges_;
    Buffer<Charge<float>> single_charges_;
};

}  // namespace finwake::detail
