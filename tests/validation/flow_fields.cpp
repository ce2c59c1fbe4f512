#include <doctest/doctest.h>

#include <cmath>
#include <limits>
#include <numbers>
#include <vector>

#include "finwake/finwake.hpp"
#include "finwake/flow/snapshot.hpp"
#include "finwake/io/mean_field.hpp"

namespace test_flow_fields {

namespace fw = finwake;
using fw::Mat3;
using fw::Vec3;
using std::numbers::pi;

/// A unit sphere that moves towards -x at 1 m/s relative to the fluid.
double sphere_potential(const Vec3& r) { return r.x() / (2 * std::pow(r.norm(), 3)); }

Vec3 sphere_velocity(const Vec3& r) {
    return (Vec3::UnitX() - 3 * r.x() / r.squaredNorm() * r) / (2 * std::pow(r.norm(), 3));
}

template <class Velocity>
Mat3 gradient_of(const Velocity& velocity, const Vec3& r) {
    Mat3 gradient;
    for (int k = 0; k < 3; ++k)
        gradient.col(k) = (velocity(r + 1e-5 * Vec3::Unit(k)) - velocity(r - 1e-5 * Vec3::Unit(k))) / 2e-5;
    return gradient;
}

std::vector<Vec3> shell(const Vec3& centre, double radius, int count = 40) {
    std::vector<Vec3> points;
    for (int i = 0; i < count; ++i) {
        const double x = (2 * i + 1.0) / count - 1;
        const double girth = std::sqrt(1 - x * x);
        points.emplace_back(centre + radius * Vec3(x, girth * std::cos(2.4 * i), girth * std::sin(2.4 * i)));
    }
    return points;
}

fw::Ellipsoid sphere(fw::Symmetry symmetry) { return fw::Ellipsoid(Vec3::Ones(), {32, 16, symmetry}); }

fw::Settings inviscid(double time_step) { return {.time_step = time_step, .fluid = {1000, 0}}; }

TEST_CASE("the field of a half sphere in a current, far from the origin, is the dipole's on both sides") {
    fw::Settings settings = inviscid(0.1);
    settings.onset = [](const Vec3&, double) { return Vec3(0.4, 0, 0); };
    fw::Simulation sim(sphere(fw::Symmetry::mirror), fw::Rigid{}, fw::FixedSpeed{.speed = 0.6, .position = {1e4, 0, 7}},
                       settings);
    const Vec3 centre = sim.step().position;
    const fw::FlowField field = sim.solver().field();
    const std::vector<Vec3> points = shell(centre, 1.3);
    const auto potential = field.potential(points);
    const auto velocity = field.velocity(points);
    const auto gradient = field.gradient(points);
    for (std::size_t i = 0; i < points.size(); ++i) {
        const Vec3 r = points[i] - centre;
        CHECK(std::abs(potential[i] - sphere_potential(r)) < 0.01 * sphere_potential({1.3, 0, 0}));
        CHECK((velocity[i] - Vec3(0.4, 0, 0) - sphere_velocity(r)).norm() < 0.01 * sphere_velocity(r).norm());
        CHECK((gradient[i] - gradient_of(sphere_velocity, r)).norm() < 0.01 * gradient[i].norm());
    }
    CHECK(field.solid(shell(centre, 0.99)) == std::vector<bool>(40, true));
    CHECK(field.solid(shell(centre, 1.001)) == std::vector<bool>(40, false));
    CHECK(field.velocity({}).empty());
    const std::vector<Vec3> lost{{0, std::nan(""), 0}};
    CHECK_THROWS_AS(static_cast<void>(field.velocity(lost)), fw::Error);

    // In the sphere's frame the flow is steady, although the sphere moves by several cells.
    const fw::Grid grid{{-2, -0.31, 0.2}, {2, 1.69, 0.2}, {81, 41, 1}};
    fw::MeanField observer(grid);
    CHECK_THROWS_AS(static_cast<void>(observer.result()), fw::Error);
    for (int n = 0; n < 3; ++n) {
        sim.step();
        observer(sim);
    }
    const fw::GridField mean = observer.result();
    CHECK(mean.frame_velocity.isApprox(Vec3(-0.6, 0, 0)));
    for (std::size_t n = 0; n < grid.size(); n += 7) {
        const Vec3 r = grid.point(n);
        if (r.norm() < 0.99) {
            CHECK(mean.fluid_share[n] == 0);
            CHECK(mean.velocity[n].isZero(0));
        } else if (r.norm() > 1.3) {
            const Mat3 exact = gradient_of(sphere_velocity, r);
            CHECK(mean.fluid_share[n] == 1);
            CHECK((mean.velocity[n] - Vec3(0.4, 0, 0) - sphere_velocity(r)).norm() < 0.005);
            CHECK(mean.covariance[n].norm() < 1e-7);
            CHECK(mean.vorticity[n].norm() < 0.01 * exact.norm());
            CHECK(mean.q_criterion[n] == doctest::Approx(-exact.squaredNorm() / 2).epsilon(0.04).scale(0));
        }
    }
}

TEST_CASE("λ₂ and Q of known gradients") {
    const Mat3 turn = Eigen::AngleAxisd(0.7, Vec3(1, 2, 3).normalized()).toRotationMatrix();
    // Rotation at 3 rad/s about z under stretching along it: S² + Ω² has the eigenvalues -8, -8 and 4.
    Mat3 vortex;
    vortex << -1, -3, 0, 3, -1, 0, 0, 0, 2;
    CHECK(fw::lambda2(turn * vortex * turn.transpose()) == doctest::Approx(-8));
    CHECK(fw::q_criterion(vortex) == doctest::Approx(6));
    CHECK(fw::vorticity(turn * vortex * turn.transpose()).isApprox(turn * Vec3(0, 0, 6)));
    const Mat3 strain = Vec3(1, 2, -3).asDiagonal();
    CHECK(fw::lambda2(turn * strain * turn.transpose()) == doctest::Approx(4));
    CHECK(fw::lambda2(Mat3::Zero()) == 0);
}

TEST_CASE("a bad grid is refused") {
    CHECK_THROWS_AS(fw::MeanField({{0, 0, 0}, {1, 1, 1}, {2, 0, 2}}), fw::Error);
    CHECK_THROWS_AS(fw::MeanField({{0, 0, 0}, {1, 0, 1}, {2, 2, 2}}), fw::Error);
    CHECK_THROWS_AS(fw::MeanField({{0, 0, 0}, {1, 1, 1}, {1, 1, 1}}), fw::Error);
    CHECK_THROWS_AS(fw::MeanField({{0, 0, 0}, {1, 1, 1}, {2000000000, 2000000000, 2000000000}}), fw::Error);
}

/// A wake that is a disc of unit radius and strength in the plane z = 0, behind a wing without strengths.
fw::FlowField ring_field(double core) {
    const fw::Wing wing(fw::naca4("0012"), fw::RectangularPlanform{1, 1}, {3, 400});
    fw::detail::Shape shape(wing.surface().placed({0, 0, 50}));
    shape.nodes = shape.mesh().nodes;
    shape.update_panels(fw::Collocation::mid_angle);
    const std::vector<double> zeros(shape.panel_count());
    const fw::detail::Strengths none{zeros, zeros, zeros, std::vector<double>(shape.edge_count())};
    fw::detail::ShedWake wake = fw::detail::start_wake(shape);
    fw::detail::append_row(wake.lattice, 1);
    for (std::size_t c = 0; c < wake.lattice.columns; ++c) {
        const double angle = std::asin(shape.edge_node(c).y()) * 2;
        wake.lattice.node_row(0)[c] = {std::cos(angle), std::sin(angle), 0};
    }
    wake.lattice.strengths.assign(shape.edge_count(), 1);
    const fw::detail::Snapshot ring({.settings = {.core_radius = core}}, 0, {shape}, {none}, {wake});
    return fw::FlowField(std::make_shared<const fw::detail::Snapshot>(ring));
}

TEST_CASE("a vortex ring has Biot and Savart's velocity, its circulation, and a core that λ₂ and Q find") {
    constexpr double core = 0.05;
    const fw::FlowField field = ring_field(core);
    // The potential is higher above the disc, so the flow through it is downward.
    const auto exact = [](const Vec3& r) {
        Vec3 sum = Vec3::Zero();
        for (int i = 0; i < 1000; ++i) {
            const Vec3 on(std::cos(2 * pi * i / 1000), std::sin(2 * pi * i / 1000), 0);
            sum += Vec3(on.y(), -on.x(), 0).cross(r - on) / std::pow((r - on).squaredNorm() + core * core, 1.5) / 2000;
        }
        return sum;
    };
    const std::vector<Vec3> points = shell({1, 0, 0}, 0.15);
    const auto velocity = field.velocity(points);
    const auto gradient = field.gradient(points);
    for (std::size_t i = 0; i < points.size(); ++i) {
        CHECK((velocity[i] - exact(points[i])).norm() < 2e-3 * velocity[i].norm());
        CHECK((gradient[i] - gradient_of(exact, points[i])).norm() < 3e-3 * gradient[i].norm());
    }
    const std::vector<Vec3> axis{{0, 0, 0.5}};
    CHECK(field.potential(axis)[0] == doctest::Approx((1 - 0.5 / std::sqrt(1.25)) / 2).epsilon(1e-3).scale(0));
    CHECK(field.with_core_radius(0).velocity(axis)[0].z() ==
          doctest::Approx(-0.5 / std::pow(1.25, 1.5)).epsilon(1e-3).scale(0));

    const fw::Grid grid{{0, 0, -2}, {3, 0, 2}, {151, 1, 201}};
    const fw::GridField cut = fw::sample(field, grid);
    double circulation = 0;
    for (const Vec3& vorticity : cut.vorticity) circulation += vorticity.y() * 0.02 * 0.02;
    CHECK(circulation == doctest::Approx(-1).epsilon(0.01).scale(0));
    const auto lowest = std::min_element(cut.lambda2.begin(), cut.lambda2.end()) - cut.lambda2.begin();
    const auto highest = std::max_element(cut.q_criterion.begin(), cut.q_criterion.end()) - cut.q_criterion.begin();
    CHECK(lowest == grid.index(50, 0, 100));
    CHECK(highest == lowest);
    CHECK(cut.q_criterion[grid.index(25, 0, 110)] < 0);
    CHECK(cut.covariance.empty());
}

TEST_CASE("the flow of a heaving wing has no divergence, and passes through neither the ground nor the wall") {
    fw::Settings settings = inviscid(0.1);
    settings.ground = -0.5;
    settings.onset = [](const Vec3& r, double) { return Vec3(0.2 + 0.1 * r.y(), 0, 0); };
    const fw::Wing wing(fw::naca4("0012"), fw::RectangularPlanform{1, 1}, {10, 5, fw::Symmetry::wall});
    fw::Simulation sim(wing, fw::Heave{0.1, 0.5}, fw::FixedSpeed{.speed = 1}, settings);
    for (int n = 0; n < 15; ++n) sim.step();
    const fw::FlowField field = sim.solver().field();
    const std::vector<Vec3> points = shell({0, 0.7, 0}, 0.35);
    for (const Mat3& gradient : field.gradient(points)) CHECK(std::abs(gradient.trace()) < 1e-4 * gradient.norm());
    const auto plain = field.velocity<fw::ReferenceKernels>(points);
    const auto fast = field.velocity(points);
    for (std::size_t i = 0; i < points.size(); ++i) CHECK((fast[i] - plain[i]).norm() < 1e-5);
    const auto velocity =
        field.velocity(std::vector<Vec3>{{-1, 0.5, -0.5}, {0, 0, 0.2}, {0, 0.6, 0.2}, {0, -0.6, 0.2}});
    CHECK(std::abs(velocity[0].z()) < 1e-5);
    CHECK(std::abs(velocity[1].y()) < 1e-5);
    CHECK(velocity[3].isApprox(Vec3(velocity[2].x(), -velocity[2].y(), velocity[2].z()), 1e-4));
    CHECK(field.solid(std::vector<Vec3>{{0, 0.5, -0.6}, {-1.2, 0.5, -0.1}, {-1.2, 0.5, 0.1}}) ==
          std::vector<bool>{true, true, false});
}

TEST_CASE("the wake's cores do not spoil the flow round the trailing edge") {
    const fw::Wing wing(fw::naca4("0012"), fw::RectangularPlanform{1, 1}, {24, 8, fw::Symmetry::mirror});
    const fw::Heave heave{0.03, 1};
    fw::Simulation sim(wing, heave, fw::FixedSpeed{.speed = 1}, inviscid(1.0 / 48));
    for (int n = 0; n < 48; ++n) sim.step();
    const fw::FlowField field = sim.solver().field();

    // The solver made the potential vanish inside, also on the last panels.
    const std::vector<Vec3> nodes = sim.solver().nodes();
    std::vector<Vec3> inside;
    for (const fw::Panel& panel : sim.solver().surface().mesh().panels) {
        const fw::detail::PanelFrame frame = fw::detail::panel_frame(panel, nodes);
        inside.emplace_back(frame.centre - 1e-8 * frame.normal);
    }
    const double heave_speed = 2 * pi * heave.amplitude;
    double leak = 0;
    for (const double potential : field.potential(inside)) leak = std::max(leak, std::abs(potential));
    CHECK(leak < 1e-4 * heave_speed);

    // The potential has no cores. Its gradient is taken on an arc over the edge, 2% of the chord away.
    double worst = 0;
    for (const double degrees : {90, 120, 140, -90, -120, -140}) {
        const double angle = degrees * pi / 180;
        const Vec3 point = sim.last().position + Vec3(1 + 0.02 * std::cos(angle), 0.3, 0.02 * std::sin(angle));
        const Vec3 dx(1e-3, 0, 0);
        const Vec3 dz(0, 0, 1e-3);
        const auto phi = field.potential(std::vector<Vec3>{point + dx, point - dx, point + dz, point - dz});
        const Vec3 velocity = field.velocity(std::vector<Vec3>{point})[0];
        worst = std::max(worst,
                         std::hypot(velocity.x() - (phi[0] - phi[1]) / 2e-3, velocity.z() - (phi[2] - phi[3]) / 2e-3));
    }
    CHECK(worst < 0.02 * heave_speed);
}

TEST_CASE("the mean jet carries the thrust") {
    constexpr double speed = 0.8;
    const fw::Wing fin(fw::naca4("0020"), fw::EllipticalPlanform{0.254, 0.319}, {14, 10, fw::Symmetry::wall});
    fw::Settings settings = inviscid(0.5 / 64);
    settings.period = 0.5;
    settings.core_radius = 0.025;
    settings.resolved_cycles = std::numeric_limits<double>::infinity();
    fw::Simulation sim(fin, fw::ChordwiseWave{0.025, 2, 6 * 0.254, 0.319}, fw::FixedSpeed{.speed = speed}, settings);
    for (int cycle = 0; cycle < 3; ++cycle) sim.run_cycle();
    const fw::Grid grid{{0.6, 0.005, -0.2}, {0.6, 0.475, 0.2}, {1, 48, 41}};
    fw::MeanField observer(grid);
    const double thrust = sim.run_cycle(observer).thrust;
    const fw::GridField mean = observer.result();

    // The thrust is the integral of p + ρ u (U + u). The mean balance of momentum along z, or along y, gives that of
    // the pressure, and turns the term in U into a moment of the vorticity, which needs no large window.
    double by_z = 0;
    double by_y = 0;
    for (std::size_t n = 0; n < grid.size(); ++n) {
        const Vec3 squares = mean.velocity[n].cwiseAbs2() + mean.covariance[n].diagonal();
        by_z += -speed * grid.point(n).z() * mean.vorticity[n].y() + squares.x() - squares.z();
        by_y += speed * grid.point(n).y() * mean.vorticity[n].z() + squares.x() - squares.y();
    }
    for (const double sum : {by_z, by_y}) {
        const double flux = settings.fluid.density * sum * grid.spacing().y() * grid.spacing().z();
        CHECK(flux == doctest::Approx(thrust).epsilon(0.02).scale(0));
    }
}

}  // namespace test_flow_fields
