#include <doctest/doctest.h>

#include <cmath>
#include <limits>

#include "finwake/finwake.hpp"
#include "support/checks.hpp"

namespace test_kinematics_gaits {

namespace fw = finwake;
using doctest::Approx;
using fw::Vec3;
using fw::test::check_refusal;
using std::numbers::pi;

fw::BodyWave plain_wave() {
    fw::BodyWave wave{
        .length = 0.15, .amplitude = [](double x) { return 0.002 + 0.1 * x; }, .wavelength = 0.14, .frequency = 4};
    return wave;
}

/// Of the line that lies on the x axis at rest, from ahead of the nose to behind the tail, over its length at rest.
template <class Motion>
double stretch(const Motion& motion, double t) {
    constexpr int chords = 600;
    double sum = 0;
    Vec3 last = motion({-0.01, 0, 0}, t);
    for (int i = 1; i <= chords; ++i) {
        const Vec3 next = motion({-0.01 + 0.18 * i / chords, 0, 0}, t);
        sum += (next - last).norm();
        last = next;
    }
    return sum / 0.18;
}

/// That of the circle through three points of the backbone.
template <class Motion>
double curvature_at(const Motion& motion, double x, double t) {
    const Vec3 back = motion({x, 0, 0}, t) - motion({x - 1e-3, 0, 0}, t);
    const Vec3 on = motion({x + 1e-3, 0, 0}, t) - motion({x, 0, 0}, t);
    return 2 * back.cross(on).z() / (back.norm() * on.norm() * (back + on).norm());
}

TEST_CASE("a body wave follows its formula, and its sections stay rigid and square to the backbone") {
    const fw::BodyWave wave = plain_wave();
    for (const double x : {0.0, 0.0313, 0.1, 0.15, 0.17}) {
        const Vec3 middle = wave({x, 0, 0}, 0.07);
        if (x <= wave.length)
            CHECK(std::abs(middle.y() - (0.002 + 0.1 * x) * std::sin(2 * pi * (0.28 - x / 0.14))) < 1e-8);
        const Vec3 arm = wave({x, 0.01, 0.02}, 0.07) - middle;
        const Vec3 tangent = (wave({x + 1e-7, 0, 0}, 0.07) - wave({x - 1e-7, 0, 0}, 0.07)) / 2e-7;
        CHECK(arm.z() == 0.02);
        CHECK(arm.cross(tangent).z() == Approx(-0.01));
        CHECK(std::abs(arm.dot(tangent)) < 1e-7);
    }
    fw::BodyWave whale = wave;
    whale.plane = fw::BendPlane::up_and_down;
    const Vec3 sideways = wave({0.1, 0.01, 0.02}, 0.3);
    CHECK(whale({0.1, 0.02, 0.01}, 0.3) == Vec3(sideways.x(), sideways.z(), sideways.y()));
}

TEST_CASE("a backbone keeps its length at every gain") {
    fw::BodyWave turning = plain_wave();
    turning.bias = 5;
    const fw::BodyWave curved{
        .length = 0.15, .wavelength = 0.1, .frequency = 3, .curvature = fw::Profile({0, 0.15}, {5, 50})};
    const fw::BodyCurve curl{.length = 0.15, .curvature = [](double x, double t) { return 600 * x * t; }};
    for (const double t : {0.0, 0.2, 0.33, 0.6}) {
        for (const fw::BodyWave& wave : {turning, curved, fw::anguilliform(0.15, 2)})
            CHECK(std::abs(stretch(fw::Ramp(wave, 0.5), t) - 1) < 1e-5);
        CHECK(std::abs(stretch(fw::Ramp(fw::Composed(fw::Ramp(curl, 0.4), fw::Pitch{0.3, 1}), 0.5), t) - 1) < 1e-5);
    }
    const Vec3 rest(0.12, 0.01, 0.02);
    CHECK((fw::Ramp(turning, 1)(rest, 0) - rest).norm() < 1e-14);
    CHECK((fw::Ramp(curved, 1)(rest, 0) - rest).norm() < 1e-14);
}

TEST_CASE("a backbone has the curvature that is asked for") {
    const fw::BodyCurve half_circle{.length = pi, .curvature = [](double, double) { return 1.0; }};
    CHECK((half_circle({pi, 0, 0}, 0) - half_circle({0, 0, 0}, 0) - Vec3(2, 0, 0)).norm() < 1e-8);
    CHECK(half_circle({0, 0, 0}, 0).y() - half_circle({pi / 2, 0, 0}, 0).y() == Approx(1));

    const fw::BodyWave curved{.length = 0.15,
                              .wavelength = 0.1,
                              .frequency = 3,
                              .phase = 1,
                              .curvature = [](double x) { return 300 * x; },
                              .bias = 2};
    CHECK(curvature_at(curved, 0.11, 0.4) == Approx(2 + 33 * std::sin(2 * pi * (1.2 - 1.1) + 1)).epsilon(2e-3));

    fw::BodyWave steered = plain_wave();
    steered.steering = fw::Profile({0, 1, 2, 3}, {0, 0, 4, 4});
    CHECK(curvature_at(steered, 0.08, 2.5) - curvature_at(steered, 0.08, 0.5) == Approx(4).epsilon(2e-3));
}

TEST_CASE("the ready-made gaits swing the tail by a tenth of the length, and ever less of the trunk") {
    double wider = 1;
    for (const fw::BodyWave& gait : {fw::anguilliform(2, 1), fw::carangiform(2, 1), fw::thunniform(2, 1)}) {
        CHECK(std::hypot(gait({2, 0, 0}, 0).y(), gait({2, 0, 0}, 0.25).y()) == Approx(0.2));
        CHECK(gait.amplitude(1.2) < wider);
        wider = gait.amplitude(1.2);
    }
}

TEST_CASE("a body wave's differences give its velocity") {
    const fw::BodyWave wave = plain_wave();
    for (const double t : {0.0, 100.1}) {
        const double exact = 8 * pi * 0.015 * std::cos(2 * pi * (4 * t - 0.13 / 0.14));
        CHECK(std::abs(fw::detail::MotionState(wave, t, 1e-6).velocity({0.13, 0, 0}, 0).y() - exact) < 1e-6);
    }
}

TEST_CASE("gaits refuse bad members") {
    const auto refuses = [](const auto& change, const char* words) {
        fw::BodyWave wave = plain_wave();
        change(wave);
        check_refusal([&] { wave.validate(); }, {words});
    };
    refuses([](fw::BodyWave& wave) { wave.length = 0; }, "length is 0");
    refuses([](fw::BodyWave& wave) { wave.wavelength = 0; }, "wavelength is 0");
    refuses([](fw::BodyWave& wave) { wave.wavelength = 0.08; }, "too steep");
    refuses([](fw::BodyWave& wave) { wave.amplitude = [](double x) { return x > 0.1 ? 0.01 : 0; }; }, "too steep");
    refuses([](fw::BodyWave& wave) { wave.amplitude = [](double x) { return std::sqrt(x - 1); }; }, "at x = 0 m");
    refuses([](fw::BodyWave& wave) { wave.frequency = -1; }, "frequency");
    refuses([](fw::BodyWave& wave) { wave.amplitude = {}; }, "neither");
    refuses([](fw::BodyWave& wave) { wave.curvature = wave.amplitude; }, "both");
    refuses([](fw::BodyWave& wave) { wave.bias = std::numeric_limits<double>::infinity(); }, "bias");
    check_refusal([] { fw::BodyCurve{.length = 1}.validate(); }, {"no curvature"});
}

// Its bias follows the heading, a tenth of a second behind.
struct Helmsman {
    fw::BodyWave wave;
    double rate = 0;   // of the bias, 1/(m s)
    double since = 0;  // s

    [[nodiscard]] auto at_instant(double t, double gain) const {
        fw::BodyWave now = wave;
        now.bias += rate * (t - since);
        return now.at_instant(t, gain);
    }
    Vec3 operator()(const Vec3& rest, double t) const { return at_instant(t, 1)(rest); }

    void observe(const fw::Step& step) {
        wave.bias += rate * (step.time - since);
        since = step.time;
        rate = 10 * (20 * step.rotation().z() - wave.bias);
    }
};

TEST_CASE("a bias can be steered without a jump") {
    fw::Ramp steered(Helmsman{plain_wave()}, 0.1);
    const Vec3 before = steered({0.15, 0, 0}, 1);
    fw::Step step;
    step.time = 1;
    step.orientation = Eigen::AngleAxisd(0.1, Vec3::UnitZ()).matrix();
    steered.observe(step);
    CHECK(steered({0.15, 0, 0}, 1) == before);
    CHECK(curvature_at(steered, 0.08, 1.25) - curvature_at(steered, 0.08, 1) == Approx(5).epsilon(2e-3));
}

template <class Motion>
fw::Step after_two_steps(const Motion& motion) {
    const fw::Wing foil(fw::naca4("0012"), fw::RectangularPlanform{.chord = 0.15, .semispan = 0.05},
                        {.chordwise = 6, .spanwise = 2, .symmetry = fw::Symmetry::mirror});
    const fw::FreeBody body{.mass = 0.2, .free = {fw::Freedom::heave, fw::Freedom::pitch}, .velocity = {-0.3, 0, 0}};
    // Sums in single precision would turn a last digit of a position into one of theirs.
    fw::Simulation sim(foil, motion, body, {.time_step = 0.01, .tolerance = 0});
    sim.step();
    return sim.step();
}

TEST_CASE("a simulation bends the backbone a few times a step, to the positions of the plain call") {
    fw::BodyWave wave = plain_wave();
    wave.plane = fw::BendPlane::up_and_down;
    int bends = 0;
    wave.steering = [&](double) { return 0.0 * ++bends; };
    const fw::Ramp motion(fw::Composed(wave, fw::Heave{0.01, 2}), 0.05);

    const fw::Step quick = after_two_steps(motion);
    CHECK(bends < 50);
    const fw::Step plain = after_two_steps([&](const Vec3& rest, double t) { return motion(rest, t); });
    CHECK(fw::test::relative_error(quick.inviscid_force, plain.inviscid_force) < 1e-7);
    CHECK(fw::test::relative_error(quick.velocity, plain.velocity) < 1e-7);

    struct Lifted : fw::BodyWave {
        Vec3 operator()(const Vec3& rest, double t) const { return BodyWave::operator()(rest, t) + Vec3(0, 0, t); }
    };
    check_refusal([&] { after_two_steps(Lifted{wave}); }, {"operator()", "at_instant"});
    check_refusal([&] { after_two_steps(fw::Composed(Lifted{wave})); }, {"operator()", "at_instant"});
}

}  // namespace test_kinematics_gaits
