#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>

#include "finwake/core/config.hpp"
#include "finwake/viscous/strip.hpp"

namespace finwake::detail {

/// The outer flow at one point of a boundary layer.
struct EdgePoint {
    double position = 0;  ///< m of arc
    double speed = 0;     ///< m/s
    double width = 0;     ///< m
};

inline double blend(double from, double to, double fraction) { return from + fraction * (to - from); }

inline EdgePoint blend(const EdgePoint& from, const EdgePoint& to, double fraction) {
    return {blend(from.position, to.position, fraction), blend(from.speed, to.speed, fraction),
            blend(from.width, to.width, fraction)};
}

/// The outer flow between two neighbouring nodes: cubic in the streamwise velocity and linear in the rest.
struct FlowInterval {
    struct End {
        double arc = 0, along = 0, across = 0, width = 0;
        double bulge = 0;  ///< m/s: how far this end's tangent passes above the other end
    };
    End first{}, second{};

    [[nodiscard]] double fraction_at(double arc) const {
        return second.arc > first.arc ? (arc - first.arc) / (second.arc - first.arc) : 0;
    }

    /// Cosine of the angle between the flow at a fraction of the interval and that at one of its ends.
    [[nodiscard]] double alignment(double fraction, const End& end) const {
        const double along = blend(first.along, second.along, fraction);
        const double across = blend(first.across, second.across, fraction);
        const double speeds =
            std::sqrt((along * along + across * across) * (end.along * end.along + end.across * end.across));
        return speeds > 0 ? (along * end.along + across * end.across) / speeds : 0;
    }

    [[nodiscard]] EdgePoint point(double fraction) const {
        const double bulge = fraction * (1 - fraction) * blend(first.bulge, second.bulge, fraction);
        const double along = blend(first.along, second.along, fraction) + bulge;
        const double across = blend(first.across, second.across, fraction);
        return {blend(first.arc, second.arc, fraction), std::sqrt(along * along + across * across),
                blend(first.width, second.width, fraction)};
    }
};

/// A strip's outer flow as a continuous function of arc length. Its nodes are the stations, numbered from 0, and the
/// strip's two ends, numbered -1 and `size()`. An interval has the number of its first node.
class OuterFlow {
public:
    explicit OuterFlow(const StripFlow& flow) : flow_(&flow), size_(std::ssize(flow.arc_length)) {}

    [[nodiscard]] std::ptrdiff_t size() const { return size_; }

    [[nodiscard]] double arc(std::ptrdiff_t node) const {
        if (node < 0) return at(flow_->arc_length, 0) - reach(0, -1);
        if (node >= size_) return at(flow_->arc_length, node) + reach(size_ - 1, 1);
        return at(flow_->arc_length, node);
    }

    /// The streamwise velocity. It is extrapolated to the ends, so that a stagnation point enters without a jump.
    [[nodiscard]] double velocity(std::ptrdiff_t node) const {
        const double nearest = at(flow_->streamwise_velocity, node);
        if (node < 0) return nearest - secant(0) * reach(0, -1);
        if (node >= size_) return nearest + secant(size_ - 2) * reach(size_ - 1, 1);
        return nearest;
    }

    /// Where one station's length ends and the next one's begins, as a fraction of the interval between them.
    [[nodiscard]] double border(std::ptrdiff_t node) const {
        if (node < 0) return 0;
        if (node + 1 >= size_) return 1;
        const double behind = reach(node, 1);
        return behind / (behind + reach(node + 1, -1));
    }

    [[nodiscard]] FINWAKE_NOINLINE FlowInterval interval(std::ptrdiff_t node) const {
        FlowInterval result{end(node), end(node + 1)};
        if (node < 0 || node + 1 >= size_) return result;
        const double first = result.first.along;
        const double second = result.second.along;
        const double length = result.second.arc - result.first.arc;
        const double first_bulge = slope(node) * length - (second - first);
        const double second_bulge = (second - first) - slope(node + 1) * length;
        // The cubic bends only where both ends are curved, and never to zero: beside a sharp nose it would otherwise
        // make a suction peak or a stagnation point of its own.
        if (first * second <= 0) return result;
        const double bound =
            std::min({std::abs(first), std::abs(second), 8 * std::abs(first_bulge), 8 * std::abs(second_bulge)});
        result.first.bulge = std::clamp(first_bulge, -bound, bound);
        result.second.bulge = std::clamp(second_bulge, -bound, bound);
        return result;
    }

    [[nodiscard]] FINWAKE_NOINLINE EdgePoint point_at(double arc_length) const {
        const auto arcs = flow_->arc_length;
        const FlowInterval around = interval(std::upper_bound(arcs.begin(), arcs.end(), arc_length) - arcs.begin() - 1);
        return around.point(around.fraction_at(arc_length));
    }

    /// The arc length of a chord fraction on the lower (`side` -1) or upper (+1) side; infinite if it is not there.
    [[nodiscard]] double arc_of(double chord_fraction, int side) const {
        const auto chord = flow_->chord_fraction;
        std::ptrdiff_t node = side > 0 ? size_ - 1 : 0;
        if (chord_fraction >= at(chord, node)) return side * std::numeric_limits<double>::infinity();
        for (; at(chord, node - side) < at(chord, node); node -= side) {
            const double ahead = at(chord, node - side);
            if (ahead <= chord_fraction)
                return blend(arc(node - side), arc(node), (chord_fraction - ahead) / (at(chord, node) - ahead));
        }
        return node == (side > 0 ? 0 : size_ - 1) ? arc(node - side) : arc(node);
    }

private:
    [[nodiscard]] double at(std::span<const double> values, std::ptrdiff_t node) const {
        return values[static_cast<std::size_t>(std::clamp<std::ptrdiff_t>(node, 0, size_ - 1))];
    }

    [[nodiscard]] FlowInterval::End end(std::ptrdiff_t node) const {
        return {arc(node), velocity(node), at(flow_->cross_velocity, node), at(flow_->width, node)};
    }

    /// How far a station's length reaches in a direction. Where lengths grow, as with cosine spacing, the station sits
    /// at the middle of its index range, not of its length.
    [[nodiscard]] double reach(std::ptrdiff_t station, int direction) const {
        const double length = at(flow_->length, station);
        const double indices = station == 0 || station == size_ - 1 ? 1 : 2;
        const double growth = (at(flow_->length, station + 1) - at(flow_->length, station - 1)) / indices;
        return length / 2 + direction * std::clamp(growth / 8, -length / 4, length / 4);
    }

    [[nodiscard]] double secant(std::ptrdiff_t station) const {
        const double length = at(flow_->arc_length, station + 1) - at(flow_->arc_length, station);
        const double rise = at(flow_->streamwise_velocity, station + 1) - at(flow_->streamwise_velocity, station);
        return length > 0 ? rise / length : 0;
    }

    /// The slope of the parabola through a station and its neighbours.
    [[nodiscard]] double slope(std::ptrdiff_t station) const {
        if (station == 0) return secant(0);
        if (station == size_ - 1) return secant(station - 1);
        const double behind = arc(station) - arc(station - 1);
        const double both = arc(station + 1) - arc(station - 1);
        return both > 0 ? blend(secant(station - 1), secant(station), behind / both) : 0;
    }

    const StripFlow* flow_;
    std::ptrdiff_t size_;
};

}  // namespace finwake::detail
