#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "finwake/algebra/array_math.hpp"

namespace finwake::detail {

/// Predicts by how much a guess will miss, from its last misses: as the combination of the newest two that best gave
/// the newest from the two before it. For smooth changes that is two more orders of extrapolation, and for noise it is
/// none.
class MissTrend {
public:
    /// Adds the predicted miss to a guess.
    FINWAKE_NOINLINE void amend(std::vector<double>& guess) const {
        if (std::ranges::any_of(misses_, [&](const auto& each) { return each.size() != guess.size(); })) return;
        constexpr double damping = 1e-6;  // The misses of a slow change are nearly parallel.
        constexpr double largest = 2.5;   // A parabola's weights are 2 and -1.
        const auto& [newest, first, second] = misses_;
        const double a = dot(first, first) * (1 + damping);
        const double b = dot(first, second);
        const double c = dot(second, second) * (1 + damping);
        const double on_first = dot(newest, first);
        const double on_second = dot(newest, second);
        const std::array weights{(c * on_first - b * on_second) / (a * c - b * b),
                                 (a * on_second - b * on_first) / (a * c - b * b)};
        if (!(std::abs(weights[0]) < largest && std::abs(weights[1]) < largest)) return;
        add_scaled(guess, weights[0], newest);
        add_scaled(guess, weights[1], first);
    }

    /// Takes the vector, and leaves one of no meaning.
    void record(std::vector<double>& miss) {
        misses_.back().swap(miss);
        std::rotate(misses_.begin(), misses_.end() - 1, misses_.end());
    }

    template <class Archive>
    void archive(Archive& stored) {
        stored(misses_);
    }

private:
    std::array<std::vector<double>, 3> misses_;  // newest first
};

}  // namespace finwake::detail
