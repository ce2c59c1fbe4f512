#pragma once

#include <algorithm>
#include <limits>
#include <span>
#include <vector>

#include "finwake/core/backward_difference.hpp"
#include "finwake/scene/scene.hpp"
#include "finwake/wake/shed_wake.hpp"

// A body feels its own wake through the exact potential of the panels, which jumps where they cut it. So once the wake
// comes back, as in a hover, its older rows come loose and act as other bodies' wakes do: by their cored velocity.
namespace finwake::detail {

/// Whether a step may change which rows are loose. The potential jumps when that changes, so a step that is short
/// among its neighbours leaves it to them.
enum class Loosening { decided, kept };

/// Which nodes count as no longer behind the edge.
enum class Astray { beside_or_ahead, ahead };

struct RowPlace {
    bool behind = true;  // whether all its nodes are clearly aft of their edge nodes
    bool threatens = false;
    double distance = std::numeric_limits<double>::infinity();
};

/// Whether a point is ahead of that node of the edge which is most nearly in line with it.
inline bool is_ahead_of_edge(std::span<const Vec3> edge, const Vec3& point, const Vec3& aft) {
    const auto aside = [&](const Vec3& node) { return (point - node).cross(aft).squaredNorm(); };
    return (point - *std::min_element(edge.begin(), edge.end(), [&](const Vec3& a, const Vec3& b) {
                return aside(a) < aside(b);
            })).dot(aft) < 0;
}

/// m: the longer of the two sides that meet at a node in its column.
inline double length_at(const Wake& wake, std::size_t row, std::size_t column) {
    const auto to_row = [&](std::size_t other) {
        return (wake.node_row(other)[column] - wake.node_row(row)[column]).norm();
    };
    return std::max(to_row(row + 1), row > 0 ? to_row(row - 1) : 0);
}

/// For each column, the way in which its wake clears the body. A tail swings far about that way, so behind a trunk it
/// is the line from the body's middle to the tail, and not the bisector.
inline std::vector<Vec3> ways_aft(const Shape& shape, const ShedWake& wake) {
    std::vector<Vec3> ways = wake.newest.bisectors;
    if (shape.mesh().trunks.empty()) return ways;
    Vec3 line = Vec3::Zero();
    for (std::size_t c = 0; c < ways.size(); ++c) {
        if (!shape.topology().is_rooted[c]) line += shape.edge_node(c) - shape.box.center();
    }
    if (shape.mesh().symmetry != Symmetry::none) line.y() = 0;
    std::ranges::fill(ways, line.normalized());
    return ways;
}

/// Whether a row crosses a strip ahead of its trailing edge, where its panels could pass between the two last
/// collocation points. At a swept edge it may do so though each of its nodes is aft of the edge.
inline bool crosses_own_strip(const Shape& shape, const ShedWake& wake, std::size_t row) {
    const auto nodes = wake.lattice.node_row(row);
    return std::ranges::any_of(shape.topology().trailing_edges, [&](const TrailingEdge& edge) {
        if (shape.topology().is_rooted[edge.first]) return false;
        const Vec3 along = shape.edge_node(edge.second) - shape.edge_node(edge.first);
        const Vec3 middle = shape.edge_node(edge.first) + edge.midpoint * along;
        const double before = (middle - nodes[edge.first]).dot(along);
        const double after = (nodes[edge.second] - middle).dot(along);
        if (!(before * after > 0)) return false;
        const Vec3 way = (after * nodes[edge.first] + before * nodes[edge.second]) / (before + after) - middle;
        return way.dot(wake.newest.outward_normal(shape, edge)) < 0 && way.norm() < along.norm();
    });
}

inline RowPlace place_of_row(const Shape& shape, const ShedWake& wake, std::size_t row, std::span<const Vec3> ways,
                             const Vec3& rearmost, Astray astray) {
    const double behind_cosine = astray == Astray::beside_or_ahead ? 0.3 : 0;  // 73° and 90° from the way aft
    constexpr double threat_distance = 1.5;  // in body lengths: from there a node may reach the nose
    RowPlace place;
    if (astray == Astray::ahead && crosses_own_strip(shape, wake, row)) place = {.behind = false, .threatens = true};
    const auto edge = wake.lattice.node_row(wake.lattice.rows());
    for (std::size_t c = 0; c < wake.lattice.columns; ++c) {
        if (shape.topology().is_rooted[c]) continue;  // Such a sheet comes loose by itself.
        const Vec3& node = wake.lattice.node_row(row)[c];
        const Vec3 way = node - edge[c];
        const double distance = way.norm();
        place.distance = std::min(place.distance, distance);
        const Vec3& aft = ways[c];
        // Beside a swept edge, a node that is aft of its own edge node may still drift over the body.
        const bool inboard =
            way.dot(wake.newest.outward[c]) < 0 && (node - rearmost).dot(aft) < 0 && is_ahead_of_edge(edge, node, aft);
        if (way.dot(aft) >= behind_cosine * distance && !inboard) continue;
        place.behind = false;
        // A lumped panel may reach the body though its nodes are far from it.
        place.threatens = place.threatens || distance < threat_distance * shape.length() ||
                          shape.box.exteriorDistance(node) < length_at(wake.lattice, row, c);
    }
    return place;
}

inline Loosening loosening_for(const BackwardDifference& last, double step) {
    return 2 * step < std::max({last.step, last.earlier_step, last.earliest_step}) ? Loosening::kept
                                                                                   : Loosening::decided;
}

/// The rows that the last step left loose.
inline std::size_t rows_left_loose(const ShedWake& wake) {
    const std::vector<double>& times = wake.lattice.release_times;
    return std::min(
        static_cast<std::size_t>(std::lower_bound(times.begin(), times.end(), wake.loose_before) - times.begin()),
        wake.newest.first_row);
}

/// The oldest node row that stays attached. Once a row threatens the body, so do all that are not behind it: a body on
/// a circle would meet them one by one. Loose rows stay loose until they are all far behind.
inline std::size_t first_attached_row(const Shape& shape, const ShedWake& wake, Astray astray) {
    constexpr double gone_distance = 3;  // in body lengths: twice that of a threat, so that rows do not come and go
    const std::size_t loose = rows_left_loose(wake);
    const auto edge = wake.lattice.node_row(wake.lattice.rows());
    const std::vector<Vec3> ways = ways_aft(shape, wake);
    Vec3 aft = Vec3::Zero();
    for (const Vec3& way : ways) aft += way;
    const Vec3& rearmost = *std::max_element(edge.begin(), edge.end(),
                                             [&](const Vec3& a, const Vec3& b) { return a.dot(aft) < b.dot(aft); });
    std::size_t strayed = 0;
    bool gone = true;
    for (std::size_t row = wake.newest.first_row; row-- > 0;) {
        const RowPlace place = place_of_row(shape, wake, row, ways, rearmost, astray);
        if (!place.behind) strayed = std::max(strayed, row + 1);
        if (place.threatens) return std::max(strayed, loose);
        if (row < loose) gone = gone && place.behind && place.distance > gone_distance * shape.length();
    }
    return gone ? 0 : loose;
}

/// Returning `rows` fail as a lattice once any of them is close to the body, or there are particles already. Further
/// off, as behind a rotor, they do well.
inline bool fail_as_lattice(const Shape& shape, const ShedWake& wake, std::size_t rows) {
    return !wake.seam.empty() ||
           std::ranges::any_of(std::span(wake.lattice.nodes).first(rows * wake.lattice.columns),
                               [&](const Vec3& node) { return shape.box.exteriorDistance(node) < shape.length() / 2; });
}

/// The attached part ends in a straight tail, so that the two vortices which close the parts, and cancel, lie well away
/// from the edge.
inline void split_off_attached_part(const Shape& shape, ShedWake& wake) {
    if (!wake.is_split()) return;
    const Wake& whole = wake.lattice;
    const std::size_t cut = wake.loose_rows;
    const auto from_cut = [cut](const auto& values, std::size_t width, auto& part) {
        part.resize(width);
        part.insert(part.end(), values.begin() + static_cast<std::ptrdiff_t>(cut * width), values.end());
    };
    Wake& attached = wake.attached_part;
    attached.columns = whole.columns;
    attached.spans = whole.spans;
    from_cut(whole.nodes, whole.columns, attached.nodes);
    from_cut(whole.release_times, 1, attached.release_times);
    from_cut(whole.strengths, whole.spans.size(), attached.strengths);
    std::ranges::copy(cut > 0 ? whole.strength_row(cut - 1) : whole.beyond, attached.strengths.begin());
    for (std::size_t c = 0; c < whole.columns; ++c) {
        attached.nodes[c] = whole.node_row(cut)[c] + shape.length() / 2 * wake.newest.bisectors[c];
    }
}

/// Splits the wake, and finds its failing rows. Those turn into particles after the step, and come loose within it
/// only if they are over the body. Rows that are counted as loose already stay so.
inline void loosen_returning_wake(const Scene& scene, const Shape& shape, Loosening loosening, ShedWake& wake) {
    std::size_t rows = std::max(wake.loose_rows, first_attached_row(shape, wake, Astray::beside_or_ahead));
    wake.failing_rows = may_age(scene) && fail_as_lattice(shape, wake, rows) ? rows : 0;
    if (loosening == Loosening::kept) {
        rows = rows_left_loose(wake);
    } else if (wake.failing_rows > 0) {
        rows = first_attached_row(shape, wake, Astray::ahead);
    }
    wake.loose_rows = std::max(wake.loose_rows, rows);
    wake.loose_before = wake.loose_rows > 0 ? wake.lattice.release_times[wake.loose_rows] : 0;
    split_off_attached_part(shape, wake);
}

}  // namespace finwake::detail
