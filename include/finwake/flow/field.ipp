#pragma once

#include "finwake/flow/field.hpp"
#include "finwake/flow/snapshot.hpp"

namespace finwake {

FINWAKE_INLINE double FlowField::time() const { return snapshot_->time(); }

FINWAKE_INLINE FlowField FlowField::with_core_radius(double core_radius) const {
    detail::require_non_negative("core_radius", core_radius);
    detail::Snapshot changed = *snapshot_;
    changed.set_core_radius(core_radius);
    return FlowField(std::make_shared<const detail::Snapshot>(std::move(changed)));
}

FINWAKE_INLINE std::vector<double> FlowField::potential_by(detail::AnyKernels&& kernels,
                                                           std::span<const Vec3> points) const {
    return snapshot_->potential(kernels, points);
}

FINWAKE_INLINE std::vector<Vec3> FlowField::velocity_by(detail::AnyKernels&& kernels,
                                                        std::span<const Vec3> points) const {
    return snapshot_->velocity(kernels, points);
}

FINWAKE_INLINE std::vector<Mat3> FlowField::gradient_by(detail::AnyKernels&& kernels,
                                                        std::span<const Vec3> points) const {
    return snapshot_->gradient(kernels, points);
}

FINWAKE_INLINE std::vector<bool> FlowField::solid_by(detail::AnyKernels&& kernels, std::span<const Vec3> points) const {
    return snapshot_->solid(kernels, points);
}

}  // namespace finwake
