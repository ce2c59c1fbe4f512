#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "finwake/system/solved_flow.hpp"

namespace finwake::detail {

/// Measures the motion's frequency from the sources of the last steps, which it slowly forgets. The rate of a sinusoid,
/// times its second derivative, is -ω² times its square at every instant.
struct StrokeWatch {
    double change = 0;     // the square of the sources' rate
    double bending = 0;    // that rate times its second derivative, negated
    double roughness = 0;  // the square of that derivative

    /// Takes in a step, and returns how far the motion's phase moves in it, in rad.
    double phase_step(const Clock& clock, std::optional<double> period, const SolvedSurface& solved) {
        constexpr double rounding = 1e-10;      // of the squared sources, for a motion that is steady
        constexpr double coarse = 2 * pi / 12;  // rad
        constexpr double clearly_faster = 1.5;
        const double step = clock.difference.step;
        const double declared = period ? 2 * pi * step / *period : 0;
        if (clock.difference.earliest_step == 0) return declared;
        const double size = record(clock.difference, solved);
        if (change <= rounding * size || bending <= 0) return declared;
        // The purity is 1 for a sinusoid. Its power takes out what the overtones of a large stroke add, which is a
        // doubling at most.
        const double squared_frequency = bending / change;
        const double purity = squared_frequency * bending / roughness;
        const double measured =
            2 * std::asin(std::min(1.0, step / 2 * std::sqrt(squared_frequency))) * std::max(square(purity), 0.5);
        // A start has overtones of its own, so in the first two cycles only a plainly coarse step counts.
        const bool sure = measured * real(clock.steps) > (measured > coarse ? 4 : 4 * pi);
        return sure && measured > clearly_faster * declared ? measured : declared;
    }

private:
    /// Returns the square of the sources over the step, in the units of `change`.
    double record(const BackwardDifference& difference, const SolvedSurface& solved) {
        constexpr double memory = 0.95;  // a step, so about the 20 steps that a cycle needs
        const auto [step, earlier, earliest] = difference;
        const History& history = solved.history;
        StrokeWatch added;
        double size = 0;
        for (std::size_t p = 0; p < solved.shape.panel_count(); ++p) {
            const double stroke = solved.strengths.stroke[p];
            const double newer = (stroke - history[0].stroke[p]) / step;
            const double rate = (history[0].stroke[p] - history[1].stroke[p]) / earlier;
            const double older = (history[1].stroke[p] - history[2].stroke[p]) / earliest;
            const double curvature = 6 * ((newer - rate) / (step + earlier) - (rate - older) / (earlier + earliest)) /
                                     (step + earlier + earliest);
            const double weight = solved.shape.frames[p].area * earlier;
            size += weight * square(stroke / earlier);
            added.change += weight * square(rate);
            added.bending -= weight * rate * curvature;
            added.roughness += weight * square(curvature);
        }
        change = memory * change + added.change;
        bending = memory * bending + added.bending;
        roughness = memory * roughness + added.roughness;
        return size;
    }
};

}  // namespace finwake::detail
