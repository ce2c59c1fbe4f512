#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

#include "finwake/algebra/graph_laplacian.hpp"
#include "finwake/scene/shape.hpp"

namespace finwake::detail {

/// Takes from a value on each panel their mean by area.
inline void remove_mean(const Shape& shape, std::span<double> values) {
    double area = 0;
    double sum = 0;
    for (std::size_t p = 0; p < values.size(); ++p) {
        area += shape.frames[p].area;
        sum += shape.frames[p].area * values[p];
    }
    for (double& value : values) value -= sum / area;
}

/// Recovers a scalar on a surface from its gradient, by least squares over the edges. The result is continuous even
/// where a vortex sheet cuts the surface, which the sheet's own potential is not. Its mean is zero.
class SurfaceIntegral {
public:
    void operator()(const Shape& shape, std::span<const Vec3> gradient, std::vector<double>& values) {
        if (!laplacian_) prepare(shape.surface.data());
        const auto& frames = shape.frames;
        values.assign(frames.size(), 0);
        for (const auto& [left, right, weight] : links_) {
            const double rise = (gradient[left] + gradient[right]).dot(frames[right].centre - frames[left].centre) / 2;
            values[right] += weight * rise;
            values[left] -= weight * rise;
        }
        laplacian_->solve(values, scratch_);
        remove_mean(shape, values);
    }

private:
    void prepare(const SurfaceData& rest) {
        links_.clear();
        for (const Edge& edge : rest.topology.edges) {
            const Vec3& start = rest.mesh.nodes[edge.start];
            const Vec3 along = rest.mesh.nodes[edge.end] - start;
            const auto moment = [&](std::size_t p) { return (rest.frames[p].centre - start).cross(along).norm(); };
            // Length over distance, as in finite volumes, but bounded so that slivers leave the system well
            // conditioned. The bounds must leave room for a strip of 1e4 chords: its tip would pull on it otherwise.
            links_.push_back({edge.left, edge.right,
                              std::clamp(along.squaredNorm() / (moment(edge.left) + moment(edge.right)), 1e-6, 1e6)});
        }
        laplacian_ = std::make_shared<const GraphLaplacian>(rest.frames.size(), links_);
    }

    std::vector<GraphLaplacian::Link> links_;
    std::shared_ptr<const GraphLaplacian> laplacian_;
    std::vector<double> scratch_;
};

}  // namespace finwake::detail
