#pragma once

#include "finwake/flow/field_grid.hpp"
#include "finwake/io/run.hpp"

namespace finwake {

/// A step observer that averages the flow on a grid, for a `Simulation` or a `School`. The grid travels with one body:
/// its points are measured from that body's position, along the fluid's axes.
///
///     MeanField mean(grid);
///     sim.run_cycle(mean);
///     const GridField jet = mean.result();
///
/// Steps count as they do in a `CycleAverage`, so whole cycles give the mean over whole periods.
class MeanField {
public:
    /// Throws `Error` on a bad grid.
    explicit MeanField(const Grid& grid, std::size_t body = 0) : sums_(grid), body_(body) {}

    /// Adds the run's last step.
    template <class Run>
    void operator()(const Run& run) {
        const auto& school = detail::school_of(run);
        const Step& step = school.last(body_);
        const double weight = next_weight(school.settings());
        sums_.add(school.solver().field(), step.position, weight);
        frame_velocity_ += weight * step.velocity;
        ++steps_;
    }

    /// The mean of the steps so far. Its vorticity, Q and λ₂ are those of the mean velocity.
    [[nodiscard]] GridField result() const {
        if (steps_ == 0) detail::fail("the mean field has seen no step; pass it to run_cycle first");
        GridField mean = sums_.result();
        mean.frame_velocity = frame_velocity_ / sums_.total();
        return mean;
    }

private:
    /// If the period is no whole number of steps, only a part of a cycle's first step lies in it.
    [[nodiscard]] double next_weight(const Settings& settings) const {
        if (!settings.period) return 1;
        const double steps = *settings.period / settings.time_step;
        const double count = std::ceil(steps * (1 - 1e-9));
        return std::fmod(detail::real(steps_), count) == 0 ? steps - (count - 1) : 1;
    }

    detail::GridSums sums_;
    std::size_t body_;
    std::size_t steps_ = 0;
    Vec3 frame_velocity_ = Vec3::Zero();
};

}  // namespace finwake
