// The boundary layer as a function: continuous, convergent, invariant, and finite on any strip.

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numbers>
#include <random>
#include <vector>

#include "finwake/viscous/integral_boundary_layer.hpp"
#include "finwake/viscous/paper_boundary_layer.hpp"
#include "support/section_flow.hpp"

namespace test_viscous_numerics {

using namespace finwake;
using namespace finwake::test;

static_assert(BoundaryLayerModel<IntegralBoundaryLayer> && BoundaryLayerModel<PaperBoundaryLayer>);
static_assert(!BoundaryLayerModel<Transition>);

constexpr double degree = std::numbers::pi / 180;

/// Bisects each of some intervals towards its sharpest change, and returns the largest relative change that is left.
template <class Function>
double largest_jump(const Function& function, double first, double last, int intervals) {
    const double step = (last - first) / intervals;
    double largest = 0;
    for (int i = 0; i < intervals; ++i) {
        double low = first + i * step;
        double high = low + step;
        double at_low = function(low);
        double at_high = function(high);
        const double trend = (at_low - function(low - step / 64)) * 64 / step;
        for (int halving = 0; halving < 12; ++halving) {
            const double middle = (low + high) / 2;
            const double value = function(middle);
            const double expected = trend * (middle - low);
            const bool lower_half = std::abs(value - at_low - expected) > std::abs(at_high - value - expected);
            (lower_half ? high : low) = middle;
            (lower_half ? at_high : at_low) = value;
        }
        largest = std::max(largest, std::abs(at_high / at_low - 1));
    }
    return largest;
}

bool sound(const StripResult& result) {
    const auto finite = [](const LayerStation& station) {
        return std::isfinite(station.shear_stress) && std::isfinite(station.displacement_thickness) &&
               station.momentum_thickness >= 0 && station.displacement_thickness >= station.momentum_thickness;
    };
    return std::isfinite(result.drag) && result.drag >= result.friction && result.separated_fraction >= 0 &&
           result.separated_fraction <= 1 + 1e-12 &&
           std::all_of(result.stations.begin(), result.stations.end(), finite);
}

TEST_CASE("the search for jumps finds one") {
    CHECK(largest_jump([](double x) { return 1 + x + (x > 0.377 ? 0.003 : 0); }, 0, 1, 10) > 1e-3);
}

TEST_CASE_TEMPLATE("drag has no jump in incidence or speed", Model, IntegralBoundaryLayer, PaperBoundaryLayer) {
    for (const double reynolds : {1e5, 3e6}) {
        const auto by_incidence = [&](double degrees) {
            return solve_strip(Model{}, naca0020().strip(degrees * degree, 20), reynolds).drag;
        };
        CHECK(largest_jump(by_incidence, 0, 15, 30) < 2e-4);
    }
    const StripArrays strip = naca0012().strip(3 * degree, 20);
    CHECK(largest_jump([&](double power) { return solve_strip(Model{}, strip, std::pow(10, power)).drag; }, 4, 7, 30) <
          2e-4);
}

TEST_CASE_TEMPLATE("20 stations a side give the drag of 80", Model, IntegralBoundaryLayer, PaperBoundaryLayer) {
    for (const double reynolds : {1e4, 1e5, 2e5, 5e5}) {
        for (int degrees = 0; degrees <= 15; ++degrees) {
            const auto drag = [&](int stations) {
                return solve_strip(Model{}, naca0020().strip(degrees * degree, stations), reynolds).drag;
            };
            CHECK(std::abs(drag(20) / drag(80) - 1) < 0.02);
        }
    }
}

TEST_CASE_TEMPLATE("drag is even in incidence and free of scale", Model, IntegralBoundaryLayer, PaperBoundaryLayer) {
    const StripArrays strip = naca0020().strip(6 * degree, 20);
    const double drag = solve_strip(Model{}, strip, 3e5).drag;
    CHECK(std::abs(solve_strip(Model{}, naca0020().strip(-6 * degree, 20), 3e5).drag / drag - 1) < 1e-8);
    for (const double scale : {1e-6, 1e3}) {
        StripArrays scaled = strip;
        for (double& arc : scaled.arc_length) arc = scale * (arc + 5);
        for (double& length : scaled.length) length *= scale;
        for (double& width : scaled.width) width *= scale;
        CHECK(std::abs(solve_strip(Model{}, scaled, 3e5 / scale).drag / (scale * scale * drag) - 1) < 1e-8);
    }
}

TEST_CASE_TEMPLATE("without flow or viscosity there is no drag", Model, IntegralBoundaryLayer, PaperBoundaryLayer) {
    StripArrays strip = naca0012().strip(0, 10);
    CHECK(solve_strip(Model{}, strip, std::numeric_limits<double>::infinity()).drag == 0);
    std::fill(strip.streamwise_velocity.begin(), strip.streamwise_velocity.end(), 0);
    strip.onset_speed = 0;
    const StripResult still = solve_strip(Model{}, strip, 1e6);
    CHECK(sound(still));
    CHECK(still.drag == 0);
}

TEST_CASE("form drag fades with the onset flow") {
    StripArrays strip = naca0020().strip(0, 20);
    const StripResult advancing = solve_strip(IntegralBoundaryLayer{}, strip, 1e5);
    strip.onset_speed = 1e-3;
    const StripResult hovering = solve_strip(IntegralBoundaryLayer{}, strip, 1e5);
    CHECK(hovering.friction == advancing.friction);
    CHECK(hovering.drag - hovering.friction < 1e-4 * (advancing.drag - advancing.friction));
}

TEST_CASE_TEMPLATE("reversed and swept plates have a plate's friction", Model, IntegralBoundaryLayer,
                   PaperBoundaryLayer) {
    const double plate = 1.328 / std::sqrt(1e5);
    const StripArrays backwards = wall_flow(40, [](double) { return -1.0; });
    CHECK(std::abs(solve_strip(Model{}, backwards, 1e5).friction / plate - 1) < 0.03);
    const StripArrays tail_first = inclined_plate_flow(std::numbers::pi, 40);
    CHECK(std::abs(std::abs(solve_strip(Model{}, tail_first, 1e5).friction) / (2 * plate) - 1) < 0.03);

    StripArrays swept = inclined_plate_flow(0, 40);
    for (double& velocity : swept.streamwise_velocity) velocity *= 0.8;
    std::fill(swept.cross_velocity.begin(), swept.cross_velocity.end(), 0.6);
    CHECK(std::abs(solve_strip(Model{}, swept, 1e5).friction / (2 * plate) - 1) < 0.03);
}

TEST_CASE_TEMPLATE("extreme bodies give sound results", Model, IntegralBoundaryLayer, PaperBoundaryLayer) {
    for (const int stations : {3, 40}) {
        std::vector<StripArrays> strips{spheroid_flow(1, stations), spheroid_flow(0.01, stations)};
        for (const double degrees : {0, 10, 90, 170}) {
            strips.push_back(naca0012().strip(degrees * degree, stations));
            strips.push_back(inclined_plate_flow(degrees * degree, stations));
        }
        for (const StripArrays& strip : strips)
            for (const double reynolds : {1.0, 1e3, 1e6, 1e9}) CHECK(sound(solve_strip(Model{}, strip, reynolds)));
    }
}

TEST_CASE_TEMPLATE("random strips give sound results", Model, IntegralBoundaryLayer, PaperBoundaryLayer) {
    std::mt19937 random(7);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must repeat
    const auto uniform = [&] { return double(random()) / double(std::mt19937::max()); };
    const auto decades = [&](double count) { return std::pow(10, -count * uniform()); };
    const auto often = [&](double value) { return uniform() < 0.85 ? value : 0; };
    for (int trial = 0; trial < 300; ++trial) {
        StripArrays strip;
        double arc = 0;
        for (int i = 0; i <= trial % 20; ++i) {
            const double length = decades(3);
            strip.add({arc + length / 2, length, often((uniform() - 0.3) * 100 * decades(4)), uniform(),
                       2 * uniform() - 1, often(decades(3))});
            strip.cross_velocity.back() = trial % 2 == 0 ? 0 : decades(3);
            arc += length;
        }
        strip.onset_speed = often(1);
        CHECK(sound(solve_strip(Model{.transition = {often(1), uniform()}}, strip, 1 / decades(9))));
    }
}

TEST_CASE("options out of range are named") {
    const IntegralBoundaryLayer good{.transition = {0, 1}};
    const IntegralBoundaryLayer no_growth{.critical_amplification = 0};
    const IntegralBoundaryLayer percent{.transition = {.upper_trip = 5}};
    const PaperBoundaryLayer unknown{.transition = {.lower_trip = std::numeric_limits<double>::quiet_NaN()}};
    CHECK_NOTHROW(good.validate());
    CHECK_THROWS_WITH_AS(no_growth.validate(), "critical_amplification is 0; it must be finite and positive", Error);
    CHECK_THROWS_WITH_AS(percent.validate(), "transition.upper_trip is 5; it must be a chord fraction from 0 to 1",
                         Error);
    CHECK_THROWS_AS(unknown.validate(), Error);
}

}  // namespace test_viscous_numerics
