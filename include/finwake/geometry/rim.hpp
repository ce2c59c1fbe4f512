#pragma once

#include <array>
#include <vector>

#include "finwake/geometry/topology.hpp"

namespace finwake::detail {

/// The leading and side edges of a wing, round which the flow may separate. They run as the lower side's panels run
/// along them, so that a sheet that leaves them is turned as a wake is.
struct Rim {
    /// Of the chord. The first term of the flow round an edge still rules there, and usual meshes resolve it.
    static constexpr double probe_depth = 0.04;

    /// A place on the rim: one node at a nose, and the two corners of a flat tip.
    using Point = std::array<std::size_t, 2>;

    /// Where two stations meet, or the rim ends.
    struct Joint {
        Point point{};
        std::size_t before = no_index;  // the stations that end and start here
        std::size_t after = no_index;
        std::size_t column = 0;                           // the node of the trailing edge that lies behind it
        std::array<std::vector<std::size_t>, 2> rails{};  // the nodes on the way there, below and above
    };

    /// Two panels that face each other across the thickness, a little inside the rim.
    struct Probe {
        std::size_t lower = 0;
        std::size_t upper = 0;
        double weight = 0;  // those of a station sum to 1
    };

    /// A stretch of the rim that has one suction, and sheds as a whole.
    struct Station {
        std::size_t first = no_index;  // joints; none on a mesh without rows, which cannot shed
        std::size_t second = no_index;
        std::vector<Point> points{};
        std::vector<Edge> edges{};  // of the mesh, with the lower side on the left; a flat tip has both its corners
        std::vector<Probe> probes{};
        std::vector<std::size_t> trailing_edges{};  // behind it; none at a tip
        Vec3 along = Vec3::Zero();                  // m, from end to end, at rest
        double root_depth = 0;                      // √m: the probes' mean root of their distance from the rim
        double chord = 0;                           // m, along the strips
        double thickness = 0;                       // m, the section's greatest
        double nose_radius = 0;                     // m, of the section along the strip
        double sweep_cosine = 0;

        [[nodiscard]] bool can_shed() const { return first != no_index; }
    };

    /// A term of a panel's gradient that reaches across the rim, where a sheet makes the doublets jump.
    struct Crossing {
        std::size_t station = 0;
        double du = 0;  // for a unit jump
        double dv = 0;
    };

    /// Where a panel lies.
    struct Place {
        std::size_t station = no_index;  // the nose of its strip, or on a cap its own stretch of the tip
        double side = 0;                 // -1/2 below, 1/2 above, and 0 on a cap
        std::vector<Crossing> crossings{};
    };

    /// Stations that follow each other, from `first` up to but not including `last`.
    struct Chain {
        std::size_t first = 0;
        std::size_t last = 0;
    };

    std::vector<Chain> chains;
    std::vector<Joint> joints;
    std::vector<Station> stations;
    std::vector<Place> places;  // for each panel
};

}  // namespace finwake::detail
