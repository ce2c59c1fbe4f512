#pragma once

#include <algorithm>
#include <vector>

#include "finwake/simulation/flexible/bending_history.hpp"
#include "finwake/simulation/flexible/moving_masses.hpp"
#include "finwake/simulation/moving_parts.hpp"
#include "finwake/structure/skeleton_results.hpp"

// A structure's share of a step's powers and energies.
namespace finwake::detail {

/// W, of the panelled part: what clamps that change their shape do against the stresses. `interval` is for differences.
inline double deforming_power(Skeleton& skeleton, const CarriedFrames& frames, const BendingLevel& level,
                              double interval) {
    double power = 0;
    for (std::size_t l = 0; l < frames.clamps.size(); ++l) {
        Limb& limb = skeleton.limbs()[l];
        const std::vector<ElasticPart::CarriedPoint>& rates = frames.clamps[l].clamp_rates;
        if (rates.empty()) continue;
        for (const double time : {-interval, interval}) {
            std::vector<ElasticPart::CarriedPoint> moved = limb.carried;
            for (std::size_t n = 0; n < rates.size(); ++n) {
                moved[n].position += time * rates[n].position;
                for (std::size_t s = 0; s < 2; ++s) moved[n].tangents[s] += time * rates[n].tangents[s];
            }
            limb.part->strain(limb.own(level.unknowns), moved, limb.strains);
            power += limb.own_strains(level.stresses).dot(limb.strains.values) / (2 * time);
        }
    }
    return power;
}

/// See `Diagnostics::idle_clamps`. The parts are not yet bent.
inline double idle_clamps(const Skeleton& skeleton, const CarriedFrames& frames, const MovingParts& parts) {
    constexpr double idle = 1e-3;  // of the speed that the kinematics ask for
    double count = 0;
    for (std::size_t l = 0; l < frames.clamps.size(); ++l) {
        const Limb& limb = skeleton.limbs()[l];
        double asked = 0;
        double carried = 0;
        for (std::size_t n = 0; n < limb.rest_nodes.size(); ++n) {
            asked = std::max(asked, parts.velocity(limb.surface, limb.part->nodes[n]).norm());
            carried = std::max(carried, frames.clamps[l].velocity_of(limb.rest_nodes[n]).norm());
        }
        const bool has_stayed =
            (frames.clamps[l].position_of(limb.rest_nodes.back()) - limb.rest_nodes.back()).norm() < 1e-4 * limb.reach;
        if (has_stayed && carried < idle * asked) ++count;
    }
    return count;
}

/// Adds the power that the clamps spend on the masses' inertia, and writes the energies. The masses are at `level`.
inline void report_motion(const MovingMasses& masses, const BendingHistory& history, const BendingLevel& level,
                          Step& step) {
    const Eigen::VectorXd accelerations =
        turned_points(masses.frames.to_body(), history.rate_of(&BendingLevel::mass_velocities, level.mass_velocities));
    const Eigen::VectorXd in_frame = masses.velocities(level.rates, Vec6::Zero());
    const double halves = masses.frames.halves();
    step.stored_energy = step.strain_energy = halves * level.strains.squaredNorm() / 2;
    masses.for_each([&](const MovingMasses::Point& point) {
        step.actuator_power +=
            halves * point.mass * point_in(accelerations, point.index).dot(point.frame.velocity_of(point.own));
        step.stored_energy += halves * point.mass * point_in(in_frame, point.index).squaredNorm() / 2;
    });
    constexpr double least_deflection =
        1e-3;  // of a limb's reach: a body that has hardly bent has no error worth a word
    if (masses.skeleton.longest(masses.skeleton.change(&Limb::skin, level.unknowns)) < least_deflection) return;
    step.diagnostics.structure_error =
        structure_error(masses.skeleton, level.unknowns, level.strains, level.peak_energy);
}

}  // namespace finwake::detail
