#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "finwake/scene/clock.hpp"
#include "finwake/scene/image_sums.hpp"
#include "finwake/scene/scene.hpp"
#include "finwake/scene/strengths.hpp"
#include "finwake/wake/lattice.hpp"
#include "finwake/wake/particles/knot_probes.hpp"
#include "finwake/wake/particles/motion.hpp"
#include "finwake/wake/passing.hpp"
#include "finwake/wake/probes.hpp"
#include "finwake/wake/shed_wake.hpp"

namespace finwake::detail {

/// Moves a wake's free nodes through a step.
inline void carry_wake(const Scene& scene, const BackwardDifference& difference, Wake& wake) {
    const double curving = curving_time(scene, difference);
    parallel_ranges(wake.rows() * wake.columns, 1024, [&](std::size_t begin, std::size_t end) {
        for (std::size_t n = begin; n < end; ++n) {
            const Vec3 way = difference.step * (wake.velocities[n] + curving * wake.accelerations[n]);
            wake.nodes[n] += scene.images.fenced(wake.nodes[n], way);
        }
    });
}

/// Finds the velocities that carry the wakes through the next step.
class WakeConvection {
public:
    /// `since` is the time since they were last found. If its length is zero, the accelerations stay.
    void update(AnyKernels& kernels, const Scene& scene, const TimeSpan& since, std::span<const Shape> shapes,
                std::span<const Strengths> strengths, std::span<ShedWake> wakes) {
        const bool induced = scene.settings.wake == WakeMotion::free;
        knots_.resize(shapes.size());
        parallel_for(wakes.size(), [&](std::size_t s) { knots_[s].place(CoreBands(scene), shapes, wakes[s].net); });
        if (induced) sum_induced(kernels, scene, since.end, shapes, strengths, wakes);
        const auto move = [&](std::size_t s) {
            Wake& lattice = wakes[s].lattice;
            std::vector<Vec3> velocities(lattice.rows() * lattice.columns, Vec3::Zero());
            if (induced) probes_[s].spread(velocities);
            set_motion(scene, since, velocities, lattice);
            knots_[s].set_motion(scene, since, wakes[s].net);
        };
        // The onset flow is called from one thread.
        scene.settings.onset ? run_in_order(tasks_of(wakes.size(), move)) : parallel_for(wakes.size(), move);
    }

private:
    static void set_motion(const Scene& scene, const TimeSpan& since, std::span<const Vec3> induced, Wake& lattice) {
        const auto node = [&](std::size_t n) { return lattice.nodes[n]; };
        const std::vector<Vec3> onset = scene.onsets(induced.size(), node, since.end);
        for (std::size_t n = 0; n < induced.size(); ++n) {
            const Vec3 velocity = induced[n] + onset[n];
            if (!velocity.allFinite())
                fail("the run diverged: the wake's velocity at ", scene.outside(lattice.nodes[n]), " is ", velocity);
            const bool newest = n + lattice.columns >= induced.size();
            if (newest) {
                lattice.accelerations[n] = Vec3::Zero();
            } else if (since.length > 0) {
                lattice.accelerations[n] = (velocity - lattice.velocities[n]) / since.length;
            }
            lattice.velocities[n] = velocity;
        }
    }

    void sum_induced(AnyKernels& kernels, const Scene& scene, double time, std::span<const Shape> shapes,
                     std::span<const Strengths> strengths, std::span<const ShedWake> wakes) {
        probes_.resize(shapes.size());
        double tolerance = 0;
        side_by_side([&] { tolerance = scene.settings.tolerance * passing_ratio(scene, time, wakes); },
                     [&] {
                         parallel_for(shapes.size(), [&](std::size_t s) {
                             probes_[s].place(wakes[s].lattice, shapes[s].surface.data());
                         });
                     },
                     [&] { gather_sheets(scene, shapes, strengths, wakes); });
        ImageSums<Vec3> sums;
        for (std::size_t s = 0; s < shapes.size(); ++s) {
            sums.request(probes_[s].points(), probes_[s].velocities());
            sums.request(knots_[s].distant().points, knots_[s].distant().velocities);
            for (std::size_t band = 0; band < CoreBands::count; ++band) {
                KnotProbes::Set& set = knots_[s].beside_bodies(band);
                sums.request(set.points, set.velocities, body_group);
            }
        }
        sums.evaluate(kernels, sheets_, scene.images, GroundImage::skipping, tolerance);
        sum_bodies_beside(kernels, scene, tolerance);
    }

    /// The knots beside bodies feel those through cores of their own.
    void sum_bodies_beside(AnyKernels& kernels, const Scene& scene, double tolerance) {
        std::vector<std::size_t> bands;
        for (std::size_t band = 0; band < CoreBands::count; ++band) {
            if (std::ranges::any_of(knots_,
                                    [&](KnotProbes& knots) { return !knots.beside_bodies(band).points.empty(); }))
                bands.push_back(band);
        }
        std::erase_if(sheets_, [](const VortexSheet& sheet) { return sheet.group != body_group; });
        kernels.for_each(bands.size(), [&](std::size_t n) {
            ImageSums<Vec3> sums;
            for (KnotProbes& knots : knots_)
                sums.request(knots.beside_bodies(bands[n]).points, knots.beside_bodies(bands[n]).velocities);
            std::vector<VortexSheet> bodies = sheets_;
            for (VortexSheet& sheet : bodies) sheet.core_radius = CoreBands(scene).core(bands[n]);
            sums.evaluate(kernels, bodies, scene.images, GroundImage::whole, tolerance);
        });
    }

    /// Without particles, a body and its lattice are one sheet.
    void gather_sheets(const Scene& scene, std::span<const Shape> shapes, std::span<const Strengths> strengths,
                       std::span<const ShedWake> wakes) {
        const bool apart = std::ranges::any_of(wakes, &ShedWake::has_particles);
        sources_.resize(shapes.size());
        parallel_for(shapes.size(), [&](std::size_t s) {
            const Shape& shape = shapes[s];
            auto& [list, particles, sheets] = sources_[s];
            list.clear();
            list.add_body(shape.topology(), shape.nodes, strengths[s].doublet, strengths[s].shed);
            list.add_rim_front(shape, wakes[s].rim);
            const std::size_t bound = list.segments().size();
            list.add_wake(wakes[s].lattice, shape.topology(), {0, wakes[s].lattice.rows()});
            const double core = scene.core_radius(shape.mesh());
            sheets.assign(1, {apart ? list.segments().first(bound) : list.segments(), sheet_of(shape, strengths[s]),
                              core, body_group});
            if (apart) sheets.push_back({.segments = list.segments().subspan(bound), .core_radius = core});
            particles.add(scene, shape, wakes[s], sheets);
        });
        sheets_.clear();
        for (const Sources& each : sources_) sheets_.insert(sheets_.end(), each.sheets.begin(), each.sheets.end());
    }

    static constexpr std::size_t body_group = 1;

    /// One surface's.
    struct Sources {
        VortexList vortices;
        ParticleSheets particles;
        std::vector<VortexSheet> sheets;
    };

    std::vector<WakeProbes> probes_;
    std::vector<KnotProbes> knots_;
    std::vector<Sources> sources_;
    std::vector<VortexSheet> sheets_;
};

}  // namespace finwake::detail
