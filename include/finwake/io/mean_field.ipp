#pragma once

#include <cmath>

#include "finwake/io/mean_field.hpp"

namespace finwake {
namespace detail {

/// If the period is no whole number of steps, only a part of a cycle's first step lies in it.
inline double weight_of_step(std::size_t earlier_steps, const Settings& settings) {
    if (!settings.period) return 1;
    const double steps = *settings.period / settings.time_step;
    const double count = std::ceil(steps * (1 - 1e-9));
    return std::fmod(real(earlier_steps), count) == 0 ? steps - (count - 1) : 1;
}

}  // namespace detail

FINWAKE_INLINE MeanField::MeanField(const Grid& grid, std::size_t body) : sums_(grid), body_(body) {}

FINWAKE_INLINE void MeanField::add(const FlowField& field, const Step& step, const Settings& settings) {
    const double weight = detail::weight_of_step(steps_, settings);
    sums_.add(field, step.position, weight);
    frame_velocity_ += weight * step.velocity;
    ++steps_;
}

FINWAKE_INLINE GridField MeanField::result() const {
    if (steps_ == 0) detail::fail("the mean field has seen no step; pass it to run_cycle first");
    GridField mean = sums_.result();
    mean.frame_velocity = frame_velocity_ / sums_.total();
    return mean;
}

}  // namespace finwake
