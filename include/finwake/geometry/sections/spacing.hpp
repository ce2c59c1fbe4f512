#pragma once

#include <cmath>

#include "finwake/core/vector.hpp"

namespace finwake::detail {

/// (1 - cos(pi s)) / 2, written so that it does not cancel near s = 0.
inline double cosine_spaced(double s) { return square(std::sin(pi * s / 2)); }

/// The place between `from` and `to`, in either order, at which `is_before` stops being true.
template <class Predicate>
double bisect(double from, double to, const Predicate& is_before) {
    constexpr int halvings = 56;  // A double's digits, and a few to spare.
    for (int i = 0; i < halvings; ++i) {
        const double middle = (from + to) / 2;
        (is_before(middle) ? from : to) = middle;
    }
    return (from + to) / 2;
}

}  // namespace finwake::detail
