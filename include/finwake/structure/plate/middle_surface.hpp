#pragma once

#include <Eigen/SparseCholesky>
#include <array>
#include <vector>

#include "finwake/structure/linearised.hpp"
#include "finwake/structure/plate/spline_grid.hpp"

namespace finwake::detail {

/// The displacements of a cell's splines: a row for each coordinate. As unknowns they are in that order too.
using CellValues = std::array<SplineRow, 3>;

inline Vec3 sum_of(const SplineRow& weights, const CellValues& values) {
    return {(weights * values[0]).sum(), (weights * values[1]).sum(), (weights * values[2]).sum()};
}

/// The directions of a surface at one place.
struct Tangents {
    explicit Tangents(const std::array<Vec3, 2>& slopes) : along(slopes) {
        const Vec3 product = along[0].cross(along[1]);
        area = product.norm();
        normal = product / area;
        dual = {Vec3(along[1].cross(normal)) / area, Vec3(normal.cross(along[0])) / area};
    }

    std::array<Vec3, 2> along;  // the derivatives of the position
    std::array<Vec3, 2> dual;   // the gradients of the plane's coordinates
    Vec3 normal;
    double area;  // over that in the plane

    /// How a direction in the surface weighs the splines.
    [[nodiscard]] SplineRow slope_towards(const Vec3& way, const SplineValues& splines) const {
        return way.dot(dual[0]) * splines.slopes[0] + way.dot(dual[1]) * splines.slopes[1];
    }
};

/// A place on the middle surface, and that surface there at rest.
struct ShellPoint {
    std::size_t cell;
    SplineValues splines;
    Vec3 position;
    Tangents tangents;
    Vec3 height_curvatures;  // along the plane's normal: aa, bb, ab

    [[nodiscard]] std::array<Vec3, 2> slopes(const CellValues& moved) const {
        return {sum_of(splines.slopes[0], moved), sum_of(splines.slopes[1], moved)};
    }

    [[nodiscard]] Tangents turned(const std::array<Vec3, 2>& slopes) const {
        return Tangents({tangents.along[0] + slopes[0], tangents.along[1] + slopes[1]});
    }
};

/// Writes a row of a cell's slopes. `weights(c)` are those of the coordinate c of the splines' displacements.
template <class Weights>
void set_slopes(Linearised::Block& block, Eigen::Index row, const Weights& weights) {
    const Eigen::Index count = block.slopes.cols() / 3;
    for (Eigen::Index c = 0; c < 3; ++c) {
        double* slopes = &block.slopes(row, c * count);
        const SplineRow own = weights(c);
        if (count == own.size()) {
            SplineRow::Map(slopes) = own;
        } else {
            std::copy_n(own.data(), 4, slopes);
        }
    }
}

/// For a value that changes with the displacements along one direction.
inline void set_slopes(Linearised::Block& block, Eigen::Index row, const Vec3& way, const SplineRow& weights) {
    set_slopes(block, row, [&](Eigen::Index c) -> SplineRow { return way[c] * weights; });
}

/// The surface midway between a sheet's faces, as the splines fit it, and the material points that ride on it.
class MiddleSurface {
public:
    FINWAKE_COLD MiddleSurface(const FreeSheet& sheet, const std::array<int, 2>& counts)
        : grid_(sheet, counts), axes_(sheet.axes) {
        // Heights are known only to the panels' flatness, which must not wrinkle the sheet and so stiffen it.
        const double smoothing = 1e-3 * square(square(grid_.narrowest()));
        std::vector<Eigen::Triplet<double>> entries;
        Eigen::VectorXd sums = Eigen::VectorXd::Zero(grid_.spline_count());
        for (std::size_t c = 0; c < grid_.cells().size(); ++c) {
            const std::vector<Eigen::Index>& splines = grid_.cells()[c].splines;
            for (const auto& [place, area] : grid_.cells()[c].samples) {
                const SplineValues at = grid_.at(c, place);
                const double height = sheet.middle_height(place);
                for (Eigen::Index i = 0; i < eigen_index(splines.size()); ++i) {
                    const Eigen::Index row = splines[static_cast<std::size_t>(i)];
                    sums[row] += area * height * at.value[i];
                    SplineRow products = at.value[i] * at.value;
                    for (const SplineRow& bend : at.curvatures) products += smoothing * bend[i] * bend;
                    for (std::size_t j = 0; j < splines.size(); ++j)
                        entries.emplace_back(row, splines[j], area * products[eigen_index(j)]);
                }
            }
        }
        Eigen::SparseMatrix<double> normal_equations(sums.size(), sums.size());
        normal_equations.setFromTriplets(entries.begin(), entries.end());
        heights_ = Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>(normal_equations).solve(sums);
    }

    [[nodiscard]] const SplineGrid& grid() const { return grid_; }
    [[nodiscard]] Vec3 plane_normal() const { return axes_.col(2); }
    [[nodiscard]] Vec2 place_of(const Vec3& rest) const { return (transposed(axes_) * rest).head<2>(); }
    [[nodiscard]] ShellPoint at(const Vec2& place) const { return at(grid_.cell_at(place), place); }

    [[nodiscard]] FINWAKE_NOINLINE ShellPoint at(std::size_t cell, const Vec2& place) const {
        const SplineValues splines = grid_.at(cell, place);
        const SplineRow heights = of_cell(cell, [&](Eigen::Index spline) { return heights_[spline]; });
        const auto height = [&](const SplineRow& weights) { return (weights * heights).sum(); };
        return {
            cell, splines, axes_ * Vec3(place.x(), place.y(), height(splines.value)),
            Tangents({axes_ * Vec3(1, 0, height(splines.slopes[0])), axes_ * Vec3(0, 1, height(splines.slopes[1]))}),
            Vec3(height(splines.curvatures[0]), height(splines.curvatures[1]), height(splines.curvatures[2]))};
    }

    [[nodiscard]] CellValues gather(std::size_t cell, const VectorView& unknowns) const {
        const auto along = [&](Eigen::Index c) {
            return of_cell(cell, [&](Eigen::Index spline) { return unknowns[3 * spline + c]; });
        };
        return {along(0), along(1), along(2)};
    }

    /// The block of a cell's unknowns, with slopes that are yet to be written.
    [[nodiscard]] Linearised::Block block(std::size_t cell, std::vector<Eigen::Index> rows) const {
        Linearised::Block made{std::move(rows)};
        for (Eigen::Index c = 0; c < 3; ++c) {
            for (const Eigen::Index spline : grid_.cells()[cell].splines) made.unknowns.push_back(3 * spline + c);
        }
        made.slopes.setZero(eigen_index(made.rows.size()), eigen_index(made.unknowns.size()));
        return made;
    }

private:
    template <class Value>
    [[nodiscard]] SplineRow of_cell(std::size_t cell, const Value& value) const {
        const std::vector<Eigen::Index>& splines = grid_.cells()[cell].splines;
        SplineRow row = SplineRow::Zero();
        for (std::size_t k = 0; k < splines.size(); ++k) row[eigen_index(k)] = value(splines[k]);
        return row;
    }

    SplineGrid grid_;
    Mat3 axes_;
    Eigen::VectorXd heights_;
};

/// Material points that keep their distance along the middle surface's normal.
class ShellRiders {
public:
    FINWAKE_COLD ShellRiders(const MiddleSurface& middle, std::span<const Vec3> rest)
        : middle_(&middle), count_(rest.size()), cells_(middle.grid().cells().size()) {
        for (std::size_t n = 0; n < rest.size(); ++n) {
            const ShellPoint foot = middle.at(middle.place_of(rest[n]));
            const Vec3 offset = rest[n] - foot.position;
            const double height = offset.dot(foot.tangents.normal);
            cells_[foot.cell].push_back(
                {n, rest[n], height, foot.splines.value + foot.tangents.slope_towards(offset, foot.splines), foot});
            is_linear_ = is_linear_ && std::abs(height) <= 1e-9 * middle.grid().narrowest();
        }
    }

    FINWAKE_NOINLINE void operator()(const VectorView& unknowns, Linearised& positions) const {
        const bool needs_slopes = positions.blocks.empty() || !is_linear_;
        if (positions.blocks.empty()) lay_out(positions);
        for (std::size_t c = 0; c < cells_.size(); ++c) {
            const CellValues moved = middle_->gather(c, unknowns);
            Eigen::Index row = 0;
            for (const Rider& rider : cells_[c]) {
                Vec3 position = rider.rest + sum_of(rider.weights, moved);
                if (needs_slopes) {
                    const Tangents now = rider.foot.turned(rider.foot.slopes(moved));
                    const double height = is_linear_ ? 0 : rider.height;
                    position += height * (now.normal - rider.foot.tangents.normal);
                    for (Eigen::Index k = 0; k < 3; ++k, ++row) {
                        const SplineRow tilt = -height * now.slope_towards(Vec3::Unit(k), rider.foot.splines);
                        set_slopes(positions.blocks[c], row, [&](Eigen::Index i) -> SplineRow {
                            return now.normal[i] * tilt + (i == k ? 1.0 : 0.0) * rider.weights;
                        });
                    }
                }
                set_point(positions.values, rider.index, position);
            }
        }
    }

private:
    struct Rider {
        std::size_t index;
        Vec3 rest;
        double height;
        SplineRow weights;
        ShellPoint foot;
    };

    void lay_out(Linearised& positions) const {
        positions.values.resize(eigen_index(3 * count_));
        positions.is_linear = is_linear_;
        for (std::size_t c = 0; c < cells_.size(); ++c) {
            std::vector<Eigen::Index> rows;
            for (const Rider& rider : cells_[c]) {
                for (std::size_t k = 0; k < 3; ++k) rows.push_back(eigen_index(3 * rider.index + k));
            }
            positions.blocks.push_back(middle_->block(c, std::move(rows)));
        }
    }

    const MiddleSurface* middle_;
    std::size_t count_;
    std::vector<std::vector<Rider>> cells_;
    bool is_linear_ = true;
};

}  // namespace finwake::detail
