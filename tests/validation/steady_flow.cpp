#include "support/checks.hpp"
#include "support/validation/steady_cases.hpp"

namespace test_steady_flow {

using namespace finwake;
using namespace finwake::test;

TEST_CASE("van de Vooren's section") { check_all(van_de_vooren_case<DefaultMethod>()); }
TEST_CASE("NACA 0012 has XFOIL's inviscid lift") { check_all(xfoil_lift_case<DefaultMethod>()); }
TEST_CASE("elliptical wings") { check_all(elliptical_wing_case<DefaultMethod>()); }
TEST_CASE("swept and round planforms") { check_all(planform_case<DefaultMethod>()); }
TEST_CASE("a sphere's pressure") { check_all(sphere_case<DefaultMethod>()); }
TEST_CASE("Lamb's added masses") { check_all(added_mass_case<DefaultMethod>()); }
TEST_CASE("a body without lift has no inviscid drag") { check_all(no_lift_case<DefaultMethod>()); }

TEST_CASE("smooth bodies converge at second order, and a wedge's lift at first") {
    const auto last_error = [](const Report& report) { return report.measurements.back().error(); };
    CHECK(order_of(last_error(sphere_case<DefaultMethod>(16)), last_error(sphere_case<DefaultMethod>(32))) > 1.5);
    CHECK(order_of(last_error(added_mass_case<DefaultMethod>(16)), last_error(added_mass_case<DefaultMethod>(32))) >
          1.8);
    CHECK(order_of(last_error(van_de_vooren_case<DefaultMethod>(30)),
                   last_error(van_de_vooren_case<DefaultMethod>(60))) > 1);
}

TEST_CASE("induced drag does not depend on how the trailing edge is swept") {
    for (const double straight_line : {-1.0, 0.0, 1.0, 2.0}) {
        const Surface wing =
            Wing(teardrop(0.02), EllipticalPlanform{1, pi, straight_line}, {12, 20, Symmetry::mirror}).surface();
        const Towed<> flow = steady(wing, 0.05);
        // Trefftz's plane: the energy of the trailing vortices.
        const std::vector<double>& circulation = flow.solver().flow().circulation;
        const auto y = [&](double index) { return pi * std::sin(pi / 2 * index / 20); };
        double drag = 0;
        for (std::size_t e = 0; e < 20; ++e) {
            const double at = y(detail::real(e) + 0.5);
            for (std::size_t j = 1; j <= 20; ++j) {
                const double vortex = circulation[j - 1] - (j < 20 ? circulation[j] : 0);
                const double wash = vortex / (2 * pi) * (1 / (y(detail::real(j)) - at) + 1 / (y(detail::real(j)) + at));
                drag += circulation[e] * wash * (y(detail::real(e + 1)) - y(detail::real(e)));
            }
        }
        CHECK(relative_error(flow.last().inviscid_force.x(), drag) < 0.01);
    }
}

}  // namespace test_steady_flow
