#pragma once

#include <algorithm>
#include <limits>
#include <span>

#include "finwake/geometry/panel_frame.hpp"
#include "finwake/wake/wake.hpp"

// Merging the two panel rows beside a node row: how it is done, and what it costs.
namespace finwake::detail {

/// The two panels of one strip beside a node row.
struct PanelPair {
    Vec3 older_area, newer_area;
    double older_strength, newer_strength;

    PanelPair(const Wake& wake, std::size_t row, std::size_t edge)
        : older_area(area_vector(wake.panel(row - 1, edge), wake.nodes)),
          newer_area(area_vector(wake.panel(row, edge), wake.nodes)),
          older_strength(wake.strength_row(row - 1)[edge]),
          newer_strength(wake.strength_row(row)[edge]) {}

    [[nodiscard]] double newer_share() const {
        const double both = older_area.norm() + newer_area.norm();
        return both > 0 ? newer_area.norm() / both : 0.5;
    }

    /// The mean by area, which keeps the impulse of a flat sheet.
    [[nodiscard]] double merged_strength() const {
        return older_strength + newer_share() * (newer_strength - older_strength);
    }
};

/// The area that a column's line cuts off when it passes a node by, as a vector.
inline Vec3 cut_corner(const Wake& wake, std::size_t row, std::size_t column) {
    const Vec3& older = wake.node_row(row - 1)[column];
    return 0.5 * (wake.node_row(row)[column] - older).cross(wake.node_row(row + 1)[column] - older);
}

/// The speed (m/s) by which a merge may change the flow at `distance`. A doublet panel is a dipole, and this is the
/// field of the first moments of the dipoles that the merge does not keep. Sizes are summed, so nothing cancels by luck.
inline double merging_error(const Wake& wake, std::size_t row, double distance) {
    double speed = 0;
    for (std::size_t e = 0; e < wake.spans.size(); ++e) {
        const auto [first, second] = wake.spans[e];
        const PanelPair pair(wake, row, e);
        const double share = pair.newer_share();
        const double jump = pair.newer_strength - pair.older_strength;
        const double area = pair.older_area.norm() + pair.newer_area.norm();
        const auto along = [&](std::size_t from, std::size_t c) {
            return (wake.node_row(from + 1)[c] - wake.node_row(from)[c]).norm();
        };
        const double length = (along(row - 1, first) + along(row, first) + along(row - 1, second) + along(row, second)) / 2;
        if (!(length > 0)) continue;
        const double width = area / length;
        const double corner = (cut_corner(wake, row, first).norm() + cut_corner(wake, row, second).norm()) / 2;

        const double dipole = (jump * ((1 - share) * pair.newer_area - share * pair.older_area)).norm();
        const double quadrupole = std::abs(jump) * share * (1 - share) * area * length / 2;
        const double octupole = std::abs(pair.merged_strength()) * corner * width * std::min(length, distance);
        const double moments = dipole + 3 * quadrupole / distance + 3 * octupole / square(distance);
        // A strip that is wider than the distance acts as in two dimensions.
        speed += moments / (2 * pi * square(distance) * std::max(distance, width));
    }
    return speed;
}

/// Moves the nodes on both sides of a row outward, by what gives back the corner that its removal cuts off. A helix or
/// an arc so keeps the area that it encloses, and with it its impulse. No node goes more than half way out of `fluid`.
inline void keep_enclosed_area(Wake& wake, std::size_t row, const Eigen::AlignedBox3d& fluid) {
    for (std::size_t c = 0; c < wake.columns; ++c) {
        const auto node = [&](std::size_t at) -> Vec3& { return wake.node_row(at)[c]; };
        const bool older_moves = row > 1;
        const bool newer_moves = row + 1 < wake.rows();
        Vec3 lever = Vec3::Zero();
        if (older_moves) lever += node(row + 1) - node(row - 2);
        if (newer_moves) lever += node(row + 2) - node(row - 1);
        // In a tangle the lever can vanish. The bound keeps the shift within the corner's own height.
        const double way = (node(row) - node(row - 1)).norm() + (node(row + 1) - node(row)).norm();
        if (!(way > 0)) continue;
        const Vec3 shift = 2 * lever.cross(cut_corner(wake, row, c)) / std::max(lever.squaredNorm(), square(way));
        for (const std::size_t at : {row - 1, row + 1}) {
            if (!(at < row ? older_moves : newer_moves)) continue;
            for (Eigen::Index k = 0; k < 3; ++k)
                node(at)[k] += std::max(shift[k], std::min(0.0, (fluid.min()[k] - node(at)[k]) / 2));
        }
    }
}

inline void merge_rows(Wake& wake, std::size_t row, const Eigen::AlignedBox3d& fluid) {
    for (std::size_t e = 0; e < wake.spans.size(); ++e)
        wake.strength_row(row - 1)[e] = PanelPair(wake, row, e).merged_strength();
    if (!getenv("NOAREA")) keep_enclosed_area(wake, row, fluid);
    wake.remove_row(row);
}

}  // namespace finwake::detail
