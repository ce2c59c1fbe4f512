#pragma once

#include <cstddef>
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

struct TridiagonalRow;

/// An interpolating cubic spline with a continuous second derivative (de Boor, A Practical Guide to Splines, ch. 4).
/// The caller checks its input: two or more strictly increasing knots, three if periodic, and as many values.
class CubicSpline {
public:
    CubicSpline(std::vector<double> knots, std::vector<double> values, SplineEnds ends = SplineEnds::not_a_knot);

    /// Beyond the knots, the end pieces continue.
    [[nodiscard]] double operator()(double at) const;

    /// The straight line between the two knots around `at`.
    [[nodiscard]] double linear(double at) const;

    /// Keeps a corner from ringing into its neighbours, at the price of the second derivative there. A slope may leave
    /// the range of its two secants only at an inflection, where the data bend on both sides of it.
    void damp_ringing();

private:
    [[nodiscard]] std::size_t pieces() const { return knots_.size() - 1; }
    [[nodiscard]] double width(std::size_t i) const { return knots_[i + 1] - knots_[i]; }
    [[nodiscard]] double secant(std::size_t i) const { return (values_[i + 1] - values_[i]) / width(i); }

    [[nodiscard]] std::size_t piece(double at) const;

    /// The equation, in the slopes, for equal curvature where two pieces meet.
    [[nodiscard]] std::pair<TridiagonalRow, double> joint(std::size_t left, std::size_t right) const;

    /// The weight of an end's slope, with its neighbour's at 1, and their sum.
    [[nodiscard]] std::pair<double, double> end_equation(SplineEnds ends, std::size_t outer, std::size_t inner) const;

    [[nodiscard]] std::vector<double> open_slopes(SplineEnds ends) const;

    /// The slopes are linear in the one at the seam, which the seam's own equation then fixes.
    [[nodiscard]] std::vector<double> periodic_slopes() const;

    std::vector<double> knots_;
    std::vector<double> values_;
    std::vector<double> slopes_;
};

}  // namespace finwake::detail

#ifndef FINWAKE_COMPILED
#include "finwake/core/spline.ipp"
#endif
