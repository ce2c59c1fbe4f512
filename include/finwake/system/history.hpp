#pragma once

#include <array>
#include <vector>

#include "finwake/core/backward_difference.hpp"
#include "finwake/scene/strengths.hpp"

namespace finwake::detail {

/// What later steps need of a step, for rates and first guesses.
struct Level : Strengths {
    std::vector<double> wake_potential;  // see `Ambient`
    Vec6 impulse = Vec6::Zero();         // ∮ φ n dS, and its moment about the mean of the collocation points
    double loose_before = 0;             // see `ShedWake`
    double fastest = 0;                  // m/s, of the flow that has met any surface so far

    template <class Archive>
    void archive(Archive& stored) {
        stored(doublet, source, stroke, shed, wake_potential, impulse, loose_before, fastest);
    }
};

/// A surface's last three committed steps, newest first. Before there are three, the oldest are repeated.
using History = std::array<Level, 3>;

/// Extrapolates the unknowns.
inline void guess_strengths(const BackwardDifference& difference, const History& history, Strengths& strengths) {
    const auto weights = difference.extrapolation_weights();
    for (const auto member : {&Strengths::doublet, &Strengths::shed}) {
        std::vector<double>& values = strengths.*member;
        values.assign((history[0].*member).size(), 0);
        for (std::size_t k = 0; k < history.size(); ++k) {
            for (std::size_t i = 0; i < values.size(); ++i) values[i] += weights[k] * (history[k].*member)[i];
        }
    }
}

/// Makes `level` the newest of a history, and moves the older ones by as much, so that rates stay as they were.
FINWAKE_NOINLINE inline void shift_history(const Level& level, History& history) {
    using Member = std::vector<double> Level::*;
    constexpr std::array<Member, 5> members{&Level::doublet, &Level::source, &Level::stroke, &Level::shed,
                                            &Level::wake_potential};
    for (std::size_t k = 1; k < history.size(); ++k) {
        for (const Member member : members) {
            for (std::size_t i = 0; i < (level.*member).size(); ++i)
                (history[k].*member)[i] += (level.*member)[i] - (history[0].*member)[i];
        }
        history[k].impulse += level.impulse - history[0].impulse;
    }
    history[0] = level;
}

}  // namespace finwake::detail
