#pragma once

#include "finwake/simulation/cycle_average.hpp"

namespace finwake {

/// When a swim counts as steady. All is taken along the body's course.
struct Steadiness {
    /// The bound on the change of the thrust and power coefficients from one cycle to the next. A body whose speed is
    /// free must also have a net thrust under ten times this share of its thrust, or a coefficient under a fifth of
    /// this.
    double tolerance = 1e-4;
    int most_cycles = 200;  ///< Not steady by then is an `Error`.
};

/// An observer that does nothing.
struct Unobserved {
    /// Ignores its argument.
    template <class Seen>
    void operator()(const Seen& /*seen*/) const {}
};

namespace detail {

void validate(const Steadiness& steadiness);

bool is_balanced(const CycleAverage& mean, double tolerance);

bool is_steady(const CycleAverage& before, const CycleAverage& now, double tolerance);

}  // namespace detail
}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/simulation/steady.ipp"
#endif
