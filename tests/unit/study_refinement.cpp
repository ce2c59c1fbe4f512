#include "finwake/study/refinement.hpp"
#include "support/checks.hpp"

namespace test_study_refinement {

using namespace finwake;
using namespace finwake::test;

TEST_CASE("refinement finds the limit and the order of a known error") {
    for (const double order : {1.0, 2.0}) {
        const auto run = [&](const Fineness& level) {
            return 5 + std::pow(level.resolution.chordwise, -order) + std::pow(level.steps, -order);
        };
        const ErrorEstimate found = refine(run, {{8, 4}, 16}).estimate();
        CHECK(found.converging);
        CHECK(found.order == doctest::Approx(order));
        CHECK(found.extrapolated == doctest::Approx(5));
        CHECK(found.error > found.value - 5);
    }
}

TEST_CASE("values that swing are not called converging") {
    const ErrorEstimate found =
        refine([](const Fineness& level) { return level.steps == 24 ? 2.0 : 1.0; }, {{8, 4}, 16}).estimate();
    CHECK(!found.converging);
    CHECK(found.error >= 1);
    check_refusal([] { refine([](const Fineness&) { return 0.0; }, {}, 1); }, {"ratio"});
}

}  // namespace test_study_refinement
