#pragma once

#include <algorithm>
#include <cmath>

#include "finwake/kinematics/measured_motion.hpp"

namespace finwake {
namespace detail {

inline void check_motion_column(const MotionQuantity& quantity, const std::vector<double>& values,
                                const MotionSource& source) {
    constexpr double largest = 1e100;  // With the least step, it keeps every slope finite.
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (!(std::abs(values[i]) < largest)) {
            source.fail(i, quantity.name, " is ", values[i], "; it must be finite and below ", largest);
        }
        if (i == 0) continue;
        const double step = values[i] - values[i - 1];
        if (quantity.dimension == Dimension::time &&
            step <= 1e-12 * std::max(values.back() - values.front(), 1 / largest)) {
            source.fail(i, "time is ", values[i], " s after ", values[i - 1], " s; it must increase from row to row");
        }
        if (quantity.dimension == Dimension::angle && std::abs(step) > pi * (1 + 1e-6)) {
            source.fail(i, quantity.name, " jumps by ", step,
                        " rad; a step must be under half a turn, so check the unit, or unwrap the angle");
        }
    }
}

FINWAKE_COLD inline void check_motion_table(const MotionTable& table, const MotionSource& source) {
    const std::string& name = source.place.source;
    if (table.time.size() < 2) fail(name, ": the number of rows is ", table.time.size(), "; it must be at least 2");
    std::size_t columns = 0;
    for (const MotionQuantity& quantity : motion_quantities) {
        const std::vector<double>& values = table.*quantity.column;
        if (values.empty()) continue;
        ++columns;
        if (values.size() != table.time.size()) {
            fail(name, ": ", quantity.name, " has ", values.size(), " values; it must have none or, as time has, ",
                 table.time.size());
        }
        check_motion_column(quantity, values, source);
    }
    if (columns < 2) fail(name, ": there is only time; it needs one of surge, sway, heave, roll, pitch and yaw");
}

/// Makes the table span exactly one period, with its last row equal to its first.
FINWAKE_COLD inline void close_cycle(MotionTable& table, double period, const MotionSource& source) {
    require_positive("the motion's period", period);
    std::vector<double>& time = table.time;
    const std::size_t last = time.size() - 1;
    const double shortfall = time[0] + period - time[last];
    const double last_step = time[last] - time[last - 1];
    const bool is_closed = std::abs(shortfall) < last_step / 4;  // Times are rounded.
    if (!is_closed && (shortfall < 0 || shortfall > 1.5 * std::max(last_step, time[1] - time[0]))) {
        source.fail(last, "the table spans ", time[last] - time[0], " s and the period is ", period,
                    " s; a periodic table must hold one cycle");
    }
    if (is_closed && last < 2) source.fail(last, "a periodic table needs a row between the ends of its cycle");

    for (const MotionQuantity& quantity : motion_quantities) {
        std::vector<double>& values = table.*quantity.column;
        if (values.empty() || quantity.dimension == Dimension::time) continue;
        const auto [least, most] = std::minmax_element(values.begin(), values.end());
        double allowed = 0.05 * (*most - *least) + 1e-12;  // For the noise of a measurement.
        if (!is_closed) {
            double largest_step = 0;
            for (std::size_t i = 0; i < last; ++i)
                largest_step = std::max(largest_step, std::abs(values[i + 1] - values[i]));
            allowed += 2 * largest_step;
        }
        if (std::abs(values[last] - values[0]) > allowed) {
            source.fail(last, quantity.name, " ends at ", values[last], " and starts at ", values[0],
                        quantity.dimension == Dimension::angle ? " rad" : " m",
                        "; a periodic motion must return to its start");
        }
        if (is_closed) {
            values[0] = values[last] = (values[0] + values[last]) / 2;
        } else {
            values.push_back(values[0]);
        }
    }
    time.resize(is_closed ? last + 1 : last + 2);
    time.back() = time[0] + period;
}

}  // namespace detail

FINWAKE_INLINE MeasuredMotion::MeasuredMotion(MotionTable table, const MotionOptions& options)
    : MeasuredMotion(std::move(table), options, {}) {}

FINWAKE_COLD FINWAKE_INLINE MeasuredMotion::MeasuredMotion(MotionTable table, const MotionOptions& options,
                                                           const detail::MotionSource& source)
    : options_(options), source_(source.place.source) {
    detail::require_finite("the motion's pivot", options.pivot);
    detail::check_motion_table(table, source);
    if (options.period) detail::close_cycle(table, *options.period, source);
    const std::vector<double>& time = table.time;
    start_ = time.front();
    end_ = time.back();
    slack_ = std::max(1e-4 * (end_ - start_), 0.1 * std::min(time[1] - start_, end_ - time[time.size() - 2]));

    const auto ends = options.period ? detail::SplineEnds::periodic : detail::SplineEnds::not_a_knot;
    Splines splines;
    for (std::size_t i = 0; i < splines.size(); ++i) {
        std::vector<double>& values = table.*detail::motion_quantities[i + 1].column;
        if (!values.empty()) splines[i].emplace(time, std::move(values), ends);
    }
    splines_ = std::make_shared<const Splines>(std::move(splines));
}

FINWAKE_INLINE Vec3 MeasuredMotion::operator()(const Vec3& rest, double t) const {
    using detail::operator*, detail::operator+, detail::operator-;
    const Vec6 now = pose(t);
    Vec3 arm = rest - options_.pivot;
    for (int axis = 0; axis < 3; ++axis) {
        if (now[3 + axis] != 0) arm = Eigen::AngleAxisd(now[3 + axis], Vec3::Unit(axis)).toRotationMatrix() * arm;
    }
    return options_.pivot + detail::linear_part(now) + arm;
}

FINWAKE_INLINE Vec6 MeasuredMotion::pose(double t) const {
    detail::require_finite("the time of a measured motion", t);
    if (options_.period) {
        t -= *options_.period * std::floor((t - start_) / *options_.period);
    } else if (t < start_ - slack_ || t > end_ + slack_) {
        detail::fail(source_, ": the motion is needed at t = ", t, " s, but the table runs from ", start_, " to ", end_,
                     " s; extend the table, or give the motion a period");
    }
    Vec6 values = Vec6::Zero();
    for (std::size_t i = 0; i < splines_->size(); ++i) {
        if (const auto& spline = (*splines_)[i]) values[detail::eigen_index(i)] = (*spline)(t);
    }
    return values;
}

}  // namespace finwake
