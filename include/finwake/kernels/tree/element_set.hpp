#pragma once

#include <span>

#include "finwake/core/buffer.hpp"
#include "finwake/kernels/direct/panel_sums.hpp"
#include "finwake/kernels/direct/segment_sums.hpp"
#include "finwake/kernels/tree/charge_sums.hpp"
#include "finwake/kernels/tree/tree_accuracy.hpp"

namespace finwake::detail {

/// The sums for `Law::cubic_vortex`. They are reached through pointers, so only a program that uses them compiles them.
struct CubicCoreSums {
    void (*add_segments)(std::span<const VortexSegment> segments, double core, double distance, bool single,
                         const TreeAccuracy& accuracy, const PointRuns& runs);
    void (*add_single_charges)(const ProxyGrid&, const Charge<float>*, double core, const PointRun<float>&);
    void (*add_exact_charges)(const ProxyGrid&, const Charge<double>*, double core, const PointRun<double>&);
};

/// The elements of one sheet that follow one law: its segments, or its panels.
struct Elements {
    Law law = Law::potential;
    std::span<const VortexSegment> segments{};
    PanelSheet panels{};
    double core = 0;
    std::size_t group = 0;
    const CubicCoreSums* cubic_core = nullptr;  // for that law

    [[nodiscard]] bool are_segments() const { return law == Law::vortex || law == Law::cubic_vortex; }
};

/// Adds what the charges on a grid induce, by the elements' law.
template <class Real>
void add_charges(const Elements& elements, const ProxyGrid& grid, const Charge<Real>* charges,
                 const PointRun<Real>& run) {
    switch (elements.law) {
        case Law::potential:
            return add_charges<Law::potential>(grid, charges, elements.core, run);
        case Law::source:
            return add_charges<Law::source>(grid, charges, elements.core, run);
        case Law::vortex:
            return add_charges<Law::vortex>(grid, charges, elements.core, run);
        case Law::cubic_vortex:
            if constexpr (is_single<Real>) {
                return elements.cubic_core->add_single_charges(grid, charges, elements.core, run);
            } else {
                return elements.cubic_core->add_exact_charges(grid, charges, elements.core, run);
            }
    }
}

/// Elements sorted into a tree, and what can be done with those of one leaf.
class ElementSet {
public:
    using Leaf = ClusterTree::Cluster;

    [[nodiscard]] const Elements& elements() const { return elements_; }
    [[nodiscard]] const ClusterTree& tree() const { return tree_; }

    /// An element's cost at a point, in units of a point charge's.
    [[nodiscard]] std::size_t cost() const {
        return elements_.law == Law::vortex ? 2 : elements_.are_segments() ? 4 : 16;
    }

    FINWAKE_NOINLINE void sort(const Elements& elements) {
        elements_ = elements;
        if (elements.are_segments()) {
            sort_segments();
        } else {
            sort_panels();
        }
    }

    /// Makes a leaf ready for `add_directly`.
    FINWAKE_NOINLINE void prepare(const Leaf& leaf, double scale) {
        const Vec3 origin = leaf.box.center();
        for (std::size_t place = leaf.begin; place < leaf.end; ++place) {
            if (elements_.are_segments()) {
                local_segments_[place] = LocalSegment::of(segments_[place], origin, scale);
            } else {
                shapes_[place] = panel_shape(elements_.panels, tree_.item(place));
            }
        }
    }

    /// Adds each element's own field, at points no nearer than `distance`, cores included.
    FINWAKE_NOINLINE void add_directly(const Leaf& leaf, double distance, bool single, const TreeAccuracy& accuracy,
                                       const PointRuns& runs) const {
        const double core = elements_.core;
        const bool smooth = single && accuracy.cancels_safely(distance, std::min(longest_, 4 * leaf.radius));
        if (elements_.law == Law::vortex) {
            if (smooth) {
                add_local_segments({&local_segments_[leaf.begin], leaf.size()}, leaf.box.center(), core, runs.single);
            } else {
                add_segments({&segments_[leaf.begin], leaf.size()}, core, runs.exact);
            }
            return;
        }
        if (elements_.law == Law::cubic_vortex) {
            return elements_.cubic_core->add_segments({&segments_[leaf.begin], leaf.size()}, core, distance, single,
                                                      accuracy, runs);
        }
        for (std::size_t place = leaf.begin; place < leaf.end; ++place) {
            const std::size_t item = tree_.item(place);
            if (elements_.law == Law::potential) {
                add_panel_potential(shapes_[place], strength(elements_.panels.doublet, item),
                                    strength(elements_.panels.source, item), runs.exact);
            } else if (const PanelShape& shape = shapes_[place]; single) {
                add_source_velocity(shape, shape.outline.single(), elements_.panels.source[item], core, runs.single);
            } else {
                add_source_velocity(shape, shape.outline, elements_.panels.source[item], core, runs.exact);
            }
        }
    }

    /// Hands over a leaf's elements as point charges, by Gauss rules that hold from `distance` on.
    FINWAKE_NOINLINE void spread(const Leaf& leaf, const Vec3& origin, double distance, const NodeCounts& needed,
                                 ChargeSpreader& spreader) const {
        const auto nodes_along = [&](double length_squared) {
            return std::min(needed.to_integrate(std::sqrt(length_squared) / 2, distance), most_gauss_points);
        };
        for (std::size_t place = leaf.begin; place < leaf.end; ++place) {
            if (elements_.are_segments()) {
                const VortexSegment& segment = segments_[place];
                const Vec3 half = (segment.end - segment.start) / 2;
                const std::size_t count = nodes_along(4 * half.squaredNorm());
                const GaussRule& rule = gauss_rule(count);
                for (std::size_t i = 0; i < count; ++i) {
                    const Vec3 vortex = half * (rule.weights[i] * segment.circulation / (4 * pi));
                    spreader.add(segment.start - origin + (1 + rule.nodes[i]) * half,
                                 {vortex.x(), vortex.y(), vortex.z(), 0});
                }
            } else {
                spread_panel(tree_.item(place), origin, nodes_along, spreader);
            }
        }
    }

private:
    static constexpr std::size_t segments_in_leaf = 96;
    static constexpr std::size_t panels_in_leaf = 32;

    static double strength(std::span<const double> all, std::size_t item) { return all.empty() ? 0 : all[item]; }

    void sort_segments() {
        const auto given = elements_.segments;
        const auto middle = [&](std::size_t i) -> Vec3 { return (given[i].start + given[i].end) / 2; };
        tree_.sort(given.size(), middle, segments_in_leaf, Cut::at_mean);
        segments_.resize(given.size());
        local_segments_.resize(given.size());
        double longest_squared = 0;
        tree_.enclose([&](Box& box, std::size_t place) {
            const VortexSegment& segment = segments_[place] = given[tree_.item(place)];
            box.extend(segment.start).extend(segment.end);
            longest_squared = std::max(longest_squared, (segment.end - segment.start).squaredNorm());
        });
        longest_ = std::sqrt(longest_squared);
    }

    void sort_panels() {
        const PanelSheet& sheet = elements_.panels;
        const auto centre = [&](std::size_t i) -> Vec3 { return sheet.centres[i]; };
        tree_.sort(sheet.panels.size(), centre, panels_in_leaf, Cut::at_mean);
        shapes_.resize(sheet.panels.size());
        tree_.enclose([&](Box& box, std::size_t place) {
            for (const std::size_t node : sheet.panels[tree_.item(place)]) box.extend(sheet.nodes[node]);
        });
    }

    // The doublet lies on the bilinear surface through the corners, and the source on its projection.
    template <class NodesAlong>
    void spread_panel(std::size_t item, const Vec3& origin, const NodesAlong& nodes_along,
                      ChargeSpreader& spreader) const {
        const PanelSheet& sheet = elements_.panels;
        const auto corner = [&](std::size_t k) -> Vec3 { return sheet.nodes[sheet.panels[item][k]] - origin; };
        const BilinearPatch patch(corner(0), corner(1), corner(2), corner(3));
        const Vec3 normal = sheet.source.empty() ? Vec3(0, 0, 0) : patch.along_u.cross(patch.along_v).normalized();
        const Vec3 centre = sheet.centres[item] - origin;
        // Two nodes at least, as the area is not spread evenly.
        const auto count = [&](const Vec3& side) {
            return std::max<std::size_t>(2, nodes_along(8 * (side.squaredNorm() + patch.twist.squaredNorm())));
        };
        patch.for_each_gauss_point(count(patch.along_u), count(patch.along_v), [&](const Vec3& at, const Vec3& area) {
            if (!sheet.doublet.empty()) {
                const Vec3 dipole = area * (sheet.doublet[item] / (4 * pi));
                spreader.add(at, {dipole.x(), dipole.y(), dipole.z(), 0});
            }
            if (!sheet.source.empty()) {
                const double flux = area.dot(normal) * sheet.source[item] / (4 * pi);
                spreader.add(at - normal * normal.dot(at - centre),
                             {0, 0, 0, elements_.law == Law::source ? flux : -flux});
            }
        });
    }

    Elements elements_;
    ClusterTree tree_;
    double longest_ = 0;
    // In the tree's order.
    Buffer<VortexSegment> segments_;
    Buffer<LocalSegment> local_segments_;
    Buffer<PanelShape> shapes_;
};

}  // namespace finwake::detail
