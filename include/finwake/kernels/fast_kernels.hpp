#pragma once

#include <span>

#include "finwake/core/pool.hpp"
#include "finwake/kernels/concept.hpp"
#include "finwake/kernels/mirror.hpp"

namespace finwake {
namespace detail {
class Assembler;
class TreeSum;
struct CubicLoops;
template <InfluenceKernels Kernels>
class TypedKernels;
}  // namespace detail

/// The default `InfluenceKernels`: vectorised, threaded, and summed over a tree where that is cheaper.
/// It keeps its workspaces. Several threads may call one object at once.
class FastKernels {
public:
    FastKernels() = default;

    /// Adds the sheets' potential to the targets' sums.
    void add_potential(std::span<const PanelSheet> sheets, std::span<const Targets<double>> targets, double tolerance);

    /// Adds the sheets' velocity to the targets' sums.
    void add_velocity(std::span<const VortexSheet> sheets, std::span<const Targets<Vec3>> targets, double tolerance);

    /// Overwrites the potentials of a unit doublet on each panel, and of each column of source strengths.
    void assemble(const Assembly& assembly, InfluenceMatrix& doublet_matrix, Eigen::MatrixXd& source_potentials,
                  double tolerance);

protected:
    explicit FastKernels(const detail::CubicLoops& cubic_core) : cubic_core_(&cubic_core) {}

private:
    template <InfluenceKernels Kernels>
    friend class detail::TypedKernels;

    void add_mirrored(std::span<const PanelSheet> sheets, std::span<const Targets<double>> targets,
                      std::span<const detail::Mirror> mirrors, double tolerance);
    void add_mirrored(std::span<const VortexSheet> sheets, std::span<const Targets<Vec3>> targets,
                      std::span<const detail::Mirror> mirrors, double tolerance);

    const detail::CubicLoops* cubic_core_ = nullptr;  // null for the core r² + δ²
    detail::Pool<detail::TreeSum> sum_;
    detail::Pool<detail::Assembler> assembler_;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/kernels/fast_kernels.ipp"
#endif
