#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <limits>
#include <optional>

#include "finwake/core/error.hpp"

namespace finwake {

/// The section at one station of a leading edge, cut at right angles to the edge.
struct Nose {
    double radius = 0;           ///< Over the chord.
    double reynolds_number = 0;  ///< Of the chord and the oncoming flow. Infinite without viscosity.
};

/// What becomes of the suction that an edge cannot hold.
enum class ExcessSuction {
    turned,  ///< It acts along the normal instead, and the flow stays as it is.
    shed     ///< The edge sheds vortices until none is left.
};

/// Says when the flow leaves a leading edge or a tip, and what follows. `critical` gives the most suction that a nose
/// can hold, as the coefficient A₀ of thin-airfoil theory: a plate in steady flow has sin α. It may be infinite.
template <class T>
concept Separation = std::copy_constructible<T> && requires(const T& separation, const Nose& nose) {
    { separation.critical(nose) } -> std::convertible_to<double>;
    { separation.excess_suction } -> std::convertible_to<ExcessSuction>;
};

namespace detail {

/// The rule that both models follow, unless they are given a value. docs/real-flow.md has its sources. An ideal fluid
/// never separates.
inline double usual_critical_suction(const Nose& nose) {
    if (!std::isfinite(nose.reynolds_number)) return std::numeric_limits<double>::infinity();
    const double radius = std::min(nose.radius, 0.025);
    return 0.11 + 0.45 * std::sqrt(radius) + 7 * radius * nose.reynolds_number / (nose.reynolds_number + 5e3);
}

inline void validate_critical_suction(std::optional<double> given) {
    if (given && !(*given >= 0)) fail("critical_suction is ", *given, "; it must not be negative");
}

}  // namespace detail

/// Polhamus's analogy: the suction beyond the critical one turns to the normal. It costs nothing, and has no memory.
struct SuctionAnalogy {
    /// For every nose. By default it follows from the nose's radius and Reynolds number.
    std::optional<double> critical_suction{};
    static constexpr ExcessSuction excess_suction = ExcessSuction::turned;  ///< It acts along the normal.

    /// The most suction that the nose can hold.
    [[nodiscard]] double critical(const Nose& nose) const {
        return critical_suction.value_or(detail::usual_critical_suction(nose));
    }

    /// Throws `Error` on a bad member.
    void validate() const { detail::validate_critical_suction(critical_suction); }
};

/// Leading edges and tips shed free vortices, station by station, so that their suction stays at the critical one.
struct VortexShedding {
    /// For every nose. By default it follows from the nose's radius and Reynolds number.
    std::optional<double> critical_suction{};
    static constexpr ExcessSuction excess_suction = ExcessSuction::shed;  ///< It becomes vortices.

    /// The most suction that the nose can hold.
    [[nodiscard]] double critical(const Nose& nose) const {
        return critical_suction.value_or(detail::usual_critical_suction(nose));
    }

    /// Throws `Error` on a bad member.
    void validate() const { detail::validate_critical_suction(critical_suction); }
};

}  // namespace finwake
