#include "support/checks.hpp"
#include "support/validation/fin_cases.hpp"
#include "support/validation/unsteady_cases.hpp"

namespace test_unsteady_flow {

using namespace finwake;
using namespace finwake::test;

TEST_CASE("Theodorsen's lift") { check_all(theodorsen_case<DefaultMethod>()); }
TEST_CASE("Garrick's thrust and power") { check_all(garrick_case<DefaultMethod>()); }
TEST_CASE("Katz's heaving wing") { check_all(katz_heave_case<DefaultMethod>()); }
TEST_CASE("a sudden start") { check_all(sudden_start_case<DefaultMethod>()); }
TEST_CASE("lumping keeps the mean forces") { check_all(lumping_case<DefaultMethod>()); }
TEST_CASE("Sears's gust") { check_all(sears_case<DefaultMethod>()); }

TEST_CASE("lift is of second order in the time step") {
    const auto error = [](int steps) { return std::abs(theodorsen_ratio<DefaultMethod>(pi / 2, steps) - 1.0); };
    CHECK(order_of(error(25), error(50)) > 1.8);
}

TEST_CASE("thrust and moment are Garrick's and Theodorsen's at every step, with an unresolved nose") {
    const OscillatingPlate plate{.k = 0.7, .heave = 0.01};
    const Surface wing = foil(naca4(Naca4{.thickness = 0.002}), 20);
    Towed<> sim(wing, Heave{0.01, plate.k / pi}, {.speed = 1}, harmonic(plate.k, 80));
    CHECK(std::abs(respond(sim, 6).moment / (2.0 * plate.moment()) - 1.0) < 0.01);
    sim.run_cycle([&](const Towed<>& now) {
        const double suction = pi * detail::square((plate.wash() * std::exp(plate.rate() * now.time())).imag());
        CHECK(std::abs(coefficient(now.last().thrust, wing) / 2 - suction) < 0.02 * plate.mean_thrust());
    });
}

/// Heave of 0.75 chords and pitch of 35°, at a Strouhal number of 0.6 if the speed is 1.
template <class M>
CycleAverage large_stroke(const Surface& wing, double speed, int steps) {
    const Composed stroke(Pitch{.amplitude = 35 * degree, .frequency = 0.4, .phase = pi / 2, .pivot = 0.25},
                          Heave{0.75, 0.4});
    Towed<M> sim(wing, Ramp(stroke, 2.5), {.speed = speed},
                 {.time_step = 2.5 / steps, .period = 2.5, .fluid = ideal_fluid});
    return respond(sim, 3).mean;
}

TEST_CASE_TEMPLATE("shedding is sound at large amplitude, and at zero speed", M, DefaultMethod, PressureKuttaMethod) {
    const Resolution panels{12, 6, Symmetry::mirror};
    for (const Surface& wing :
         {rectangle(naca4("0012"), 3, panels), Wing(naca4("0012"), EllipticalPlanform{1, 1.5}, panels).surface()}) {
        for (const double speed : {1.0, 0.0}) {
            const CycleAverage coarse = large_stroke<M>(wing, speed, 32);
            const CycleAverage fine = large_stroke<M>(wing, speed, 64);
            // A hovering wing meets its own wake, which is chaotic.
            const double allowed = speed > 0 ? 0.03 : 0.1;
            CHECK(relative_error(coarse.thrust, fine.thrust) < allowed);
            CHECK(relative_error(coarse.power, fine.power) < allowed);
            CHECK(relative_error(fine.pressure_thrust, fine.thrust) < 0.06);
            // An actuator disc that covers the whole sweep of the trailing edge needs less power for this thrust.
            const double jet = std::sqrt(speed * speed + 2 * fine.thrust / (2 * fine.amplitude * 3));
            CHECK(fine.power > fine.thrust * (speed + jet) / 2);
        }
    }
}

TEST_CASE("the pressure Kutta condition removes the jump that the explicit one leaves") {
    for (const Surface& fin : {paper_fin(20, 10), swept_fin()}) {
        const std::vector<double> left = pressure_jumps<DefaultMethod>(fin);
        const std::vector<double> removed = pressure_jumps<PressureKuttaMethod>(fin);
        for (std::size_t e = 0; e < 5; ++e) {
            CHECK(left[e] > 0.01);
            CHECK(removed[e] < 1e-3 * left[e]);
        }
    }
    CHECK(std::abs(theodorsen_ratio<PressureKuttaMethod>(pi / 2, 100) - 1.0) < 0.025);
}

TEST_CASE("the paper's method has the paper's accuracy") {
    CHECK(std::abs(theodorsen_ratio<PaperMethod>(5 * pi, 50, 100) - 1.0) < 0.05);
}

}  // namespace test_unsteady_flow
