// The ready-made motions, against their formulas.
#include <finwake/io/motion_file.hpp>
#include <finwake/kinematics/composition.hpp>
#include <finwake/kinematics/concept.hpp>
#include <finwake/kinematics/measured_motion.hpp>
#include <finwake/kinematics/motions.hpp>

#include <fstream>
#include <functional>
#include <numbers>

#include "../support/harness.hpp"

namespace released_1_0_motions {

namespace fw = finwake;
using namespace released_1_0;
using std::numbers::pi;

static_assert(fw::Kinematics<fw::Rigid> && fw::Kinematics<fw::MeasuredMotion> && !fw::Kinematics<double>);
static_assert(fw::Kinematics<std::function<fw::Vec3(const fw::Vec3&, double)>>);

constexpr double crest = 0.25;  // s, at 1 Hz

void formulas() {
    const fw::Vec3 point(1, 1, 0);
    const fw::Heave heave{.amplitude = 0.1, .frequency = 1};
    const fw::Pitch pitch{.amplitude = 0.2, .frequency = 1, .mean = 0.1, .pivot = 0.5};
    const fw::Flap flap{.amplitude = 0.3, .frequency = 1};
    const fw::ChordwiseWave wave{.amplitude = 0.1, .frequency = 1, .wavelength = 1, .semispan = 2};
    const fw::SpanwiseWave ray{.amplitude = 0.02, .frequency = 1, .wavelength = 1e6, .semispan = 1};
    expect(fw::Rigid{}(point, crest) == point);
    expect_close(heave(point, crest).z(), 0.1);
    expect_close(heave.scaled(point, crest, 0.5).z(), 0.05);
    expect_close(pitch(point, crest).z(), -0.5 * std::sin(0.3));
    expect_close(pitch.scaled(point, crest, 0.5).z(), -0.5 * std::sin(0.2));
    expect_close(flap(point, crest).z(), std::sin(0.3));
    expect_close(flap.scaled(point, crest, 0.5).z(), std::sin(0.15));
    expect_close(wave(point, crest).z(), 0.05);
    expect_close(ray(point, crest).z(), 0.01, 0.01);
    expect_close(ray.scaled(point, crest, 0.5).z(), 0.005, 0.01);

    const fw::Composed both(pitch, heave);
    static_assert(std::is_same_v<decltype(both), const fw::Composed<fw::Pitch, fw::Heave>>);
    expect(both(point, crest).isApprox(heave(pitch(point, crest), crest)));
    expect(both.scaled(point, crest, 1) == both(point, crest, 0));
    const fw::Ramp ramp(heave, 2);
    static_assert(std::is_same_v<decltype(ramp), const fw::Ramp<fw::Heave>>);
    expect(ramp(point, crest).z() < 0.02);
    expect_close(ramp(point, 2 + crest).z(), 0.1);
}

template <class... Motions>
void refuse_nan() {
    (expect_throw<fw::Error>([] { Motions{.amplitude = std::nan("")}.validate(); }), ...);
}

void tables() {
    fw::MotionTable table;
    std::ofstream file("motion.csv");
    file << "time (ms), heave (mm)\n";
    for (int i = 0; i <= 20; ++i) {
        table.time.push_back(i / 20.0);
        table.heave.push_back(0.1 * std::sin(pi * (i % 20) / 10));
        file << 50 * i << ',' << 1000 * table.heave.back() << '\n';
    }
    file.close();

    const fw::MeasuredMotion once(table);
    expect(once.start_time() == 0 && once.end_time() == 1);
    expect_close(once.pose(0.125)[2], 0.1 * std::sin(pi / 4), 1e-3);
    expect_close(fw::MeasuredMotion(table, {.period = 1})(fw::Vec3::Zero(), 3 + crest).z(), 0.1, 1e-3);
    expect_close(fw::read_motion("motion.csv").pose(crest)[2], 0.1, 1e-3);
    const fw::MotionFileOptions as_sway{.period = 1, .columns = {"time (ms)", "sway (mm)"}};
    expect_close(fw::read_motion("motion.csv", as_sway).pose(1 + crest)[1], 0.1, 1e-3);
}

const Registered registered("motions", [](const Arguments& /*arguments*/) {
    formulas();
    refuse_nan<fw::Heave, fw::Pitch, fw::Flap, fw::ChordwiseWave, fw::SpanwiseWave>();
    tables();
});

}  // namespace released_1_0_motions
