#pragma once

#include "finwake/loads/loads.hpp"

namespace finwake::detail {

FINWAKE_INLINE void accumulate(Loads& sum, const Loads& part, double weight) {
    sum.inviscid_force += weight * part.inviscid_force;
    sum.inviscid_moment += weight * part.inviscid_moment;
    sum.viscous_force += weight * part.viscous_force;
    sum.viscous_moment += weight * part.viscous_moment;
    sum.friction_force += weight * part.friction_force;
    sum.pressure_force += weight * part.pressure_force;
    sum.diagnostics = worst_of(sum.diagnostics, part.diagnostics);
}

}  // namespace finwake::detail
