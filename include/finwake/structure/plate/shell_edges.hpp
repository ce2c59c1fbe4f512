#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "finwake/structure/plate/shell_section.hpp"

namespace finwake::detail {

/// Holds a shell to its clamp and to its mirror image by stiff springs, as neither need lie on a line of the grid.
/// Each spring is one more strain of its cell.
class ShellEdges {
public:
    using SectionAt = std::function<const ShellSection&(const ShellPoint&)>;

    ShellEdges() = default;

    /// `stiffest` is the largest bending stiffness of the shell, in N m. It appends to `clamp`.
    FINWAKE_COLD ShellEdges(const FreeSheet& sheet, const MiddleSurface& middle, const SectionAt& section_at,
                            double stiffest, std::vector<ElasticPart::ClampPoint>& clamp)
        : springs_(middle.grid().cells().size()) {
        const Builder builder{middle, section_at, stiffest, springs_};
        builder.add_clamp(sheet, clamp);
        if (sheet.meets_mirror && !sheet.is_slice) builder.add_mirror(sheet);
        for (const std::vector<Spring>& own : springs_) {
            double& most = crookedness_.emplace_back(0);
            for (const Spring& spring : own) {
                if (spring.kind != Against::hinging) continue;
                most = std::max(most, turning_near(sheet, sheet.place_of(spring.point.position), middle.grid()));
            }
        }
    }

    [[nodiscard]] Eigen::Index count(std::size_t cell) const { return eigen_index(springs_[cell].size()); }

    /// rad²: the variance of the clamp's direction in and near a cell. The splines cannot follow a corner or a post.
    [[nodiscard]] double crookedness(std::size_t cell) const { return crookedness_[cell]; }

    /// Writes a cell's springs to the last rows of its block.
    void strain(std::size_t cell, const CellValues& moved, std::span<const ElasticPart::CarriedPoint> carried,
                Linearised::Block& block, Eigen::VectorXd& strains) const {
        Eigen::Index row = block.slopes.rows() - count(cell);
        for (const Spring& spring : springs_[cell]) {
            strains[block.rows.front() + row] = spring.root * stretch(spring, moved, carried, block, row);
            block.slopes.row(row++) *= spring.root;
        }
    }

private:
    /// The clamp lets the edge slide along itself but at one point: a trunk that bends stretches its fins' roots, and
    /// would buckle them.
    enum class Against { lifting, pulling, sliding, hinging, leaving_mirror, hinging_on_mirror };

    struct Spring {
        Against kind;
        ShellPoint point;
        double root;  // of the stiffness
        std::size_t clamp_point = 0;
        Vec2 inward = Vec2::Zero();
        Vec3 tangent = Vec3::Zero();  // inward from the edge, at rest
    };

    struct Builder {
        // In the shell's own stiffness over one cell. Stiffer springs would lock the splines along a slanted clamp.
        static constexpr double hinge_stiffness = 100;
        static constexpr double shift_stiffness = 1e4;
        // A cambered sheet bears its load by stretch. So the spring against that is stiffer than the stretch, as long
        // as that does not dwarf the bending.
        static constexpr double pull_stiffness = 30;
        static constexpr double most_pull_stiffness = 1e6;

        const MiddleSurface& middle;
        const SectionAt& section_at;
        double stiffest;
        std::vector<std::vector<Spring>>& springs;

        void add(const Spring& spring) const { springs[spring.point.cell].push_back(spring); }

        [[nodiscard]] double shift_root(const Vec2& inward, double length) const {
            return std::sqrt(shift_stiffness * stiffest * length / std::pow(middle.grid().width(inward), 3));
        }

        /// It sits a little inside the edge, which shortens the plate by as much as the spring's give lengthens it.
        void add_hinge(Against kind, const Vec2& place, const Vec2& inward, double length, std::size_t held) const {
            const double width = middle.grid().width(inward);
            const ShellPoint point = middle.at(place + width / (2 * hinge_stiffness) * inward);
            const double stiffness = hinge_stiffness * section_at(point).bending_stiffness(inward) / width;
            const std::array<Vec3, 2> along = middle.at(place).tangents.along;
            add({kind, point, std::sqrt(stiffness * length), held, inward,
                 inward[0] * along[0] + inward[1] * along[1]});
        }

        void add_clamp(const FreeSheet& sheet, std::vector<ElasticPart::ClampPoint>& clamp) const {
            std::vector<Spring> slides;
            Vec3 moment = Vec3::Zero();
            double whole = 0;
            for (const ClampSegment& segment : sheet.clamp) {
                const Vec2 along = segment.end - segment.start;
                const int pieces =
                    static_cast<int>(std::ceil(2 * along.norm() / middle.grid().width(along.normalized()) - 1e-9));
                for (int piece = 0; piece < pieces; ++piece) {
                    for_gauss_points(2, piece, piece + 1, [&](double at, double weight) {
                        const Vec2 place = segment.start + at / pieces * along;
                        const double length = weight / pieces * along.norm();
                        const ShellPoint point = middle.at(place);
                        const double root = shift_root(segment.inward, length);
                        const double stretch = section_at(point).stretch_stiffness();
                        const double width = middle.grid().width(segment.inward);
                        const double of_camber = (stiffest + stretch * square(sheet.camber_depth) / 12) / square(width);
                        const double pull =
                            std::min(pull_stiffness * stretch, most_pull_stiffness * of_camber) * length / width;
                        add({Against::lifting, point, root, clamp.size()});
                        add({Against::pulling, point, std::max(root, std::sqrt(pull)), clamp.size()});
                        add_hinge(Against::hinging, place, segment.inward, length, clamp.size());
                        slides.push_back({Against::sliding, point, 0, clamp.size(), segment.inward});
                        clamp.push_back(clamp_point(point, segment));
                        moment += length * point.position;
                        whole += length;
                    });
                }
            }
            if (sheet.meets_mirror) moment.y() = 0;
            Spring& central = *std::ranges::min_element(
                slides, {}, [&](const Spring& spring) { return (spring.point.position - moment / whole).norm(); });
            central.root = shift_root(central.inward, whole);
            add(central);
        }

        /// The second step is on the clamped side where there is one: beyond it, the kinematics may be anything.
        [[nodiscard]] ElasticPart::ClampPoint clamp_point(const ShellPoint& point, const ClampSegment& segment) const {
            const auto step = [&](const Vec2& way) {
                return clamp_step * middle.grid().narrowest() *
                       (way[0] * point.tangents.along[0] + way[1] * point.tangents.along[1]);
            };
            return {point.position,
                    {step((segment.end - segment.start).normalized()),
                     step((segment.has_depth ? -1 : 1) * segment.inward)}};
        }

        void add_mirror(const FreeSheet& sheet) const {
            const Vec2 inward(0, sheet.axes(1, 1) > 0 ? 1 : -1);
            const double level = 1e-9 * middle.grid().narrowest() * inward.y();
            for (const SplineGrid::Cell& cell : middle.grid().cells()) {
                for (const Vec2& stretch : CutCell(sheet.region, cell.box).stretches(1, level)) {
                    for_gauss_points(4, stretch[0], stretch[1], [&](double at, double length) {
                        add({Against::leaving_mirror, middle.at(Vec2(at, 0)), shift_root(inward, length)});
                        add_hinge(Against::hinging_on_mirror, Vec2(at, 0), inward, length, 0);
                    });
                }
            }
        }
    };

    /// Within a cell's width of `place`. The angles are doubled, so that both sides of a line count as one direction.
    static double turning_near(const FreeSheet& sheet, const Vec2& place, const SplineGrid& grid) {
        Vec2 sum = Vec2::Zero();
        double whole = 0;
        for (const ClampSegment& segment : sheet.clamp) {
            for (const double side : {1.0, -1.0}) {
                if (side < 0 && !sheet.meets_mirror) break;
                const Vec2 along = segment.end - segment.start;
                const Vec2 arm = Vec2(place.x(), side * place.y()) - segment.start;
                const Vec2 gap = arm - std::clamp(arm.dot(along) / along.squaredNorm(), 0.0, 1.0) * along;
                if (gap.norm() > 0 && gap.norm() > grid.width(gap.normalized())) continue;
                const Vec2& way = segment.inward;
                sum += along.norm() * Vec2(square(way.x()) - square(way.y()), 2 * side * way.x() * way.y());
                whole += along.norm();
            }
        }
        return whole > 0 ? std::max(1 - (sum / whole).squaredNorm(), 0.0) / 4 : 0;
    }

    /// Returns how far a spring is stretched, and writes the slopes of that.
    static double stretch(const Spring& spring, const CellValues& moved,
                          std::span<const ElasticPart::CarriedPoint> carried, Linearised::Block& block,
                          Eigen::Index row) {
        const ShellPoint& point = spring.point;
        const auto shift_along = [&](const Vec3& way, const Vec3& target) {
            set_slopes(block, row, way, point.splines.value);
            return way.dot(point.position - target + sum_of(point.splines.value, moved));
        };
        if (spring.kind == Against::leaving_mirror) return shift_along(Vec3::UnitY(), point.position);
        if (spring.kind == Against::hinging_on_mirror) {
            const Tangents now = point.turned(point.slopes(moved));
            set_slopes(block, row, -now.normal, now.slope_towards(Vec3::UnitY(), point.splines));
            return now.normal.y() - point.tangents.normal.y();
        }
        const ElasticPart::CarriedPoint& held = carried[spring.clamp_point];
        const Vec3 along = held.tangents[0].normalized();
        const Vec3 normal = along.cross(held.tangents[1]).normalized();
        if (spring.kind == Against::lifting) return shift_along(normal, held.position);
        if (spring.kind == Against::pulling) return shift_along(normal.cross(along), held.position);
        if (spring.kind == Against::sliding) return shift_along(along, held.position);
        const SplineRow weights =
            spring.inward[0] * point.splines.slopes[0] + spring.inward[1] * point.splines.slopes[1];
        set_slopes(block, row, normal, weights);
        return normal.dot(spring.tangent + sum_of(weights, moved));
    }

    std::vector<std::vector<Spring>> springs_;
    std::vector<double> crookedness_;
};

}  // namespace finwake::detail
