#pragma once

#include <span>

#include "finwake/kernels/concept.hpp"
#include "finwake/kernels/direct/assembler.hpp"
#include "finwake/kernels/input_checks.hpp"
#include "finwake/kernels/tree/tree_sum.hpp"

namespace finwake {

/// The default `InfluenceKernels`: vectorised, threaded, and summed over a tree where that is cheaper.
/// It keeps its workspaces, so one object serves one call at a time.
class FastKernels {
public:
    FastKernels() = default;

    /// Adds the sheets' potential to the targets' sums.
    void add_potential(std::span<const PanelSheet> sheets, std::span<const Targets<double>> targets, double tolerance) {
        detail::check_input(sheets, targets, tolerance);
        sum_.clear();
        for (const PanelSheet& sheet : sheets) sum_.add(detail::Elements{.panels = sheet, .group = sheet.group});
        for (const auto& each : targets) sum_.add(detail::Receivers{each.points, each.sums, {}, each.skipped_group});
        sum_.evaluate(tolerance);
    }

    /// Adds the sheets' velocity to the targets' sums.
    void add_velocity(std::span<const VortexSheet> sheets, std::span<const Targets<Vec3>> targets, double tolerance) {
        using detail::Law;
        detail::check_input(sheets, targets, tolerance);
        sum_.clear();
        for (const VortexSheet& sheet : sheets) {
            const Law law = sheet.core_radius > 0 ? cored_law_ : Law::vortex;
            PanelSheet sources = sheet.sources;
            sources.doublet = {};
            sum_.add(detail::Elements{law, sheet.segments, {}, sheet.core_radius, sheet.group});
            sum_.add(detail::Elements{Law::source, {}, sources, sheet.core_radius, sheet.group});
        }
        for (const auto& each : targets) sum_.add(detail::Receivers{each.points, {}, each.sums, each.skipped_group});
        sum_.evaluate(tolerance);
    }

    /// Overwrites the potentials of a unit doublet on each panel, and of each column of source strengths.
    void assemble(const Assembly& assembly, InfluenceMatrix& doublet_matrix, Eigen::MatrixXd& source_potentials,
                  double tolerance) {
        assembler_.assemble(assembly, doublet_matrix, source_potentials, tolerance);
    }

protected:
    explicit FastKernels(detail::Law cored_law) : cored_law_(cored_law) {}

private:
    detail::Law cored_law_ = detail::Law::vortex;
    detail::TreeSum sum_;
    detail::Assembler assembler_;
};

}  // namespace finwake
