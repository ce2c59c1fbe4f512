#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include "finwake/algebra/median.hpp"
#include "finwake/kinematics/midline_table.hpp"

// From a table to the path of each point.
namespace finwake::detail {

inline constexpr std::size_t least_midline_points = 4;
inline constexpr std::size_t least_midline_frames = 6;

/// The steps from each value to the next.
inline std::vector<double> steps_of(std::span<const double> values) {
    std::vector<double> steps;
    for (std::size_t i = 1; i < values.size(); ++i) steps.push_back(values[i] - values[i - 1]);
    return steps;
}

/// Where one point was seen.
struct Trace {
    std::string name;
    std::vector<double> times{};
    std::vector<Planar> places{};

    /// On the straight line between two sightings.
    [[nodiscard]] Planar at(double t) const {
        const auto i =
            static_cast<std::size_t>(std::upper_bound(times.begin() + 1, times.end() - 1, t) - times.begin());
        return places[i - 1] + (t - times[i - 1]) / (times[i] - times[i - 1]) * (places[i] - places[i - 1]);
    }

    void erase(std::ptrdiff_t first, std::ptrdiff_t end) {
        times.erase(times.begin() + first, times.begin() + end);
        places.erase(places.begin() + first, places.begin() + end);
    }
};

/// The points of a midline, over the frames that all of them span.
struct Traces {
    std::vector<Trace> points;
    std::vector<double> times;
    double frame_step = 0;  // s, the usual one

    [[nodiscard]] std::vector<Planar> frame(double t) const {
        std::vector<Planar> places;
        places.reserve(points.size());
        for (const Trace& point : points) places.push_back(point.at(t));
        return places;
    }
};

inline void check_midline_table(const MidlineTable& table) {
    const std::size_t frames = table.frames.size();
    if (table.time.size() != frames || (!table.confidence.empty() && table.confidence.size() != frames)) {
        fail("the midlines have ", frames, " frames, ", table.time.size(), " times and ", table.confidence.size(),
             " rows of confidence; each frame needs a time, and all or none a row");
    }
    require_at_least("the midlines' number of frames", std::ssize(table.frames), least_midline_frames);
    const std::size_t points = table.frames[0].size();
    require_at_least("the midlines' number of points", std::ssize(table.frames[0]), least_midline_points);
    if (!table.names.empty() && table.names.size() != points)
        fail("the midlines have ", points, " points and ", table.names.size(), " names");
    for (std::size_t f = 0; f < frames; ++f) {
        if (table.frames[f].size() != points || (!table.confidence.empty() && table.confidence[f].size() != points))
            fail("frame ", f, " of the midlines does not have ", points, " points; one that is missing is NaN");
        if (!(std::abs(table.time[f]) < 1e12) || (f > 0 && table.time[f] - table.time[f - 1] < 1e-9))
            fail("frame ", f, " of the midlines is at ", table.time[f], " s; times must be finite and increase");
    }
}

enum class Sighting { missing, doubtful, good };

inline Sighting sighting_of(const MidlineTable& table, std::size_t frame, std::size_t point, double least_confidence) {
    const Vec2& place = table.frames[frame][point];
    if (std::isnan(place.x()) || std::isnan(place.y())) return Sighting::missing;
    if (std::hypot(place.x(), place.y()) > 1e100)
        fail("a point of the midlines is at ", place.x(), ", ", place.y(), " at ", table.time[frame], " s");
    const bool is_doubtful = !table.confidence.empty() && table.confidence[frame][point] < least_confidence;
    return is_doubtful ? Sighting::doubtful : Sighting::good;
}

inline bool is_chosen(double t, const MidlineOptions& options) {
    return t >= options.start_time.value_or(t) && t <= options.end_time.value_or(t);
}

inline Trace trace_of(const MidlineTable& table, std::size_t point, const MidlineOptions& options) {
    Trace trace{table.names.empty() ? join("point ", point) : join("the point \"", table.names[point], "\"")};
    for (std::size_t f = 0; f < table.time.size(); ++f) {
        if (!is_chosen(table.time[f], options)) continue;
        if (sighting_of(table, f, point, options.least_confidence) != Sighting::good) continue;
        const Vec2& place = table.frames[f][point];
        trace.times.push_back(table.time[f]);
        trace.places.emplace_back(place.x(), options.image_y == ImageY::down ? -place.y() : place.y());
    }
    if (trace.times.size() < least_midline_frames) {
        fail(trace.name, " is seen in ", trace.times.size(), " frames, and must be in ", least_midline_frames,
             "; check MidlineOptions::start_time, to and least_confidence, or leave the point out");
    }
    return trace;
}

/// Reports the record's span, and the frames and points that it lacks.
inline Traces traces_of(const MidlineTable& table, const MidlineOptions& options, MidlineReport& report) {
    check_midline_table(table);
    Traces traces;
    double start = table.time.front();
    double end = table.time.back();
    for (std::size_t p = 0; p < table.frames[0].size(); ++p) {
        const Trace& trace = traces.points.emplace_back(trace_of(table, p, options));
        start = std::max(start, trace.times.front());
        end = std::min(end, trace.times.back());
    }
    for (std::size_t f = 0; f < table.time.size(); ++f) {
        if (table.time[f] < start || table.time[f] > end) {
            if (is_chosen(table.time[f], options)) ++report.dropped_frames;
            continue;
        }
        traces.times.push_back(table.time[f]);
        for (std::size_t p = 0; p < traces.points.size(); ++p) {
            const Sighting sighting = sighting_of(table, f, p, options.least_confidence);
            if (sighting != Sighting::good)
                ++(sighting == Sighting::missing ? report.missing_points : report.doubtful_points);
        }
    }
    require_at_least("the number of frames that all the midline's points span", std::ssize(traces.times),
                     least_midline_frames);
    for (Trace& trace : traces.points) {  // Each keeps the sightings that enclose the record.
        const std::vector<double>& times = trace.times;
        trace.erase(std::lower_bound(times.begin(), times.end(), end) - times.begin() + 1, std::ssize(times));
        trace.erase(0, std::upper_bound(times.begin(), times.end(), start) - times.begin() - 1);
    }
    traces.frame_step = median_of(steps_of(traces.times));
    for (const double step : steps_of(traces.times)) {  // Frames that the table skips.
        const double skipped = std::clamp(std::round(step / traces.frame_step) - 1, 0.0, 1e9);
        report.missing_points += static_cast<std::size_t>(skipped) * traces.points.size();
    }
    report.start_time = start;
    report.duration = end - start;
    return traces;
}

}  // namespace finwake::detail
