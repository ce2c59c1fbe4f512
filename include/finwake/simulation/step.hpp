#pragma once

#include "finwake/dynamics/body_state.hpp"
#include "finwake/loads/loads.hpp"

namespace finwake {

/// One body at the end of one step: its state, its loads about the pivot, and the swimmer's quantities.
struct Step : BodyState, Loads {
    std::size_t number = 0;    ///< Steps taken so far. At zero there are no loads yet.
    double speed = 0;          ///< m/s, towards -x, through the undisturbed fluid at the pivot.
    double thrust = 0;         ///< N, inviscid, towards -x.
    double drag = 0;           ///< N, viscous, towards +x: friction and form drag.
    double power = 0;          ///< W, that the prescribed motion puts into the fluid against the inviscid forces.
    double viscous_power = 0;  ///< W, the same against the viscous forces. The whole power is the sum of both.

    /// Reads or writes the step, for checkpoints.
    void archive(Archive& stored) {
        BodyState::archive(stored);
        detail::archive_loads(stored, *this);
        stored(number, speed, thrust, drag, power);
    }
};

namespace detail {

/// What layout 2 of the stored state adds to a step.
inline void archive_rest_of_step(Archive& stored, unsigned layout, Step& step) {
    archive_since(2, stored, layout, step.viscous_power);
    archive_since(2, stored, layout, step.owed_momentum, Vec6(Vec6::Zero()));
    archive_further_signs(stored, layout, step.diagnostics);
}

}  // namespace detail
}  // namespace finwake
