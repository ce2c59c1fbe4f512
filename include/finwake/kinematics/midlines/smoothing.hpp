#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "finwake/algebra/smoothing_spline.hpp"
#include "finwake/kinematics/midlines/traces.hpp"

// The smooth path of each point, across its gaps and past its strays.
namespace finwake::detail {

struct PathRules {
    double cutoff;       // Hz
    double longest_gap;  // s
    double frame_step;   // s
    double length;       // of the body, in the table's unit
};

inline SmoothingSpline fit_path(const Trace& trace, const PathRules& rules) {
    const std::vector<double>& times = trace.times;
    for (std::size_t i = 1; i < times.size(); ++i) {
        if (times[i] - times[i - 1] - rules.frame_step <= std::max(rules.longest_gap, rules.frame_step / 2)) continue;
        fail(trace.name, " is missing, doubtful or astray between ", times[i - 1], " and ", times[i], " s, and only ",
             rules.longest_gap,
             " s can be filled in; choose a stretch with MidlineOptions::start_time and to, or change ",
             "least_confidence or longest_gap");
    }
    if (times.size() < least_midline_frames) fail(trace.name, " has only ", times.size(), " frames on a smooth path");
    return {times, trace.places, {times.front(), times.back(), rules.cutoff, rules.frame_step}};
}

inline std::vector<double> misfits_of(const Trace& trace, const SmoothingSpline& path) {
    std::vector<double> misfits(trace.times.size());
    for (std::size_t i = 0; i < misfits.size(); ++i) misfits[i] = std::abs(trace.places[i] - path(trace.times[i]));
    return misfits;
}

/// Drops the worst strays, and says whether there were any. A stray drags the path away from its neighbours too, so
/// they are judged again after it has gone.
inline bool drop_strays(Trace& trace, const std::vector<double>& misfits, double length) {
    constexpr double least_share = 0.02;  // of the length
    constexpr double least_ratio = 6;     // to the median, which Gaussian noise never reaches
    const double worst = *std::max_element(misfits.begin(), misfits.end());
    const double limit = std::max({least_share * length, least_ratio * median_of(misfits), worst / 2});
    for (std::size_t i = misfits.size(); i-- > 0;) {
        const double around = std::max(misfits[i > 0 ? i - 1 : i], misfits[std::min(i + 1, misfits.size() - 1)]);
        const auto at = static_cast<std::ptrdiff_t>(i);
        if (misfits[i] > limit && misfits[i] >= around) trace.erase(at, at + 1);
    }
    return worst > limit;
}

/// Reports the strays, and the misfit in lengths.
inline std::vector<SmoothingSpline> smooth_paths(std::vector<Trace> traces, const PathRules& rules,
                                                 MidlineReport& report) {
    constexpr int most_passes = 40;
    std::vector<SmoothingSpline> paths;
    double squares = 0;
    std::size_t count = 0;
    for (Trace& trace : traces) {
        const std::size_t seen = trace.times.size();
        SmoothingSpline& path = paths.emplace_back(fit_path(trace, rules));
        for (int pass = 0; drop_strays(trace, misfits_of(trace, path), rules.length); ++pass) {
            if (pass == most_passes) fail(trace.name, " jumps about; raise MidlineOptions::least_confidence or cutoff");
            path = fit_path(trace, rules);
        }
        report.stray_points += seen - trace.times.size();
        for (const double misfit : misfits_of(trace, path)) squares += square(misfit / rules.length);
        count += trace.times.size();
    }
    report.misfit = std::sqrt(squares / real(count));
    return paths;
}

}  // namespace finwake::detail
