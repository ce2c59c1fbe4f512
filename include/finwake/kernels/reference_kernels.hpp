#pragma once

#include <span>

#include "finwake/kernels/concept.hpp"

namespace finwake {

/// Every pair by its closed form, in plain scalar code on one thread. It ignores the tolerance.
/// The other kernels are tested and timed against it.
class ReferenceKernels {
public:
    /// Adds the sheets' potential to the targets' sums.
    static void add_potential(std::span<const PanelSheet> sheets, std::span<const Targets<double>> targets,
                              double tolerance);

    /// Adds the sheets' velocity to the targets' sums.
    static void add_velocity(std::span<const VortexSheet> sheets, std::span<const Targets<Vec3>> targets,
                             double tolerance);

    /// Overwrites the potentials of a unit doublet on each panel, and of each column of source strengths.
    static void assemble(const Assembly& assembly, InfluenceMatrix& doublet_matrix, Eigen::MatrixXd& source_potentials,
                         double tolerance);
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/kernels/reference_kernels.ipp"
#endif
