#include <cstdlib>

#include "support/checks.hpp"
#include "support/validation/water_cases.hpp"

namespace test_real_flow {

using namespace finwake;
using namespace finwake::test;

// These are the cases of docs/real-flow.md that meet their aims by more than rounding could change a separated flow.
TEST_CASE("separated flows match other people's measurements and computations" *
          doctest::skip(std::getenv("FINWAKE_EXTERNAL_DATA") == nullptr)) {
    const WaterTrial trial{.folder = std::filesystem::path(std::getenv("FINWAKE_EXTERNAL_DATA")) / "water",
                           .time_step = 0.04};
    for (const Report& report :
         {plate_ramp_case<RealFlowMethod>(trial, 45, Dimensions::three), baik_case<RealFlowMethod>(trial, 1),
          scherer_case<RealFlowMethod>(trial, {45, 90}), delta_wing_case<RealFlowMethod>(trial, 1, {10, 20})}) {
        REQUIRE(!report.measurements.empty());
        for (const Measurement& each : report.measurements) {
            INFO(each.name);
            CHECK(std::abs(each.error()) <= each.tolerance);
        }
    }
}

}  // namespace test_real_flow
