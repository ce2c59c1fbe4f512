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

/// The corner that a column's line cuts off when it passes a node by, and the shift of the two nodes beside it that
/// gives the area back. A helix or an arc so keeps the area that it encloses, and with it its impulse.
struct Corner {
    double length;  // of the line through the node
    Vec3 area;
    Vec3 shift = Vec3::Zero();
    Vec3 lost_area;  // after the shift

    Corner(const Wake& wake, std::size_t row, std::size_t column) {
        const auto node = [&](std::size_t at) -> const Vec3& { return wake.node_row(at)[column]; };
        length = (node(row) - node(row - 1)).norm() + (node(row + 1) - node(row)).norm();
        area = 0.5 * (node(row) - node(row - 1)).cross(node(row + 1) - node(row - 1));
        Vec3 lever = Vec3::Zero();
        if (may_shift(wake, row - 1)) lever += node(row + 1) - node(row - 2);
        if (may_shift(wake, row + 1)) lever += node(row + 2) - node(row - 1);
        // In a tangle the lever can vanish. The bound keeps the shift within the corner's own height.
        if (length > 0) shift = 2 * lever.cross(area) / std::max(lever.squaredNorm(), square(length));
        lost_area = area - 0.5 * shift.cross(lever);
    }

    static bool may_shift(const Wake& wake, std::size_t row) { return row > 0 && row < wake.rows(); }
};

/// The speeds (m/s) by which a merge may change the flow at a distance. A doublet panel is a dipole, and these are the
/// fields of what the merge does not keep of the dipoles.
struct MergeWash {
    double lost_impulse;
    double lost_area;     // the part of that which is not the thrust of a wavy sheet
    double shift_along;   // of strength, along the sheet
    double shift_across;  // of the sheet. Its mean is given back, but a coarser lattice also moves otherwise.
};

inline MergeWash wash_of_merge(const Wake& wake, std::size_t row, double distance) {
    Vec3 by_slope = Vec3::Zero();
    Vec3 by_area = Vec3::Zero();
    double along = 0;
    double across = 0;
    for (std::size_t e = 0; e < wake.spans.size(); ++e) {
        const PanelPair pair(wake, row, e);
        const Corner first(wake, row, wake.spans[e][0]);
        const Corner second(wake, row, wake.spans[e][1]);
        const double length = (first.length + second.length) / 2;
        if (!(length > 0)) continue;
        const double share = pair.newer_share();
        const double jump = pair.newer_strength - pair.older_strength;
        const double area = pair.older_area.norm() + pair.newer_area.norm();
        // A strip that is wider than the distance acts as in two dimensions.
        const double width = area / length;
        const double in_reach = distance / std::max(distance, width);

        by_slope += in_reach * jump * ((1 - share) * pair.newer_area - share * pair.older_area);
        by_area += in_reach * pair.merged_strength() * (first.lost_area - second.lost_area);
        along += in_reach * std::abs(jump) * share * (1 - share) * area * length / 2;
        across += in_reach * std::abs(pair.merged_strength()) * (first.area.norm() + second.area.norm()) / 2 * width;
    }
    const double per_dipole = 1 / (2 * pi * distance * square(distance));
    const double per_quadrupole = 1.5 * per_dipole / distance;
    return {per_dipole * (by_slope + by_area).norm(), per_dipole * by_area.norm(), per_quadrupole * along,
            per_quadrupole * across};
}

/// Turns the wash of a merge into a share of the loads.
class MergeError {
public:
    /// The panel rows from `first_whole_row` on tell what the wake is like. `length` is the chord.
    MergeError(const Wake& wake, std::size_t first_whole_row, double length) {
        double largest = 0;
        double net = 0;
        double gross = 0;
        for (std::size_t e = 0; e < wake.spans.size(); ++e) {
            double sum = 0;
            for (std::size_t row = first_whole_row; row < wake.rows(); ++row) {
                sum += wake.strength_row(row)[e];
                gross += std::abs(wake.strength_row(row)[e]);
            }
            net += std::abs(sum);
        }
        for (const double strength : wake.strengths) largest = std::max(largest, std::abs(strength));
        per_wash_ = largest > 0 ? pi * length / largest : 0;  // A wash w changes the circulation by π c w.
        persistence_ = gross > 0 ? net / gross : 0;
    }

    /// For a row that has gone `distance` in the time `age`. `share_of_age` is the time that the merge stands for.
    [[nodiscard]] double operator()(const MergeWash& wash, double distance, double age, double share_of_age) const {
        // Errors that keep their sign add up over all merges of a like age. A lost thrust always does, and changes the
        // stream that carries the wake off. The others change sign with the circulation.
        const double lasting =
            wash.lost_impulse * age / distance + persistence_ * per_wash_ * (wash.lost_area + wash.shift_across);
        return per_wash_ * (wash.lost_impulse + wash.shift_along + wash.shift_across) + lasting / share_of_age;
    }

private:
    double per_wash_;
    double persistence_;  // 1 if the circulation keeps its sign, 0 if it has no mean
};

/// No node goes more than half way to a lower side of `fluid`.
inline void merge_rows(Wake& wake, std::size_t row, const Eigen::AlignedBox3d& fluid) {
    for (std::size_t e = 0; e < wake.spans.size(); ++e)
        wake.strength_row(row - 1)[e] = PanelPair(wake, row, e).merged_strength();
    for (std::size_t c = 0; c < wake.columns; ++c) {
        const Vec3 shift = Corner(wake, row, c).shift;
        for (const std::size_t at : {row - 1, row + 1}) {
            Vec3& node = wake.node_row(at)[c];
            for (Eigen::Index k = 0; k < 3 && Corner::may_shift(wake, at); ++k)
                node[k] += std::max(shift[k], std::min(0.0, (fluid.min()[k] - node[k]) / 2));
        }
    }
    wake.remove_row(row);
}

struct Merge {
    std::size_t row;
    double error;
};

/// Those of the bodies that may be the nearest to some part of a box.
inline std::vector<Eigen::AlignedBox3d> nearest_bodies(const Eigen::AlignedBox3d& box,
                                                       std::span<const Eigen::AlignedBox3d> bodies) {
    double nearest = std::numeric_limits<double>::infinity();
    for (const Eigen::AlignedBox3d& body : bodies) nearest = std::min(nearest, body.squaredExteriorDistance(box));
    const double reach = square(std::sqrt(nearest) + box.diagonal().norm());
    std::vector<Eigen::AlignedBox3d> found;
    for (const Eigen::AlignedBox3d& body : bodies) {
        if (body.squaredExteriorDistance(box) <= std::max(reach, nearest)) found.push_back(body);
    }
    return found;
}

inline Merge cheapest_merge(const Wake& wake, std::size_t far_rows, std::span<const Eigen::AlignedBox3d> bodies,
                            double length) {
    constexpr double negligible = 1e-6;  // Among errors this small, age decides.
    const std::vector<double>& times = wake.release_times;
    const MergeError error_of(wake, far_rows, length);
    const std::vector<Eigen::AlignedBox3d> nearby = nearest_bodies(box_of(wake.nodes), bodies);
    const auto distance_of = [&](std::size_t row) {
        const Eigen::AlignedBox3d box = box_of(wake.node_row(row));
        double nearest = std::numeric_limits<double>::infinity();
        for (const Eigen::AlignedBox3d& body : nearby) nearest = std::min(nearest, body.squaredExteriorDistance(box));
        return std::max(std::sqrt(nearest), length);
    };
    std::array distances{0.0, distance_of(0), distance_of(1)};
    Merge best{1, 0};
    double least_cost = std::numeric_limits<double>::infinity();
    for (std::size_t row = 1; row < far_rows; ++row) {
        distances = {distances[1], distances[2], distance_of(row + 1)};
        const double distance = std::ranges::min(distances);
        const double age = times.back() - times[row];
        const double share_of_age =
            std::log1p(std::min(times[row + 1] - times[row], times[row] - times[row - 1]) / age);
        const double error = error_of(wash_of_merge(wake, row, distance), distance, age, share_of_age);
        const double cost = error * share_of_age + negligible * square((times[row + 1] - times[row - 1]) / age);
        // Of nearly equal candidates the oldest wins, so that rounding never decides.
        if (!(cost < (1 - 1e-6) * least_cost)) continue;
        least_cost = cost;
        best = {row, error};
    }
    return best;
}

}  // namespace finwake::detail
