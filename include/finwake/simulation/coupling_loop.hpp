#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "finwake/algebra/anderson.hpp"
#include "finwake/flow/flow_trials.hpp"
#include "finwake/simulation/swimmer.hpp"

namespace finwake::detail {

inline std::vector<SurfaceMotion> place_all(std::span<Swimmer> swimmers) {
    std::vector<SurfaceMotion> motions;
    for (Swimmer& each : swimmers) each.place(motions);
    return motions;
}

/// Repeats trial solves until the couplings no longer change the velocities. It leaves the last trial open.
class CouplingLoop {
public:
    /// `amendments` are as in `respace`.
    FINWAKE_COLD void run(double time_step, std::span<const Vec6> amendments, std::span<Swimmer> swimmers,
                          FlowSolverBase& flow) {
        constexpr int most_passes = 40;
        anderson_.restart();
        for (int pass = 1;; ++pass) {
            flow.trials().open(time_step, place_all(swimmers), amendments, pass == 1 ? Pass::first : Pass::further);
            if (flow.trials().is_held()) return;
            for (Swimmer& each : swimmers) each.take_loads(flow);
            const Swimmer* unsettled = compare(swimmers, pass, iteration_tolerance(flow.settings()));
            if (!unsettled) break;
            if (pass == most_passes) {
                fail("the run diverged: the body at ", unsettled->last().position, " and the flow do not agree after ",
                     most_passes, " passes; try a shorter time step");
            }
            retry(swimmers);
        }
        for (const Swimmer& each : swimmers) each.check_stable();
    }

private:
    /// What the allowed mismatch is multiplied by.
    static double leniency(const Swimmer& swimmer, int pass, double tolerance) {
        constexpr int exacting_passes = 4;
        constexpr double exacting = 0.02;
        // A very light body can feel the flow solver's own tolerance, which no further pass removes.
        constexpr int patient_passes = 8;
        constexpr double patient = 10;
        if (pass > patient_passes) return patient;
        return pass <= exacting_passes && swimmer.has_noisy_loads(tolerance) ? exacting : 1;
    }

    /// Notes what the couplings made of the trial, and returns a body for which that is too much, if there is one.
    const Swimmer* compare(std::span<const Swimmer> swimmers, int pass, double tolerance) {
        results_.resize(6 * swimmers.size());
        changes_.resize(results_.size());
        const Swimmer* unsettled = nullptr;
        for (std::size_t b = 0; b < swimmers.size(); ++b) {
            const Swimmer& each = swimmers[b];
            const Vec6 change = each.as_speeds(velocities(each.result()) - velocities(each.trial()));
            std::copy_n(velocities(each.result()).data(), 6, &results_[6 * b]);
            std::copy_n(change.data(), 6, &changes_[6 * b]);
            if (change.norm() > leniency(each, pass, tolerance) * each.allowed_mismatch(tolerance)) unsettled = &each;
        }
        return unsettled;
    }

    void retry(std::span<Swimmer> swimmers) {
        anderson_.next(results_, changes_);
        for (std::size_t b = 0; b < swimmers.size(); ++b) {
            Vec6 next;
            std::copy_n(&results_[6 * b], 6, next.data());
            if (swimmers[b].actor().corrects()) swimmers[b].retry(next);
        }
    }

    Anderson anderson_;
    std::vector<double> results_;
    std::vector<double> changes_;
};

}  // namespace finwake::detail
