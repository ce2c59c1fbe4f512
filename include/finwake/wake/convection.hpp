#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "finwake/scene/clock.hpp"
#include "finwake/scene/image_sums.hpp"
#include "finwake/scene/scene.hpp"
#include "finwake/scene/strengths.hpp"
#include "finwake/wake/lattice.hpp"
#include "finwake/wake/probes.hpp"
#include "finwake/wake/shed_wake.hpp"

namespace finwake::detail {

/// Moves a wake's free nodes through a step.
inline void carry_wake(const Scene& scene, const BackwardDifference& difference, Wake& wake) {
    constexpr double trusted_steps = 10;  // An acceleration that was measured over a short step holds for no long one.
    const double trusted = std::min(difference.step, trusted_steps * difference.earlier_step);
    const double curving = scene.scheme.convection == Convection::adams_bashforth ? trusted / 2 : 0;
    for (std::size_t n = 0; n < wake.rows() * wake.columns; ++n) {
        const Vec3 way = difference.step * (wake.velocities[n] + curving * wake.accelerations[n]);
        wake.nodes[n] += scene.images.fenced(wake.nodes[n], way);
    }
}

/// Finds the velocities that carry the wakes through the next step.
class WakeConvection {
public:
    /// `since` is the time since they were last found. If its length is zero, the accelerations stay.
    void update(AnyKernels& kernels, const Scene& scene, const TimeSpan& since, std::span<const Shape> shapes,
                std::span<const Strengths> strengths, std::span<ShedWake> wakes) {
        const bool induced = scene.settings.wake == WakeMotion::free;
        if (induced) sum_induced(kernels, scene, shapes, strengths, wakes);
        for (std::size_t s = 0; s < wakes.size(); ++s) {
            Wake& lattice = wakes[s].lattice;
            velocities_.assign(lattice.rows() * lattice.columns, Vec3::Zero());
            if (induced) probes_[s].spread(velocities_);
            set_motion(scene, since, velocities_, lattice);
        }
    }

private:
    static void set_motion(const Scene& scene, const TimeSpan& since, std::span<const Vec3> induced, Wake& lattice) {
        for (std::size_t n = 0; n < induced.size(); ++n) {
            const Vec3 velocity = induced[n] + scene.onset(lattice.nodes[n], since.end);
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

    void sum_induced(AnyKernels& kernels, const Scene& scene, std::span<const Shape> shapes,
                     std::span<const Strengths> strengths, std::span<const ShedWake> wakes) {
        vortices_.resize(shapes.size());
        probes_.resize(shapes.size());
        sheets_.clear();
        for (std::size_t s = 0; s < shapes.size(); ++s) {
            const Shape& shape = shapes[s];
            const Wake& lattice = wakes[s].lattice;
            vortices_[s].clear();
            vortices_[s].add_body(shape.topology(), shape.nodes, strengths[s].doublet, strengths[s].shed);
            vortices_[s].add_wake(lattice, shape.topology(), {0, lattice.rows()});
            sheets_.push_back(
                {vortices_[s].segments(), sheet_of(shape, strengths[s]), scene.core_radius(shape.mesh()), s});
            probes_[s].place(lattice, shape.surface.data());
            sums_.request(scene.images, probes_[s].points(), probes_[s].velocities());
        }
        sums_.evaluate(kernels, sheets_, scene.settings.tolerance);
    }

    std::vector<WakeProbes> probes_;
    std::vector<Vec3> velocities_;
    std::vector<VortexList> vortices_;
    std::vector<VortexSheet> sheets_;
    ImageSums<Vec3> sums_;
};

}  // namespace finwake::detail
