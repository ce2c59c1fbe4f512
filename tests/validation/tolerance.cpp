// What the default tolerance promises, against runs that take no short cuts.
#include "finwake/wake/passing.hpp"
#include "support/checks.hpp"
#include "support/flows.hpp"

namespace test_tolerance {

using namespace finwake;
using namespace finwake::test;

/// The force in each step of two cycles.
std::vector<Vec3> forces_of(const Surface& wing, const Motion& motion, double tolerance) {
    Towed<> sim(wing, motion, {.speed = 1},
                {.time_step = 2 * pi / 40, .period = 2 * pi, .fluid = ideal_fluid, .tolerance = tolerance});
    std::vector<Vec3> forces(80);
    for (Vec3& force : forces) force = sim.step().inviscid_force;
    return forces;
}

struct Errors {
    double worst_step = 0;  // both over the force's root mean square
    double mean_drag = 0;
};

Errors errors_of(const Surface& wing, const Motion& motion) {
    const std::vector<Vec3> exact = forces_of(wing, motion, 1e-8);
    const std::vector<Vec3> found = forces_of(wing, motion, Settings{}.tolerance);
    Errors errors;
    double squares = 0;
    for (std::size_t n = 3; n < exact.size(); ++n) {  // The start is impulsive.
        errors.worst_step = std::max(errors.worst_step, (found[n] - exact[n]).norm());
        errors.mean_drag += (found[n] - exact[n]).x();
        squares += exact[n].squaredNorm();
    }
    const double count = detail::real(exact.size() - 3);
    const double size = std::sqrt(squares / count);
    return {errors.worst_step / size, std::abs(errors.mean_drag) / count / size};
}

void check(const Errors& errors) {
    const double tolerance = Settings{}.tolerance;
    CHECK(errors.worst_step < 5 * tolerance);  // A step's force is a rate, which magnifies errors.
    CHECK(errors.mean_drag < tolerance / 10);
}

TEST_CASE("a wing whose thrust nearly cancels its induced drag keeps the difference") {
    check(errors_of(rectangle(naca4("0012"), 4, {20, 8, Symmetry::mirror}),
                    Composed(Pitch{.mean = -5 * degree}, Heave{0.1, 0.5 / pi})));
}

TEST_CASE("a wing that suddenly bends is not solved on trust") {
    const auto bending = [](const Vec3& rest, double t) -> Vec3 {
        return rest + Vec3(0, 0, 0.1 * std::sin(t) + 0.1 * detail::ramp_gain(t - 8) * rest.x() * rest.x());
    };
    check(errors_of(rectangle(naca4("0012"), 3, {20, 6, Symmetry::mirror}), bending));
}

TEST_CASE("a thin wing keeps its digits, however long it is") {
    check(errors_of(rectangle(naca4("0003"), 24, {16, 12, Symmetry::mirror}), Heave{0.05, 0.5 / pi}));
    check(errors_of(foil(naca4("0001"), 60), Heave{0.05, 0.5 / pi}));
    check(errors_of(Foil(naca4("0004"), {1, 60}).surface(), Heave{0.05, 0.5 / pi}));
}

TEST_CASE("a wake that leaves fast may move less exactly, and one that lingers may not") {
    const auto ratio = [](double induced) {
        Wake wake{.columns = 1};
        for (int row = 0; row <= 10; ++row) {
            wake.nodes.emplace_back(2.0 * (10 - row), 0, 0);
            wake.velocities.emplace_back(0, 0, induced);
            wake.release_times.push_back(row);
        }
        return detail::passing_ratio(detail::Scene{}, 10, wake);
    };
    CHECK(ratio(0.1) == doctest::Approx(20));
    CHECK(ratio(2) == doctest::Approx(1));
}

}  // namespace test_tolerance
