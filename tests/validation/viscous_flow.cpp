#include "support/checks.hpp"
#include "support/validation/viscous_cases.hpp"

namespace test_viscous_flow {

using namespace finwake;
using namespace finwake::test;

TEST_CASE("measured and computed section drag") { check_all(section_drag_case<DefaultMethod>()); }

// At 1e6 the drag is 3.8% below the power law: see docs/validation.md.
TEST_CASE("a flat plate's friction") { check_all(flat_plate_case<DefaultMethod>({3e6, 1e7})); }

TEST_CASE("the default counts form drag, and the paper's method friction alone") {
    const Surface wing = foil(naca4("0012"), 30);
    const Step whole = steady(wing, 8 * degree, 1 / 6e6).last();
    CHECK(whole.viscous_force.x() > 1.3 * whole.friction_force.x());
    const Step paper = steady<PaperMethod>(wing, 8 * degree, 1 / 6e6).last();
    CHECK(relative_error(paper.viscous_force, paper.friction_force) < 1e-12);
}

TEST_CASE("drag is smooth in incidence") {
    const Surface wing = foil(naca4("0012"), 30);
    std::vector<double> drag;
    for (int i = 0; i <= 80; ++i) drag.push_back(steady(wing, 0.1 * i * degree, 1 / 3e6).last().drag);
    for (std::size_t i = 2; i < drag.size(); ++i)
        CHECK(std::abs(drag[i] - 2 * drag[i - 1] + drag[i - 2]) < 0.01 * drag[i]);
}

TEST_CASE("diagnostics say when the model does not hold") {
    const Surface wing = foil(naca4("0012"), 30);
    for (const double reynolds : {1e6, 6e6}) {
        CHECK(steady(wing, 20 * degree, 1 / reynolds).last().diagnostics.separated());
        CHECK(!steady(wing, 4 * degree, 1 / reynolds).last().diagnostics.separated());
    }
    const auto signs = [&](double speed, int steps) {
        Towed<> sim(wing, Heave{0.02, 1}, {.speed = speed}, {.time_step = 1.0 / steps, .fluid = ideal_fluid});
        for (int n = 1; n < (speed > 0 ? 2 * steps : 3); ++n) sim.step();
        return sim.step().diagnostics;
    };
    CHECK(signs(-1, 40).reversed_flow());
    CHECK(!signs(1, 40).reversed_flow());
    CHECK(signs(1, 10).coarse_step());
    CHECK(!signs(1, 40).coarse_step());
}

}  // namespace test_viscous_flow
