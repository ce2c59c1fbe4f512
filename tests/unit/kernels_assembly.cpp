#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <vector>

#include "finwake/kernels/fast_kernels.hpp"
#include "finwake/kernels/reference_kernels.hpp"
#include "support/kernel_scenes.hpp"

namespace test_kernels_assembly {

using namespace finwake;
using namespace kernel_scenes;
using detail::eigen_index;

/// A sheet's influence on points and their mirror images.
struct Assembled {
    InfluenceMatrix doublets;
    Eigen::MatrixXd sources;

    template <class Kernels>
    Assembled(Kernels&& kernels, const Lattice& sheet, const std::vector<Vec3>& points, double tolerance) {
        const auto images = mirrored(points);
        const std::array<std::span<const Vec3>, 2> sets{points, images};
        Eigen::MatrixXd columns(eigen_index(sheet.source.size()), 2);
        for (std::size_t j = 0; j < sheet.source.size(); ++j) {
            columns(eigen_index(j), 0) = sheet.source[j];
            columns(eigen_index(j), 1) = 1;
        }
        kernels.assemble({sheet.sheet(), sets, sheet.source.empty() ? nullptr : &columns}, doublets, sources,
                         tolerance);
    }

    [[nodiscard]] std::vector<double> times(const std::vector<double>& strengths) const {
        std::vector<double> sums(doublets.rows(), 0.0);
        doublets.multiply_add(strengths, sums);
        return sums;
    }

    [[nodiscard]] std::vector<double> of_sources(Eigen::Index column) const {
        return {&sources(0, column), &sources(0, column) + sources.rows()};
    }
};

void check_against_reference(const Fin& fin, const std::vector<double>& tolerances) {
    const Lattice body = fin.body();
    const Assembled reference(ReferenceKernels{}, body, body.centres, 0);
    const std::vector<double> ones(body.panels.size(), 1.0);
    const std::vector<double> inside(body.panels.size(), -1.0);
    FastKernels kernels;
    for (const double tolerance : tolerances) {
        CAPTURE(tolerance);
        const double allowed = 2 * tolerance + 1e-10;
        const Assembled fast(kernels, body, body.centres, tolerance);
        CHECK(worst_error(fast.times(body.doublet), reference.times(body.doublet)) < allowed);
        CHECK(worst_error(fast.times(ones), inside) < allowed);
        CHECK(worst_error(fast.of_sources(0), reference.of_sources(0)) < allowed);
        CHECK(worst_error(fast.of_sources(1), reference.of_sources(1)) < allowed);
    }
}

TEST_CASE("assembly keeps to the tolerance, and a closed body's rows sum to -1") {
    check_against_reference({.around = 30, .strips = 9}, {0, 1e-3, 1e-4, 1e-5, 1e-8});
}

TEST_CASE("assembly survives any scale and a far origin") {
    for (const double scale : {1e-3, 1e3}) {
        check_against_reference({.around = 18, .strips = 7, .scale = scale, .shift = scale * Vec3(2e5, 0, -1e5)},
                                {1e-4});
    }
}

TEST_CASE("assembly keeps the difference between the sides of a thin wing") {
    for (const double thickness : {0.02, 0.005, 0.001}) {
        const Fin fin{.around = 40, .strips = 10, .thickness = thickness};
        const Lattice body = fin.body();
        const auto differences = [&](double tolerance) {
            const auto values = Assembled(FastKernels{}, body, body.centres, tolerance).times(body.doublet);
            std::vector<double> across;
            for (std::size_t p = 0; p < values.size(); ++p) {
                across.push_back(values[p] - values[p / fin.around * fin.around + fin.around - 1 - p % fin.around]);
            }
            return across;
        };
        CHECK(worst_error(differences(1e-4), differences(0)) < 1e-3);
    }
}

TEST_CASE("an entry is smooth where the expansion takes over") {
    const Lattice one = lattice(
        1, 1, [](double u, double v) { return Vec3(u, 0.3 * v, 0.05 * u * v); }, [](double, double) { return 1.0; });
    std::vector<Vec3> points;
    points.reserve(600);
    for (int i = 0; i < 600; ++i) points.emplace_back(Vec3(1, 0.1, 0.5) * 1.5 * std::pow(1.003, i));
    const Assembled fast(FastKernels{}, one, points, 1e-3);
    const Assembled exact(ReferenceKernels{}, one, points, 0);
    const auto error = [&](std::size_t i) { return fast.doublets(i, 0) / exact.doublets(i, 0) - 1; };
    double largest = 0;
    double largest_step = 0;
    for (std::size_t i = 1; i < points.size(); ++i) {
        largest = std::max(largest, std::abs(error(i)));
        largest_step = std::max(largest_step, std::abs(error(i) - error(i - 1)));
    }
    CHECK(largest > 1e-4);
    CHECK(largest_step < largest / 10);
}

/// The worst, relative to the velocity at the same point.
double source_velocity_error(const Lattice& panel, double core, const std::vector<Vec3>& points, double tolerance) {
    const std::vector<VortexSheet> sheets{{.sources = panel.sheet(), .core_radius = core}};
    double worst = 0;
    for (std::size_t i = 0; i < points.size(); i += 5) {
        // Alone, a point takes no other's choice of formula.
        const Vec3 exact = velocities(FastKernels{}, sheets, {points[i]}).front();
        const Vec3 fast = velocities(FastKernels{}, sheets, {points[i]}, tolerance).front();
        worst = std::max(worst, (fast - exact).norm() / exact.norm());
    }
    return worst;
}

TEST_CASE("one panel's entries and velocity hold in every direction and at every distance, whatever its shape") {
    using Corners = std::array<Vec3, 4>;
    const std::array shapes{Corners{Vec3(0, 0, 0), Vec3(1, 0, 0), Vec3(0, 1, 0), Vec3(1, 1, 0)},
                            Corners{Vec3(0, 0, 0), Vec3(1, 0.1, 0.1), Vec3(0.1, 0.7, 0.1), Vec3(0.8, 0.9, -0.05)},
                            Corners{Vec3(0, 0, 0), Vec3(1, 0, 0), Vec3(0.3, 0.8, 0), Vec3(0.3, 0.8, 0)},
                            Corners{Vec3(0, 0, 0), Vec3(1, 0, 0), Vec3(0.4, 0.02, 0), Vec3(1.4, 0.02, 0)}};
    std::vector<Vec3> points;
    for (std::size_t i = 0; i < 3000; ++i) {
        const Vec3 way(std::sin(real(i)), std::cos(1.7 * real(i)), 0.7 * std::sin(2.9 * real(i)));
        points.emplace_back(Vec3(0.5, 0.3, 0) + way.normalized() * 0.2 * std::pow(1.002, real(i)));
    }
    for (const Corners& corners : shapes) {
        Lattice one = lattice(
            1, 1, [&](double u, double v) { return corners[(u > 0 ? 1 : 0) + (v > 0 ? 2 : 0)]; },
            [](double, double) { return 1.0; });
        one.source = {1};
        const Assembled exact(ReferenceKernels{}, one, points, 0);
        for (const double tolerance : {1e-4, 1e-5}) {
            const Assembled fast(FastKernels{}, one, points, tolerance);
            double doublet_error = 0;
            double source_error = 0;
            for (std::size_t i = 0; i < points.size(); ++i) {
                doublet_error = std::max(doublet_error, std::abs(fast.doublets(i, 0) - exact.doublets(i, 0)));
                source_error = std::max(
                    source_error, std::abs(fast.sources(eigen_index(i), 0) / exact.sources(eigen_index(i), 0) - 1));
            }
            CHECK(doublet_error < 0.5 * tolerance);  // of the entry at the panel itself
            CHECK(source_error < 3 * tolerance);
            // Moments of two orders are left out, each up to the tolerance.
            for (const double core : {0.0, 0.7})
                CHECK(source_velocity_error(one, core, points, tolerance) < 2 * tolerance);
        }
    }
}

TEST_CASE("a rectangular matrix has the reference's entries, in every view") {
    const Fin fin{.around = 14, .strips = 5, .rows = 2};
    const Lattice wake = fin.wake();
    const auto points = fin.body().centres;
    const Assembled reference(ReferenceKernels{}, wake, points, 0);
    for (const double tolerance : {0.0, 1e-4}) {
        const Assembled fast(FastKernels{}, wake, points, tolerance);
        REQUIRE(fast.doublets.rows() == 70);
        REQUIRE(fast.doublets.cols() == 10);
        CHECK(fast.sources.cols() == 0);

        for (std::size_t i = 0; i < 70; ++i) {
            for (std::size_t j = 0; j < 10; ++j) {
                CHECK(std::abs(fast.doublets(i, j) - reference.doublets(i, j)) < 0.1 * tolerance + 1e-12);
            }
        }
    }
    CHECK(Assembled(FastKernels{}, wake, {}, 1e-4).doublets.cols() == 10);
    CHECK(Assembled(FastKernels{}, Lattice{}, points, 1e-4).times({}) == std::vector(70, 0.0));
}

TEST_CASE("a user's kernels can fill the matrix") {
    InfluenceMatrix matrix;
    for (const double tolerance : {0.0, 1e-4}) {
        matrix.resize(17, 2, tolerance);
        matrix.set(16, 1, 0.25);
        matrix.set(0, 0, 2);
        std::vector<double> sums(17, 1.0);
        matrix.multiply_add(std::vector{3.0, 4.0}, sums);
        CHECK(sums[0] == 7);
        CHECK(sums[1] == 1);
        CHECK(sums[16] == 2);
        CHECK_THROWS_AS(matrix.multiply_add(sums, sums), Error);
    }
    CHECK(InfluenceMatrix::bytes(160, 100, 1e-4) == 64000);
    CHECK(InfluenceMatrix::bytes(160, 100, 0) == 128000);
}

}  // namespace test_kernels_assembly
