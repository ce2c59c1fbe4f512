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
    explicit MeanField(const Grid& grid, std::size_t body = 0);

    /// Adds the run's last step.
    template <class Run>
    void operator()(const Run& run) {
        const auto& school = detail::school_of(run);
        const Step& step = school.last(body_);
        add(school.solver().field(), step, school.settings());
    }

    /// The mean of the steps so far. Its vorticity, Q and λ₂ are those of the mean velocity.
    [[nodiscard]] GridField result() const;

private:
    void add(const FlowField& field, const Step& step, const Settings& settings);

    detail::GridSums sums_;
    std::size_t body_;
    std::size_t steps_ = 0;
    Vec3 frame_velocity_ = Vec3::Zero();
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/io/mean_field.ipp"
#endif
