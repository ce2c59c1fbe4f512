#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>

#include "finwake/viscous/laminar_layer.hpp"
#include "finwake/viscous/outer_flow.hpp"
#include "finwake/viscous/strip.hpp"
#include "finwake/viscous/transition.hpp"
#include "finwake/viscous/turbulent_layer.hpp"

namespace finwake::detail {

/// Where in a step a margin that is linear over it reaches zero from below: 0 if it has already, over 1 if it does not.
inline double crossing(double margin_before, double margin_after) {
    if (margin_before >= 0) return 0;
    return margin_after >= 0 ? margin_before / (margin_before - margin_after) : 2;
}

/// Where in a step a trip at `trip_position` takes effect, as `crossing` gives it.
inline double trip_fraction(const LayerPoint& from, const LayerPoint& to, double trip_position, double viscosity) {
    if (to.edge.position < trip_position) return 2;
    const auto thick_enough = [&](const LayerPoint& layer) {
        const double ratio = layer.reynolds(viscosity) / least_turbulent_reynolds;
        return ratio * ratio - 1;
    };
    return std::max(crossing(from.edge.position - trip_position, to.edge.position - trip_position),
                    crossing(thick_enough(from), thick_enough(to)));
}

/// Marches boundary layers over a strip: one on each stretch where the streamwise velocity keeps its sign.
///
/// A `Layer` has `advance(from, to)`, which returns the integral of shear stress over density, `point()` and `state()`.
/// It sees positions from its own origin.
class StripMarch {
public:
    StripMarch(const StripFlow& flow, const Transition& transition, std::span<LayerStation> stations)
        : flow_(&flow), transition_(transition), outer_(flow), stations_(stations) {}

    /// `make_layer(origin, trip_position)` starts a layer; `finish(layer)` is called at its end.
    template <class MakeLayer, class Finish>
    void run(const MakeLayer& make_layer, const Finish& finish) {
        std::fill(stations_.begin(), stations_.end(), LayerStation{});
        if (outer_.size() == 0 || flow_->fluid.kinematic_viscosity <= 0) return;
        negligible_ = 1e-10 * length();
        // A coarse strip is marched as finely as one of 80 stations.
        steps_ = static_cast<int>((79 + outer_.size()) / outer_.size());
        Place begin{-1, 0};
        for (std::ptrdiff_t node = -1; node < outer_.size(); ++node) {
            const double here = outer_.velocity(node);
            const double next = outer_.velocity(node + 1);
            if ((here < 0) == (next < 0)) continue;
            const Place stagnation{node, here / (here - next)};
            march(begin, stagnation, here < 0 ? -1 : 1, make_layer, finish);
            begin = stagnation;
        }
        march(begin, {outer_.size() - 1, 1}, outer_.velocity(outer_.size()) < 0 ? -1 : 1, make_layer, finish);
        average_shear();
    }

    /// m, from end to end.
    [[nodiscard]] double length() const { return outer_.arc(outer_.size()) - outer_.arc(-1); }

private:
    struct Place {
        std::ptrdiff_t node;
        double fraction;
    };

    /// The outer flow as one layer meets it.
    class Path {
    public:
        Path(const OuterFlow& outer, double origin, double end)
            : origin_(origin),
              direction_(end > origin ? 1 : -1),
              tail_position_((1 - tail_share) * std::abs(end - origin)),
              tail_(outer.point_at(blend(end, origin, tail_share))),
              tail_slope_((tail_.speed - outer.point_at(blend(end, origin, 2 * tail_share)).speed) /
                          (tail_share * std::abs(end - origin))),
              least_width_(1e-12 * std::abs(end - origin)) {}

        [[nodiscard]] double position(double arc) const { return direction_ * (arc - origin_); }

        /// Potential flow stagnates at a tail and real flow does not: there the speed goes on as it came.
        [[nodiscard]] EdgePoint point(const FlowInterval& interval, double fraction) const {
            EdgePoint point = interval.point(fraction);
            point.position = position(point.position);
            if (point.position > tail_position_) {
                point.speed = std::max(tail_.speed + tail_slope_ * (point.position - tail_position_), tail_.speed / 2);
                point.width = tail_.width;
            }
            point.width = std::max(point.width, least_width_);
            return point;
        }

    private:
        static constexpr double tail_share = 0.05;
        double origin_, direction_, tail_position_;
        EdgePoint tail_;
        double tail_slope_, least_width_;
    };

    [[nodiscard]] double arc(const Place& place) const {
        return blend(outer_.arc(place.node), outer_.arc(place.node + 1), place.fraction);
    }

    LayerStation& station(std::ptrdiff_t node) { return stations_[static_cast<std::size_t>(node)]; }

    [[nodiscard]] bool is_station(std::ptrdiff_t node) const { return node >= 0 && node < outer_.size(); }

    template <class MakeLayer, class Finish>
    void march(Place begin, Place end, int direction, const MakeLayer& make_layer, const Finish& finish) {
        if (arc(end) - arc(begin) <= negligible_) return;
        if (direction < 0) std::swap(begin, end);
        const Path path(outer_, arc(begin), arc(end));
        const double trip = outer_.arc_of(direction > 0 ? transition_.upper_trip : transition_.lower_trip, direction);
        EdgePoint last = path.point(outer_.interval(begin.node), begin.fraction);
        auto layer = make_layer(last, path.position(trip));
        const double entry = direction > 0 ? 0 : 1;

        for (std::ptrdiff_t node = begin.node; node != end.node + direction; node += direction) {
            const FlowInterval interval = outer_.interval(node);
            const double from = node == begin.node ? begin.fraction : entry;
            const double to = node == end.node ? end.fraction : 1 - entry;
            const auto within = [&](double fraction) {
                return std::clamp(fraction, std::min(from, to), std::max(from, to));
            };
            // Each half of an interval adds to its own station the friction's component along that station's flow.
            const auto cross_half = [&](double half_from, double half_to, std::ptrdiff_t owner) {
                if (!is_station(owner)) return;
                double friction = 0;
                for (int step = 1; step <= steps_; ++step) {
                    const EdgePoint next =
                        path.point(interval, within(blend(half_from, half_to, double(step) / steps_)));
                    if (next.position - last.position <= negligible_ || std::max(last.speed, next.speed) < least_speed)
                        continue;
                    friction += layer.advance(last, next);
                    last = next;
                }
                station(owner).shear_stress +=
                    friction * interval.alignment((within(half_from) + within(half_to)) / 2,
                                                  owner == node ? interval.first : interval.second);
            };
            const double border = outer_.border(node);
            const std::ptrdiff_t reached = direction > 0 ? node + 1 : node;
            cross_half(entry, border, reached - direction);
            cross_half(border, 1 - entry, reached);
            if (to == 1 - entry && is_station(reached)) {
                const LayerPoint& point = layer.point();
                station(reached) = {station(reached).shear_stress, point.momentum_thickness,
                                    point.shape_factor * point.momentum_thickness, layer.state()};
            }
        }
        finish(layer);
    }

    void average_shear() {
        double behind = outer_.arc(-1);
        for (std::ptrdiff_t node = 0; node < outer_.size(); ++node) {
            const double ahead = arc({node, outer_.border(node)});
            if (ahead > behind) station(node).shear_stress *= flow_->fluid.density / (ahead - behind);
            behind = ahead;
        }
    }

    static constexpr double least_speed = 1e-30;  // m/s: below it the fluid is at rest, and has no layer

    const StripFlow* flow_;
    Transition transition_;
    OuterFlow outer_;
    std::span<LayerStation> stations_;
    double negligible_ = 0;  ///< m: a step too short to take
    int steps_ = 1;          ///< in each half of a station
};

}  // namespace finwake::detail
