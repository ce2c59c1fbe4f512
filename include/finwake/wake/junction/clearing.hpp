#pragma once

#include <algorithm>
#include <vector>

#include "finwake/geometry/track.hpp"
#include "finwake/scene/shape.hpp"
#include "finwake/wake/wake.hpp"

// Keeps the wake of a fin on its trunk: the root on the track, and the rest above the trunk's tangent plane there.
namespace finwake::detail {

/// Lifts a node that is beside the track to a height over it. Returns false if it has passed the track's end.
inline bool lift_off_trunk(const Track& track, double clearance, Vec3& node) {
    const double place = track.place_of(node);
    if (place >= track.length()) return false;
    if (place == 0) return true;  // Ahead of the track, its tangent plane is not the trunk's.
    const Vec3 normal = track.normal(place);
    node += std::max(0.0, clearance - (node - track.point(place)).dot(normal)) * normal;
    return true;
}

/// The places of a column's nodes on the track, from the newest to the first that has passed its end. They never turn
/// back. That last place goes on from the end in a straight line.
inline std::vector<double> root_places(const Track& track, const Wake& lattice, std::size_t column) {
    std::vector<double> places{0};
    for (std::size_t row = lattice.rows(); row-- > 0 && places.back() < track.length();) {
        const Vec3& node = lattice.node_row(row)[column];
        const double place = track.place_of(node);
        places.push_back(place < track.length() ? std::max(place, places.back()) : place + (node - track.end()).norm());
    }
    return places;
}

/// The root's vortex leaves from the track's end, where those of two fins meet and cancel. So a node that has just
/// passed the end, or was shed beyond it, falls in line with the older ones.
inline void lead_off_track(const Track& track, std::size_t column, std::size_t first_newest, std::size_t first_free,
                           Wake& lattice) {
    for (std::size_t row = std::min(first_newest, first_free); row <= first_free; ++row) {
        Vec3& node = lattice.node_row(row)[column];
        const Vec3 way =
            (row > 0 ? lattice.node_row(row - 1)[column] - track.end() : node - track.point(0)).normalized();
        const Vec3 moved = track.end() + (node - track.end()).dot(way) * way;
        if (track.place_of(moved) >= track.length()) node = moved;
    }
}

/// `first_newest` is the oldest node row that the present step has placed. Only the sheet's own columns are touched.
inline void keep_on_trunk(const Shape& shape, const RootedSheet& sheet, std::size_t first_newest, Wake& lattice) {
    for (const Junction& junction : sheet.junctions) {
        const Track track(junction, shape.nodes, shape.frames);
        const std::size_t root = sheet.columns[junction.column];
        const std::vector<double> places = root_places(track, lattice, root);
        for (std::size_t age = 1; age < places.size(); ++age) {
            const std::size_t row = lattice.rows() - age;
            if (places[age] < track.length()) {
                lattice.node_row(row)[root] = track.point(places[age]);
            } else {
                lead_off_track(track, root, first_newest, row, lattice);
            }
        }
        for (std::size_t c = 0; c < sheet.columns.size(); ++c) {
            for (std::size_t row = lattice.rows(); row-- > 0 && !sheet.is_root(c);) {
                if (!lift_off_trunk(track, junction.clearances[c], lattice.node_row(row)[sheet.columns[c]])) break;
            }
        }
    }
}

inline void keep_on_trunks(const Shape& shape, std::size_t first_newest, Wake& lattice) {
    const std::vector<RootedSheet>& sheets = shape.topology().rooted_sheets;
    parallel_for(sheets.size(), [&](std::size_t k) { keep_on_trunk(shape, sheets[k], first_newest, lattice); });
}

}  // namespace finwake::detail
