#pragma once

#include "finwake/flow/ambient_flow.hpp"
#include "finwake/kernels/fast_kernels.hpp"

namespace finwake {

/// The flow at one instant, to be asked about any points. It is a copy, and outlives the simulation's next step.
class FlowField {
public:
    /// Made by `field()` of a simulation or a flow solver.
    FlowField(detail::Scene scene, detail::FlowState state) : scene_(std::move(scene)), state_(std::move(state)) {}

    /// The velocity in m/s, onset flow included, at points in m. The wake's vortices have their cores.
    [[nodiscard]] std::vector<Vec3> velocity(std::span<const Vec3> points) const {
        std::vector<Vec3> local;
        std::vector<Vec3> velocities;
        for (const Vec3& point : points) {
            detail::require_finite("a point of the field", point);
            local.emplace_back(point - scene_.anchor);
            velocities.push_back(detail::onset_velocity(scene_, local.back(), state_.time));
        }
        std::vector<detail::VortexList> lists(2 * state_.surfaces.size());
        std::vector<VortexSheet> sheets;
        for (const detail::SurfaceState& state : state_.surfaces) {
            detail::VortexList& body = lists[sheets.size()];
            body.add_body(state.topology(), state.shape.nodes, state.now.doublet, state.now.shed);
            sheets.push_back({.segments = body.segments(), .sources = state.sheet()});
            detail::VortexList& wake = lists[sheets.size()];
            wake.add_wake(state.wake, state.topology(), {0, state.wake.rows()});
            sheets.push_back({.segments = wake.segments(), .core_radius = state.core_radius(scene_.settings)});
        }
        FastKernels kernels;
        detail::ImageSums<Vec3> sums;
        sums.request(scene_.images, local, velocities);
        sums.evaluate(kernels, sheets, scene_.settings.tolerance);
        return velocities;
    }

private:
    detail::Scene scene_;
    detail::FlowState state_;
};

}  // namespace finwake
