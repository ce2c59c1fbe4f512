#pragma once

#include <algorithm>
#include <array>

#include "finwake/wake/lumping.hpp"
#include "finwake/wake/merging.hpp"

namespace finwake {

namespace detail {

/// Neighbouring lumps share their corners, so a corner is weighted by the panels on both sides.
inline double corner_weight(const Wake& wake, std::size_t row, std::size_t column) {
    double sum = 0;
    for (std::size_t e = 0; e < wake.spans.size(); ++e) {
        if (wake.spans[e][0] == column || wake.spans[e][1] == column) sum += std::abs(wake.strength_row(row)[e]);
    }
    return sum;
}

inline void absorb_row(Wake& wake, std::size_t row) {
    for (std::size_t c = 0; c < wake.columns; ++c) {
        const double added = corner_weight(wake, row, c);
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

}  // namespace detail

FINWAKE_INLINE double GradedLumping::operator()(Wake& wake, double cut, const LumpingSurroundings& surroundings) const {
    const std::vector<double>& times = wake.release_times;
    double largest = 0;
    for (;;) {
        const auto far_rows = std::lower_bound(times.begin(), times.end(), cut) - times.begin() - 1;
        if (far_rows <= rows) return largest;
        const auto [row, error] =
            detail::cheapest_merge(wake, static_cast<std::size_t>(far_rows), surroundings.bodies, surroundings.length);
        if (error > tolerance && far_rows <= most_rows) return largest;
        largest = std::max(largest, error);
        detail::merge_rows(wake, row, surroundings.fluid);
    }
}

FINWAKE_INLINE void GradedLumping::operator()(Wake& wake, double cut) const {
    if (wake.rows() == 0) return;
    const std::array edge{detail::box_of(wake.node_row(wake.rows()))};
    (*this)(wake, cut, {edge, edge.front().diagonal().norm()});
}

FINWAKE_INLINE void GradedLumping::validate() const {
    detail::require_at_least("GradedLumping's rows", rows, 1);
    detail::require_non_negative("GradedLumping's tolerance", tolerance);
    detail::require_at_least("GradedLumping's most_rows", most_rows, 1);
}

FINWAKE_INLINE void PaperLumping::operator()(Wake& wake, double cut) const {
    if (wake.absorbed.empty()) {
        if (wake.rows() < 4 || wake.release_times[2] >= cut) return;
        wake.absorbed.resize(wake.columns);
        wake.passive_rows = 2;  // Carried by its own flow, so strong a ring would wander back to the body.
        for (std::size_t c = 0; c < wake.columns; ++c) wake.absorbed[c] = detail::corner_weight(wake, 0, c);
        detail::absorb_row(wake, 1);
    }
    while (wake.rows() > 4 && wake.release_times[3] < cut) {
        detail::absorb_row(wake, 2);
        wake.remove_row(2);
    }
}

}  // namespace finwake
