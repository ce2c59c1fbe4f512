#pragma once

#include <concepts>
#include <span>

#include "finwake/kernels/elements.hpp"
#include "finwake/kernels/influence_matrix.hpp"

namespace finwake {

/// What to assemble: the potential of each panel at each point.
struct Assembly {
    PanelSheet sheet{};  ///< Its strengths and group are ignored.
    /// m. The points, then their mirror images, in sets of one length. Row i sums over point i of every set.
    std::span<const std::span<const Vec3>> point_sets{};
    const Eigen::MatrixXd* source_columns = nullptr;  ///< m/s. A row for each panel; null for no sources.
};

/// The sums over panels and vortices.
///
/// `add_potential` and `add_velocity` add what all sheets induce to each `Targets`' sums. `assemble` resizes and
/// overwrites its outputs: the potential of a unit doublet on each panel, and that of each column of source strengths.
/// `tolerance` is the error allowed, relative to the field's magnitude; zero asks for every pair in double precision.
/// A model may keep workspaces, but its results depend neither on earlier calls nor on the number of threads.
template <class T>
concept InfluenceKernels = std::copy_constructible<T> &&
    requires(T kernels, std::span<const PanelSheet> panels, std::span<const Targets<double>> potentials,
             std::span<const VortexSheet> vortices, std::span<const Targets<Vec3>> velocities, const Assembly& assembly,
             InfluenceMatrix& doublet_matrix, Eigen::MatrixXd& source_potentials, double tolerance) {
    kernels.add_potential(panels, potentials, tolerance);
    kernels.add_velocity(vortices, velocities, tolerance);
    kernels.assemble(assembly, doublet_matrix, source_potentials, tolerance);
};

}  // namespace finwake
