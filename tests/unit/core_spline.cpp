#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "finwake/core/spline.hpp"

namespace test_core_spline {

using finwake::detail::CubicSpline;
using finwake::detail::pi;
using finwake::detail::SplineEnds;

/// The worst error of a spline through `f` at uneven knots from 0 to 1.
template <class Function>
double worst_error(const Function& f, int pieces, SplineEnds ends) {
    std::vector<double> knots;
    std::vector<double> values;
    for (int i = 0; i <= pieces; ++i) {
        knots.push_back((i + (i % 2 == 1 && i < pieces ? 0.3 : 0.0)) / pieces);
        values.push_back(f(knots.back()));
    }
    const CubicSpline spline(knots, values, ends);
    double worst = 0;
    for (int i = 0; i <= 1000; ++i) worst = std::max(worst, std::abs(spline(i / 1000.0) - f(i / 1000.0)));
    return worst;
}

TEST_CASE("spline: exact for the polynomials that its knots determine") {
    CHECK(worst_error([](double x) { return 2 - 3 * x; }, 1, SplineEnds::not_a_knot) < 1e-14);
    CHECK(worst_error([](double x) { return x * (1 - 4 * x); }, 2, SplineEnds::not_a_knot) < 1e-14);
    for (const int pieces : {3, 4, 9}) {
        CHECK(worst_error([](double x) { return 1 + x * x * (2 - 5 * x); }, pieces, SplineEnds::not_a_knot) < 1e-13);
        CHECK(worst_error([](double x) { return x * (1 - 4 * x); }, pieces, SplineEnds::parabolic) < 1e-13);
    }
}

TEST_CASE("spline: fourth order, open and periodic") {
    const auto wave = [](double x) { return std::sin(2 * pi * x + 1); };
    for (const SplineEnds ends : {SplineEnds::not_a_knot, SplineEnds::periodic}) {
        CHECK(std::log2(worst_error(wave, 32, ends) / worst_error(wave, 64, ends)) == doctest::Approx(4).epsilon(0.05));
    }
}

TEST_CASE("spline: slope and curvature continue across the periodic seam") {
    const CubicSpline spline({0, 0.2, 0.7, 1}, {1, -2, 0.5, 1}, SplineEnds::periodic);
    const double h = 1e-4;
    const auto slope = [&](double at, double step) {
        return (4 * spline(at + step) - 3 * spline(at) - spline(at + 2 * step)) / (2 * step);
    };
    const auto curvature = [&](double at) { return (spline(at + h) - 2 * spline(at) + spline(at - h)) / (h * h); };
    CHECK(slope(0, h) == doctest::Approx(slope(1, -h)).epsilon(1e-5));
    CHECK(curvature(0) == doctest::Approx(curvature(1)).epsilon(1e-5));
}

TEST_CASE("spline: damping keeps a corner to its own two pieces") {
    CubicSpline spline({0, 1, 2, 3, 4, 5, 6}, {0, 0, 0, 0, 1, 2, 3});
    CHECK(std::abs(spline(1.5)) > 0.01);
    spline.damp_ringing();
    CHECK(spline(1.5) == doctest::Approx(0));
    CHECK(spline(4.5) == doctest::Approx(1.5));
}

}  // namespace test_core_spline
