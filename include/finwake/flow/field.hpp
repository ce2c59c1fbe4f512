#pragma once

#include "finwake/kernels/fast_kernels.hpp"
#include "finwake/scene/contact.hpp"
#include "finwake/wake/advance.hpp"

namespace finwake {

/// The flow at one instant, to be asked about any points (m, in the frame of the still fluid). It is a copy, so it
/// outlives the simulation's next step, and threads may share it. Ask for many points in one call.
///
/// Beyond a plane of symmetry or a wall at y = 0 lies the mirror image. Where `solid` is true, values mean nothing.
/// Each query takes its kernels as an optional template argument, so a program compiles only those that it asks.
/// Grids and time averages are in finwake/io.hpp.
class FlowField {
public:
    /// Made by `field()` of a flow solver.
    FlowField(detail::Scene scene, detail::FlowState state) : scene_(std::move(scene)), state_(std::move(state)) {
        for (detail::SurfaceState& each : state_.surfaces) restore_split_vortex(each);
    }

    /// s
    [[nodiscard]] double time() const { return state_.time; }

    /// The same flow with another core for the wake's vortices, in reference lengths. With zero, the velocity is the
    /// gradient of the potential, and singular at every vortex.
    [[nodiscard]] FlowField with_core_radius(double core_radius) const {
        detail::require_non_negative("core_radius", core_radius);
        FlowField changed = *this;
        changed.scene_.settings.core_radius = core_radius;
        return changed;
    }

    /// The potential of the disturbance in m²/s, without the onset flow. It jumps across a wake.
    template <InfluenceKernels Kernels = FastKernels>
    [[nodiscard]] std::vector<double> potential(std::span<const Vec3> points) const {
        std::vector<detail::WakePanels> wakes(state_.surfaces.size());
        std::vector<PanelSheet> sheets;
        for (std::size_t s = 0; s < wakes.size(); ++s) {
            const detail::SurfaceState& state = state_.surfaces[s];
            wakes[s].set(state.wake, {0, state.wake.rows()});
            if (state.wake.rows() > 0) wakes[s].pin_to_edge(state.wake, state.topology());
            sheets.push_back(state.sheet());
            sheets.push_back(wakes[s].sheet(state.wake));
        }
        std::vector<double> potentials(points.size());
        add<Kernels>(sheets, local(points), potentials, scene_.settings.tolerance);
        return potentials;
    }

    /// The velocity in m/s, onset flow included.
    template <InfluenceKernels Kernels = FastKernels>
    [[nodiscard]] std::vector<Vec3> velocity(std::span<const Vec3> points) const {
        return local_velocity<Kernels>(local(points), scene_.settings.tolerance);
    }

    /// The velocity's gradient in 1/s: row i holds the derivatives of component i.
    template <InfluenceKernels Kernels = FastKernels>
    [[nodiscard]] std::vector<Mat3> gradient(std::span<const Vec3> points) const {
        double step = state_.surfaces.front().mesh().reference_length;
        for (const detail::SurfaceState& state : state_.surfaces) step = std::min(step, state.mesh().reference_length);
        step *= 1e-4;
        std::vector<Vec3> around;
        for (const Vec3& point : local(points)) {
            for (int side = 0; side < 6; ++side) around.emplace_back(point)[side / 2] += side % 2 == 0 ? step : -step;
        }
        // Differences magnify the sums' error by the ratio of the body to the step.
        const std::vector<Vec3> velocities = local_velocity<Kernels>(around, std::min(scene_.settings.tolerance, 1e-9));
        std::vector<Mat3> gradients(points.size());
        for (std::size_t n = 0; n < 9 * points.size(); ++n) {
            const std::size_t ahead = n / 3 * 2;
            gradients[n / 9].data()[n % 9] =
                (velocities[ahead].data()[n % 3] - velocities[ahead + 1].data()[n % 3]) / (2 * step);
        }
        return gradients;
    }

    /// Whether each point lies inside a body or its mirror image, or below the ground.
    template <InfluenceKernels Kernels = FastKernels>
    [[nodiscard]] std::vector<bool> solid(std::span<const Vec3> points) const {
        std::vector<Vec3> places = local(points);
        std::vector<bool> found(points.size());
        for (std::size_t i = 0; i < places.size(); ++i) {
            if (scene_.images.symmetric()) places[i].y() = std::abs(places[i].y());
            found[i] = scene_.images.has_ground() && places[i].z() < scene_.images.ground;
        }
        for (const detail::SurfaceState& state : state_.surfaces) {
            const Eigen::AlignedBox3d box = detail::box_of(state.shape.nodes);
            std::vector<std::size_t> indices;
            std::vector<Vec3> near;
            for (std::size_t i = 0; i < places.size(); ++i) {
                if (!box.contains(places[i])) continue;
                indices.push_back(i);
                near.push_back(places[i]);
            }
            // Unit doublets on a closed surface give -1 inside it and 0 outside.
            const std::vector<double> ones(state.panel_count(), 1);
            std::vector<PanelSheet> sheets{state.sheet()};
            sheets[0].doublet = ones;
            sheets[0].source = {};
            std::vector<double> winding(near.size());
            add<Kernels>(sheets, near, winding, scene_.settings.tolerance);
            for (std::size_t k = 0; k < near.size(); ++k) found[indices[k]] = found[indices[k]] || winding[k] < -0.5;
        }
        return found;
    }

private:
    /// A commit merges the two newest vortices, but the body's strengths were solved with them apart.
    static void restore_split_vortex(detail::SurfaceState& state) {
        Wake& wake = state.wake;
        const std::size_t rows = wake.rows();
        if (rows == 0 || state.near.outer_offset.empty() || wake.release_times[rows - 1] == wake.release_times[rows])
            return;
        state.near.first_row = rows - 1;
        state.loose_rows = 0;
        detail::append_row(wake, wake.release_times.back());
        detail::place_newest_row(state, rows - 1, 2);
        detail::place_newest_row(state, rows, 2 * detail::VortexSplit::inner_age);
        detail::place_newest_row(state, rows + 1, 0);
        detail::set_near_strengths(state);
    }

    /// The body was solved with a wake without cores, and a core that reached it would spoil the flow round the
    /// trailing edge. So the core is halved until it is under an eighth of the way from the edge along the wake.
    static void add_graded(const Wake& wake, std::span<const VortexSegment> segments, double full_core,
                           std::vector<VortexSheet>& sheets) {
        const std::size_t first_sheet = sheets.size();
        double way = 0;
        for (std::size_t row = wake.rows(); row-- > 0;) {
            for (std::size_t c = 0; c < wake.columns; ++c)
                way += Vec3(wake.node_row(row)[c] - wake.node_row(row + 1)[c]).norm() / detail::real(wake.columns);
            double core = full_core;
            while (core > way / 8 && core > full_core / 100) core /= 2;
            if (sheets.size() == first_sheet || sheets.back().core_radius != core)
                sheets.push_back({.core_radius = core});
            const std::size_t each = segments.size() / wake.rows();
            sheets.back().segments = segments.subspan(row * each, sheets.back().segments.size() + each);
        }
    }

    [[nodiscard]] std::vector<Vec3> local(std::span<const Vec3> points) const {
        std::vector<Vec3> places;
        for (const Vec3& point : points) {
            detail::require_finite("a point of the field", point);
            places.emplace_back(point - scene_.anchor);
            if (state_.surfaces.front().mesh().dimensions == Dimensions::two) places.back().y() = 0;
        }
        return places;
    }

    template <class Kernels>
    [[nodiscard]] std::vector<Vec3> local_velocity(std::span<const Vec3> places, double tolerance) const {
        std::vector<Vec3> velocities;
        for (const Vec3& place : places) {
            const std::size_t copy = scene_.images.symmetric() && place.y() < 0 ? 1 : 0;
            const Vec3 onset = detail::onset_velocity(scene_, scene_.images.vector(copy, place), state_.time);
            velocities.push_back(scene_.images.vector(copy, onset));
        }
        std::vector<detail::VortexList> lists(2 * state_.surfaces.size());
        std::vector<VortexSheet> sheets;
        for (std::size_t s = 0; s < state_.surfaces.size(); ++s) {
            const detail::SurfaceState& state = state_.surfaces[s];
            lists[2 * s].add_body(state.topology(), state.shape.nodes, state.now.doublet, state.now.shed);
            sheets.push_back({.segments = lists[2 * s].segments(), .sources = state.sheet()});
            lists[2 * s + 1].add_wake(state.wake, state.topology(), {0, state.wake.rows()});
            add_graded(state.wake, lists[2 * s + 1].segments(), state.core_radius(scene_.settings), sheets);
        }
        add<Kernels>(sheets, places, velocities, tolerance);
        return velocities;
    }

    template <class Kernels, class Sheet, class Value>
    void add(const std::vector<Sheet>& sheets, std::span<const Vec3> places, std::vector<Value>& values,
             double tolerance) const {
        constexpr std::size_t batch = 1U << 16U;  // bounds the kernels' workspace
        Kernels kernels;
        detail::ImageSums<Value> sums;
        for (std::size_t first = 0; first < places.size(); first += batch) {
            const std::size_t count = std::min(batch, places.size() - first);
            sums.request(scene_.images, places.subspan(first, count), std::span(values).subspan(first, count));
            sums.evaluate(kernels, sheets, tolerance);
        }
    }

    detail::Scene scene_;
    detail::FlowState state_;
};

}  // namespace finwake
