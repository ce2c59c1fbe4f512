#pragma once

#include <algorithm>
#include <deque>
#include <span>
#include <utility>
#include <vector>

#include "finwake/scene/image_sums.hpp"
#include "finwake/scene/scene.hpp"
#include "finwake/scene/strengths.hpp"
#include "finwake/wake/junction/draping.hpp"
#include "finwake/wake/lattice.hpp"
#include "finwake/wake/newest_rows.hpp"
#include "finwake/wake/particles/fan.hpp"
#include "finwake/wake/wake_panels.hpp"

namespace finwake::detail {

/// The singularities at one instant, and what they induce. See `FlowField`.
class Snapshot {
public:
    Snapshot(Scene scene, double time, std::vector<Shape> shapes, std::vector<Strengths> strengths,
             std::vector<ShedWake> wakes)
        : scene_(std::move(scene)),
          time_(time),
          shapes_(std::move(shapes)),
          strengths_(std::move(strengths)),
          wakes_(std::move(wakes)) {
        for (std::size_t s = 0; s < shapes_.size(); ++s) {
            restore_split_vortex(shapes_[s], strengths_[s].shed, wakes_[s]);
            drape_solved_wake(shapes_[s], wakes_[s]);
        }
    }

    [[nodiscard]] double time() const { return time_; }
    void set_core_radius(double core_radius) { scene_.settings.core_radius = core_radius; }

    std::vector<double> potential(AnyKernels& kernels, std::span<const Vec3> points) const {
        std::vector<WakePanels> panels(shapes_.size());
        std::vector<ParticleFan> fans(shapes_.size());
        std::vector<PanelSheet> sheets;
        for (std::size_t s = 0; s < shapes_.size(); ++s) {
            const Wake& wake = wakes_[s].lattice;
            const RowRange rows{0, wake.rows(), Sheets::unrooted};
            std::vector<DrapedSheet> whole = wakes_[s].draped;
            for (DrapedSheet& draped : whole) std::ranges::fill(draped.shares, 1);
            panels[s].set(wake, shapes_[s].topology(), rows);
            panels[s].add(whole, shapes_[s].topology(), rows);
            sheets.push_back(sheet_of(shapes_[s], strengths_[s]));
            sheets.push_back(panels[s].sheet());
            if (wakes_[s].has_particles()) sheets.push_back(fans[s].sheet(scene_, shapes_[s], wakes_[s]));
        }
        std::vector<double> potentials(points.size());
        add(kernels, sheets, local(points), potentials, scene_.settings.tolerance);
        return potentials;
    }

    std::vector<Vec3> velocity(AnyKernels& kernels, std::span<const Vec3> points) const {
        return local_velocity(kernels, local(points), scene_.settings.tolerance);
    }

    std::vector<Mat3> gradient(AnyKernels& kernels, std::span<const Vec3> points) const {
        constexpr double step_share = 1e-4;  // of the shortest body
        constexpr double tolerance = 1e-9;  // Differences magnify the sums' error by the ratio of the body to the step.
        double step = shapes_.front().length();
        for (const Shape& shape : shapes_) step = std::min(step, shape.length());
        step *= step_share;
        std::vector<Vec3> around;
        for (const Vec3& point : local(points)) {
            for (int side = 0; side < 6; ++side) around.emplace_back(point)[side / 2] += side % 2 == 0 ? step : -step;
        }
        const std::vector<Vec3> found = local_velocity(kernels, around, std::min(scene_.settings.tolerance, tolerance));
        std::vector<Mat3> gradients(points.size());
        for (std::size_t n = 0; n < 3 * points.size(); ++n) {
            const Vec3 slope = (found[2 * n] - found[2 * n + 1]) / (2 * step);
            for (Eigen::Index i = 0; i < 3; ++i) gradients[n / 3](i, eigen_index(n % 3)) = slope[i];
        }
        return gradients;
    }

    std::vector<bool> solid(AnyKernels& kernels, std::span<const Vec3> points) const {
        std::vector<Vec3> places = local(points);
        std::vector<bool> found(points.size());
        for (std::size_t i = 0; i < places.size(); ++i) {
            if (scene_.images.symmetric()) places[i].y() = std::abs(places[i].y());
            found[i] = scene_.images.has_ground() && places[i].z() < scene_.images.ground;
        }
        for (std::size_t s = 0; s < shapes_.size(); ++s) {
            std::vector<std::size_t> indices;
            std::vector<Vec3> inside_box;
            for (std::size_t i = 0; i < places.size(); ++i) {
                if (!shapes_[s].box.contains(places[i])) continue;
                indices.push_back(i);
                inside_box.push_back(places[i]);
            }
            // Unit doublets on a closed surface give -1 inside it and 0 outside.
            const std::vector<double> ones(shapes_[s].panel_count(), 1);
            std::vector<PanelSheet> sheets{sheet_of(shapes_[s], strengths_[s])};
            sheets[0].doublet = ones;
            sheets[0].source = {};
            std::vector<double> winding(inside_box.size());
            add(kernels, sheets, inside_box, winding, scene_.settings.tolerance);
            for (std::size_t k = 0; k < inside_box.size(); ++k)
                found[indices[k]] = found[indices[k]] || winding[k] < -0.5;
        }
        return found;
    }

private:
    /// The body was solved with a wake without cores, and a core that reached it would spoil the flow round the
    /// trailing edge. So the core is halved until it is under an eighth of the way from the edge along the wake.
    static void add_graded(const Wake& wake, std::span<const VortexSegment> segments, double full_core,
                           std::vector<VortexSheet>& sheets) {
        const std::size_t first_sheet = sheets.size();
        double way = 0;
        for (std::size_t row = wake.rows(); row-- > 0;) {
            for (std::size_t c = 0; c < wake.columns; ++c)
                way += Vec3(wake.node_row(row)[c] - wake.node_row(row + 1)[c]).norm() / real(wake.columns);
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
            require_finite("a point of the field", point);
            places.emplace_back(point - scene_.anchor);
            if (shapes_.front().mesh().dimensions == Dimensions::two) places.back().y() = 0;
        }
        return places;
    }

    std::vector<Vec3> local_velocity(AnyKernels& kernels, std::span<const Vec3> places, double tolerance) const {
        // Beyond a plane of symmetry the onset flow is the mirror image too.
        const auto folded = [&](std::size_t n, const Vec3& vector) {
            return scene_.images.vector(scene_.images.symmetric() && places[n].y() < 0 ? 1 : 0, vector);
        };
        const auto place = [&](std::size_t n) { return folded(n, places[n]); };
        std::vector<Vec3> velocities = scene_.onsets(places.size(), place, time_);
        for (std::size_t n = 0; n < places.size(); ++n) velocities[n] = folded(n, velocities[n]);
        std::deque<VortexList> lists;  // The sheets point into them.
        std::vector<ParticleSheets> particles(shapes_.size());
        std::vector<VortexSheet> sheets;
        for (std::size_t s = 0; s < shapes_.size(); ++s) {
            const Shape& shape = shapes_[s];
            const Wake& wake = wakes_[s].lattice;
            const double core = scene_.core_radius(shape.mesh());
            VortexList& body = lists.emplace_back();
            body.add_body(shape.topology(), shape.nodes, strengths_[s].doublet, strengths_[s].shed);
            body.add_rim_front(shape, wakes_[s].rim);
            for (std::size_t k = 0; k < wakes_[s].draped.size(); ++k) {
                const DrapedSheet& draped = wakes_[s].draped[k];
                const RootedSheet& sheet = shape.topology().rooted_sheets[k];
                for_each_track_vortex(draped, sheet, [&](const VortexSegment& vortex, auto&&...) { body.add(vortex); });
                VortexList& rest = lists.emplace_back();
                for_each_vortex_off_tracks(draped, sheet, [&](const VortexSegment& vortex) { rest.add(vortex); });
                add_graded(draped.cut, rest.segments(), core, sheets);
            }
            particles[s].add(scene_, shape, wakes_[s], sheets);
            sheets.push_back({.segments = body.segments(), .sources = sheet_of(shape, strengths_[s])});
            lists.emplace_back().add_wake(wake, shape.topology(), {0, wake.rows(), Sheets::unrooted});
            add_graded(wake, lists.back().segments(), core, sheets);
        }
        add(kernels, sheets, places, velocities, tolerance);
        return velocities;
    }

    template <class Sheet, class Value>
    void add(AnyKernels& kernels, const std::vector<Sheet>& sheets, std::span<const Vec3> places,
             std::vector<Value>& values, double tolerance) const {
        constexpr std::size_t batch = 1U << 16U;  // bounds the kernels' workspace
        for (std::size_t first = 0; first < places.size(); first += batch) {
            const std::size_t count = std::min(batch, places.size() - first);
            add_image_sum<Value>(kernels, sheets,
                                 {places.subspan(first, count), std::span(values).subspan(first, count)}, scene_.images,
                                 GroundImage::whole, tolerance);
        }
    }

    Scene scene_;
    double time_;
    std::vector<Shape> shapes_;
    std::vector<Strengths> strengths_;
    std::vector<ShedWake> wakes_;
};

}  // namespace finwake::detail
