#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <vector>

#include "finwake/structure/plate/shell_edges.hpp"

namespace finwake::detail {

struct ShellOptions {
    std::array<int, 2> cells;
    std::function<ShellMaterial(const Vec3& rest, double own_thickness)> material;
    double damping_time;
};

/// A Kirchhoff–Love shell whose unknowns are the displacements of its splines. Green's strain and the change of the
/// second fundamental form hold for any rotation.
///
/// Cubics cannot bend without stretching a little here and there, which would lock a thin sheet. So only five patterns
/// of a cell's stretch have more stiffness: its means, which have the whole, and its two ways of bending in its own
/// plane. A cell's strains are the bending at each sample, the stretch at each, those patterns, and the springs of its
/// edges.
class SplineShell final : public ElasticPart {
public:
    FINWAKE_COLD SplineShell(const Surface& surface, const FreeSheet& sheet, const ShellOptions& options)
        : middle_(sheet, options.cells) {
        unknown_count = 3 * middle_.grid().spline_count();
        nodes = sheet.nodes;
        double stiffest = 0;
        for (std::size_t c = 0; c < middle_.grid().cells().size(); ++c) {
            add_cell(sheet, options);
            for (const Sample& sample : cells_.back().samples) {
                for (const Vec2& way : {Vec2(1, 0), Vec2(0, 1)})
                    stiffest = std::max(stiffest, sample.section.bending_stiffness(way));
            }
        }
        edges_ = ShellEdges(
            sheet, middle_, [&](const ShellPoint& point) -> const ShellSection& { return sample_at(point).section; },
            stiffest, clamp);
        for (std::size_t c = 0; c < cells_.size(); ++c) {
            cells_[c].first_strain = eigen_index(damping_times.size());
            damping_times.insert(damping_times.end(), 6 * cells_[c].samples.size() + pattern_count,
                                 options.damping_time);
            damping_times.insert(damping_times.end(), static_cast<std::size_t>(edges_.count(c)), 0.0);
        }
        for (const std::size_t node : nodes) node_places_.push_back(middle_.place_of(surface.mesh().nodes[node]));
        rim_nodes = rim_of(surface.mesh(), nodes);
        for (const std::size_t node : rim_nodes) {
            const auto distance = [&](const ClampPoint& point) {
                return (point.rest - surface.mesh().nodes[node]).norm();
            };
            node_places_.push_back(middle_.place_of(std::ranges::min_element(clamp, {}, distance)->rest));
        }
    }

    [[nodiscard]] PointMap attach(std::span<const Vec3> rest) const override { return ShellRiders(middle_, rest); }

    void strain(const Values& unknowns, std::span<const CarriedPoint> carried, Linearised& strains) const override {
        if (strains.blocks.empty()) lay_out(strains);
        for (std::size_t c = 0; c < cells_.size(); ++c) {
            const CellValues moved = middle_.gather(c, unknowns);
            strain_cell(cells_[c], moved, strains.blocks[c],
                        strains.values.segment(cells_[c].first_strain, strains.blocks[c].slopes.rows()));
            edges_.strain(c, moved, carried, strains.blocks[c], strains.values);
        }
    }

    /// That of the tension in the sheet.
    void add_stress_stiffness(std::size_t block, const Values& stresses, Eigen::MatrixXd& stiffness) const override {
        const Cell& cell = cells_[block];
        const Eigen::Index size = stiffness.rows() / 3;
        Eigen::Array<double, 16, 16, Eigen::RowMajor> sum = Eigen::Array<double, 16, 16, Eigen::RowMajor>::Zero();
        const Eigen::VectorXd stretch = whole_stretch(cell, stresses);
        for (std::size_t g = 0; g < cell.samples.size(); ++g) {
            const Sample& sample = cell.samples[g];
            const Vec3 tension = transposed(sample.section.scaling()) * (sample.volume_root * point_in(stretch, g));
            const auto& [along_a, along_b] = sample.point.splines.slopes;
            const SplineRow pull_a = tension[0] * along_a + tension[2] * along_b;
            const SplineRow pull_b = tension[2] * along_a + tension[1] * along_b;
            for (Eigen::Index i = 0; i < size; ++i) sum.row(i) += along_a[i] * pull_a + along_b[i] * pull_b;
        }
        for (Eigen::Index c = 0; c < 3; ++c)
            stiffness.block(c * size, c * size, size, size) += sum.matrix().topLeftCorner(size, size);
    }

    /// Von Mises's, on the face where it is larger.
    [[nodiscard]] std::vector<double> node_stresses(const Values& unknowns, const Values& strains) const override {
        std::vector<Vec3> stretches;  // the mean of each cell
        for (const Cell& cell : cells_) {
            const Eigen::VectorXd stretch = whole_stretch(cell, strains);
            Vec3 sum = Vec3::Zero();
            for (std::size_t g = 0; g < cell.samples.size(); ++g)
                sum += cell.samples[g].volume_root * point_in(stretch, g);
            stretches.push_back(sum / cell.volume);
        }
        std::vector<double> stresses;
        for (const Vec2& place : node_places_) {
            const ShellPoint point = middle_.at(place);
            const CellValues moved = middle_.gather(point.cell, unknowns);
            const ShellSection& section = sample_at(point).section;
            const Bend bend = bend_at(point, point.turned(point.slopes(moved)), moved);
            const Vec3 bending = section.thickness() / 2 * (section.scaling() * bend.change);
            const Vec3& stretch = stretches[point.cell];
            stresses.push_back(std::max(section.stress(stretch + bending), section.stress(stretch - bending)));
        }
        return stresses;
    }

    /// A wave of which a cell has the phase φ varies within it by φ²/12 of its energy, and cubics miss φ⁴/720.
    /// The energy of stretch beside the patterns is in doubt as a whole: it is too soft, or it locks. So is a share of
    /// all the energy at a crooked clamp.
    [[nodiscard]] double energy_error(const Values& /*unknowns*/, const Values& strains) const override {
        double error = 0;
        for (std::size_t c = 0; c < cells_.size(); ++c) {
            const Cell& cell = cells_[c];
            error += edges_.crookedness(c) * strains.segment(cell.first_strain, strain_count(c)).squaredNorm() / 2;
            Vec3 mean = Vec3::Zero();
            double whole = 0;
            double weights = 0;
            const double* own = strains.data() + cell.first_strain;
            for (const Sample& sample : cell.samples) {
                mean += std::sqrt(sample.area) * Vec3(own);
                whole += Vec3(own).squaredNorm();
                weights += sample.area;
                own += 3;
            }
            if (whole > 0) error += square(whole - mean.squaredNorm() / weights) / (10 * whole);
            const Values stretch = strains.segment(cell.first_strain + cell.patterns.rows(), cell.patterns.rows());
            error += stretch.squaredNorm() / 2;
            for (const auto& pattern : cell.patterns.colwise()) error -= square(pattern.normalized().dot(stretch)) / 2;
        }
        return error;
    }

private:
    static constexpr std::size_t pattern_count = 5;

    struct Sample {
        ShellPoint point;
        ShellSection section;
        double area;
        double volume_root;  // It turns a scaled strain into the shell's own.
    };

    struct Cell {
        std::vector<Sample> samples;
        double volume = 0;
        double stretch_share = 0;  // the root of the share of the stiffness that any stretch has
        ColumnMatrix patterns;     // the columns turn the samples' strains of stretch into those of the patterns
        Eigen::Index first_strain = 0;
    };

    struct Bend {
        Vec3 change;                      // of the second fundamental form
        std::array<SplineRow, 3> slopes;  // of that, with respect to displacements along the normal
    };

    FINWAKE_COLD void add_cell(const FreeSheet& sheet, const ShellOptions& options) {
        // Stretch that varies within a cell is this much stiffer than bending over the cell's width.
        constexpr double uneven_stiffness = 1000;
        // Bending in the plane need be only so much stiffer again. More would leave stresses that balance each other.
        constexpr double most_edgewise_gain = 100;
        // A body's edges are sharp for the flow's sake. No fin is, and a tip without stiffness would crumple.
        constexpr double thinnest_edge = 0.05;
        const std::size_t c = cells_.size();
        Cell& cell = cells_.emplace_back();
        double area = 0;
        for (const auto& [place, plane_area] : middle_.grid().cells()[c].samples) {
            const ShellPoint point = middle_.at(c, place);
            const double own = std::max(sheet.thickness(place), thinnest_edge * sheet.thickest) / point.tangents.area;
            const ShellMaterial material = options.material(point.position, own);
            const double own_area = plane_area * point.tangents.area;
            cell.samples.push_back(
                {point, ShellSection(material, point), own_area, std::sqrt(material.thickness * own_area)});
            masses.push_back({point.position, material.density * material.thickness * own_area});
            cell.volume += material.thickness * own_area;
            area += own_area;
        }
        // A tip that fills little of its cell is narrower, and would otherwise bend in its own plane.
        const double width = middle_.grid().widest() * std::min(area / middle_.grid().cells()[c].box.volume(), 1.0);
        const double share = std::min(
            uneven_stiffness / 12 * (square(cell.volume / area) + square(sheet.camber_depth)) / square(width), 0.99);
        cell.stretch_share = std::sqrt(share);
        cell.patterns = stiff_patterns(cell);
        cell.patterns.leftCols(3) *= std::sqrt((1 - share) / share);
        cell.patterns.rightCols(2) *= std::sqrt(std::min((1 - share) / share, most_edgewise_gain));
    }

    /// Orthonormal. One that the samples cannot show is zero.
    [[nodiscard]] ColumnMatrix stiff_patterns(const Cell& cell) const {
        ColumnMatrix patterns(eigen_index(3 * cell.samples.size()), eigen_index(pattern_count));
        for (std::size_t g = 0; g < cell.samples.size(); ++g) {
            const Sample& sample = cell.samples[g];
            const Vec2 arm =
                middle_.place_of(sample.point.position - cell.samples.front().point.position) / middle_.grid().widest();
            const Mat3 scaling = sample.volume_root * sample.section.scaling();
            patterns.middleRows<3>(eigen_index(3 * g)) << scaling, arm.y() * scaling.col(0), arm.x() * scaling.col(1);
        }
        const double least = 1e-7 * patterns.norm();
        for (Eigen::Index k = 0; k < patterns.cols(); ++k) {
            for (Eigen::Index j = 0; j < k; ++j)
                patterns.col(k) -= patterns.col(j).dot(patterns.col(k)) * patterns.col(j);
            const double size = patterns.col(k).norm();
            patterns.col(k) *= size > least ? 1 / size : 0;
        }
        return patterns;
    }

    [[nodiscard]] const Sample& sample_at(const ShellPoint& point) const {
        return *std::ranges::min_element(cells_[point.cell].samples, {}, [&](const Sample& sample) {
            return (sample.point.position - point.position).squaredNorm();
        });
    }

    [[nodiscard]] Eigen::Index strain_count(std::size_t c) const {
        return eigen_index(6 * cells_[c].samples.size() + pattern_count) + edges_.count(c);
    }

    void lay_out(Linearised& strains) const {
        strains.values.resize(eigen_index(damping_times.size()));
        for (std::size_t c = 0; c < cells_.size(); ++c)
            strains.blocks.push_back(middle_.block(c, index_range(cells_[c].first_strain, strain_count(c))));
    }

    [[nodiscard]] Bend bend_at(const ShellPoint& point, const Tangents& now, const CellValues& moved) const {
        const Vec3 up = middle_.plane_normal();
        Bend bend;
        for (std::size_t k = 0; k < 3; ++k) {
            const double twice = k == 2 ? 2 : 1;
            const Vec3 at_rest = point.height_curvatures[eigen_index(k)] * up;
            const Vec3 curvature = at_rest + sum_of(point.splines.curvatures[k], moved);
            bend.change[eigen_index(k)] = twice * (curvature.dot(now.normal) - at_rest.dot(point.tangents.normal));
            bend.slopes[k] = twice * (point.splines.curvatures[k] - now.slope_towards(curvature, point.splines));
        }
        return bend;
    }

    void strain_cell(const Cell& cell, const CellValues& moved, Linearised::Block& block, VectorSums strains) const {
        const Eigen::Index count = cell.patterns.rows();
        Eigen::Index row = 0;
        for (const Sample& sample : cell.samples) {
            const ShellPoint& point = sample.point;
            const std::array<Vec3, 2> slopes = point.slopes(moved);
            const Tangents now = point.turned(slopes);
            const Bend bend = bend_at(point, now, moved);
            const std::array<Vec3, 2>& rest = point.tangents.along;
            const Vec3 stretch(slopes[0].dot(rest[0] + slopes[0] / 2), slopes[1].dot(rest[1] + slopes[1] / 2),
                               slopes[0].dot(now.along[1]) + slopes[1].dot(rest[0]));
            for (Eigen::Index k = 0; k < 3; ++k, ++row) {
                const Vec3 mix = sample.volume_root * Vec3(sample.section.scaling().row(k));
                const Vec3 bent = sample.section.thickness() / std::sqrt(12.0) * mix;
                strains[row] = bent.dot(bend.change);
                set_slopes(block, row, now.normal,
                           bent[0] * bend.slopes[0] + bent[1] * bend.slopes[1] + bent[2] * bend.slopes[2]);
                strains[count + row] = cell.stretch_share * mix.dot(stretch);
                const Vec3 pull_a = cell.stretch_share * (mix[0] * now.along[0] + mix[2] * now.along[1]);
                const Vec3 pull_b = cell.stretch_share * (mix[1] * now.along[1] + mix[2] * now.along[0]);
                set_slopes(block, count + row, [&](Eigen::Index c) -> SplineRow {
                    return pull_a[c] * point.splines.slopes[0] + pull_b[c] * point.splines.slopes[1];
                });
            }
        }
        for (Eigen::Index k = 0; k < cell.patterns.cols(); ++k) {
            strains[2 * count + k] = cell.patterns.col(k).dot(strains.segment(count, count));
            block.slopes.row(2 * count + k).noalias() =
                cell.patterns.col(k).transpose() * block.slopes.middleRows(count, count);
        }
    }

    /// At each sample, as if all of it had the whole stiffness: the stress that it and the patterns make together.
    static Eigen::VectorXd whole_stretch(const Cell& cell, const Values& stresses) {
        const Eigen::Index count = cell.patterns.rows();
        return cell.stretch_share *
               (stresses.segment(cell.first_strain + count, count) +
                cell.patterns * stresses.segment(cell.first_strain + 2 * count, cell.patterns.cols()));
    }

    MiddleSurface middle_;
    std::vector<Cell> cells_;
    ShellEdges edges_;
    std::vector<Vec2> node_places_;
};

}  // namespace finwake::detail
