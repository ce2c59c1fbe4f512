#pragma once

#include <span>
#include <vector>

#include "finwake/kernels/concept.hpp"
#include "finwake/kernels/input_checks.hpp"
#include "finwake/kernels/panel_sums.hpp"
#include "finwake/kernels/segment_sums.hpp"

namespace finwake {
namespace detail {

enum class Core { quadratic, cubic };

class Assembler {
public:
    static void assemble(const Assembly& assembly, InfluenceMatrix& matrix, Eigen::MatrixXd& potentials,
                         double tolerance) {
        using B = Batch<double>;
        const std::size_t rows = begin_assembly(assembly, potentials, tolerance);
        const std::size_t cols = assembly.sheet.panels.size();
        matrix.resize(rows, cols);
        std::vector<PanelShape> shapes(cols);
        for (std::size_t j = 0; j < cols; ++j) shapes[j] = panel_shape(assembly.sheet, j);
        parallel_for(pack_count(rows), [&](std::size_t pack, std::size_t) {
            const auto own = matrix.rows_of(pack);
            for (const auto& points : assembly.point_sets) {
                Pack<double> at;
                pack_points(
                    own.size(), [&](std::size_t i) { return points[own[i]]; }, &at);
                for (std::size_t j = 0; j < cols; ++j) {
                    Lanes<double> source{};
                    for (std::size_t i = 0; i < pack_size; i += B::size) {
                        const PanelIntegrals<double> panel(shapes[j].outline,
                                                           at.batch(i) - Batch3<double>::all(shapes[j].centre),
                                                           shapes[j].inverse_size);
                        add_to(&matrix.doubles_[pack * cols + j][i], panel.half_solid_angle() * B(0.5 / pi));
                        if (potentials.cols() > 0)
                            add_to(&source[i], panel.inverse_distance() * B(-shapes[j].size / (4 * pi)));
                    }
                    for (Eigen::Index k = 0; k < potentials.cols(); ++k) {
                        const double strength = (*assembly.source_columns)(eigen_index(j), k);
                        double* sums = &potentials(eigen_index(own[0]), k);
                        for (std::size_t i = 0; i < own.size(); ++i) sums[i] += strength * source[i];
                    }
                }
            }
        });
    }
};

template <Core core>
class SimdKernels {
public:
    void add_potential(std::span<const PanelSheet> sheets, std::span<const Targets<double>> targets, double tolerance) {
        check_input(sheets, targets, tolerance);
        for (const PanelSheet& sheet : sheets) {
            prepare(sheet);
            each_run(sheet.group, targets, [&](const PointRun<double>& run) {
                for (std::size_t j = 0; j < shapes_.size(); ++j) {
                    add_panel_potential(shapes_[j], sheet.doublet.empty() ? 0 : sheet.doublet[j],
                                        sheet.source.empty() ? 0 : sheet.source[j], run);
                }
            });
        }
    }

    void add_velocity(std::span<const VortexSheet> sheets, std::span<const Targets<Vec3>> targets, double tolerance) {
        check_input(sheets, targets, tolerance);
        const NodeCounts counts(std::clamp(tolerance, 1e-12, 1e-2));
        for (const VortexSheet& sheet : sheets) {
            prepare(sheet.sources);
            each_run(sheet.group, targets, [&](const PointRun<double>& run) {
                if (core == Core::cubic && sheet.core_radius > 0) {
                    for (const VortexSegment& segment : sheet.segments) {
                        const double half = (segment.end - segment.start).norm() / 2;
                        if (half > 0)
                            add_cubic_core_segment(segment, sheet.core_radius,
                                                   counts.to_integrate(half, 0.8 * sheet.core_radius), run);
                    }
                } else {
                    add_segments(sheet.segments, sheet.core_radius, run);
                }
                for (std::size_t j = 0; j < sheet.sources.source.size(); ++j) {
                    add_source_velocity(shapes_[j], shapes_[j].outline, sheet.sources.source[j], sheet.core_radius,
                                        run);
                }
            });
        }
    }

    void assemble(const Assembly& assembly, InfluenceMatrix& doublet_matrix, Eigen::MatrixXd& source_potentials,
                  double tolerance) {
        Assembler::assemble(assembly, doublet_matrix, source_potentials, tolerance);
    }

private:
    void prepare(const PanelSheet& sheet) {
        shapes_.resize(sheet.panels.size());
        for (std::size_t j = 0; j < shapes_.size(); ++j) shapes_[j] = panel_shape(sheet, j);
    }

    template <class Value, class Work>
    static void each_run(std::size_t group, std::span<const Targets<Value>> targets, const Work& work) {
        for (const Targets<Value>& each : targets) {
            if (!acts_on(group, each)) continue;
            parallel_for((each.points.size() + 63) / 64, [&](std::size_t task, std::size_t) {
                std::array<Pack<double>, 4> points;
                std::array<Pack<double>, 4> sums;
                const std::size_t count = std::min<std::size_t>(64, each.points.size() - 64 * task);
                pack_points(
                    count, [&](std::size_t i) { return each.points[64 * task + i]; }, points.data());
                work(PointRun<double>{points.data(), sums.data(), count});
                for (std::size_t i = 0; i < count; ++i) {
                    if constexpr (std::is_same_v<Value, double>) {
                        each.sums[64 * task + i] += sums[i / pack_size].x[i % pack_size];
                    } else {
                        each.sums[64 * task + i] += sums[i / pack_size].get(i % pack_size);
                    }
                }
            });
        }
    }

    std::vector<PanelShape> shapes_;
};

}  // namespace detail

/// The default `InfluenceKernels`: vectorised and threaded.
class FastKernels : public detail::SimdKernels<detail::Core::quadratic> {};

}  // namespace finwake
