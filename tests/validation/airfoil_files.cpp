#include <doctest/doctest.h>

#include <complex>
#include <cstdlib>
#include <filesystem>
#include <set>
#include <sstream>

#include "support/flows.hpp"
#include "support/scratch_folder.hpp"

namespace test_airfoil_files {

using namespace finwake;
using std::numbers::pi;

constexpr double four_degrees = 4 * pi / 180;

double lift(const Section& section, double incidence, int chordwise = 60) {
    const Surface wing = test::foil(section, chordwise);
    return test::coefficient(test::steady(wing, incidence).last().inviscid_force.z(), wing);
}

/// The points as a file holds them, with five decimals.
Section through_file(const std::vector<Vec2>& points) {
    std::ostringstream text;
    text << "a section\n" << std::fixed;
    text.precision(5);
    for (const Vec2& point : points) text << point.x() << ' ' << point.y() << '\n';
    const support::ScratchFolder folder;
    support::write_file(folder / "section.dat", text.str());
    return read_section(folder / "section.dat");
}

/// NACA 2412 as XFOIL makes it, open by 0.25% of the chord, and by `more_gap` besides.
std::vector<Vec2> open_naca2412(int side, double more_gap = 0) {
    std::vector<Vec2> points;
    for (int i = -side; i <= side; ++i) {
        const double x = (1 - std::cos(pi * i / side)) / 2;
        const double half = 0.6 * (0.2969 * std::sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - 0.1015 * x))));
        const double camber = 0.02 * (1 - std::pow((x - 0.4) / (x < 0.4 ? 0.4 : 0.6), 2));
        points.emplace_back(x, camber + (i < 0 ? 1 : -1) * (half + more_gap * x / 2));
    }
    return points;
}

/// The lift slope over that of a Joukowski section of the same thickness, 2π (1 + 0.77 t).
double slope_ratio(const Section& section) {
    double thickness = 0;
    for (int i = 1; i < 50; ++i) {
        thickness = std::max(thickness, section.point(i / 50.0).y() - section.point(-i / 50.0).y());
    }
    const double slope = (lift(section, four_degrees, 40) - lift(section, 0, 40)) / four_degrees;
    return slope / (2 * pi * (1 + 0.77 * thickness));
}

TEST_CASE("airfoil files: NACA 2412 with an open edge has XFOIL's lift") {
    for (const int side : {12, 35, 150}) {
        const double found = lift(through_file(open_naca2412(side)), four_degrees);
        MESSAGE(side, " points a side: CL ", found);
        CHECK(std::abs(found / 0.7376 - 1) < 0.02);
    }
}

TEST_CASE("airfoil files: a blunt edge keeps the lift of its mean line, with or without points on its base") {
    for (const double gap : {0.01, 0.03}) {
        std::vector<Vec2> points = open_naca2412(35, gap);
        const double open = lift(through_file(points), four_degrees);
        CHECK(std::abs(open / 0.7376 - 1) < 0.02 + gap);  // The gap is also thickness, which adds lift.
        points.insert(points.begin(), Vec2(1, 0));
        points.emplace_back(1, 0);
        CHECK(std::abs(lift(through_file(points), four_degrees) / open - 1) < 1e-3);
    }
}

TEST_CASE("airfoil files: a cusped section has Joukowski's lift") {
    for (const std::complex<double> centre : {std::complex(-0.1, 0.0), {-0.1, 0.05}, {-0.03, 0.03}}) {
        const auto image = [&](double angle) {
            const std::complex<double> circle = centre + (1.0 - centre) * std::polar(1.0, angle);
            return circle + 1.0 / circle;
        };
        double nose = 0;
        for (int i = 0; i < 2000; ++i) nose = std::min(nose, image(pi * i / 1000).real());
        std::vector<Vec2> points;
        for (int i = 0; i <= 80; ++i) points.emplace_back(image(pi * i / 40).real(), image(pi * i / 40).imag());
        const double exact =
            8 * pi * std::abs(1.0 - centre) * std::sin(four_degrees - std::arg(1.0 - centre)) / (2 - nose);
        const double ratio = lift(through_file(points), four_degrees) / exact;
        MESSAGE("lift over Joukowski's: ", ratio);
        CHECK(std::abs(ratio - 1) < 0.02);
    }
}

TEST_CASE("airfoil files: other people's give their lift" *
          doctest::skip(std::getenv("FINWAKE_EXTERNAL_DATA") == nullptr)) {
    const auto folder = std::filesystem::path(std::getenv("FINWAKE_EXTERNAL_DATA")) / "airfoils";
    const std::set<std::string> faulty{"mh112", "naca1", "s1221", "ua79sfm"};
    for (const auto& file : std::filesystem::directory_iterator(folder)) {
        if (faulty.contains(file.path().stem().string())) continue;
        INFO(file.path().string());
        CHECK(std::abs(slope_ratio(read_section(file.path())) - 1) < 0.1);
    }
    CHECK(std::abs(lift(read_section(folder / "naca2412.dat"), four_degrees) / 0.7376 - 1) < 0.02);
    CHECK(std::abs(lift(read_section(folder / "n0012.dat"), four_degrees) / 0.4829 - 1) < 0.01);  // XFOIL
    CHECK(std::abs(slope_ratio(read_section(folder / "joukowsk.dat")) - 1) < 0.01);
}

TEST_CASE("airfoil files: a whole database" * doctest::skip(std::getenv("FINWAKE_AIRFOIL_DATABASE") == nullptr)) {
    int files = 0;
    int sane = 0;
    for (const auto& file : std::filesystem::directory_iterator(std::getenv("FINWAKE_AIRFOIL_DATABASE"))) {
        if (file.path().extension() != ".dat") continue;
        ++files;
        try {
            const double ratio = slope_ratio(read_section(file.path()));
            if (std::abs(ratio - 1) < 0.1) {
                ++sane;
            } else {
                MESSAGE(file.path().string(), ": the lift slope is ", ratio, " of Joukowski's");
            }
        } catch (const Error& error) {
            MESSAGE(std::string(error.what()));
        }
    }
    MESSAGE(sane, " of ", files, " files have a lift slope within 10% of Joukowski's");
    CHECK(sane > 0.99 * files);
}

}  // namespace test_airfoil_files
