#pragma once

#include <algorithm>
#include <cmath>

#include "finwake/kinematics/composition.hpp"
#include "finwake/kinematics/midlines/beats.hpp"
#include "finwake/kinematics/midlines/body_frame.hpp"
#include "finwake/kinematics/midlines/mean_beat.hpp"
#include "finwake/kinematics/midlines/orientation.hpp"
#include "finwake/kinematics/midlines/smoothing.hpp"
#include "finwake/kinematics/tracked_midlines.hpp"

namespace finwake {
namespace detail {

inline void check_midline_options(const MidlineOptions& options) {
    require_positive("MidlineOptions::length", options.length);
    require_finite("MidlineOptions::start_time", options.start_time.value_or(0));
    require_finite("MidlineOptions::end_time", options.end_time.value_or(0));
    require_finite("MidlineOptions::least_confidence", options.least_confidence);
    require_positive("MidlineOptions::cutoff", options.cutoff.value_or(1));
    require_non_negative("MidlineOptions::longest_gap", options.longest_gap.value_or(0));
    require_non_negative("MidlineOptions::ramp", options.ramp.value_or(0));
    if (!(options.shortest_wave >= 0.05 && options.shortest_wave <= 1))
        fail("MidlineOptions::shortest_wave is ", options.shortest_wave, "; it must be from 0.05 to 1, in lengths");
    if (options.plane == BendPlane::up_and_down && !options.image_y)
        fail("the midlines do not say which way is up; set MidlineOptions::image_y");
}

/// Hz
inline double cutoff_for(const MidlineOptions& options, std::optional<double> period, double frame_step) {
    constexpr double harmonics = 4;  // The first loses 0.02%, the second 1.5% and the third 15%.
    const double highest = 0.5 / frame_step;
    if (!options.cutoff && !period) {
        fail("the midlines show no whole beat of five frames or more; for a single manoeuvre set ",
             "MidlineOptions::playback to Playback::record, and cutoff to the frequency at which to smooth it");
    }
    if (!options.cutoff) return std::min(harmonics / *period, highest);
    const double lowest = period ? 1 / *period : 0;
    if (*options.cutoff < lowest || *options.cutoff > 1.01 * highest) {  // Times are rounded.
        fail("MidlineOptions::cutoff is ", *options.cutoff, " Hz; it must lie between the beat's frequency, ", lowest,
             " Hz, and half the frame rate, ", highest, " Hz");
    }
    return *options.cutoff;
}

/// From 0 to `end`.
inline std::vector<double> even_places(double end, std::size_t steps) {
    std::vector<double> places(steps + 1);
    for (std::size_t i = 0; i <= steps; ++i) places[i] = end * (real(i) / real(steps));
    return places;
}

/// The times, from 0, at which postures hold all that the smoothing leaves.
inline std::vector<double> posture_times(const Traces& traces, const MidlineReport& report) {
    constexpr double most_periods = 4000;  // of the cutoff: 50 MB of postures
    double span = 0;
    for (const Trace& trace : traces.points) span = std::max(span, trace.times.back() - trace.times.front());
    if (span * report.cutoff > most_periods || report.duration * report.cutoff < 1) {
        fail("the midlines span ", span, " s, and at a cutoff of ", report.cutoff, " Hz they must span ",
             1 / report.cutoff, " to ", most_periods / report.cutoff,
             " s; change MidlineOptions::start_time, to or cutoff");
    }
    const double steps = std::ceil(SmoothingSpline::pieces_a_period * report.cutoff * report.duration);
    return even_places(report.duration, static_cast<std::size_t>(steps));
}

struct PostureRecord {
    std::vector<double> times;
    std::vector<Posture> postures;
    bool has_beat;
};

/// Reports all but the beats.
inline PostureRecord record_of(const MidlineTable& table, const MidlineOptions& options, MidlineReport& report) {
    Traces traces = traces_of(table, options, report);
    const double length = chain_length(traces);
    check_order(traces);
    report.head = options.head ? *options.head : leading_end(traces, length);
    if (report.head == MidlineEnd::last) std::reverse(traces.points.begin(), traces.points.end());
    if (options.plane == BendPlane::up_and_down) keep_upright(traces);

    const std::optional<double> period = rough_period(traces, length);
    report.cutoff = cutoff_for(options, period, traces.frame_step);
    const std::vector<double> times = posture_times(traces, report);
    const double longest_gap = options.longest_gap.value_or(period ? *period / 3 : 1 / report.cutoff);
    const std::vector<SmoothingSpline> paths =
        smooth_paths(std::move(traces.points), {report.cutoff, longest_gap, traces.frame_step, length}, report);

    std::vector<double> table_times;
    std::vector<SeenMidline> midlines;
    std::vector<Planar> points(paths.size());
    for (const double t : times) {
        table_times.push_back(report.start_time + t);
        for (std::size_t p = 0; p < paths.size(); ++p) points[p] = paths[p](table_times.back());
        midlines.push_back(midline_through(points, options.shortest_wave));
    }
    PostureRecord record{times, postures_of(table_times, midlines, period, report), period.has_value()};
    report.misfit *= options.length;
    report.speed *= options.length;
    return record;
}

inline std::vector<double> beat_bounds(const PostureRecord& record) {
    if (!record.has_beat) return {};
    std::vector<double> swings;
    for (const Posture& posture : record.postures)
        swings.push_back(tail_swing(backbone_of(posture, 1, BendPlane::sideways).knots(), 1));
    return beat_bounds(record.times, swings);
}

/// Reports the beats, and returns their mean.
inline Cycle report_beats(const Beats& beats, const MidlineOptions& options, MidlineReport& report) {
    if (beats.count() == 0) return {};
    Cycle mean = mean_beat(beats);
    report.beats = beats.count();
    report.frequency = real(beats.count()) / (beats.bounds.back() - beats.bounds.front());
    report.beat_spread = spread_of(beats, mean, options.length);
    report_wave(mean, options.length, report);
    if (!options.head && report.wavelength < 0) {  // It may be drifting backwards in a flume.
        fail("the wave runs towards the end that leads, so it is unclear which end is the head; set ",
             "MidlineOptions::head");
    }
    return mean;
}

}  // namespace detail

FINWAKE_COLD FINWAKE_INLINE TrackedMidlines::TrackedMidlines(const MidlineTable& table, const MidlineOptions& options)
    : length_(options.length), plane_(options.plane), playback_(options.playback), ramp_(options.ramp.value_or(0)) {
    using detail::PostureSpline, detail::SplineEnds;
    detail::check_midline_options(options);
    const detail::PostureRecord record = detail::record_of(table, options, report_);
    postures_ = std::make_shared<const PostureSpline>(record.times, record.postures, SplineEnds::not_a_knot);
    const detail::Beats beats{*postures_, detail::beat_bounds(record)};
    const detail::Cycle mean = detail::report_beats(beats, options, report_);
    if (playback_ == Playback::record) return;

    detail::require_steady_beats(beats, report_.start_time);
    ramp_ = options.ramp.value_or(1 / report_.frequency);
    first_phase_ = -beats.bounds.front() * report_.frequency;
    const auto highest = static_cast<std::size_t>(std::round(report_.cutoff / report_.frequency));
    postures_ =
        std::make_shared<const PostureSpline>(detail::even_places(1, detail::beat_phases),
                                              detail::harmonics_of(mean, highest, playback_), SplineEnds::periodic);
}

FINWAKE_INLINE detail::Backbone TrackedMidlines::at_instant(double t, double gain) const {
    detail::require_finite("the time of tracked midlines", t);
    if (ramp_ > 0) gain *= detail::ramp_gain(t / ramp_);
    if (playback_ != Playback::record) {
        const double phase = first_phase_ + t * report_.frequency;
        return detail::backbone_of((*postures_)(phase - std::floor(phase), gain), length_, plane_);
    }
    const double slack = 0.01 / report_.cutoff;  // for differences
    if (t < -slack || t > report_.duration + slack) {
        detail::fail("the midlines are needed at t = ", t, " s, but their record runs from 0 to ", report_.duration,
                     " s; Playback::mean_cycle repeats for all time");
    }
    return detail::backbone_of((*postures_)(t, gain), length_, plane_);
}

}  // namespace finwake
