#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "finwake/scene/box_search.hpp"
#include "finwake/scene/scene.hpp"
#include "finwake/scene/shape.hpp"

namespace finwake::detail {

inline constexpr double meeting_slack = 1e-9;  // Without it, rounding lets a line slip between two panels.

/// Where the line through `start` along `way` meets a panel, in multiples of `way` (Möller and Trumbore's test).
inline std::optional<double> meeting(const Vec3& start, const Vec3& way, const PanelNodes& panel,
                                     std::span<const Vec3> nodes) {
    for (const std::size_t corner : {1U, 2U}) {
        const Vec3 first = nodes[panel[corner]] - nodes[panel[0]];
        const Vec3 second = nodes[panel[corner + 1]] - nodes[panel[0]];
        const Vec3 across = way.cross(second);
        const double determinant = first.dot(across);
        if (!(square(determinant) > 1e-24 * first.squaredNorm() * across.squaredNorm())) continue;
        const Vec3 offset = start - nodes[panel[0]];
        const double u = offset.dot(across) / determinant;
        const double v = way.dot(offset.cross(first)) / determinant;
        if (u >= -meeting_slack && v >= -meeting_slack && u + v <= 1 + meeting_slack)
            return second.dot(offset.cross(first)) / determinant;
    }
    return std::nullopt;
}

/// A point within `overlap` where an edge of one shape meets a panel of another.
inline std::optional<Vec3> edge_through_panel(const Shape& edges, const Shape& panels,
                                              const Eigen::AlignedBox3d& overlap) {
    struct Candidate {
        Eigen::AlignedBox3d box;
        std::size_t panel;
    };
    std::vector<Candidate> candidates;
    for (std::size_t p = 0; p < panels.panel_count(); ++p) {
        Eigen::AlignedBox3d box;
        for (const std::size_t node : panels.topology().panel_nodes[p]) box.extend(panels.nodes[node]);
        if (box.intersects(overlap)) candidates.push_back({box, p});
    }
    for (const Edge& edge : edges.topology().edges) {
        const Vec3& start = edges.nodes[edge.start];
        const Vec3& end = edges.nodes[edge.end];
        const Eigen::AlignedBox3d box(start.cwiseMin(end), start.cwiseMax(end));
        if (!box.intersects(overlap)) continue;
        for (const Candidate& candidate : candidates) {
            if (!candidate.box.intersects(box)) continue;
            const auto share =
                meeting(start, end - start, panels.topology().panel_nodes[candidate.panel], panels.nodes);
            if (share && *share >= -meeting_slack && *share <= 1 + meeting_slack) return start + *share * (end - start);
        }
    }
    return std::nullopt;
}

/// A ray from inside leaves through the back of the first panel that it meets. It points away from y = 0, where a
/// half body is open.
inline bool encloses(const Shape& shape, const Vec3& point) {
    const Vec3 way(0.31, 0.17, 0.93);
    std::optional<double> nearest;
    bool leaves = false;
    for (std::size_t p = 0; p < shape.panel_count(); ++p) {
        const auto distance = meeting(point, way, shape.topology().panel_nodes[p], shape.nodes);
        if (!distance || *distance < 0 || (nearest && *distance >= *nearest)) continue;
        nearest = distance;
        leaves = shape.frames[p].normal.dot(way) > 0;
    }
    return leaves;
}

/// Throws if surfaces touch, cross, or lie one inside the other.
inline void check_contact(const Scene& scene, std::span<const Shape> shapes) {
    if (shapes.size() < 2) return;
    std::vector<Box> boxes(shapes.size());
    for (std::size_t s = 0; s < shapes.size(); ++s) boxes[s] = shapes[s].box;
    const BoxSearch search(boxes);
    parallel_for(shapes.size(), [&](std::size_t a) {
        for (const std::size_t b : search.meeting(boxes[a])) {
            if (a == b) continue;
            auto place = edge_through_panel(shapes[a], shapes[b], shapes[a].box.intersection(shapes[b].box));
            const Vec3& probe = shapes[a].centres.front();
            if (!place && encloses(shapes[b], probe)) place = probe;
            if (place) {
                fail("surfaces ", std::min(a, b), " and ", std::max(a, b), " touch at ", scene.outside(*place),
                     "; bodies, and the parts of one, must keep a gap between them");
            }
        }
    });
}

}  // namespace finwake::detail
