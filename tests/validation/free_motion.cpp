#include "support/checks.hpp"
#include "support/validation/steady_cases.hpp"

namespace test_free_motion {

using namespace finwake;
using namespace finwake::test;

using Free = Simulation<Surface, Motion, FreeBody>;

TEST_CASE("a sphere rises or sinks as its added mass lets it, from 100 times that mass to a hundredth") {
    const Surface sphere = Ellipsoid(Vec3::Constant(0.5), {16, 8}).surface();
    const double displaced = sphere.volume();
    for (const double ratio : {100.0, 1.0, 0.1, 0.01}) {
        const double mass = ratio * displaced / 2;
        Free sim(sphere, Rigid{}, {.mass = mass, .gravity = {0, 0, -9.81}}, {.time_step = 0.01, .fluid = ideal_fluid});
        for (int n = 0; n < 40; ++n) sim.step();
        const double acceleration = 9.81 * (displaced - mass) / (mass + displaced / 2);
        CHECK(relative_error(sim.last().velocity, acceleration * sim.time() * Vec3::UnitZ()) < 0.015);
        CHECK(relative_error(sim.last().position.z(), acceleration * sim.time() * sim.time() / 2) < 0.015);
    }
}

struct Tumble {
    Vec3 impulse;
    Vec3 angular_impulse;
    double energy;
    Vec3 position;
};

Tumble tumble(int steps) {
    const Surface body = Ellipsoid(Vec3(1, 0.6, 0.3), {12, 6}).surface();
    const Vec3 inertia(0.05, 0.1, 0.13);
    Vec6 own;
    own << 0.5, 0.5, 0.5, inertia;
    const Mat6 mass = added_mass_of(body) + Mat6(own.asDiagonal());
    const FreeBody free{.mass = 0.5,
                        .inertia = Mat3(inertia.asDiagonal()),
                        .velocity = {0.3, 0.2, 0.4},
                        .angular_velocity = {0.5, 1, -0.7}};
    Free sim(body, Rigid{}, free, {.time_step = 3.0 / std::max(steps, 1), .fluid = ideal_fluid});
    for (int n = 0; n < steps; ++n) sim.step();
    const Step& end = sim.last();
    const Vec6 velocities =
        detail::stacked(end.orientation.transpose() * end.velocity, end.orientation.transpose() * end.angular_velocity);
    const Vec6 impulses = mass * velocities;
    const Vec3 impulse = end.orientation * impulses.head<3>();
    return {impulse, end.orientation * impulses.tail<3>() + end.position.cross(impulse), velocities.dot(impulses) / 2,
            end.position};
}

TEST_CASE("a tumbling ellipsoid keeps Kirchhoff's impulse and energy, at second order in time") {
    const Tumble start = tumble(0);
    const Tumble coarse = tumble(60);
    const Tumble medium = tumble(120);
    const Tumble fine = tumble(240);
    CHECK(relative_error(fine.impulse, start.impulse) < 0.005);
    CHECK(relative_error(fine.angular_impulse, start.angular_impulse) < 0.01);
    CHECK(relative_error(fine.energy, start.energy) < 0.005);
    CHECK(order_of((coarse.position - medium.position).norm(), (medium.position - fine.position).norm()) > 1.8);
}

/// A sprung section of unit chord, for each metre of span, whose pitch alone has an angular frequency of 1.
struct SprungSection {
    double pivot = 0.4;
    double centre = 0.45;
    double mass = 20 * pi / 4;
    double inertia = 0.06 * mass;  // about the pivot
    double heave_stiffness = 0.16 * mass;

    /// Of the equations of harmonic motion, with Theodorsen's loads.
    [[nodiscard]] Complex determinant(double speed, double frequency) const {
        const OscillatingPlate heave{.k = frequency / (2 * speed), .heave = 1, .pivot = pivot};
        const OscillatingPlate pitch{.k = heave.k, .pitch = 1, .pivot = pivot};
        const double q = speed * speed;
        const double w = frequency * frequency;
        const double unbalance = w * mass * (centre - pivot);
        return (heave_stiffness - w * mass - q * heave.lift()) * (inertia * (1 - w) - q * pitch.moment()) -
               (unbalance - q * pitch.lift()) * (unbalance - q * heave.moment());
    }

    [[nodiscard]] double flutter_speed() const {
        Vec2 root(1, 0.7);
        for (int iteration = 0; iteration < 30; ++iteration) {
            const Complex value = determinant(root.x(), root.y());
            const Complex a = (determinant(root.x() + 1e-6, root.y()) - value) / 1e-6;
            const Complex b = (determinant(root.x(), root.y() + 1e-6) - value) / 1e-6;
            root -= Vec2((std::conj(b) * value).imag(), -(std::conj(a) * value).imag()) / (std::conj(b) * a).imag();
        }
        return root.x();
    }

    /// How much the pitch grows from one 40 s of the run to the next.
    [[nodiscard]] double growth(double speed) const {
        const double span = 2e4;
        const double own_inertia = span * (inertia - mass * detail::square(centre - pivot));
        const FreeBody body{.mass = span * mass,
                            .free = {Freedom::heave, Freedom::pitch},
                            .pivot = {pivot, 0, 0},
                            .centre_of_mass = Vec3(centre, 0, 0),
                            .inertia = own_inertia * Mat3::Identity(),
                            .velocity = {-speed, 0, 0},
                            .angular_velocity = {0, 1e-3, 0},
                            .springs = {{Freedom::heave, span * heave_stiffness}, {Freedom::pitch, span * inertia}}};
        Free sim(foil(naca4(Naca4{.thickness = 0.002}), 16), Rigid{}, body,
                 {.time_step = 0.1, .period = 10, .fluid = ideal_fluid, .wake = WakeMotion::frozen});
        std::array<double, 3> peaks{};
        for (std::size_t n = 0; n < 1200; ++n)
            peaks[n / 400] = std::max(peaks[n / 400], std::abs(sim.step().rotation().y()));
        return peaks[2] / peaks[1];
    }
};

TEST_CASE("a sprung foil flutters within 1% of Theodorsen's speed") {
    const SprungSection section;
    CHECK(section.growth(0.99 * section.flutter_speed()) < 1);
    CHECK(section.growth(1.01 * section.flutter_speed()) > 1);
}

TEST_CASE("in a vacuum, a body that deforms keeps its centre of mass and its angular momentum") {
    const Surface body = Ellipsoid(Vec3(1, 0.4, 0.3), {10, 4}).surface();
    const Settings vacuum{.time_step = 0.01, .fluid = {1e-9, 0}};
    // What the kinematics shift or turn, the frame must take back.
    Free shifting(body, Ramp(Heave{0.3, 1}, 0.5), {.mass = 1}, vacuum);
    Free turning(body, Ramp(Pitch{0.3, 1}, 0.5), {.mass = 1}, vacuum);
    for (int n = 0; n < 75; ++n) {
        shifting.step();
        turning.step();
    }
    CHECK(relative_error(shifting.last().position, Vec3(0, 0, 0.3)) < 0.005);
    CHECK(relative_error(turning.last().rotation(), Vec3(0, 0.3, 0)) < 0.005);
}

TEST_CASE("a damped spring rings at the frequency of its mass and added mass") {
    const Surface sphere = Ellipsoid(Vec3::Constant(0.5), {12, 6}).surface();
    const double mass = 0.1 + added_mass_of(sphere)(2, 2);
    const FreeBody body{
        .mass = 0.1, .free = {Freedom::heave}, .velocity = {0, 0, 1}, .springs = {{Freedom::heave, 2, 0.1}}};
    Free sim(sphere, Rigid{}, body, {.time_step = 0.01, .fluid = ideal_fluid});
    const double decay = 0.1 / (2 * mass);
    const double frequency = std::sqrt(2 / mass - decay * decay);
    for (int n = 0; n < 300; ++n) {
        const Step& step = sim.step();
        CHECK(std::abs(frequency * step.position.z() - std::exp(-decay * step.time) * std::sin(frequency * step.time)) <
              0.005);
    }
}

TEST_CASE("a fin that is free to recoil swims at any mass") {
    const Surface fin = rectangle(naca4("0012"), 3, {10, 4, Symmetry::mirror});
    const double added = added_mass_of(fin)(2, 2);
    for (const double ratio : {100.0, 1.0, 0.01}) {
        const auto sway = [&](int steps) {
            const FreeBody body{
                .mass = ratio * added, .free = {Freedom::surge, Freedom::heave}, .velocity = {-1, 0, 0}};
            Free sim(fin, Ramp(Pitch{0.1, 0.5}, 2), body, {.time_step = 2.0 / steps, .period = 2, .fluid = {1, 1e-5}});
            return respond(sim, 3).mean.amplitude;
        };
        CHECK(relative_error(sway(32), sway(64)) < 0.02);
    }
}

}  // namespace test_free_motion
