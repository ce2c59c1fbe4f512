#pragma once

#include <algorithm>
#include <concepts>
#include <limits>

#include "finwake/core/error.hpp"
#include "finwake/wake/merging.hpp"

namespace finwake {

/// What a wake acts on.
struct LumpingSurroundings {
    std::span<const Eigen::AlignedBox3d> bodies{};  ///< m: a box round each surface.
    double length = 0;                              ///< m: the reference length of the wake's own surface.
    /// m: where the fluid is. Walls raise its lower corner.
    Eigen::AlignedBox3d fluid{Vec3::Constant(-std::numeric_limits<double>::infinity()),
                              Vec3::Constant(std::numeric_limits<double>::infinity())};
};

/// Bounds the size of a wake: `void operator()(Wake&, double cut) const` is called after every step, and may coarsen
/// the rows that were released before the time `cut`, in s. Closed panels keep Kelvin's theorem whatever it does.
///
/// If it also has `double operator()(Wake&, double cut, const LumpingSurroundings&) const`, that is called instead, and
/// returns an estimate of its relative error for the diagnostics.
template <class T>
concept Lumping = std::copy_constructible<T> && requires(const T& lumping, Wake& wake, double cut) {
    lumping(wake, cut);
};

/// Keeps the whole wake.
struct NoLumping {
    /// Does nothing.
    void operator()(Wake& /*wake*/, double /*cut*/) const {}
};

/// Merges far rows wherever an estimate of the error allows it. A straight wake so becomes a few rows that lengthen
/// with their age, and a helical or turning one keeps the rows that its shape needs. Merges keep the wake's impulse,
/// and a mean lift leaves its starting vortex where it belongs.
struct GradedLumping {
    int rows = 24;  ///< The far wake keeps at least this many panel rows.
    /// The share by which the far wake may change a body's circulation, for each factor of e in its age.
    double tolerance = 1e-2;
    int most_rows = 256;  ///< Beyond this many far rows, or `rows` if that is more, merges ignore the tolerance.

    /// Merges rows released before `cut`, in s. Returns the largest error of a merge, measured as `tolerance` is.
    double operator()(Wake& wake, double cut, const LumpingSurroundings& surroundings) const {
        const std::vector<double>& times = wake.release_times;
        double largest = 0;
        for (;;) {
            const auto far_rows = std::lower_bound(times.begin(), times.end(), cut) - times.begin() - 1;
            if (far_rows <= rows) return largest;
            const auto [row, error] = cheapest_merge(wake, static_cast<std::size_t>(far_rows), surroundings);
            if (error > tolerance && far_rows <= most_rows) return largest;
            largest = std::max(largest, error);
            detail::merge_rows(wake, row, surroundings.fluid);
        }
    }

    /// The same for a wake alone, whose trailing edge then stands for the body.
    void operator()(Wake& wake, double cut) const {
        if (wake.rows() == 0) return;
        const std::array edge{detail::box_of(wake.node_row(wake.rows()))};
        (*this)(wake, cut, {edge, edge.front().diagonal().norm()});
    }

    /// Throws `Error` on a bad member.
    void validate() const {
        detail::require_at_least("GradedLumping's rows", rows, 1);
        detail::require_non_negative("GradedLumping's tolerance", tolerance);
        detail::require_at_least("GradedLumping's most_rows", most_rows, 1);
    }

private:
    struct Merge {
        std::size_t row;
        double error;
    };

    static Merge cheapest_merge(const Wake& wake, std::size_t far_rows, const LumpingSurroundings& surroundings) {
        constexpr double negligible = 1e-6;  // Among errors this small, age decides.
        const std::vector<double>& times = wake.release_times;
        const detail::MergeError error_of(wake, far_rows, surroundings.length);
        const auto distance_of = [&](std::size_t row) {
            const Eigen::AlignedBox3d box = detail::box_of(wake.node_row(row));
            double nearest = std::numeric_limits<double>::infinity();
            for (const Eigen::AlignedBox3d& body : surroundings.bodies)
                nearest = std::min(nearest, body.squaredExteriorDistance(box));
            return std::max(std::sqrt(nearest), surroundings.length);
        };
        std::array distances{0.0, distance_of(0), distance_of(1)};
        Merge best{1, 0};
        double least_cost = std::numeric_limits<double>::infinity();
        for (std::size_t row = 1; row < far_rows; ++row) {
            distances = {distances[1], distances[2], distance_of(row + 1)};
            const double distance = std::ranges::min(distances);
            const double age = times.back() - times[row];
            const double share_of_age =
                std::log1p(std::min(times[row + 1] - times[row], times[row] - times[row - 1]) / age);
            const double error = error_of(detail::wash_of_merge(wake, row, distance), distance, age, share_of_age);
            const double cost =
                error * share_of_age + negligible * detail::square((times[row + 1] - times[row - 1]) / age);
            // Of nearly equal candidates the oldest wins, so that rounding never decides.
            if (!(cost < (1 - 1e-6) * least_cost)) continue;
            least_cost = cost;
            best = {row, error};
        }
        return best;
    }
};

/// The paper's lumping (its section 2.7): one far row sums the strengths that it absorbs, at their position weighted by
/// magnitude. Under a mean lift it leaves a false starting vortex at the cut.
struct PaperLumping {
    /// Absorbs rows released before `cut`, in s. Panel row 0 is the lump, and row 1 the empty gap before it.
    void operator()(Wake& wake, double cut) const {
        if (wake.absorbed.empty()) {
            if (wake.rows() < 4 || wake.release_times[2] >= cut) return;
            wake.absorbed.resize(wake.columns);
            wake.passive_rows = 2;  // Carried by its own flow, so strong a ring would wander back to the body.
            for (std::size_t c = 0; c < wake.columns; ++c) wake.absorbed[c] = magnitude(wake, 0, c);
            absorb(wake, 1);
        }
        while (wake.rows() > 4 && wake.release_times[3] < cut) {
            absorb(wake, 2);
            wake.remove_row(2);
        }
    }

private:
    /// Neighbouring lumps share their corners, so a corner is weighted by the panels on both sides.
    static double magnitude(const Wake& wake, std::size_t row, std::size_t column) {
        double sum = 0;
        for (std::size_t e = 0; e < wake.spans.size(); ++e) {
            if (wake.spans[e][0] == column || wake.spans[e][1] == column) sum += std::abs(wake.strength_row(row)[e]);
        }
        return sum;
    }

    static void absorb(Wake& wake, std::size_t row) {
        for (std::size_t c = 0; c < wake.columns; ++c) {
            const double added = magnitude(wake, row, c);
            wake.absorbed[c] += added;
            const double share = added / std::max(wake.absorbed[c], std::numeric_limits<double>::min());
            for (const std::size_t side : {0U, 1U}) {
                wake.node_row(side)[c] += share * (wake.node_row(row + side)[c] - wake.node_row(side)[c]);
            }
        }
        for (std::size_t e = 0; e < wake.spans.size(); ++e) {
            wake.strength_row(0)[e] += wake.strength_row(row)[e];
            wake.strength_row(row)[e] = 0;
        }
    }
};

}  // namespace finwake
