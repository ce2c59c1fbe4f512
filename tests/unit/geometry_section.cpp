#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <utility>
#include <vector>

#include "finwake/geometry/sections/section.hpp"
#include "finwake/geometry/sections/shapes.hpp"

namespace test_geometry_section {

namespace fw = finwake;
using doctest::Approx;
using doctest::Contains;
using fw::Error;
using fw::Section;
using fw::Vec2;
using fw::detail::pi;
using Points = std::vector<Vec2>;

double station(double x) { return std::acos(1 - 2 * x) / pi; }
double thickness(const Section& section, double s) { return (section.point(s) - section.point(-s)).norm(); }
double camber(const Section& section, double s) { return (section.point(s) + section.point(-s)).y() / 2; }

double greatest(const std::function<double(double)>& of_s) {
    double most = 0;
    for (int i = 0; i <= 200; ++i) most = std::max(most, of_s(i / 200.0));
    return most;
}

double distance(const Section& a, const Section& b) {
    return greatest([&](double s) { return (a.point(2 * s - 1) - b.point(2 * s - 1)).norm(); });
}

/// From the trailing edge over the upper side.
Points loop(const Section& section, int side_panels) {
    Points points;
    for (int i = side_panels; i >= -side_panels; --i) points.push_back(section.point(1.0 * i / side_panels));
    return points;
}

TEST_CASE("sections: every family is closed, cosine-spaced and as thick as its name") {
    const std::vector<std::pair<Section, double>> cases{
        {fw::naca4("0020"), 0.2},   {fw::naca4("2412"), 0.12},   {fw::naca4({.thickness = 0.001}), 0.001},
        {fw::naca5("23012"), 0.12}, {fw::van_de_vooren(), 0.15}, {fw::teardrop(0.1), 0.1},
    };
    for (const auto& entry : cases) {
        const Section& section = entry.first;
        CAPTURE(section.name());
        CHECK(section.point(0) == Vec2(0, 0));
        CHECK(section.point(1) == section.point(-1));
        CHECK(section.point(1).x() == 1);
        CHECK(greatest([&](double s) { return thickness(section, s); }) / entry.second == Approx(1).epsilon(1e-3));
        CHECK(greatest([&](double s) { return std::abs(section.point(s).x() - (1 - std::cos(pi * s)) / 2); }) < 0.01);
    }
}

TEST_CASE("sections: NACA mean lines follow their digits") {
    CHECK(camber(fw::naca4("4312"), station(0.3)) == Approx(0.04));
    // Thin-airfoil theory: the design lift is 0.15 times the first digit, and a reflexed line has no moment.
    for (const char* name : {"22012", "23012", "24012", "25012", "43012", "23112", "24112", "25112"}) {
        CAPTURE(name);
        const Section section = fw::naca5(name);
        constexpr int steps = 400;
        double first = 0;
        double second = 0;
        for (int i = 0; i < steps; ++i) {
            const double theta = pi * (i + 0.5) / steps;
            const double rise = camber(section, (i + 1.0) / steps) - camber(section, 1.0 * i / steps);
            first += 4 / pi * rise / std::sin(theta) * std::cos(theta);
            second += 4 / pi * rise / std::sin(theta) * std::cos(2 * theta);
        }
        CHECK(std::abs(pi * first / (0.15 * (name[0] - '0')) - 1) < 0.01);
        if (name[2] == '1') CHECK(std::abs(pi / 4 * (second - first)) < 0.002);
    }
}

TEST_CASE("sections: van de Vooren's edge angle and the teardrop's nose") {
    const Vec2 near_tail = fw::van_de_vooren().point(0.9999);
    CHECK(2 * std::atan(near_tail.y() / (1 - near_tail.x())) * 180 / pi == Approx(12.4).epsilon(0.005));
    CHECK((fw::teardrop(0.2).point(-0.1) - Vec2(0.1, 0)).norm() == Approx(0.1));
}

TEST_CASE("sections: names and bad arguments") {
    for (const char* name : {"NACA 0012", "naca0012", "Naca-0012", " 0012 "})
        CHECK(fw::naca(name).name() == "NACA 0012");
    CHECK(fw::naca("naca23012").name() == "NACA 23012");
    CHECK_THROWS_WITH_AS(fw::naca("NACA 64-212"), Contains("4 or 5 digits"), Error);
    CHECK_THROWS_WITH_AS(fw::naca4("23012"), Contains("4 digits"), Error);
    CHECK_THROWS_WITH_AS(fw::naca4("0000"), Contains("thickness is 0"), Error);
    CHECK_THROWS_WITH_AS(fw::naca4("2012"), Contains("camber position is 0"), Error);
    CHECK_THROWS_WITH_AS(fw::naca5("27012"), Contains("are 70"), Error);
    CHECK_THROWS_WITH_AS(fw::teardrop(12), Contains("thickness is 12"), Error);
    CHECK_THROWS_WITH_AS(fw::van_de_vooren({.trailing_edge_angle = 12.4}), Contains("12.4 rad"), Error);
    CHECK_THROWS_WITH_AS((void)fw::teardrop(0.1).point(1.1), Contains("between -1 and 1"), Error);
}

TEST_CASE("sections: a user's function is checked") {
    const auto lens = [](double height, double gap) {
        return Section("lens", [=](double s) -> Vec2 {
            const double x = (1 - std::cos(pi * s)) / 2;
            return {x, std::copysign(x, s) * (height * (1 - x) + gap)};
        });
    };
    CHECK(lens(0.2, 0).point(0.5).y() == Approx(0.05));
    CHECK_THROWS_WITH_AS(lens(-0.2, 0), Contains("upper side"), Error);
    CHECK_THROWS_WITH_AS(lens(0.2, 0.01), Contains("trailing edge is closed"), Error);
    CHECK_THROWS_WITH_AS(lens(std::numeric_limits<double>::quiet_NaN(), 0), Contains("not finite"), Error);
}

TEST_CASE("sections from points: converge to the shape, thick, thin or cusped") {
    for (const Section& exact : {fw::naca4("0012"), fw::naca4({.thickness = 0.001}), fw::van_de_vooren({0, 0.1})}) {
        const double coarse = distance(Section("", loop(exact, 12)), exact);
        CHECK(coarse < 3e-4);
        CHECK(distance(Section("", loop(exact, 48)), exact) < coarse / 10);
    }
}

TEST_CASE("sections from points: a missing nose point, and dense rounded points") {
    const Section exact = fw::naca4("0012");
    Points points = loop(exact, 30);
    points.erase(points.begin() + 30);
    const Section rebuilt("", points);
    for (const double s : {0.01, 0.02, 0.05, 0.1}) {
        // Normal to the surface: at the nose, heights at equal x exaggerate the error.
        const Vec2 tangent = (exact.point(s + 1e-6) - exact.point(s)).normalized();
        CHECK(std::abs((rebuilt.point(s) - exact.point(s)).dot(tangent.unitOrthogonal())) < 5e-4);
    }
    points = loop(exact, 600);
    for (Vec2& point : points) point = (point * 1e4).array().round() / 1e4;
    CHECK(distance(Section("", points), exact) < 1e-3);
}

TEST_CASE("sections from points: a flat nose grows no vertex") {
    const Section flat("", Points{{1, 0},
                                  {0.3, 0.05},
                                  {0.02, 0.016},
                                  {0.01, 0.0125},
                                  {0.0003, 0.007},
                                  {0, 0},
                                  {0.0003, -0.006},
                                  {0.01, -0.01},
                                  {0.02, -0.012},
                                  {0.3, -0.03},
                                  {1, 0}});
    CHECK(std::abs(flat.point(1).y()) < 1e-15);
}

TEST_CASE("sections from points: order, start, scale and origin do not matter") {
    const Points usual = loop(fw::naca4("4412"), 20);
    const Section expected("", usual);
    const auto check = [&](const Points& points) { CHECK(distance(Section("", points), expected) < 1e-9); };
    check({usual.rbegin(), usual.rend()});
    check({usual.begin(), usual.end() - 1});
    for (const int start : {5, 10, 20, 31}) {
        Points turned(usual.begin() + start, usual.end());
        turned.insert(turned.end(), usual.begin(), usual.begin() + start + 1);
        check(turned);
    }
    Points sides = usual;
    sides.insert(sides.begin() + 20, usual[20]);
    std::reverse(sides.begin(), sides.begin() + 21);
    check(sides);
    check({sides.rbegin(), sides.rend()});
    for (Vec2& point : sides) point = 250 * point + Vec2(-4000, 70);
    check(sides);
}

TEST_CASE("sections from points: an open edge closes about the mean line, however its base is drawn") {
    const Section closed = fw::naca4("0012");
    Points open = loop(closed, 30);
    for (std::size_t i = 0; i < open.size(); ++i) {
        const double x = open[i].x();
        open[i].y() += (i < 30 ? 0.005 : -0.005) * x + 0.1 * x * x * (1 - x);
    }
    const Section section("", open);
    CHECK(section.point(1).norm() == Approx(1));
    CHECK(camber(section, station(0.98)) == Approx(0.1 * 0.98 * 0.98 * 0.02).epsilon(1e-5));
    CHECK(thickness(section, 0.5) == Approx(thickness(closed, 0.5) + 0.005).epsilon(1e-5));
    for (const Vec2& closing : {open.front(), Vec2(1, 0)}) {
        Points drawn = open;
        drawn.push_back(closing);
        CHECK(distance(Section("", drawn), section) < 1e-9);
    }
}

TEST_CASE("sections from points: the given axis is kept, or the chord line on request") {
    const Section exact = fw::naca4("0012");
    Points points = loop(exact, 40);
    for (Vec2& point : points) point = Eigen::Rotation2Dd(-0.2) * point;
    CHECK(Section("", points).point(1).y() == Approx(-std::tan(0.2)).epsilon(0.005));
    CHECK(distance(Section("", points, fw::SectionAxis::chord_line), exact) < 1e-4);
}

TEST_CASE("sections from points: faults are named") {
    const Points good = loop(fw::naca4("0012"), 20);
    const auto changed = [&](const std::function<void(Vec2&)>& change, std::size_t from, std::size_t to) {
        Points points = good;
        for (std::size_t i = from; i < to; ++i) change(points[i]);
        return Section("mine", points);
    };
    CHECK_THROWS_WITH_AS(Section("", Points{}), Contains("at least 5"), Error);
    CHECK_THROWS_WITH_AS(Section("", Points(good.begin(), good.begin() + 21)), Contains("one side"), Error);
    CHECK_THROWS_WITH_AS(Section("", Points(good.begin(), good.end() - 5)), Contains("cut short"), Error);
    CHECK_THROWS_WITH_AS(changed([](Vec2& p) { p.y() *= 10; }, 10, 11), Contains("\"mine\", point 10"), Error);
    CHECK_THROWS_WITH_AS(changed([](Vec2& p) { p.y() = std::nan(""); }, 3, 4), Contains("not finite"), Error);
    CHECK_THROWS_WITH_AS(changed([](Vec2& p) { p.y() *= -1.5; }, 0, 7), Contains("sides cross"), Error);
    CHECK_THROWS_WITH_AS(changed([](Vec2& p) { p.y() = 0; }, 0, 41), Contains("thickness is 0"), Error);
    CHECK_THROWS_WITH_AS(changed([](Vec2& p) { std::swap(p.x(), p.y()); }, 0, 41), Contains("x must come first"),
                         Error);
    CHECK_THROWS_WITH_AS(changed([](Vec2& p) { p.x() *= -1; }, 0, 41), Contains("sharp end"), Error);
}

}  // namespace test_geometry_section
