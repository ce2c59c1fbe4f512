#pragma once

#include <span>
#include <vector>

#include "finwake/geometry/track.hpp"
#include "finwake/kernels/tree/vector_potential.hpp"
#include "finwake/loads/wrench.hpp"
#include "finwake/scene/images.hpp"
#include "finwake/wake/junction/draped_sheet.hpp"

namespace finwake::detail {

/// A track is an edge of its wake as the trailing edge is, and has the same two terms in the force from momentum: it
/// sweeps out wake as it moves, and the wake, which is open along it, puts a net force on itself.
class TrackLoads {
public:
    /// `vortices` are those of all the surface's wake that acts by its potential.
    void add(const Shape& shape, const Images& images, std::span<const DrapedSheet> sheets,
             std::span<const VortexSegment> vortices, double tolerance, Wrench& sum) {
        ends_.clear();
        for (std::size_t k = 0; k < sheets.size(); ++k) {
            const Junction* last = nullptr;
            for_each_track_vortex(sheets[k], shape.topology().rooted_sheets[k],
                                  [&](const VortexSegment& vortex, const Junction& junction, std::size_t edge) {
                                      if (std::exchange(last, &junction) != &junction)
                                          ends_.push_back({vortex.start, vortex.start, 0});
                                      add_piece(shape, vortex, junction, edge, sum);
                                  });
        }
        std::erase_if(ends_, [](const End& end) { return end.circulation == 0; });
        if (ends_.empty()) return;
        points_.clear();
        for (std::size_t copy = 0; copy < images.own; ++copy) {
            for (const End& end : ends_) points_.push_back(images.vector(copy, end.probe));
        }
        directions_.assign(points_.size(), shape.length() * Vec3::UnitX());
        potential_.evaluate(vortices, points_, directions_, tolerance);
        for (std::size_t i = 0; i < points_.size(); ++i) {
            const End& end = ends_[i % ends_.size()];
            const std::size_t copy = i / ends_.size();
            const double circulation = copy == 0 ? end.circulation : -end.circulation;  // a mirror reverses vortices
            sum.add(end.point, circulation * images.vector(copy, potential_.value(i)));
        }
    }

private:
    /// Where a vortex of the wake ends on a track. Its own vector potential is infinite there, so all is taken a little
    /// inside the trunk, which acts as a core.
    struct End {
        Vec3 point;
        Vec3 probe;
        double circulation;  // what the track's vortex has ahead of it, less what it has behind
    };

    void add_piece(const Shape& shape, const VortexSegment& vortex, const Junction& junction, std::size_t edge,
                   Wrench& sum) {
        constexpr double depth = 0.1;  // of the root strip's width
        const std::size_t front = junction.nodes[edge];
        const std::size_t rear = junction.nodes[edge + 1];
        const Vec3 middle = (vortex.start + vortex.end) / 2;
        const double share = (middle - shape.nodes[front]).norm() / (shape.nodes[rear] - shape.nodes[front]).norm();
        const Vec3 velocity = (1 - share) * shape.node_velocities[front] + share * shape.node_velocities[rear];
        // The trailing edge runs on into the track against the way of this vortex.
        sum.add(middle, vortex.circulation * velocity.cross(vortex.start - vortex.end));

        const auto [left, right] = junction.panels[edge];
        const Vec3 normal = (shape.frames[left].normal + shape.frames[right].normal).normalized();
        ends_.back().circulation -= vortex.circulation;
        ends_.push_back({vortex.end, vortex.end - depth * junction.root_width * normal, vortex.circulation});
    }

    std::vector<End> ends_;
    std::vector<Vec3> points_;
    std::vector<Vec3> directions_;
    VectorPotential potential_;
};

}  // namespace finwake::detail
