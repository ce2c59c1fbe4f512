#include "support/checks.hpp"
#include "support/flows.hpp"

namespace test_kinematics_motions {

using namespace finwake;
using namespace finwake::test;

TEST_CASE("the ready-made motions have the documented signs") {
    CHECK(Heave{0.2, 1}({1, 2, 3}, 0.25).isApprox(Vec3(1, 2, 3.2)));
    CHECK(Pitch{.amplitude = pi / 2, .frequency = 1, .pivot = 1}({0, 2, 0}, 0.25).isApprox(Vec3(1, 2, 1)));
    CHECK(Flap{.amplitude = pi / 6, .frequency = 1, .hinge = 1}({0, -3, 0}, 0.25)
              .isApprox(Vec3(0, -1 - std::sqrt(3.0), 1)));
    CHECK(Flap{.amplitude = 1, .frequency = 1, .hinge = 1}({0, 0.5, 0}, 0.25) == Vec3(0, 0.5, 0));
    // The crest that is at the nose at t = 0.25 s is half a wavelength aft half a period later.
    CHECK(ChordwiseWave{0.2, 1, 4, 2}({2, -1, 0}, 0.75).isApprox(Vec3(2, -1, 0.1)));
    CHECK(Composed(Heave{1, 1}, Pitch{.mean = pi / 2})(Vec3::Zero(), 0.25).isApprox(Vec3(1, 0, 0)));
}

TEST_CASE("a spanwise wave keeps the span's length") {
    const SpanwiseWave wave{
        .amplitude = 1, .frequency = 1, .wavelength = 1.5, .semispan = 1, .chordwise_wavelength = 2};
    for (const double t : {0.1, 0.4}) {
        double length = 0;
        for (int i = 0; i < 500; ++i)
            length += (wave({0.3, (i + 1) / 500.0, 0}, t) - wave({0.3, i / 500.0, 0}, t)).norm();
        CHECK(relative_error(length, 1) < 1e-5);
        CHECK(wave({0.3, 1, 0}, t).y() < 0.98);
    }
}

/// One copy of a pitch's arithmetic, which the compiler would otherwise round in its own way at each call.
struct CompiledPitch {
    Pitch pitch;

    Vec3 operator()(const Vec3& rest, double t) const { return scaled(rest, t, 1); }

    [[nodiscard]] FINWAKE_NOINLINE Vec3 scaled(const Vec3& rest, double t, double gain) const {
        return pitch.scaled(rest, t, gain);
    }
};

TEST_CASE("a ramp starts from rest, keeps a rigid body rigid, and ends as the motion") {
    const CompiledPitch pitch{{1, 1, 1}};
    const Ramp ramp(pitch, 2);
    const Vec3 point(1, 0, 0.2);
    CHECK((ramp(point, 1e-3) - point).norm() < 1e-8);
    CHECK(ramp(point, 1.1).norm() == doctest::Approx(point.norm()));
    CHECK(ramp(point, 2.3) == pitch(point, 2.3));
}

TEST_CASE("velocities are derived without looking before the start, unless the functor has its own") {
    const auto causal = [](const Vec3& rest, double t) -> Vec3 { return rest * (t < 0 ? std::nan("") : std::exp(t)); };
    for (const double t : {0.0, 1.0})
        CHECK(relative_error(detail::MotionState(causal, t, 1e-4).velocity(Vec3::Ones(), 0),
                             Vec3::Constant(std::exp(t))) < 1e-8);
    struct Own : Rigid {
        static Vec3 velocity(const Vec3& /*rest*/, double t) { return {t, 0, 0}; }
    };
    CHECK(detail::MotionState(Own{}, 2, 1e-4).velocity(Vec3::Ones(), 0) == Vec3(2, 0, 0));
}

TEST_CASE("an instant of a motion has the positions of the plain call, also for a functor that derives from one") {
    const auto check = [](const auto& motion) {
        const Vec3 rest(0.7, 0.2, 0.1);
        for (const double t : {0.1, 0.4, 0.9})
            CHECK((detail::position_in(detail::instant_of(motion, t), rest, 0) - motion(rest, t)).norm() < 1e-15);
    };
    const Pitch pitch{0.3, 2, 0.5, 0.1, 0.25};
    const Composed both(pitch, Heave{0.2, 2, 1});
    check(both);
    check(Ramp(both, 0.6));
    check(Ramp(Composed(Ramp(pitch, 0.8), Heave{0.2, 2}), 0.6));
    struct Lifted : Pitch {
        Vec3 operator()(const Vec3& rest, double t) const { return Pitch::operator()(rest, t) + Vec3(0, 0, t); }
    };
    check(Lifted{pitch});
    check(Composed(Lifted{pitch}, Heave{0.2, 2}));
}

}  // namespace test_kinematics_motions
