#pragma once

#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "finwake/geometry/surface.hpp"
#include "finwake/kernels/any_kernels.hpp"
#include "finwake/kernels/fast_kernels.hpp"
#include "finwake/loads/loads.hpp"
#include "finwake/scene/scheme.hpp"
#include "finwake/scene/settings.hpp"
#include "finwake/wake/shedding.hpp"
#include "finwake/wake/wake.hpp"

namespace finwake {

namespace detail {
class Snapshot;
}

/// The flow at one instant, to be asked about any points (m, in the frame of the still fluid). It is a copy, so it
/// outlives the simulation's next step, and threads may share it. Ask for many points in one call.
///
/// Beyond a plane of symmetry or a wall at y = 0 lies the mirror image. Where `solid` is true, values mean nothing.
/// Each query takes its kernels as an optional template argument.
/// Grids and time averages are in finwake/io.hpp.
class FlowField {
public:
    /// Made by `field()` of a flow solver.
    explicit FlowField(std::shared_ptr<const detail::Snapshot> snapshot) : snapshot_(std::move(snapshot)) {}

    /// The instant, in s.
    [[nodiscard]] double time() const;

    /// The same flow with another core for the wake's vortices, in reference lengths. With zero, the velocity is the
    /// gradient of the potential, and singular at every vortex.
    [[nodiscard]] FlowField with_core_radius(double core_radius) const;

    /// The potential of the disturbance in m²/s, without the onset flow. It jumps across a wake.
    template <InfluenceKernels Kernels = FastKernels>
    [[nodiscard]] std::vector<double> potential(std::span<const Vec3> points) const {
        return potential_by(detail::TypedKernels<Kernels>(), points);
    }

    /// The velocity in m/s, onset flow included.
    template <InfluenceKernels Kernels = FastKernels>
    [[nodiscard]] std::vector<Vec3> velocity(std::span<const Vec3> points) const {
        return velocity_by(detail::TypedKernels<Kernels>(), points);
    }

    /// The velocity's gradient in 1/s: row i holds the derivatives of component i.
    template <InfluenceKernels Kernels = FastKernels>
    [[nodiscard]] std::vector<Mat3> gradient(std::span<const Vec3> points) const {
        return gradient_by(detail::TypedKernels<Kernels>(), points);
    }

    /// Whether each point lies inside a body or its mirror image, or below the ground.
    template <InfluenceKernels Kernels = FastKernels>
    [[nodiscard]] std::vector<bool> solid(std::span<const Vec3> points) const {
        return solid_by(detail::TypedKernels<Kernels>(), points);
    }

private:
    std::vector<double> potential_by(detail::AnyKernels&& kernels, std::span<const Vec3> points) const;
    std::vector<Vec3> velocity_by(detail::AnyKernels&& kernels, std::span<const Vec3> points) const;
    std::vector<Mat3> gradient_by(detail::AnyKernels&& kernels, std::span<const Vec3> points) const;
    std::vector<bool> solid_by(detail::AnyKernels&& kernels, std::span<const Vec3> points) const;

    std::shared_ptr<const detail::Snapshot> snapshot_;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/flow/field.ipp"
#endif
