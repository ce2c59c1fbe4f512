#pragma once

#include <algorithm>
#include <concepts>
#include <limits>

#include "finwake/core/error.hpp"
#include "finwake/wake/wake.hpp"

namespace finwake {

/// Bounds the size of a wake: `void operator()(Wake&, double cut) const` is called after every step, and may coarsen
/// the rows that were released before the time `cut`, in s. Closed panels keep Kelvin's theorem whatever it does.
template <class T>
concept Lumping = std::copy_constructible<T> && requires(const T& lumping, Wake& wake, double cut) {
    lumping(wake, cut);
};

/// Keeps the whole wake.
struct NoLumping {
    /// Does nothing.
    void operator()(Wake& /*wake*/, double /*cut*/) const {}
};

/// Keeps the far wake as a fixed number of rows that lengthen with their age. A merged row takes the mean strength, so
/// the wake keeps its impulse, and a mean lift leaves its starting vortex where it belongs.
struct GradedLumping {
    int rows = 24;  ///< The panel rows that stand for all of the far wake.

    /// Merges rows released before `cut`, in s.
    void operator()(Wake& wake, double cut) const {
        const std::vector<double>& times = wake.release_times;
        const auto far_nodes = [&] { return std::lower_bound(times.begin(), times.end(), cut) - times.begin(); };
        while (far_nodes() > rows + 1) {
            const auto last = static_cast<std::size_t>(far_nodes()) - 1;
            const auto coarseness = [&](std::size_t row) {
                return (times[row + 1] - times[row - 1]) / (times.back() - times[row + 1]);
            };
            // Of nearly equal candidates the oldest wins, so that rounding never decides.
            std::size_t finest = 1;
            for (std::size_t row = 2; row < last; ++row) {
                if (coarseness(row) < (1 - 1e-6) * coarseness(finest)) finest = row;
            }
            const double newer_share = (times[finest + 1] - times[finest]) / (times[finest + 1] - times[finest - 1]);
            const auto older = wake.strength_row(finest - 1);
            const auto newer = wake.strength_row(finest);
            for (std::size_t e = 0; e < older.size(); ++e) older[e] += newer_share * (newer[e] - older[e]);
            wake.remove_row(finest);
        }
    }

    /// Throws `Error` on a bad member.
    void validate() const { detail::require_at_least("GradedLumping's rows", rows, 1); }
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
