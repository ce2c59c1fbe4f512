#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "finwake/algebra/smoothing_spline.hpp"
#include "finwake/kinematics/midlines/posture.hpp"
#include "finwake/kinematics/midlines/traces.hpp"

// From points in the picture to postures in the frame that travels with the animal.
namespace finwake::detail {

/// The equivalent of `angle` that is nearest to `other`.
inline double unwrapped(double angle, double other) { return other + std::remainder(angle - other, 2 * pi); }

/// A smooth midline in the picture.
struct SeenMidline {
    double length;
    BodyAxis axis;
    Posture posture;  // about its own axis
};

/// A smooth curve through the points, as a function of the share of their chain's length.
inline SmoothingSpline curve_through(std::span<const Planar> points, double shortest_wave) {
    std::vector<double> shares{0};
    for (std::size_t p = 1; p < points.size(); ++p)
        shares.push_back(shares.back() + std::abs(points[p] - points[p - 1]));
    for (double& share : shares) share /= shares.back();
    return {shares, points, {0, 1, 1 / shortest_wave, 1 / real(points.size() - 1)}};
}

/// Stations go by the curve's own length, so landmarks may slide along the body.
inline SeenMidline midline_through(std::span<const Planar> points, double shortest_wave) {
    constexpr std::size_t chords = 2 * (posture_stations - 1);
    const SmoothingSpline curve = curve_through(points, shortest_wave);
    std::vector<double> middles(chords);
    std::vector<double> angles(chords);
    double length = 0;
    for (std::size_t i = 0; i < chords; ++i) {
        const Planar chord = curve(real(i + 1) / chords) - curve(real(i) / chords);
        middles[i] = length + std::abs(chord) / 2;
        angles[i] = unwrapped(std::arg(chord), i > 0 ? angles[i - 1] : 0);
        length += std::abs(chord);
    }
    const CubicSpline angle_at(std::move(middles), std::move(angles), SplineEnds::parabolic);
    Posture posture{};
    const auto stations = std::span(posture).first(posture_stations);
    for (std::size_t k = 0; k < posture_stations; ++k)
        stations[k] = angle_at(length * real(k) / (posture_stations - 1));

    BodyAxis axis = axis_of(Backbone(length, stations, BendPlane::sideways).knots());
    axis.centre += curve(0);
    const double heading = unwrapped(std::arg(axis.direction), stations[posture_stations / 2]);
    for (double& angle : stations) angle -= heading;
    return {length, axis, posture};
}

/// The median length. A backbone does not stretch, so one that seems to has been tracked wrongly, or seen aslant.
inline double steady_length(std::span<const double> times, std::span<const SeenMidline> midlines) {
    constexpr double most_change = 0.25;
    std::vector<double> lengths;
    for (const SeenMidline& midline : midlines) lengths.push_back(midline.length);
    const double length = median_of(lengths);
    for (std::size_t i = 0; i < lengths.size(); ++i) {
        if (std::abs(lengths[i] / length - 1) <= most_change) continue;
        fail("the midline is ", lengths[i], " long at ", times[i], " s, and usually ", length,
             "; choose a stretch that is well tracked with MidlineOptions::start_time and to");
    }
    return length;
}

/// What is left of values at even times without their beat: a mean over one period, which cancels all its harmonics,
/// smoothed and continued to the record's ends. Without a period it is the values themselves.
inline std::vector<Planar> slow_part(std::span<const double> times, std::vector<Planar> values,
                                     std::optional<double> period) {
    if (!period) return values;
    const double step = times[1] - times[0];
    const std::size_t window =
        std::clamp<std::size_t>(static_cast<std::size_t>(std::round(*period / step)), 1, times.size() - 2);
    std::vector<Planar> sums{Planar()};
    for (const Planar& value : values) sums.push_back(sums.back() + value);
    std::vector<double> middles;
    std::vector<Planar> means;
    for (std::size_t i = 0; i + window <= values.size(); ++i) {
        middles.push_back((times[i] + times[i + window - 1]) / 2);
        means.push_back((sums[i + window] - sums[i]) / real(window));
    }
    const SmoothingSpline slow(middles, means, {times.front(), times.back(), 0.5 / *period, step, Trend::line});
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = slow(times[i]);
    return values;
}

/// Takes away the animal's travel and heading, but leaves the sway and yaw of its beat. Reports its length, and its
/// speed in lengths a second.
inline std::vector<Posture> postures_of(std::span<const double> times, std::span<const SeenMidline> midlines,
                                        std::optional<double> period, MidlineReport& report) {
    const double length = report.tracked_length = steady_length(times, midlines);
    std::vector<Planar> headings;  // real
    for (const SeenMidline& midline : midlines) {
        const double last = headings.empty() ? 0 : headings.back().real();
        headings.emplace_back(unwrapped(std::arg(midline.axis.direction), last));
    }
    const std::vector<Planar> course = slow_part(times, headings, period);

    std::vector<Planar> travel{Planar()};  // along the course and across it, so that a curved path becomes straight
    for (std::size_t i = 1; i < times.size(); ++i) {
        const Planar step = (midlines[i].axis.centre - midlines[i - 1].axis.centre) / length;
        travel.push_back(travel.back() + step * std::exp(Planar(0, -(course[i - 1] + course[i]).real() / 2)));
    }
    const std::vector<Planar> path = slow_part(times, travel, period);
    report.speed = (path.front() - path.back()).real() / report.duration;

    std::vector<Posture> postures;
    for (std::size_t i = 0; i < times.size(); ++i) {
        Posture& posture = postures.emplace_back(midlines[i].posture);
        for (double& angle : posture) angle += (headings[i] - course[i]).real();
        posture.back() = (travel[i] - path[i]).imag();
    }
    return postures;
}

}  // namespace finwake::detail
