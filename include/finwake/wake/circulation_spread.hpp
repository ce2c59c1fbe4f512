#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "finwake/algebra/array_math.hpp"
#include "finwake/scene/strengths.hpp"

namespace finwake::detail {

/// A step that is solved again for much shorter steps finds a slightly different circulation. All of that excess is
/// then in the newest vortex, and the next step would feel it as a sudden start. So it is spread over the old step.
///
/// The solution is linear in what is spread, and two solves tell how much leaves nothing for the newest vortex.
class CirculationSpread {
public:
    explicit CirculationSpread(std::span<const Strengths> old) : old_(old), amounts_(old.size()) {}

    /// m²/s at each trailing edge of a surface, or empty for none.
    [[nodiscard]] std::span<const double> amounts(std::size_t surface) const { return amounts_[surface]; }

    /// Takes the excess of a solve without any spread as the amount.
    void guess(std::span<const Strengths> solved) {
        for (std::size_t s = 0; s < amounts_.size(); ++s) {
            amounts_[s] = solved[s].shed;
            add_scaled(amounts_[s], -1, old_[s].shed);
        }
    }

    /// Scales the amounts, given the solve with the guessed ones.
    void correct(std::span<const Strengths> solved) {
        double size = 0;
        double removed = 0;
        for (std::size_t s = 0; s < amounts_.size(); ++s) {
            for (std::size_t e = 0; e < amounts_[s].size(); ++e) {
                const double left = solved[s].shed[e] - old_[s].shed[e] - amounts_[s][e];
                size += square(amounts_[s][e]);
                removed += amounts_[s][e] * (amounts_[s][e] - left);
            }
        }
        if (!(size > 0)) return;
        for (std::vector<double>& each : amounts_) scale(each, size / std::clamp(removed, size / greatest_gain, size));
    }

private:
    static constexpr double greatest_gain = 10;  // More would magnify the solver's own error.

    std::span<const Strengths> old_;
    std::vector<std::vector<double>> amounts_;
};

}  // namespace finwake::detail
