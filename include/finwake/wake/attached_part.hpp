#pragma once

#include <algorithm>
#include <limits>

#include "finwake/flow/state.hpp"

// A body feels its own wake through the exact potential of the panels, which jumps where they cut it. So once the wake
// comes back, as in a hover, its older rows come loose and act as other bodies' wakes do: by their cored velocity.
namespace finwake::detail {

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

inline RowPlace place_of_row(const SurfaceState& state, std::size_t row, const Vec3& rearmost,
                             const Eigen::AlignedBox3d& body) {
    RowPlace place;
    const auto edge = state.wake.node_row(state.wake.rows());
    for (std::size_t c = 0; c < state.wake.columns; ++c) {
        const Vec3& node = state.wake.node_row(row)[c];
        const Vec3 way = node - edge[c];
        const double distance = way.norm();
        place.distance = std::min(place.distance, distance);
        const Vec3& aft = state.near.bisectors[c];
        // Beside a swept edge, a node that is aft of its own edge node may still drift over the body.
        const bool inboard =
            way.dot(state.near.outward[c]) < 0 && (node - rearmost).dot(aft) < 0 && is_ahead_of_edge(edge, node, aft);
        if (way.dot(aft) >= 0.3 * distance && !inboard) continue;
        place.behind = false;
        // A lumped panel may reach the body though its nodes are far from it.
        place.threatens = place.threatens || distance < 1.5 * state.mesh().reference_length ||
                          body.exteriorDistance(node) < length_at(state.wake, row, c);
    }
    return place;
}

/// Whether a step may change which rows are loose. The potential jumps when that changes, so a step that is short
/// among its neighbours leaves it to them.
enum class Loosening { decided, kept };

inline Loosening loosening_for(const BackwardDifference& last, double step) {
    return 2 * step < std::max({last.step, last.earlier_step, last.earliest_step}) ? Loosening::kept
                                                                                   : Loosening::decided;
}

/// The oldest node row that stays attached. Once a row threatens the body, so do all that are not behind it: a body on
/// a circle would meet them one by one. Loose rows stay loose until they are all far behind.
inline std::size_t first_attached_row(const SurfaceState& state, double loose_before, Loosening loosening) {
    const std::vector<double>& times = state.wake.release_times;
    const auto loose =
        std::min(static_cast<std::size_t>(std::lower_bound(times.begin(), times.end(), loose_before) - times.begin()),
                 state.near.first_row);
    if (loosening == Loosening::kept) return loose;
    const auto edge = state.wake.node_row(state.wake.rows());
    Vec3 aft = Vec3::Zero();
    for (const Vec3& bisector : state.near.bisectors) aft += bisector;
    const Vec3& rearmost = *std::max_element(edge.begin(), edge.end(),
                                             [&](const Vec3& a, const Vec3& b) { return a.dot(aft) < b.dot(aft); });
    const Eigen::AlignedBox3d body = box_of(state.shape.nodes);
    std::size_t astray = 0;
    bool gone = true;
    for (std::size_t row = state.near.first_row; row-- > 0;) {
        const RowPlace place = place_of_row(state, row, rearmost, body);
        if (!place.behind) astray = std::max(astray, row + 1);
        if (place.threatens) return std::max(astray, loose);
        if (row < loose) gone = gone && place.behind && place.distance > 3 * state.mesh().reference_length;
    }
    return gone ? 0 : loose;
}

/// Splits the wake. The attached part ends in a straight tail, so that the two vortices which close the parts, and
/// cancel, lie well away from the edge. At least the state's `loose_rows` come loose.
inline void loosen_returning_wake(const Level& last, Loosening loosening, SurfaceState& state) {
    const Wake& wake = state.wake;
    const std::size_t cut = state.loose_rows =
        std::max(state.loose_rows, first_attached_row(state, last.loose_before, loosening));
    state.now.loose_before = cut > 0 ? wake.release_times[cut] : 0;
    if (cut == 0) return;
    const auto from_row = [cut](const auto& values, std::size_t width, auto& part) {
        part.assign(values.begin() + static_cast<std::ptrdiff_t>((cut - 1) * width), values.end());
    };
    Wake& attached = state.attached_part;
    attached.columns = wake.columns;
    attached.spans = wake.spans;
    from_row(wake.nodes, wake.columns, attached.nodes);
    from_row(wake.release_times, 1, attached.release_times);
    from_row(wake.strengths, wake.spans.size(), attached.strengths);
    for (std::size_t c = 0; c < wake.columns; ++c) {
        attached.nodes[c] = wake.node_row(cut)[c] + state.mesh().reference_length / 2 * state.near.bisectors[c];
    }
}

}  // namespace finwake::detail
