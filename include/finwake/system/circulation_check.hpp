#pragma once

#include <algorithm>
#include <cmath>

#include "finwake/scene/scene.hpp"
#include "finwake/system/solved_flow.hpp"

namespace finwake::detail {

/// m/s: the fastest that the undisturbed fluid has met any surface, now or before.
inline double fastest_so_far(const SolvedFlow& flow) {
    double squared = square(flow.history.front()[0].fastest);
    for (std::size_t s = 0; s < flow.size(); ++s) {
        const std::vector<Vec3>& wall = flow.shapes[s].wall_velocities;
        for (std::size_t p = 0; p < wall.size(); ++p)
            squared = std::max(squared, (flow.ambient[s].onset_velocities[p] - wall[p]).squaredNorm());
    }
    return std::sqrt(squared);
}

/// A motion cannot drive a circulation of many times its speed and the chord. Only a wake that feeds itself does.
inline void check_circulation(const Scene& scene, const SolvedFlow& flow, double fastest) {
    constexpr double most = 20;  // A plate across the stream would have π.
    double length = 0;
    for (const Shape& shape : flow.shapes) length = std::max(length, shape.length());
    for (std::size_t s = 0; s < flow.size(); ++s) {
        const Shape& shape = flow.shapes[s];
        for (std::size_t e = 0; e < shape.edge_count(); ++e) {
            const double circulation = flow.strengths[s].shed[e];
            if (std::abs(circulation) <= most * fastest * length) continue;
            fail("the run diverged: the circulation is ", circulation, " m^2/s at ",
                 scene.outside(shape.centres[shape.topology().trailing_edges[e].upper]),
                 ", where the wake may have come back to the body");
        }
    }
}

}  // namespace finwake::detail
