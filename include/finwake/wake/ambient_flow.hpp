#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "finwake/algebra/array_math.hpp"
#include "finwake/core/pool.hpp"
#include "finwake/scene/clock.hpp"
#include "finwake/scene/image_sums.hpp"
#include "finwake/scene/scene.hpp"
#include "finwake/wake/ambient.hpp"
#include "finwake/wake/particles/panel_samples.hpp"
#include "finwake/wake/particles/sheets.hpp"
#include "finwake/wake/rim/tails.hpp"
#include "finwake/wake/shed_wake.hpp"
#include "finwake/wake/spread_rows.hpp"
#include "finwake/wake/surface_integral.hpp"

namespace finwake::detail {

/// Finds what each surface meets: the onset flow, and the wakes that others have already shed. Those wakes act through
/// their cored velocity, not their potential, so that they may pass through the surface without a jump in its loads.
class AmbientFlow {
public:
    void update(AnyKernels& kernels, const Scene& scene, const Clock& clock, std::span<const Shape> shapes,
                std::span<const ShedWake> wakes, std::span<Ambient> ambient) {
        parallel_for(shapes.size(), [&](std::size_t s) { clear(shapes[s].panel_count(), ambient[s]); });
        bool any_wake = false;
        bool any_particles = false;
        for (std::size_t s = 0; s < shapes.size(); ++s) {
            any_wake = any_wake || wakes[s].has_earlier_rows();
            any_particles = any_particles || wakes[s].has_particles();
        }
        const bool meets_wakes = any_wake && (shapes.size() > 1 || scene.images.has_ground());
        integrals_.resize(shapes.size());
        if (meets_wakes) sum_wakes(kernels, scene, shapes, wakes, ambient);
        if (any_particles) sum_particles(kernels, scene, shapes, wakes, ambient);
        kernels.for_each(shapes.size(), [&](std::size_t s) {
            Ambient& own = ambient[s];
            const bool loose = wakes[s].has_loose_part();
            if (loose) sum_loose_rows(kernels, scene, shapes[s], wakes[s], own.wake_velocities);
            if (wakes[s].rim.is_shed()) sum_rim_closure(kernels, scene, shapes[s], wakes[s].rim, own);
            if (meets_wakes || any_particles || loose)
                integrals_[s](shapes[s], own.wake_velocities, own.wake_potential);
            if (!wakes[s].pending_potential.empty()) add_scaled(own.wake_potential, 1, wakes[s].pending_potential);
        });
        for (std::size_t s = 0; s < shapes.size() && scene.settings.onset; ++s) {
            Ambient& own = ambient[s];
            sample_onset(scene, clock, shapes[s], own.onset_velocities);
            integrals_[s](shapes[s], pressure_gradient_, own.onset_pressure);
            check_along_planes(scene, clock.time, shapes[s], own.onset_velocities);
        }
    }

private:
    struct OwnRows {
        VortexList tail;
        SpreadRows loose;
    };

    FINWAKE_NOINLINE static void clear(std::size_t panels, Ambient& ambient) {
        ambient.onset_velocities.assign(panels, Vec3::Zero());
        ambient.onset_pressure.assign(panels, 0);
        ambient.wake_velocities.assign(panels, Vec3::Zero());
        ambient.wake_potential.assign(panels, 0);
        ambient.rim_closure.clear();
    }

    void sum_wakes(AnyKernels& kernels, const Scene& scene, std::span<const Shape> shapes,
                   std::span<const ShedWake> wakes, std::span<Ambient> ambient) {
        vortices_.resize(shapes.size());
        sheets_.assign(2 * shapes.size(), {});
        parallel_for(shapes.size(), [&](std::size_t s) {
            const Shape& shape = shapes[s];
            if (shape.edge_count() == 0) return;
            VortexList& list = vortices_[s];
            list.clear();
            list.add_wake(wakes[s].lattice, shape.topology(), {0, wakes[s].newest.first_row});
            const std::size_t free = list.segments().size();
            list.add_front(wakes[s].lattice, wakes[s].newest.first_row);
            list.add_rim_front(shape, wakes[s].rim);
            sheets_[2 * s] = {
                .segments = list.segments().first(free), .core_radius = scene.core_radius(shape.mesh()), .group = s};
            // The front has no core, as it must cancel the newest rows' rear edge, which has none.
            sheets_[2 * s + 1] = {.segments = list.segments().subspan(free), .group = s};
        });
        std::erase_if(sheets_, [](const VortexSheet& sheet) { return sheet.segments.empty(); });
        ImageSums<Vec3> sums;
        for (std::size_t s = 0; s < shapes.size(); ++s) sums.request(shapes[s].centres, ambient[s].wake_velocities, s);
        sums.evaluate(kernels, sheets_, scene.images, GroundImage::whole, scene.settings.tolerance);
    }

    void sum_particles(AnyKernels& kernels, const Scene& scene, std::span<const Shape> shapes,
                       std::span<const ShedWake> wakes, std::span<Ambient> ambient) {
        particles_.resize(shapes.size());
        samples_.resize(shapes.size());
        sheets_.clear();
        side_by_side(
            [&] {
                for (std::size_t s = 0; s < shapes.size(); ++s) particles_[s].add(scene, shapes[s], wakes[s], sheets_);
            },
            [&] {
                parallel_for(shapes.size(),
                             [&](std::size_t s) { samples_[s].place(shapes[s], scene.core_radius(shapes[s].mesh())); });
            });
        ImageSums<Vec3> sums;
        for (PanelSamples& each : samples_) sums.request(each.points(), each.velocities());
        sums.evaluate(kernels, sheets_, scene.images, GroundImage::whole, scene.settings.tolerance);
        parallel_for(shapes.size(), [&](std::size_t s) { samples_[s].add_means(ambient[s].wake_velocities); });
    }

    /// What a surface's own wake has beyond its attached part.
    void sum_loose_rows(AnyKernels& kernels, const Scene& scene, const Shape& shape, const ShedWake& wake,
                        std::span<Vec3> velocities) {
        const auto own = own_rows_.lease();
        auto& [tail, loose] = *own;
        tail.clear();
        if (wake.is_split()) tail.add_wake(wake.attached_part, shape.topology(), {0, 1, Sheets::unrooted});
        tail.negate();
        for (const VortexSegment& vortex : wake.loose_share.sharp) tail.add(vortex);
        std::vector<VortexSheet> sheets{{.segments = tail.segments()}};
        if (!wake.loose_share.cored.empty())
            sheets.push_back({.segments = wake.loose_share.cored, .core_radius = scene.core_radius(shape.mesh())});
        if (wake.loose_rows > 0)
            loose.add_sheets(wake.lattice, shape.topology(), wake.loose_rows, scene.core_radius(shape.mesh()), sheets);
        add_image_sum<Vec3>(kernels, sheets, {shape.centres, velocities}, scene.images, GroundImage::left_out,
                            scene.settings.tolerance);
    }

    void sum_rim_closure(AnyKernels& kernels, const Scene& scene, const Shape& shape, const RimSheet& sheet,
                         Ambient& ambient) {
        const auto tails = rim_tails_.lease();
        tails->set(scene.images, shape, sheet);
        ambient.rim_closure.assign(shape.panel_count(), Vec3::Zero());
        add_image_sum<Vec3>(kernels, std::array{tails->closure()}, {shape.centres, ambient.rim_closure}, scene.images,
                            GroundImage::left_out, scene.settings.tolerance);
        for (std::size_t p = 0; p < shape.panel_count(); ++p) ambient.wake_velocities[p] += ambient.rim_closure[p];
    }

    /// Also finds the gradient of pressure over density. By Euler's equation it is minus a particle's acceleration.
    void sample_onset(const Scene& scene, const Clock& clock, const Shape& shape, std::span<Vec3> velocities) {
        const double interval = differencing_share * clock.difference.step;
        const std::size_t count = shape.panel_count();
        const auto centre = [&](std::size_t p) { return shape.centres[p]; };
        std::ranges::copy(scene.onsets(count, centre, clock.time), velocities.begin());
        pressure_gradient_.assign(count, Vec3::Zero());
        if (interval == 0) return;
        const auto along_paths = [&](double shift) {
            const auto carried = [&](std::size_t p) -> Vec3 { return centre(p) + shift * velocities[p]; };
            return scene.onsets(count, carried, clock.time + shift);
        };
        const std::vector<Vec3> before = along_paths(-interval);
        const std::vector<Vec3> after = along_paths(interval);
        for (std::size_t p = 0; p < count; ++p) pressure_gradient_[p] = (before[p] - after[p]) / (2 * interval);
    }

    static void check_along_planes(const Scene& scene, double time, const Shape& shape, std::span<const Vec3> onset) {
        constexpr double rounding = 1e-6;  // of the speed, for a flow that was worked out in single precision
        double fastest = 0;
        for (const Vec3& velocity : onset) fastest = std::max(fastest, velocity.norm());
        const auto check = [&](Eigen::Index axis, double plane, const char* name) {
            Vec3 point = shape.centres.front();
            point[axis] = plane;
            if (std::abs(scene.onset(point, time)[axis]) > rounding * fastest)
                fail("the onset flow passes through ", name, " at ", scene.outside(point), "; it must run along it");
        };
        if (scene.images.symmetric()) check(1, 0, "the plane of symmetry");
        if (scene.images.has_ground()) check(2, scene.images.ground, "the ground");
    }

    std::vector<SurfaceIntegral> integrals_;
    std::vector<VortexList> vortices_;
    std::vector<ParticleSheets> particles_;
    std::vector<PanelSamples> samples_;
    Pool<RimTails> rim_tails_;
    Pool<OwnRows> own_rows_;
    std::vector<VortexSheet> sheets_;
    std::vector<Vec3> pressure_gradient_;
};

}  // namespace finwake::detail
