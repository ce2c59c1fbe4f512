// The boundary layer against theory and measurement.

#include <doctest/doctest.h>

#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <fstream>
#include <numbers>
#include <sstream>
#include <string>

#include "finwake/viscous/integral_boundary_layer.hpp"
#include "finwake/viscous/paper_boundary_layer.hpp"
#include "support/drag_data.hpp"
#include "support/section_flow.hpp"

namespace test_viscous_drag {

using namespace finwake;
using namespace finwake::test;

constexpr double degree = std::numbers::pi / 180;

double error(double value, double reference) { return std::abs(value / reference - 1); }

StripArrays flat_plate() {
    return wall_flow(40, [](double) { return 1.0; });
}

/// The chord fraction of the first station in a state, from station `first` on; 2 if there is none.
double first_in_state(const StripArrays& strip, const StripResult& result, LayerState state, std::size_t first = 0) {
    for (std::size_t i = first; i < result.stations.size(); ++i)
        if (result.stations[i].state == state) return strip.chord_fraction[i];
    return 2;
}

double polar_error(const IntegralBoundaryLayer& model, const NacaFlow& section, const PolarPoint& point) {
    const StripArrays strip = section.strip(section.incidence_for(point.lift_coefficient), 50);
    return error(solve_strip(model, strip, point.reynolds).drag, point.drag_coefficient);
}

TEST_CASE("the tests' own outer flow has XFOIL's inviscid lift") {
    CHECK(error(naca0012().lift_coefficient(4 * degree), 0.4829) < 0.01);
}

TEST_CASE_TEMPLATE("a laminar plate has Blasius's layer", Model, IntegralBoundaryLayer, PaperBoundaryLayer) {
    const StripArrays plate = flat_plate();
    const double reynolds = 1e5;
    const StripResult result = solve_strip(Model{}, plate, reynolds);
    CHECK(error(result.drag, 1.328 / std::sqrt(reynolds)) < 0.03);
    for (std::size_t i = 2; i < result.stations.size(); ++i) {
        const double scale = std::sqrt(plate.arc_length[i] / reynolds);
        CHECK(result.stations[i].state == LayerState::laminar);
        CHECK(error(result.stations[i].momentum_thickness, 0.664 * scale) < 0.03);
        CHECK(error(result.stations[i].displacement_thickness, 1.721 * scale) < 0.03);
        CHECK(error(result.stations[i].shear_stress, 0.332 / (reynolds * scale)) < 0.03);
    }
}

TEST_CASE("a tripped plate has turbulent friction") {
    const Transition trip{.upper_trip = 0};
    const auto power_law = [](double reynolds) { return 0.074 * std::pow(reynolds, -0.2); };
    for (const double reynolds : {1e6, 5e6, 1e7})
        CHECK(error(solve_strip(PaperBoundaryLayer{trip}, flat_plate(), reynolds).drag, power_law(reynolds)) < 0.03);
    CHECK(error(solve_strip(IntegralBoundaryLayer{trip}, flat_plate(), 1e7).drag, power_law(1e7)) < 0.03);
    // The power law holds over one decade only, and Prandtl and Schlichting's over all of these.
    for (const double reynolds : {1e6, 1e7, 1e8, 1e9}) {
        const double logarithmic_law = 0.455 * std::pow(std::log10(reynolds), -2.58);
        CHECK(error(solve_strip(IntegralBoundaryLayer{trip}, flat_plate(), reynolds).drag, logarithmic_law) < 0.03);
    }
}

TEST_CASE_TEMPLATE("a quiet plate turns turbulent at 2 to 4 million", Model, IntegralBoundaryLayer,
                   PaperBoundaryLayer) {
    const double where = first_in_state(flat_plate(), solve_strip(Model{}, flat_plate(), 1e7), LayerState::turbulent);
    CHECK(where > 0.2);
    CHECK(where < 0.4);
}

TEST_CASE("a noisier stream brings transition forward") {
    const StripResult noisy = solve_strip(IntegralBoundaryLayer{.critical_amplification = 3}, flat_plate(), 1e7);
    CHECK(first_in_state(flat_plate(), noisy, LayerState::turbulent) < 0.1);
}

TEST_CASE("Howarth's retarded flow separates where the exact solution does") {
    const StripArrays wall = wall_flow(200, [](double x) { return 1 - x / 4; });
    const StripResult result = solve_strip(IntegralBoundaryLayer{}, wall, 1e4);
    CHECK(error(first_in_state(wall, result, LayerState::separated) / 4, 0.1198) < 0.05);
}

TEST_CASE_TEMPLATE("stagnation flows have Hiemenz's and Homann's shear", Model, IntegralBoundaryLayer,
                   PaperBoundaryLayer) {
    const double reynolds = 1e4;
    StripArrays wall = wall_flow(40, [](double x) { return x; });
    const double scale = wall.arc_length[20] / std::sqrt(reynolds);
    CHECK(error(solve_strip(Model{}, wall, reynolds).stations[20].shear_stress, 1.2326 * scale) < 0.04);
    wall.width = wall.arc_length;
    CHECK(error(solve_strip(Model{}, wall, reynolds).stations[20].shear_stress, 1.3119 * scale) < 0.04);
}

TEST_CASE("NACA 0012 has Abbott and von Doenhoff's drag") {
    for (const PolarPoint& point : abbott_naca0012) CHECK(polar_error({}, naca0012(), point) < 0.10);
}

TEST_CASE("NACA 0012 has the drag of every point of the chart to 8 degrees" *
          doctest::skip(std::getenv("FINWAKE_EXTERNAL_DATA") == nullptr)) {
    const char* folder = std::getenv("FINWAKE_EXTERNAL_DATA");
    std::ifstream file(std::string(folder != nullptr ? folder : "") + "/naca0012/abbott_three_reynolds.csv");
    int checked = 0;
    for (std::string line; std::getline(file, line);) {
        std::istringstream fields(line);
        PolarPoint point;
        char comma = 0;
        fields >> point.reynolds >> comma >> point.lift_coefficient >> comma >> point.drag_coefficient;
        if (!fields || std::abs(point.lift_coefficient) > naca0012().lift_coefficient(8 * degree)) continue;
        CHECK(polar_error({}, naca0012(), point) < 0.10);
        ++checked;
    }
    CHECK(checked > 15);
}

TEST_CASE("tripped NACA 0012 has Ladson's drag") {
    const IntegralBoundaryLayer tripped{.transition = {ladson_trip, ladson_trip}};
    for (const PolarPoint& point : ladson_naca0012) CHECK(polar_error(tripped, naca0012(), point) < 0.10);
}

TEST_CASE("NACA 0020 has XFOIL's drag where it carries separation bubbles") {
    for (const PolarPoint& point : xfoil_naca0020) CHECK(polar_error({}, naca0020(), point) < 0.15);
    const StripArrays strip = naca0020().strip(0, 40);
    const StripResult result = solve_strip(IntegralBoundaryLayer{}, strip, 5e5);
    const double reattachment = first_in_state(strip, result, LayerState::turbulent, 40);
    CHECK(first_in_state(strip, result, LayerState::separated, 40) < reattachment);
    CHECK(reattachment < 0.8);
}

TEST_CASE("the paper's model gives friction alone") {
    const StripResult result = solve_strip(PaperBoundaryLayer{}, naca0012().strip(8 * degree, 50), 6e6);
    CHECK(result.drag == result.friction);
    CHECK(error(solve_strip(PaperBoundaryLayer{}, naca0012().strip(0, 50), 6e6).drag, 0.00571) < 0.10);
}

TEST_CASE_TEMPLATE("a trip acts on its own side, where it is", Model, IntegralBoundaryLayer, PaperBoundaryLayer) {
    const StripArrays strip = naca0012().strip(0, 40);
    const StripResult result = solve_strip(Model{.transition = {.upper_trip = 0.2}}, strip, 3e6);
    for (std::size_t i = 0; i < 80; ++i) {
        if (strip.chord_fraction[i] > 0.3) continue;
        const bool tripped = i >= 40 && strip.chord_fraction[i] > 0.2;
        CHECK(result.stations[i].state == (tripped ? LayerState::turbulent : LayerState::laminar));
    }
}

TEST_CASE("separation is reported past the stall, and not before it") {
    const auto separated = [](double degrees, double reynolds) {
        return solve_strip(IntegralBoundaryLayer{}, naca0012().strip(degrees * degree, 20), reynolds)
            .separated_fraction;
    };
    for (const double reynolds : {1e4, 1e5, 1e6, 6e6}) CHECK(separated(20, reynolds) > 0.05);
    for (const double degrees : {0, 2, 4, 6, 8}) {
        CHECK(separated(degrees, 1e6) < 0.05);
        CHECK(separated(degrees, 6e6) < 0.05);
    }
    CHECK(solve_strip(IntegralBoundaryLayer{}, spheroid_flow(1, 20), 1e5).separated_fraction > 0.2);
}

TEST_CASE("a tripped slender body has the drag of Hoerner's form factor") {
    const double diameter = 1.0 / 6;
    const StripArrays body = spheroid_flow(diameter, 20);
    const IntegralBoundaryLayer tripped{.transition = {0, 0}};
    double wetted_area = 0;
    for (std::size_t i = 0; i < body.length.size(); ++i) wetted_area += body.length[i] * body.width[i];
    const double factor = 1 + 1.5 * std::pow(diameter, 1.5) + 7 * std::pow(diameter, 3);
    const double plate = 0.455 * std::pow(7.0, -2.58);
    CHECK(error(solve_strip(tripped, body, 1e7).drag / wetted_area, factor * plate) < 0.05);
}

TEST_CASE("a sharp nose costs no more than its leading-edge suction") {
    for (const double incidence : {5 * degree, 15 * degree}) {
        const StripResult result = solve_strip(IntegralBoundaryLayer{}, inclined_plate_flow(incidence, 80), 1e5);
        CHECK(result.separated_fraction > 0.4);
        CHECK(error(result.drag - result.friction, 2 * std::numbers::pi * std::pow(std::sin(incidence), 2)) < 1e-9);
    }
}

}  // namespace test_viscous_drag
