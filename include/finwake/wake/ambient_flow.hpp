#pragma once

#include "finwake/wake/spread_rows.hpp"
#include "finwake/wake/surface_integral.hpp"

namespace finwake::detail {

/// The undisturbed fluid's velocity at a point given relative to the anchor.
inline Vec3 onset_velocity(const Scene& scene, const Vec3& point, double time) {
    if (!scene.settings.onset) return Vec3::Zero();
    const Vec3 place = scene.outside(point);
    Vec3 velocity = scene.settings.onset(place, time);
    if (!velocity.allFinite()) fail("the onset flow is ", velocity, " at ", place, "; it must be finite");
    return velocity;
}

/// What each surface meets: the onset flow, and the wakes that others have already shed. Those wakes act through their
/// cored velocity, not their potential, so that they may pass through the surface without a jump in its loads.
class AmbientFlow {
public:
    template <class Kernels>
    void update(Kernels& kernels, const Scene& scene, FlowState& flow) {
        const bool meets_wakes =
            (flow.surfaces.size() > 1 || scene.images.has_ground()) &&
            std::ranges::any_of(flow.surfaces, [](const SurfaceState& state) { return state.near.first_row > 0; });
        for (SurfaceState& state : flow.surfaces) {
            state.onset_velocities.assign(state.panel_count(), Vec3::Zero());
            state.wake_velocities.assign(state.panel_count(), Vec3::Zero());
            state.onset_pressure.assign(state.panel_count(), 0);
            state.now.wake_potential.assign(state.panel_count(), 0);
        }
        integrals_.resize(flow.surfaces.size());
        if (meets_wakes) sum_wakes(kernels, scene, flow);
        for (std::size_t s = 0; s < flow.surfaces.size(); ++s) {
            SurfaceState& state = flow.surfaces[s];
            if (state.loose_rows > 0) sum_loose_rows(kernels, scene, state);
            if (meets_wakes || state.loose_rows > 0)
                integrals_[s](state, state.wake_velocities, state.now.wake_potential);
            if (scene.settings.onset) sample_onset(scene, flow, s);
        }
    }

private:
    template <class Kernels>
    void sum_wakes(Kernels& kernels, const Scene& scene, FlowState& flow) {
        vortices_.resize(flow.surfaces.size());
        sheets_.clear();
        for (std::size_t s = 0; s < flow.surfaces.size(); ++s) {
            SurfaceState& state = flow.surfaces[s];
            sums_.request(scene.images, state.shape.centres, state.wake_velocities, {s, Reach::Ground::whole});
            if (state.edge_count() == 0) continue;
            VortexList& list = vortices_[s];
            list.clear();
            list.add_wake(state.wake, state.topology(), {0, state.near.first_row});
            const std::size_t free = list.segments().size();
            list.add_front(state.wake, state.near.first_row);
            sheets_.push_back({.segments = list.segments().first(free),
                               .core_radius = state.core_radius(scene.settings),
                               .group = s});
            // The front has no core, as it must cancel the near wake's rear edge, which has none.
            sheets_.push_back({.segments = list.segments().subspan(free), .group = s});
        }
        sums_.evaluate(kernels, sheets_, scene.settings.tolerance);
    }

    /// What a surface's own wake has beyond its attached part.
    template <class Kernels>
    void sum_loose_rows(Kernels& kernels, const Scene& scene, SurfaceState& state) {
        tail_.clear();
        tail_.add_wake(state.attached_part, state.topology(), {0, 1});
        tail_.negate();
        sheets_ = {{.segments = tail_.segments()}};
        loose_.add_sheets(state.wake, state.topology(), state.loose_rows, state.core_radius(scene.settings), sheets_);
        sums_.request(scene.images, state.shape.centres, state.wake_velocities, {.ground = Reach::Ground::left_out});
        sums_.evaluate(kernels, sheets_, scene.settings.tolerance);
    }

    void sample_onset(const Scene& scene, FlowState& flow, std::size_t s) {
        SurfaceState& state = flow.surfaces[s];
        const double interval = 1e-3 * flow.difference.step;
        pressure_gradient_.assign(state.panel_count(), Vec3::Zero());
        for (std::size_t p = 0; p < state.panel_count(); ++p) {
            const Vec3& point = state.shape.centres[p];
            const Vec3 velocity = state.onset_velocities[p] = onset_velocity(scene, point, flow.time);
            if (interval == 0) continue;
            // Euler's equation: the gradient of pressure over density is minus a particle's acceleration.
            const auto along_path = [&](double shift) {
                return onset_velocity(scene, point + shift * velocity, flow.time + shift);
            };
            pressure_gradient_[p] = (along_path(-interval) - along_path(interval)) / (2 * interval);
        }
        integrals_[s](state, pressure_gradient_, state.onset_pressure);
        check_along_planes(scene, flow.time, state);
    }

    static void check_along_planes(const Scene& scene, double time, const SurfaceState& state) {
        double fastest = 0;
        for (const Vec3& velocity : state.onset_velocities) fastest = std::max(fastest, velocity.norm());
        const auto check = [&](Eigen::Index axis, double plane, const char* name) {
            Vec3 point = state.shape.centres.front();
            point[axis] = plane;
            if (std::abs(onset_velocity(scene, point, time)[axis]) > 1e-6 * fastest) {
                fail("the onset flow passes through ", name, " at ", scene.outside(point), "; it must run along it");
            }
        };
        if (scene.images.symmetric()) check(1, 0, "the plane of symmetry");
        if (scene.images.has_ground()) check(2, scene.images.ground, "the ground");
    }

    std::vector<SurfaceIntegral> integrals_;
    std::vector<VortexList> vortices_;
    SpreadRows loose_;
    VortexList tail_;
    std::vector<VortexSheet> sheets_;
    std::vector<Vec3> pressure_gradient_;
    ImageSums<Vec3> sums_;
};

}  // namespace finwake::detail
