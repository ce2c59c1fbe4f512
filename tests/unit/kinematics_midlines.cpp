#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "finwake/algebra/smoothing_spline.hpp"
#include "finwake/kinematics/tracked_midlines.hpp"
#include "support/checks.hpp"
#include "support/tracked_wave.hpp"

namespace test_kinematics_midlines {

namespace fw = finwake;
using fw::MidlineEnd;
using fw::Playback;
using fw::test::check_refusal;
using fw::test::relative_error;
using support::TrackedWave;

const fw::Vec2 gap = fw::Vec2::Constant(std::numeric_limits<double>::quiet_NaN());

/// In lengths: the largest sideways distance from the true wave, over a time.
double worst_swing(const fw::TrackedMidlines& motion, const TrackedWave& wave, double length, double from, double to) {
    double worst = 0;
    for (int i = 0; i <= 100; ++i) {
        const double t = std::lerp(from, to, i / 100.0);
        for (const double s : {0.0, 0.33, 0.75, 1.0})
            worst = std::max(worst, std::abs(motion({s * length, 0, 0}, t).y() / length - wave.swing(s, t)));
    }
    return worst;
}

void check_wave(const fw::MidlineReport& report, const TrackedWave& wave, double length, double tolerance) {
    CHECK(relative_error(report.frequency, wave.frequency) < tolerance);
    CHECK(relative_error(report.amplitude, TrackedWave::envelope(1) * length) < tolerance);
    CHECK(relative_error(report.envelope(0.6 * length), TrackedWave::envelope(0.6) * length) < tolerance);
    CHECK(relative_error(report.wavelength, wave.wavelength * length) < tolerance);
    CHECK(relative_error(report.speed, wave.speed * length) < tolerance);
    CHECK(relative_error(report.tracked_length, wave.pixels) < tolerance);
}

TEST_CASE("a smoothing spline has the response that it states") {
    for (const double frequency : {2.0, 5.0, 7.0}) {
        std::vector<double> times;
        std::vector<std::complex<double>> values;
        for (int i = 0; i <= 400; ++i) {
            times.push_back(i / 100.0);
            values.push_back(std::polar(1.0, 2 * std::numbers::pi * frequency * times.back()));
        }
        const fw::detail::SmoothingSpline smooth(times, values, {0, 4, 5, 0.01});
        CHECK(std::abs(smooth(2) - 1 / (1 + std::pow(frequency / 5, 6))) < 0.01);
    }
}

TEST_CASE("midlines: an exact wave comes back from an animal that travels and turns") {
    const TrackedWave wave{.turning = 0.4};
    const fw::MidlineTable table = wave.table();
    const fw::TrackedMidlines record(table, {.length = 0.2, .playback = fw::Playback::record});
    check_wave(record.report(), wave, 0.2, 0.01);
    CHECK(record.report().start_time == 7);
    CHECK(record.report().beats == 5);
    CHECK(record.report().beat_spread < 1e-3 * 0.2);
    CHECK(worst_swing(record, wave, 0.2, 0, record.report().duration) < 0.004);
    check_refusal([&] { record({0, 0, 0}, 2.7); }, {"t = 2.7", "mean_cycle"});

    const fw::TrackedMidlines cycle(table, {.length = 0.2});
    CHECK(worst_swing(cycle, wave, 0.2, 1 / wave.frequency, 5) < 0.004);
    const fw::Vec3 rest(0.17, 0.01, 0.02);
    CHECK((cycle(rest, 1e-6) - rest).norm() < 1e-14);  // It starts straight and still.
    CHECK((cycle(rest, 1 + 100 / cycle.report().frequency) - cycle(rest, 1)).norm() < 1e-12);
    for (const double t : {0.2, 0.9}) {
        double length = 0;
        for (int i = 0; i < 400; ++i) length += (cycle({5e-4 * (i + 1), 0, 0}, t) - cycle({5e-4 * i, 0, 0}, t)).norm();
        CHECK(relative_error(length, 0.2) < 1e-4);
    }
}

TEST_CASE("midlines: noise, gaps, doubts and strays are smoothed away, and counted") {
    const TrackedWave wave{.noise = 0.003, .frame_rate = 120, .frames = 400};
    fw::MidlineTable table = wave.table();
    table.confidence.assign(400, std::vector<double>(11, 0.9));
    table.frames[0][3] = gap;
    for (std::size_t frame = 100; frame < 110; ++frame) table.frames[frame][10] = gap;
    table.frames[50][4] = table.frames[200][10] = table.frames[300][0] = table.frames[301][0] = {0, 0};
    table.confidence[50][4] = 0.1;

    const fw::TrackedMidlines motion(table, {.length = 1});
    const fw::MidlineReport& report = motion.report();
    check_wave(report, wave, 1, 0.02);
    CHECK(report.dropped_frames == 1);
    CHECK(report.missing_points == 10);
    CHECK(report.doubtful_points == 1);
    CHECK(report.stray_points == 3);
    CHECK(relative_error(report.misfit, 0.003 * std::numbers::sqrt2) < 0.15);

    // Differences of the raw frames would err by seven times the tail's true acceleration.
    const double true_peak = 0.1 * std::pow(2 * std::numbers::pi * wave.frequency, 2);
    const auto tail = [&](double t) { return motion({1, 0, 0}, t).y(); };
    for (int i = 0; i < 100; ++i) {
        const double t = 1 + 0.005 * i;
        CHECK(std::abs(tail(t + 1e-3) - 2 * tail(t) + tail(t - 1e-3)) / 1e-6 < 1.3 * true_peak);
    }

    for (std::size_t frame = 100; frame < 130; ++frame) table.frames[frame][10] = gap;
    check_refusal([&] { fw::TrackedMidlines(table, {.length = 1}); }, {"point 10", "between 7.825", "longest_gap"});
    check_wave(fw::TrackedMidlines(table, {.length = 1, .start_time = 8.1}).report(), wave, 1, 0.02);
}

TEST_CASE("midlines: points may be as close as their noise") {
    const TrackedWave wave{.noise = 0.005, .points = 150};
    check_wave(fw::TrackedMidlines(wave.table(), {.length = 1}).report(), wave, 1, 0.02);
}

TEST_CASE("midlines: the head is the end that leads, and otherwise an option") {
    const TrackedWave wave;
    fw::MidlineTable table = wave.table();
    for (std::vector<fw::Vec2>& frame : table.frames) std::reverse(frame.begin(), frame.end());
    const fw::TrackedMidlines reversed(table, {.length = 1});
    CHECK(reversed.report().head == MidlineEnd::last);
    CHECK(worst_swing(reversed, wave, 1, 1, 2) < 0.004);

    for (const double speed : {0.0, -0.5}) {  // in a flume
        table = TrackedWave{.speed = speed}.table();
        check_refusal([&] { fw::TrackedMidlines(table, {.length = 1}); }, {"MidlineOptions::head"});
        CHECK(worst_swing({table, {.length = 1, .head = MidlineEnd::first}}, wave, 1, 1, 2) < 0.004);
    }
}

TEST_CASE("midlines: seen from the side, up stays up whichever way the animal swims") {
    for (const double heading : {0.0, std::numbers::pi}) {
        const TrackedWave wave{.heading = heading};
        const double up = heading == 0 ? wave.swing(1, 1) : -wave.swing(1, 1);
        fw::MidlineOptions options{.length = 1, .plane = fw::BendPlane::up_and_down};
        check_refusal([&] { fw::TrackedMidlines(wave.table(), options); }, {"image_y"});
        options.image_y = fw::ImageY::up;
        CHECK(std::abs(fw::TrackedMidlines(wave.table(), options)({1, 0, 0}, 1).z() - up) < 0.004);
        options.image_y = fw::ImageY::down;
        CHECK(std::abs(fw::TrackedMidlines(wave.table(), options)({1, 0, 0}, 1).z() + up) < 0.004);
    }
}

TEST_CASE("midlines: a symmetric cycle loses a lasting bend") {
    const fw::MidlineTable table = TrackedWave{.bend = 0.05}.table();
    const auto lean = [&](Playback playback) {
        const fw::TrackedMidlines motion(table, {.length = 1, .playback = playback});
        return motion({1, 0, 0}, 1).y() + motion({1, 0, 0}, 1 + 0.5 / motion.report().frequency).y();
    };
    CHECK(lean(Playback::mean_cycle) > 0.01);
    CHECK(std::abs(lean(Playback::symmetric_cycle)) < 1e-9);
}

TEST_CASE("midlines: a single manoeuvre is a record with a given cutoff") {
    fw::MidlineTable table;  // An arc that curls to 4 rad and back, and spins meanwhile.
    const auto curvature = [](double t) { return 1e-3 + 4 * std::pow(std::sin(std::numbers::pi * t), 2); };
    for (int frame = 0; frame <= 100; ++frame) {
        const double t = table.time.emplace_back(frame / 100.0);
        std::vector<fw::Vec2>& row = table.frames.emplace_back();
        for (int point = 0; point <= 12; ++point) {
            const std::complex<double> place =
                (std::polar(1.0, curvature(t) * point / 12) - 1.0) * std::polar(1.0, 9 * t) / curvature(t);
            row.emplace_back(place.real(), place.imag());
        }
    }
    fw::MidlineOptions options{.length = 1, .head = MidlineEnd::first};
    check_refusal([&] { fw::TrackedMidlines(table, options); }, {"no whole beat", "cutoff"});
    options.cutoff = 10;
    check_refusal([&] { fw::TrackedMidlines(table, options); }, {"no whole beat", "Playback::record"});
    options.playback = Playback::record;
    const fw::TrackedMidlines curl(table, options);
    CHECK(curl.report().beats == 0);
    for (const double t : {0.2, 0.5, 0.9}) {
        const fw::Vec3 chord = curl({1, 0, 0}, t) - curl({0, 0, 0}, t);
        CHECK((chord - fw::Vec3(2 * std::sin(curvature(t) / 2) / curvature(t), 0, 0)).norm() < 0.002);
    }
}

TEST_CASE("midlines: bad tables and options are refused") {
    const fw::MidlineTable good = TrackedWave{}.table();
    const auto refuses = [&](const auto& change, const char* words) {
        fw::MidlineTable table = good;
        fw::MidlineOptions options{.length = 1};
        change(table, options);
        check_refusal([&] { fw::TrackedMidlines(table, options); }, {words});
    };
    refuses([](auto&, auto& options) { options.length = 0; }, "length is 0");
    refuses([](auto&, auto& options) { options.cutoff = 40; }, "half the frame rate, 30");
    refuses([](auto&, auto& options) { options.cutoff = 1; }, "the beat's frequency");
    refuses([](auto&, auto& options) { options.end_time = 3; }, "seen in 0 frames");
    refuses([](auto& table, auto&) { table = {}; }, "number of frames is 0");
    refuses([](auto& table, auto&) { table.time.pop_back(); }, "159 times");
    refuses([](auto& table, auto&) { table.time[9] = 7; }, "frame 9");
    refuses([](auto& table, auto&) { table.frames[5].pop_back(); }, "frame 5");
    const auto swap_points = [](auto& table, auto&) {
        for (auto& frame : table.frames) std::swap(frame[3], frame[5]);
    };
    refuses(swap_points, "in order");
    const auto zoom = [](auto& table, auto&) {
        for (std::size_t f = 0; f < table.frames.size(); ++f) {
            for (fw::Vec2& point : table.frames[f]) point *= 1 + table.time[f] - 7;
        }
    };
    refuses(zoom, "and usually");
    const auto slow_down = [](auto& table, auto&) {
        for (double& t : table.time) t += std::pow(std::max(t - 8.2, 0.0), 2);
    };
    refuses(slow_down, "they have no mean");
}

}  // namespace test_kinematics_midlines
