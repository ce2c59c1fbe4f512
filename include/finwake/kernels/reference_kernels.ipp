#pragma once

#include "finwake/kernels/input_checks.hpp"
#include "finwake/kernels/reference_integrals.hpp"
#include "finwake/kernels/reference_kernels.hpp"

namespace finwake {
namespace detail {

template <class Value, class Field>
void add_field(std::size_t group, std::span<const Targets<Value>> targets, const Field& field) {
    for (const Targets<Value>& each : targets) {
        if (!acts_on(group, each.skipped_group)) continue;
        for (std::size_t i = 0; i < each.points.size(); ++i) each.sums[i] += field(each.points[i]);
    }
}

}  // namespace detail

FINWAKE_INLINE void ReferenceKernels::add_potential(std::span<const PanelSheet> sheets,
                                                    std::span<const Targets<double>> targets, double tolerance) {
    using namespace detail::reference;
    detail::check_input(sheets, targets, tolerance);
    for (const PanelSheet& sheet : sheets) {
        for (std::size_t j = 0; j < sheet.panels.size(); ++j) {
            const auto shape = detail::reference::panel_shape(sheet, j);
            detail::add_field(sheet.group, targets, [&](const Vec3& point) {
                return (sheet.doublet.empty() ? 0 : sheet.doublet[j] * doublet_potential(shape, point)) +
                       (sheet.source.empty() ? 0 : sheet.source[j] * source_potential(shape, point));
            });
        }
    }
}

FINWAKE_INLINE void ReferenceKernels::add_velocity(std::span<const VortexSheet> sheets,
                                                   std::span<const Targets<Vec3>> targets, double tolerance) {
    using namespace detail::reference;
    detail::check_input(sheets, targets, tolerance);
    for (const VortexSheet& sheet : sheets) {
        for (const VortexSegment& segment : sheet.segments) {
            detail::add_field(sheet.group, targets,
                              [&](const Vec3& point) { return segment_velocity(segment, point, sheet.core_radius); });
        }
        for (std::size_t j = 0; j < sheet.sources.source.size(); ++j) {
            const auto shape = detail::reference::panel_shape(sheet.sources, j);
            detail::add_field(sheet.group, targets, [&](const Vec3& point) -> Vec3 {
                using detail::operator*;
                return sheet.sources.source[j] / (4 * detail::pi) *
                       source_integrals(shape, local_point(shape, point), sheet.core_radius).inverse_square;
            });
        }
    }
}

FINWAKE_INLINE void ReferenceKernels::assemble(const Assembly& assembly, InfluenceMatrix& doublet_matrix,
                                               Eigen::MatrixXd& source_potentials, double tolerance) {
    using namespace detail::reference;
    using detail::eigen_index;
    const std::size_t rows = detail::begin_assembly(assembly, source_potentials, tolerance);
    doublet_matrix.resize(rows, assembly.sheet.panels.size());
    for (std::size_t j = 0; j < doublet_matrix.cols(); ++j) {
        const auto shape = detail::reference::panel_shape(assembly.sheet, j);
        for (std::size_t i = 0; i < rows; ++i) {
            double doublet = 0;
            double source = 0;
            for (const auto& points : assembly.point_sets) {
                doublet += doublet_potential(shape, points[i]);
                if (source_potentials.cols() > 0) source += source_potential(shape, points[i]);
            }
            doublet_matrix.set(i, j, doublet);
            for (Eigen::Index k = 0; k < source_potentials.cols(); ++k) {
                source_potentials(eigen_index(i), k) += source * (*assembly.source_columns)(eigen_index(j), k);
            }
        }
    }
}

}  // namespace finwake
