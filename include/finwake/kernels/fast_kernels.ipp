#pragma once

#include <array>

#include "finwake/kernels/direct/assembler.hpp"
#include "finwake/kernels/fast_kernels.hpp"
#include "finwake/kernels/input_checks.hpp"
#include "finwake/kernels/tree/tree_sum.hpp"

namespace finwake {

FINWAKE_INLINE void FastKernels::add_potential(std::span<const PanelSheet> sheets,
                                               std::span<const Targets<double>> targets, double tolerance) {
    add_mirrored(sheets, targets, std::array{detail::Mirror{}}, tolerance);
}

FINWAKE_INLINE void FastKernels::add_velocity(std::span<const VortexSheet> sheets,
                                              std::span<const Targets<Vec3>> targets, double tolerance) {
    add_mirrored(sheets, targets, std::array{detail::Mirror{}}, tolerance);
}

FINWAKE_INLINE void FastKernels::assemble(const Assembly& assembly, InfluenceMatrix& doublet_matrix,
                                          Eigen::MatrixXd& source_potentials, double tolerance) {
    detail::with_crew([&] { assembler_.lease()->assemble(assembly, doublet_matrix, source_potentials, tolerance); });
}

FINWAKE_INLINE void FastKernels::add_mirrored(std::span<const PanelSheet> sheets,
                                              std::span<const Targets<double>> targets,
                                              std::span<const detail::Mirror> mirrors, double tolerance) {
    const auto sum = sum_.lease();
    sum->clear();
    for (const PanelSheet& sheet : sheets) sum->add(detail::Elements{{}, {}, sheet, sheet.group});
    for (const auto& each : targets) sum->add(detail::Receivers{each.points, each.sums, {}, each.skipped_group});
    detail::with_crew([&] {
        detail::check_input(sheets, targets, tolerance);
        sum->evaluate(mirrors, tolerance);
    });
}

FINWAKE_INLINE void FastKernels::add_mirrored(std::span<const VortexSheet> sheets,
                                              std::span<const Targets<Vec3>> targets,
                                              std::span<const detail::Mirror> mirrors, double tolerance) {
    using detail::Law;
    const auto sum = sum_.lease();
    sum->clear();
    for (const VortexSheet& sheet : sheets) {
        const Law law = cubic_core_ != nullptr && sheet.core_radius > 0 ? Law::cubic_vortex : Law::vortex;
        PanelSheet sources = sheet.sources;
        sources.doublet = {};
        sum->add(detail::Elements{{law, sheet.core_radius, cubic_core_}, sheet.segments, {}, sheet.group});
        sum->add(detail::Elements{{Law::source, sheet.core_radius}, {}, sources, sheet.group});
    }
    for (const auto& each : targets) sum->add(detail::Receivers{each.points, {}, each.sums, each.skipped_group});
    detail::with_crew([&] {
        detail::check_input(sheets, targets, tolerance);
        sum->evaluate(mirrors, tolerance);
    });
}

}  // namespace finwake
