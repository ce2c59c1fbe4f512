// The closed forms against numerical quadrature, and the vectorised ones against the scalar reference.
#include <doctest/doctest.h>

#include <cmath>
#include <functional>
#include <random>
#include <vector>

#include "finwake/core/simd.hpp"
#include "finwake/kernels/paper_kernels.hpp"
#include "finwake/kernels/reference_kernels.hpp"
#include "finwake/kernels/tree/vector_potential.hpp"
#include "support/kernel_scenes.hpp"

namespace test_kernels_exact {

using namespace finwake;
using namespace kernel_scenes;

static_assert(InfluenceKernels<ReferenceKernels> && InfluenceKernels<FastKernels> && InfluenceKernels<PaperKernels>);

/// ∫ f from 0 to 1 by three-point Gauss rules on equal pieces.
Vec3 integral(const std::function<Vec3(double)>& f, int pieces) {
    Vec3 sum = Vec3::Zero();
    const double offset = std::sqrt(0.15);
    for (int i = 0; i < pieces; ++i) {
        const double middle = i + 0.5;
        sum += 5 * f((middle - offset) / pieces) + 8 * f(middle / pieces) + 5 * f((middle + offset) / pieces);
    }
    return sum / (18 * pieces);
}

/// ∫ f(position, vector area) over the bilinear surface through four corners.
Vec3 surface_integral(const std::vector<Vec3>& c, const std::function<Vec3(const Vec3&, const Vec3&)>& f) {
    const auto row = [&](double v) {
        const Vec3 start = c[0] + v * (c[3] - c[0]);
        const Vec3 along = c[1] + v * (c[2] - c[1]) - start;
        return integral(
            [&](double u) { return f(start + u * along, along.cross((1 - u) * (c[3] - c[0]) + u * (c[2] - c[1]))); },
            12);
    };
    return integral(row, 12);
}

Vec3 turned(const Vec3& v) { return Eigen::AngleAxisd(0.7, Vec3(1, 2, 3).normalized()) * v; }

/// One panel with a doublet and a source of unit strength, turned out of the axes.
Lattice panel(const std::vector<Vec3>& corners) {
    const auto corner = [&](double u, double v) {
        return turned(corners[v == 0 ? (u == 0 ? 0 : 1) : (u == 0 ? 3 : 2)]);
    };
    return lattice(1, 1, corner, [](double, double) { return 1.0; });
}

Lattice as_source(Lattice sheet) {
    sheet.source = std::exchange(sheet.doublet, {});
    sheet.segments.clear();
    return sheet;
}

std::vector<std::vector<Vec3>> shapes() {
    return {{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}},
            {{0, 0, 0}, {1, 0.1, 0.15}, {0.8, 0.9, -0.05}, {0.1, 0.7, 0.1}},  // warped
            {{0, 0, 0}, {1, 0, 0}, {0.3, 0.8, 0}, {0.3, 0.8, 0}},             // triangles
            {{0, 0, 0}, {1, 0, 0}, {0.3, 0.8, 0}, {0, 0, 0}},
            {{0, 0, 0}, {1, 0, 0}, {1, 1e-5, 0}, {0, 1e-5, 0}}};  // a sliver
}

TEST_CASE_TEMPLATE("a panel's closed forms equal quadrature", Kernels, ReferenceKernels, FastKernels) {
    const std::vector<Vec3> points{turned({0.4, 0.3, 0.6}), turned({0.7, 0.5, -0.5}), turned({1.7, -0.4, 0}),
                                   turned({2, 0, 0}), turned({-30, 20, 10})};
    for (const auto& shape : shapes()) {
        const Lattice doublet = panel(shape);
        const Lattice source = as_source(doublet);
        std::vector<Vec3> corners;
        for (const std::size_t node : doublet.panels[0]) corners.push_back(doublet.nodes[node]);
        const Vec3 normal = (corners[2] - corners[0]).cross(corners[3] - corners[1]).normalized();
        std::vector<Vec3> flat = corners;
        for (Vec3& corner : flat) corner -= normal * normal.dot(corner - doublet.centres[0]);

        std::vector<double> of_doublet;
        std::vector<double> of_source;
        for (const Vec3& point : points) {
            of_doublet.push_back(surface_integral(corners, [&](const Vec3& at, const Vec3& area) {
                                     return Vec3(area.dot(point - at) / std::pow((point - at).norm(), 3) / (4 * pi), 0,
                                                 0);
                                 }).x());
            of_source.push_back(surface_integral(flat, [&](const Vec3& at, const Vec3& area) {
                                    return Vec3(-area.norm() / (point - at).norm() / (4 * pi), 0, 0);
                                }).x());
        }
        CHECK(worst_error(potentials(Kernels{}, {doublet.sheet()}, points), of_doublet) < 1e-7);
        CHECK(worst_error(potentials(Kernels{}, {source.sheet()}, points), of_source) < 1e-7);

        for (const double core : {0.0, 0.3}) {
            std::vector<Vec3> expected;
            expected.reserve(points.size());
            for (const Vec3& point : points) {
                expected.push_back(surface_integral(flat, [&](const Vec3& at, const Vec3& area) -> Vec3 {
                    return (point - at) * area.norm() / std::pow((point - at).squaredNorm() + core * core, 1.5) /
                           (4 * pi);
                }));
            }
            CHECK(worst_error(velocities(Kernels{}, {source.vortices(core)}, points), expected) < 1e-7);
        }
    }
}

TEST_CASE_TEMPLATE("a doublet's gradient is the velocity of its ring", Kernels, ReferenceKernels, FastKernels) {
    const Lattice warped = panel(shapes()[1]);
    const Vec3 point(0.3, 0.2, 0.9);
    const Vec3 step = 1e-5 * Vec3(2, -1, 2) / 3;
    const auto values = potentials(Kernels{}, {warped.sheet()}, {point + step, point - step});
    const Vec3 velocity = velocities(Kernels{}, {warped.vortices(0)}, {point})[0];
    CHECK(2 * velocity.dot(step) / (values[0] - values[1]) == doctest::Approx(1).epsilon(1e-7));
}

TEST_CASE_TEMPLATE("close to a sliver's middle the flow is two-dimensional", Kernels, ReferenceKernels, FastKernels) {
    constexpr double width = 1e-5;
    const Lattice doublet = panel(shapes()[4]);
    const Lattice source = as_source(doublet);
    for (const double y : {-width, 0.01 * width, 0.5 * width, 1.001 * width}) {
        for (const double z : {-1e-7, 1e-7, 2 * width}) {
            const std::vector<Vec3> point{turned({0.5, y, z})};
            const double angle = std::atan(y / z) - std::atan((y - width) / z);
            const double stretch = std::log(std::hypot(y, z) / std::hypot(y - width, z));
            CHECK(std::abs(potentials(Kernels{}, {doublet.sheet()}, point)[0] - angle / (2 * pi)) < 1e-8);
            const Vec3 velocity = velocities(Kernels{}, {source.vortices(0)}, point)[0];
            CHECK((velocity - turned({0, stretch, angle}) / (2 * pi)).norm() < 1e-8);
        }
    }
}

TEST_CASE_TEMPLATE("points on a panel get finite values", Kernels, ReferenceKernels, FastKernels, PaperKernels) {
    std::vector<Lattice> panels{lattice(
        1, 1, [](double u, double v) { return Vec3(u, v, 0); }, [](double, double) { return 1.0; })};
    for (const auto& shape : shapes()) panels.push_back(panel(shape));
    for (Lattice& one : panels) {
        one.source = {1};
        const auto points = joined(joined(one.nodes, one.edge_middles()), one.centres);
        for (const double tolerance : {0.0, 1e-4}) {
            for (const double value : potentials(Kernels{}, {one.sheet()}, points, tolerance))
                CHECK(std::abs(value) < 2);
            for (const Vec3& value : velocities(Kernels{}, {one.vortices(0), one.vortices(0.1)}, points, tolerance)) {
                CHECK(value.allFinite());
            }
        }
    }
    // The centre counts as behind the panel.
    panels[0].source.clear();
    CHECK(potentials(Kernels{}, {panels[0].sheet()}, panels[0].centres)[0] == doctest::Approx(-0.5));
}

template <class Kernels, class Decay>
void check_segment(double length, double core, double tolerance, double allowed, const Decay& decay) {
    const std::vector<VortexSegment> segment{{Vec3::Zero(), turned({length, 0, 0}), 2}};
    const std::vector<Vec3> points{turned({0.3 * length, 0.1, 0}), turned({-0.2, 0.05, 0.1}), turned({length, 0, 0.3}),
                                   turned({0.6 * length, core > 0 ? 0.02 : 1, 0}), turned({9, 5, 3})};
    std::vector<Vec3> expected;
    expected.reserve(points.size());
    for (const Vec3& point : points) {
        const auto piece = [&](double t) -> Vec3 {
            const Vec3 r = point - t * segment[0].end;
            return segment[0].end.cross(r) * decay(r.norm()) / (2 * pi);
        };
        expected.push_back(integral(piece, static_cast<int>(20 + 150 * length)));
    }
    const VortexSheet sheet{.segments = segment, .core_radius = core};
    CHECK(worst_error(velocities(Kernels{}, {sheet}, points, tolerance), expected) < allowed);
}

TEST_CASE("a segment's velocity equals quadrature, with either core") {
    for (const double length : {0.01, 0.2, 1.0, 10.0}) {
        for (const double core : {0.0, 0.2}) {
            const auto quadratic = [&](double r) { return std::pow(r * r + core * core, -1.5); };
            const auto cubic = [&](double r) { return 1 / (r * r * r + core * core * core); };
            check_segment<ReferenceKernels>(length, core, 0, 1e-9, quadratic);
            check_segment<FastKernels>(length, core, 0, 1e-9, quadratic);
            check_segment<FastKernels>(length, core, 1e-4, 1e-4, quadratic);
            check_segment<PaperKernels>(length, core, 0, 1e-8, cubic);
            check_segment<PaperKernels>(length, core, 1e-4, 3e-4, cubic);
        }
    }
}

TEST_CASE_TEMPLATE("a point on a segment's line gets nothing", Kernels, ReferenceKernels, FastKernels) {
    const Vec3 start(10.1, -3.3, 7.7);
    const Vec3 edge = turned({0.01, 0, 0});
    const std::vector<VortexSegment> segments{{start, start + edge, 1}, {start, start, 1}};
    for (const Vec3& velocity :
         velocities(Kernels{}, {{.segments = segments}}, {start, start + edge / 3, start + edge})) {
        CHECK(velocity.norm() == 0);
    }
}

TEST_CASE("the vectorised sums equal the reference for any number of points") {
    const Fin fin{.around = 8, .strips = 3, .rows = 3};
    const Lattice body = fin.body();
    const Lattice wake = fin.wake();
    std::mt19937 random(1);
    std::uniform_real_distribution<double> within(-0.1, 0.3);
    std::vector<Vec3> points;
    FastKernels kernels;
    for (const std::size_t count : {0U, 1U, 2U, 7U, 8U, 9U, 15U, 17U, 65U, 131U}) {
        while (points.size() < count) points.push_back({within(random), within(random), within(random) / 4});
        const std::vector sheets{body.sheet(), wake.sheet()};
        const std::vector vortices{body.vortices(0), wake.vortices(0.01), body.vortices(0.02)};
        CHECK(worst_error(potentials(kernels, sheets, points), potentials(ReferenceKernels{}, sheets, points)) < 1e-12);
        CHECK(worst_error(velocities(kernels, vortices, points), velocities(ReferenceKernels{}, vortices, points)) <
              1e-11);
    }
}

TEST_CASE("the vector potential and its derivative equal quadrature") {
    const std::vector<VortexSegment> segments{
        {{0, 0, 0}, {1, 0.2, 0}, 2}, {{1, 1, 1}, {1, 1, 1}, 5}, {{0, 1, 0}, {0.3, 1, -0.6}, -1}};
    std::vector<Vec3> points;
    std::vector<Vec3> directions;
    for (int i = 0; i < 11; ++i) {
        points.emplace_back(0.2 * i - 0.5, 0.1, 0.05);
        directions.emplace_back(std::cos(i), 1, std::sin(i));
    }
    detail::VectorPotential exact;
    exact.evaluate(segments, points, directions, 0);
    for (std::size_t i = 0; i < points.size(); ++i) {
        Vec3 potential = exact.value(i);
        Vec3 derivative = exact.slope(i);
        for (const VortexSegment& segment : segments) {
            const Vec3 edge = segment.end - segment.start;
            const auto both = [&](double t) {
                const Vec3 r = points[i] - segment.start - t * edge;
                return Vec3(1 / r.norm(), -directions[i].dot(r) / std::pow(r.norm(), 3), 0);
            };
            const Vec3 sums = integral(both, 200) * segment.circulation / (4 * pi);
            potential -= sums.x() * edge;
            derivative -= sums.y() * edge;
        }
        CHECK(potential.norm() < 1e-9);
        CHECK(derivative.norm() < 1e-9);
    }
}

TEST_CASE("the vector potential of a long wake keeps to the tolerance") {
    std::vector<VortexSegment> segments;
    segments.reserve(2000);
    for (int i = 0; i < 2000; ++i)
        segments.push_back({{0.01 * i, 0.2, 0}, {0.01 * (i + 1), 0.2, 0.001}, 2 + std::sin(0.1 * i)});
    // Few points are summed directly, and many by a tree.
    for (const int count : {21, 90}) {
        std::vector<Vec3> points;
        points.reserve(90);
        for (int i = 0; i < count; ++i) points.emplace_back(-0.01, 0.42 * i / count, 0);
        const std::vector<Vec3> directions(points.size(), Vec3(0.01, 0.02, 0));
        detail::VectorPotential exact;
        detail::VectorPotential fast;
        exact.evaluate(segments, points, directions, 0);
        fast.evaluate(segments, points, directions, 1e-4);
        for (std::size_t i = 0; i < points.size(); ++i) {
            CHECK((fast.value(i) - exact.value(i)).norm() < 1e-4 * exact.value(i).norm());
            CHECK((fast.slope(i) - exact.slope(i)).norm() < 1e-4 * exact.slope(0).norm());
        }
    }
}

TEST_CASE("one segment's vector potential holds in single precision at every distance") {
    const std::vector<VortexSegment> segment{{{3, 1, 2}, {3.6, 1.8, 2}, 1.5}};
    double worst = 0;
    for (int i = 0; i < 600; ++i) {
        const Vec3 way = Vec3(std::sin(i), std::cos(1.7 * i), 0.3 * std::sin(2.9 * i)).normalized();
        const double distance = 0.05 * std::pow(1.02, i);
        const std::vector<Vec3> point{Vec3(3.3, 1.4, 2) + distance * way};
        const std::vector<Vec3> direction{Vec3(0.6, 0, 0.8)};
        detail::VectorPotential exact;
        detail::VectorPotential fast;
        exact.evaluate(segment, point, direction, 0);
        fast.evaluate(segment, point, direction, 1e-5);
        const double size = exact.value(0).norm();
        worst = std::max({worst, (fast.value(0) - exact.value(0)).norm() / size,
                          (fast.slope(0) - exact.slope(0)).norm() * distance / size});
    }
    CHECK(worst < 1e-5);
}

TEST_CASE("the vectorised logarithm and argument are right to rounding") {
    using B = detail::Batch<double>;
    const auto first = [](const B& lanes) { return detail::sum_of_lanes(lanes) / B::size; };
    for (int i = -200; i <= 200; ++i) {
        const double ratio = std::pow(1.21, i);
        CHECK(std::abs(first(detail::log1p_ratio(B(3 * ratio), B(3.0))) / std::log1p(ratio) - 1) < 2e-15);
        const double angle = pi / 2 + pi * i / 200.5;
        CHECK(std::abs(first(detail::argument(B(7 * std::cos(angle)), B(7 * std::sin(angle)))) - angle) < 2e-15);
    }
}

TEST_CASE_TEMPLATE("bad input is refused by name", Kernels, ReferenceKernels, FastKernels) {
    Lattice one = panel(shapes()[0]);
    const std::vector<Vec3> point{Vec3::Ones()};
    CHECK_THROWS_WITH_AS(potentials(Kernels{}, {one.sheet()}, point, -1),
                         "the tolerance is -1; it must be finite and not negative", Error);
    CHECK_THROWS_WITH_AS(velocities(Kernels{}, {one.vortices(-2)}, point),
                         "the core radius is -2; it must be finite and not negative", Error);
    CHECK_THROWS_AS(velocities(Kernels{}, {one.vortices(0)}, {Vec3(0, std::nan(""), 0)}), Error);
    one.panels[0][2] = 9;
    CHECK_THROWS_WITH_AS(potentials(Kernels{}, {one.sheet()}, point), "a panel names node 9; its sheet has 4", Error);
    one.source = {1, 2};
    CHECK_THROWS_WITH_AS(potentials(Kernels{}, {one.sheet()}, point),
                         "a sheet has 2 source strengths; it needs one for each of its 1 panels", Error);
}

}  // namespace test_kernels_exact
