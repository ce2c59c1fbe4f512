#include <doctest/doctest.h>

#include <cmath>
#include <vector>

#include "finwake/kinematics/concept.hpp"
#include "finwake/kinematics/measured_motion.hpp"

namespace test_kinematics_measured_motion {

namespace fw = finwake;
using doctest::Approx;
using doctest::Contains;
using fw::Error;
using fw::MeasuredMotion;
using fw::Vec3;
using fw::detail::pi;

static_assert(fw::Kinematics<MeasuredMotion>);

double heave(double t) { return 0.1 * std::sin(pi * t + 0.4); }

/// A cycle of 2 s has 40 steps.
fw::MotionTable sampled(int steps) {
    fw::MotionTable table;
    for (int i = 0; i <= steps; ++i) {
        table.time.push_back(0.05 * i);
        table.heave.push_back(heave(0.05 * i));
    }
    return table;
}

TEST_CASE("measured motion: right-handed angles about the pivot, roll first") {
    const auto moved = [](const fw::MotionTable& table, const Vec3& arm) -> Vec3 {
        const Vec3 pivot(0.25, 1, 2);
        return MeasuredMotion(table, {.pivot = pivot})(pivot + arm, 1) - pivot;
    };
    const std::vector<double> quarter{0, pi / 2};
    CHECK(moved({.time = {0, 1}, .pitch = quarter}, {-1, 0, 0}).isApprox(Vec3(0, 0, 1)));
    CHECK(moved({.time = {0, 1}, .roll = quarter}, {0, 1, 0}).isApprox(Vec3(0, 0, 1)));
    CHECK(moved({.time = {0, 1}, .yaw = quarter}, {1, 0, 0}).isApprox(Vec3(0, 1, 0)));
    CHECK(
        moved({.time = {0, 1}, .roll = quarter, .pitch = quarter, .yaw = quarter}, {0, 1, 0}).isApprox(Vec3(0, 1, 0)));
    CHECK(moved({.time = {0, 2}, .surge = {0, 2}, .sway = {0, 4}, .heave = {0, 6}, .yaw = {0, pi}}, {0, 0, 0})
              .isApprox(Vec3(1, 2, 3)));
}

TEST_CASE("measured motion: a cycle repeats smoothly, with or without its closing row") {
    for (const int steps : {39, 40}) {
        const MeasuredMotion motion(sampled(steps), {.period = 2});
        const auto z = [&](double t) { return motion(Vec3::Zero(), t).z(); };
        for (const double t : {-0.77, 0.0, 1.98, 2.0, 200.31}) {
            const double h = 1e-4;
            CHECK(z(t) == Approx(heave(t)).epsilon(1e-6));
            CHECK((z(t + h) - 2 * z(t) + z(t - h)) / (h * h) == Approx(-pi * pi * heave(t)).epsilon(2e-3));
        }
    }
}

TEST_CASE("measured motion: may be differenced at its ends, but not run past them") {
    const MeasuredMotion motion(sampled(30));
    const double h = 1e-4;
    for (const double t : {motion.start_time(), motion.end_time()}) {
        const double speed = (motion.pose(t + h)[2] - motion.pose(t - h)[2]) / (2 * h);
        CHECK(speed == Approx(0.1 * pi * std::cos(pi * t + 0.4)).epsilon(5e-4));
    }
    CHECK_THROWS_WITH_AS(motion(Vec3::Zero(), 1.52), Contains("t = 1.52 s, but the table runs from 0 to 1.5"), Error);
    CHECK_THROWS_AS(motion(Vec3::Zero(), -0.02), Error);
}

TEST_CASE("measured motion: bad tables") {
    const auto make = [](const fw::MotionTable& table, const fw::MotionOptions& options = {}) {
        return MeasuredMotion(table, options);
    };
    CHECK_THROWS_WITH_AS(make({.time = {0}, .heave = {1}}), Contains("at least 2"), Error);
    CHECK_THROWS_WITH_AS(make({.time = {0, 1}}), Contains("only time"), Error);
    CHECK_THROWS_WITH_AS(make({.time = {0, 1}, .yaw = {1}}), Contains("yaw has 1 values"), Error);
    CHECK_THROWS_WITH_AS(make({.time = {0, 1, 1}, .sway = {0, 1, 2}}), Contains("row 2: time is 1 s after 1"), Error);
    CHECK_THROWS_WITH_AS(make({.time = {0, 1}, .roll = {0, std::nan("")}}), Contains("row 1: roll is nan"), Error);
    CHECK_THROWS_WITH_AS(make({.time = {0, 1}, .yaw = {3.1, -3.1}}), Contains("unwrap"), Error);
    CHECK_THROWS_WITH_AS(make(sampled(30), {.period = 2}), Contains("one cycle"), Error);
    CHECK_THROWS_WITH_AS(make(sampled(80), {.period = 2}), Contains("one cycle"), Error);
    CHECK_THROWS_WITH_AS(make(sampled(30), {.period = 1.5}), Contains("return to its start"), Error);
    CHECK_THROWS_WITH_AS(make(sampled(30), {.period = 0}), Contains("period is 0"), Error);
}

}  // namespace test_kinematics_measured_motion
