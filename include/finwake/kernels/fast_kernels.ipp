#pragma once

#include "finwake/kernels/direct/assembler.hpp"
#include "finwake/kernels/fast_kernels.hpp"
#include "finwake/kernels/input_checks.hpp"
#include "finwake/kernels/tree/tree_sum.hpp"

namespace finwake {

FINWAKE_INLINE void FastKernels::add_potential(std::span<const PanelSheet> sheets,
                                               std::span<const Targets<double>> targets, double tolerance) {
    detail::check_input(sheets, targets, tolerance);
    detail::TreeSum& sum = sum_.get();
    sum.clear();
    for (const PanelSheet& sheet : sheets) sum.add(detail::Elements{.panels = sheet, .group = sheet.group});
    for (const auto& each : targets) sum.add(detail::Receivers{each.points, each.sums, {}, each.skipped_group});
    sum.evaluate(tolerance);
}

FINWAKE_INLINE void FastKernels::add_velocity(std::span<const VortexSheet> sheets,
                                              std::span<const Targets<Vec3>> targets, double tolerance) {
    using detail::Law;
    detail::check_input(sheets, targets, tolerance);
    detail::TreeSum& sum = sum_.get();
    sum.clear();
    for (const VortexSheet& sheet : sheets) {
        const Law law = cubic_core_ != nullptr && sheet.core_radius > 0 ? Law::cubic_vortex : Law::vortex;
        PanelSheet sources = sheet.sources;
        sources.doublet = {};
        sum.add(detail::Elements{law, sheet.segments, {}, sheet.core_radius, sheet.group, cubic_core_});
        sum.add(detail::Elements{Law::source, {}, sources, sheet.core_radius, sheet.group});
    }
    for (const auto& each : targets) sum.add(detail::Receivers{each.points, {}, each.sums, each.skipped_group});
    sum.evaluate(tolerance);
}

FINWAKE_INLINE void FastKernels::assemble(const Assembly& assembly, InfluenceMatrix& doublet_matrix,
                                          Eigen::MatrixXd& source_potentials, double tolerance) {
    assembler_.get().assemble(assembly, doublet_matrix, source_potentials, tolerance);
}

}  // namespace finwake
