#pragma once

#include <span>

#include "finwake/core/error.hpp"
#include "finwake/core/parallel.hpp"
#include "finwake/kernels/concept.hpp"

namespace finwake::detail {

inline constexpr std::size_t checked_at_once = 2048;

/// m. Powers of longer distances overflow, and a tree cannot be built on what is not finite.
inline constexpr double greatest_length = 1e25;

FINWAKE_NOINLINE inline void check_input(const PanelSheet& sheet) {
    const auto one_each = [&](std::string_view what, std::size_t count) {
        if (count != sheet.panels.size()) {
            fail("a sheet has ", count, " ", what, "; it needs one for each of its ", sheet.panels.size(), " panels");
        }
    };
    one_each("centres", sheet.centres.size());
    if (!sheet.doublet.empty()) one_each("doublet strengths", sheet.doublet.size());
    if (!sheet.source.empty()) one_each("source strengths", sheet.source.size());
    parallel_ranges(sheet.panels.size(), checked_at_once, [&](std::size_t begin, std::size_t end) {
        for (const PanelNodes& panel : sheet.panels.subspan(begin, end - begin)) {
            for (const std::size_t node : panel) {
                if (node >= sheet.nodes.size())
                    fail("a panel names node ", node, "; its sheet has ", sheet.nodes.size());
            }
        }
    });
}

FINWAKE_NOINLINE inline void check_input(std::span<const Vec3> points) {
    parallel_ranges(points.size(), checked_at_once, [&](std::size_t begin, std::size_t end) {
        for (const Vec3& point : points.subspan(begin, end - begin)) {
            if (std::abs(point.x()) + std::abs(point.y()) + std::abs(point.z()) <= greatest_length) continue;
            require_finite("a point where an influence is wanted", point);
            fail("a point where an influence is wanted is ", point, "; it must be within ", greatest_length, " m");
        }
    });
}

inline void check_input(const VortexSheet& sheet) {
    require_non_negative("the core radius", sheet.core_radius);
    if (sheet.core_radius > greatest_length)
        fail("the core radius is ", sheet.core_radius, " m; it must be under ", greatest_length);
    check_input(sheet.sources);
}

template <class Sheet, class Value>
void check_input(std::span<const Sheet> sheets, std::span<const Targets<Value>> targets, double tolerance) {
    require_non_negative("the tolerance", tolerance);
    parallel_for(sheets.size() + targets.size(), [&](std::size_t i) {
        if (i < sheets.size()) return check_input(sheets[i]);
        const Targets<Value>& each = targets[i - sheets.size()];
        if (each.sums.size() != each.points.size()) {
            fail("targets have ", each.sums.size(), " sums; they need one for each of ", each.points.size(), " points");
        }
        check_input(each.points);
    });
}

/// Checks an assembly, sizes and zeroes its source potentials, and returns its number of rows.
FINWAKE_NOINLINE inline std::size_t begin_assembly(const Assembly& assembly, Eigen::MatrixXd& source_potentials,
                                                   double tolerance) {
    require_non_negative("the tolerance", tolerance);
    check_input(assembly.sheet);
    const std::size_t rows = assembly.point_sets.empty() ? 0 : assembly.point_sets.front().size();
    for (const auto& points : assembly.point_sets) {
        if (points.size() != rows) fail("a point set has ", points.size(), " points; the first has ", rows);
        check_input(points);
    }
    const Eigen::MatrixXd* columns = assembly.source_columns;
    if (columns != nullptr && columns->rows() != eigen_index(assembly.sheet.panels.size())) {
        fail("the source columns have ", columns->rows(), " rows; they need one for each of ",
             assembly.sheet.panels.size(), " panels");
    }
    source_potentials.setZero(eigen_index(rows), columns != nullptr ? columns->cols() : 0);
    return rows;
}

/// Whether sheets of `group` act on targets that skip `skipped_group`.
constexpr bool acts_on(std::size_t group, std::size_t skipped_group) {
    return skipped_group == no_index || group != skipped_group;
}

}  // namespace finwake::detail
