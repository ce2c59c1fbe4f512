#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <tuple>
#include <utility>
#include <vector>

#include "finwake/core/vector.hpp"

namespace finwake::detail {

/// The condition at both ends of a cubic spline.
enum class SplineEnds {
    not_a_knot,  ///< The two end pieces are one cubic: fourth order up to the ends.
    parabolic,   ///< The end piece is a parabola: third order, but calmer on rough data.
    periodic,    ///< The last value repeats the first, and so do its first two derivatives.
};

/// One equation of a tridiagonal system.
struct TridiagonalRow {
    double before = 0;
    double diagonal = 1;
    double after = 0;
};

/// Thomas's algorithm, without pivoting. The two corner entries are ignored.
inline std::vector<double> solve_tridiagonal(std::vector<TridiagonalRow> rows, std::vector<double> values) {
    for (std::size_t i = 1; i < rows.size(); ++i) {
        const double factor = rows[i].before / rows[i - 1].diagonal;
        rows[i].diagonal -= factor * rows[i - 1].after;
        values[i] -= factor * values[i - 1];
    }
    values.back() /= rows.back().diagonal;
    for (std::size_t i = rows.size() - 1; i-- > 0;) {
        values[i] = (values[i] - rows[i].after * values[i + 1]) / rows[i].diagonal;
    }
    return values;
}

/// An interpolating cubic spline with a continuous second derivative (de Boor, A Practical Guide to Splines, ch. 4).
/// The caller checks its input: two or more strictly increasing knots, three if periodic, and as many values.
class CubicSpline {
public:
    CubicSpline(std::vector<double> knots, std::vector<double> values, SplineEnds ends = SplineEnds::not_a_knot)
        : knots_(std::move(knots)), values_(std::move(values)) {
        slopes_ = ends == SplineEnds::periodic ? periodic_slopes() : open_slopes(ends);
    }

    /// Beyond the knots, the end pieces continue.
    [[nodiscard]] double operator()(double at) const {
        const std::size_t i = piece(at);
        const double share = (at - knots_[i]) / width(i);
        const double bulge = (slopes_[i] - secant(i)) * (1 - share) - (slopes_[i + 1] - secant(i)) * share;
        return values_[i] + (at - knots_[i]) * (secant(i) + (1 - share) * bulge);
    }

    /// The straight line between the two knots around `at`.
    [[nodiscard]] double linear(double at) const {
        const std::size_t i = piece(at);
        return values_[i] + (at - knots_[i]) * secant(i);
    }

    /// Keeps a corner from ringing into its neighbours, at the price of the second derivative there. A slope may leave
    /// the range of its two secants only at an inflection, where the data bend on both sides of it.
    void damp_ringing() {
        const auto bend = [&](std::size_t i) { return std::abs(secant(i) - secant(i - 1)); };
        for (std::size_t i = 1; i < pieces(); ++i) {
            const double margin = std::min(bend(std::max<std::size_t>(i - 1, 1)), bend(std::min(i + 1, pieces() - 1)));
            slopes_[i] = std::clamp(slopes_[i], std::min(secant(i - 1), secant(i)) - margin / 2,
                                    std::max(secant(i - 1), secant(i)) + margin / 2);
        }
        slopes_.front() = 2 * secant(0) - slopes_[1];
        slopes_.back() = 2 * secant(pieces() - 1) - slopes_[pieces() - 1];
    }

private:
    [[nodiscard]] std::size_t pieces() const { return knots_.size() - 1; }
    [[nodiscard]] double width(std::size_t i) const { return knots_[i + 1] - knots_[i]; }
    [[nodiscard]] double secant(std::size_t i) const { return (values_[i + 1] - values_[i]) / width(i); }

    [[nodiscard]] std::size_t piece(double at) const {
        return static_cast<std::size_t>(std::upper_bound(knots_.begin() + 1, knots_.end() - 1, at) - knots_.begin()) -
               1;
    }

    /// The equation, in the slopes, for equal curvature where two pieces meet.
    [[nodiscard]] std::pair<TridiagonalRow, double> joint(std::size_t left, std::size_t right) const {
        const double share = width(right) / (width(left) + width(right));
        return {{share, 2, 1 - share}, 3 * (share * secant(left) + (1 - share) * secant(right))};
    }

    /// The weight of an end's slope, with its neighbour's at 1, and their sum.
    [[nodiscard]] std::pair<double, double> end_equation(SplineEnds ends, std::size_t outer, std::size_t inner) const {
        if (ends == SplineEnds::parabolic || pieces() < 3) return {1, 2 * secant(outer)};
        const double share = width(outer) / (width(outer) + width(inner));
        return {1 - share, (2 + share) * (1 - share) * secant(outer) + square(share) * secant(inner)};
    }

    [[nodiscard]] std::vector<double> open_slopes(SplineEnds ends) const {
        const std::size_t count = pieces();
        if (count == 1) return {secant(0), secant(0)};
        std::vector<TridiagonalRow> rows(count + 1, {1, 1, 1});
        std::vector<double> sums(count + 1);
        for (std::size_t i = 1; i < count; ++i) std::tie(rows[i], sums[i]) = joint(i - 1, i);
        std::tie(rows[0].diagonal, sums[0]) = end_equation(ends, 0, 1);
        std::tie(rows[count].diagonal, sums[count]) = end_equation(ends, count - 1, count - 2);
        return solve_tridiagonal(std::move(rows), std::move(sums));
    }

    /// The slopes are linear in the one at the seam, which the seam's own equation then fixes.
    [[nodiscard]] std::vector<double> periodic_slopes() const {
        const std::size_t count = pieces();
        std::vector<TridiagonalRow> rows(count + 1);
        std::vector<double> sums(count + 1);
        for (std::size_t i = 1; i < count; ++i) std::tie(rows[i], sums[i]) = joint(i - 1, i);
        std::vector<double> unit_seam(count + 1);
        unit_seam[0] = unit_seam[count] = 1;
        const std::vector<double> response = solve_tridiagonal(rows, std::move(unit_seam));
        std::vector<double> slopes = solve_tridiagonal(std::move(rows), std::move(sums));

        const auto [row, sum] = joint(count - 1, 0);
        const double seam = (sum - row.before * slopes[count - 1] - row.after * slopes[1]) /
                            (row.diagonal + row.before * response[count - 1] + row.after * response[1]);
        for (std::size_t i = 0; i <= count; ++i) slopes[i] += seam * response[i];
        return slopes;
    }

    std::vector<double> knots_;
    std::vector<double> values_;
    std::vector<double> slopes_;
};

}  // namespace finwake::detail
