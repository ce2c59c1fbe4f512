#pragma once

#include <algorithm>
#include <cmath>
#include <tuple>

#include "finwake/core/spline.hpp"
#include "finwake/core/tridiagonal.hpp"

namespace finwake::detail {

FINWAKE_INLINE CubicSpline::CubicSpline(std::vector<double> knots, std::vector<double> values, SplineEnds ends)
    : knots_(std::move(knots)), values_(std::move(values)) {
    slopes_ = ends == SplineEnds::periodic ? periodic_slopes() : open_slopes(ends);
}

FINWAKE_INLINE double CubicSpline::operator()(double at) const {
    const std::size_t i = piece(at);
    const double share = (at - knots_[i]) / width(i);
    const double bulge = (slopes_[i] - secant(i)) * (1 - share) - (slopes_[i + 1] - secant(i)) * share;
    return values_[i] + (at - knots_[i]) * (secant(i) + (1 - share) * bulge);
}

FINWAKE_INLINE double CubicSpline::linear(double at) const {
    const std::size_t i = piece(at);
    return values_[i] + (at - knots_[i]) * secant(i);
}

FINWAKE_INLINE void CubicSpline::damp_ringing() {
    const auto bend = [&](std::size_t i) { return std::abs(secant(i) - secant(i - 1)); };
    for (std::size_t i = 1; i < pieces(); ++i) {
        const double margin = std::min(bend(std::max<std::size_t>(i - 1, 1)), bend(std::min(i + 1, pieces() - 1)));
        slopes_[i] = std::clamp(slopes_[i], std::min(secant(i - 1), secant(i)) - margin / 2,
                                std::max(secant(i - 1), secant(i)) + margin / 2);
    }
    slopes_.front() = 2 * secant(0) - slopes_[1];
    slopes_.back() = 2 * secant(pieces() - 1) - slopes_[pieces() - 1];
}

FINWAKE_INLINE std::size_t CubicSpline::piece(double at) const {
    return static_cast<std::size_t>(std::upper_bound(knots_.begin() + 1, knots_.end() - 1, at) - knots_.begin()) - 1;
}

FINWAKE_INLINE std::pair<TridiagonalRow, double> CubicSpline::joint(std::size_t left, std::size_t right) const {
    const double share = width(right) / (width(left) + width(right));
    return {{share, 2, 1 - share}, 3 * (share * secant(left) + (1 - share) * secant(right))};
}

FINWAKE_INLINE std::pair<double, double> CubicSpline::end_equation(SplineEnds ends, std::size_t outer,
                                                                   std::size_t inner) const {
    if (ends == SplineEnds::parabolic || pieces() < 3) return {1, 2 * secant(outer)};
    const double share = width(outer) / (width(outer) + width(inner));
    return {1 - share, (2 + share) * (1 - share) * secant(outer) + square(share) * secant(inner)};
}

FINWAKE_INLINE std::vector<double> CubicSpline::open_slopes(SplineEnds ends) const {
    const std::size_t count = pieces();
    if (count == 1) return {secant(0), secant(0)};
    std::vector<TridiagonalRow> rows(count + 1, {1, 1, 1});
    std::vector<double> sums(count + 1);
    for (std::size_t i = 1; i < count; ++i) std::tie(rows[i], sums[i]) = joint(i - 1, i);
    std::tie(rows[0].diagonal, sums[0]) = end_equation(ends, 0, 1);
    std::tie(rows[count].diagonal, sums[count]) = end_equation(ends, count - 1, count - 2);
    return solve_tridiagonal(std::move(rows), std::move(sums));
}

FINWAKE_INLINE std::vector<double> CubicSpline::periodic_slopes() const {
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

}  // namespace finwake::detail
