#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <vector>

#include "finwake/kernels/concept.hpp"
#include "finwake/kernels/direct/panel_shape.hpp"
#include "finwake/kernels/direct/segment_sums.hpp"
#include "finwake/kernels/input_checks.hpp"

namespace finwake {
namespace detail::reference {

/// ∫ ds/√(s² + miss²) from `from` to `to`. For s < 0, r + s is written as miss²/(r - s), which does not cancel.
inline double line_integral(double from, double to, double miss_squared) {
    if (from + to < 0) return line_integral(-to, -from, miss_squared);
    const double near = std::sqrt(from * from + miss_squared);
    const double far = std::sqrt(to * to + miss_squared);
    const double base = from < 0 ? miss_squared / (near - from) : near + from;
    const double excess = (to - from) * (1 + (from + to) / (near + far));
    return std::log1p(excess / std::max(base, excess * square(std::numeric_limits<double>::epsilon())));
}

/// A point in the panel's axes and units.
inline Vec3 local_point(const PanelShape& shape, const Vec3& point) {
    const Vec3 offset = (point - shape.centre) * shape.inverse_size;
    return {offset.dot(shape.axis(0)), offset.dot(shape.axis(1)), offset.dot(shape.axis(2))};
}

/// The solid angle of the warped ring: that of the triangles which its edges span with the normal's direction.
inline double solid_angle(const PanelShape& shape, const Vec3& local) {
    const PanelOutline<double>& outline = shape.outline;
    const double side = local.z() > 0 ? 1 : -1;
    double angle = 0;
    for (std::size_t k = 0; k < 4; ++k) {
        const std::size_t next = (k + 1) % 4;
        const Vec3 a = Vec3(outline.x[k], outline.y[k], outline.warp[k]) - local;
        const Vec3 b = Vec3(outline.x[next], outline.y[next], outline.warp[next]) - local;
        const double dot = (a.norm() - side * a.z()) * (b.norm() - side * b.z()) + a.x() * b.x() + a.y() * b.y();
        angle += 2 * std::atan2(a.cross(b - a).z(), dot);
    }
    return side * angle;
}

struct SourceIntegrals {
    double inverse_distance = 0;         // ∫ dS/r
    Vec3 inverse_square = Vec3::Zero();  // ∫ r dS/r³
};

/// Hess and Smith's integrals over the flat panel, edge by edge, with r² + core² for r².
inline SourceIntegrals source_integrals(const PanelShape& shape, const Vec3& local, double core) {
    const PanelOutline<double>& outline = shape.outline;
    const double height = std::sqrt(square(local.z()) + square(core * shape.inverse_size));
    SourceIntegrals sums;
    double angle = 0;
    for (std::size_t k = 0; k < 4; ++k) {
        if (outline.length[k] == 0) continue;
        const Vec2 outward(outline.outward_x[k], outline.outward_y[k]);
        const Vec2 corner(outline.x[k] - local.x(), outline.y[k] - local.y());
        const double inside = corner.dot(outward);
        const double from = corner.y() * outward.x() - corner.x() * outward.y();
        const double to = from + outline.length[k];
        const double miss_squared = square(inside) + square(height);
        const auto swept = [&](double s) {
            return std::atan2(s * inside, miss_squared + height * std::sqrt(s * s + miss_squared));
        };
        const double line = line_integral(from, to, miss_squared);
        angle += swept(to) - swept(from);
        sums.inverse_distance += inside * line;
        sums.inverse_square += line * (outward.x() * shape.axis(0) + outward.y() * shape.axis(1));
    }
    sums.inverse_distance = (sums.inverse_distance - height * angle) * shape.size;
    sums.inverse_square += (height > 0 ? local.z() / height : -1) * angle * shape.axis(2);
    return sums;
}

/// The law of Biot and Savart, with r² + core² for r².
inline Vec3 segment_velocity(const VortexSegment& segment, const Vec3& point, double core) {
    const double length = (segment.end - segment.start).norm();
    if (length == 0) return Vec3::Zero();
    const Vec3 tangent = (segment.end - segment.start) / length;
    const Vec3 cross = tangent.cross(point - segment.start);
    if (cross.norm() <= on_line_distance(segment)) return Vec3::Zero();
    const double miss_squared = cross.squaredNorm() + core * core;
    const double from = tangent.dot(segment.start - point);
    const double to = from + length;
    const double first = std::sqrt(from * from + miss_squared);
    const double last = std::sqrt(to * to + miss_squared);
    // Beyond the ends, the difference of the two cosines would cancel.
    const double integral = from * to <= 0 ? (to / last - from / first) / miss_squared
                                           : length * (from + to) / (first * last * (to * first + from * last));
    return segment.circulation / (4 * pi) * integral * cross;
}

}  // namespace detail::reference

/// Every pair by its closed form, in plain scalar code on one thread. It ignores the tolerance.
/// The other kernels are tested and timed against it.
class ReferenceKernels {
public:
    /// See `InfluenceKernels`.
    static void add_potential(std::span<const PanelSheet> sheets, std::span<const Targets<double>> targets,
                              double tolerance) {
        detail::check_input(sheets, targets, tolerance);
        for (const PanelSheet& sheet : sheets) {
            for (std::size_t j = 0; j < sheet.panels.size(); ++j) {
                const detail::PanelShape shape = detail::panel_shape(sheet, j);
                add(sheet.group, targets, [&](const Vec3& point) {
                    return (sheet.doublet.empty() ? 0 : sheet.doublet[j] * doublet_potential(shape, point)) +
                           (sheet.source.empty() ? 0 : sheet.source[j] * source_potential(shape, point));
                });
            }
        }
    }

    /// See `InfluenceKernels`.
    static void add_velocity(std::span<const VortexSheet> sheets, std::span<const Targets<Vec3>> targets,
                             double tolerance) {
        using namespace detail::reference;
        detail::check_input(sheets, targets, tolerance);
        for (const VortexSheet& sheet : sheets) {
            for (const VortexSegment& segment : sheet.segments) {
                add(sheet.group, targets,
                    [&](const Vec3& point) { return segment_velocity(segment, point, sheet.core_radius); });
            }
            for (std::size_t j = 0; j < sheet.sources.source.size(); ++j) {
                const detail::PanelShape shape = detail::panel_shape(sheet.sources, j);
                add(sheet.group, targets, [&](const Vec3& point) -> Vec3 {
                    return sheet.sources.source[j] / (4 * detail::pi) *
                           source_integrals(shape, local_point(shape, point), sheet.core_radius).inverse_square;
                });
            }
        }
    }

    /// See `InfluenceKernels`.
    static void assemble(const Assembly& assembly, InfluenceMatrix& doublet_matrix, Eigen::MatrixXd& source_potentials,
                         double tolerance) {
        using detail::eigen_index;
        const std::size_t rows = detail::begin_assembly(assembly, source_potentials, tolerance);
        doublet_matrix.resize(rows, assembly.sheet.panels.size());
        for (std::size_t j = 0; j < doublet_matrix.cols(); ++j) {
            const detail::PanelShape shape = detail::panel_shape(assembly.sheet, j);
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

private:
    static double doublet_potential(const detail::PanelShape& shape, const Vec3& point) {
        using namespace detail::reference;
        return solid_angle(shape, local_point(shape, point)) / (4 * detail::pi);
    }

    static double source_potential(const detail::PanelShape& shape, const Vec3& point) {
        using namespace detail::reference;
        return -source_integrals(shape, local_point(shape, point), 0).inverse_distance / (4 * detail::pi);
    }

    template <class Value, class Field>
    static void add(std::size_t group, std::span<const Targets<Value>> targets, const Field& field) {
        for (const Targets<Value>& each : targets) {
            if (!detail::acts_on(group, each.skipped_group)) continue;
            for (std::size_t i = 0; i < each.points.size(); ++i) each.sums[i] += field(each.points[i]);
        }
    }
};

}  // namespace finwake
