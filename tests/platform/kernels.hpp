#pragma once

#include <array>
#include <span>
#include <vector>

#include "finwake/kernels/fast_kernels.hpp"
#include "finwake/kernels/reference_kernels.hpp"
#include "platform/check.hpp"
#include "support/kernel_scenes.hpp"

namespace platform {

/// The potential inside a body, from its assembled doublets and sources.
template <class Kernels>
std::vector<double> assembled_potentials(Kernels kernels, const kernel_scenes::Lattice& body, double tolerance) {
    using fw::detail::eigen_index;
    const std::array<std::span<const fw::Vec3>, 1> points{body.centres};
    // The second of two columns, so that the order of a matrix's entries matters.
    Eigen::MatrixXd columns = Eigen::MatrixXd::Zero(eigen_index(body.source.size()), 2);
    for (std::size_t p = 0; p < body.source.size(); ++p) columns(eigen_index(p), 1) = body.source[p];
    fw::InfluenceMatrix doublets;
    Eigen::MatrixXd sources;
    kernels.assemble({body.sheet(), points, &columns}, doublets, sources, tolerance);
    std::vector<double> sums(body.centres.size());
    for (std::size_t p = 0; p < sums.size(); ++p) sums[p] = sources(eigen_index(p), 1);
    doublets.multiply_add(body.doublet, sums);
    return sums;
}

/// The SIMD kernels against the scalar reference, exactly and then to a tolerance.
inline void check_kernels() {
    using kernel_scenes::potentials;
    using kernel_scenes::velocities;
    using kernel_scenes::worst_error;
    const kernel_scenes::Fin fin{.around = 14, .strips = 3, .rows = 30};
    const kernel_scenes::Lattice body = fin.body();
    const kernel_scenes::Lattice wake = fin.wake();
    const std::vector panels{body.sheet(), wake.sheet()};
    const std::vector vortices{body.vortices(0), wake.vortices(0.01)};
    const std::vector<fw::Vec3> points =
        kernel_scenes::Fin{.strips = 2, .rows = 14, .shift = {0, 0.01, 0.02}}.wake().nodes;
    const auto potential = potentials(fw::ReferenceKernels{}, panels, points);
    const auto velocity = velocities(fw::ReferenceKernels{}, vortices, points);
    const auto inside = assembled_potentials(fw::ReferenceKernels{}, body, 0);
    for (const double tolerance : {0.0, 1e-4}) {
        const double allowed = 2 * tolerance + 1e-10;
        fw::FastKernels fast;
        check_below("the potential's error", worst_error(potentials(fast, panels, points, tolerance), potential),
                    allowed);
        check_below("the velocity's error", worst_error(velocities(fast, vortices, points, tolerance), velocity),
                    allowed);
        check_below("the assembly's error", worst_error(assembled_potentials(fast, body, tolerance), inside), allowed);
    }
}

}  // namespace platform
