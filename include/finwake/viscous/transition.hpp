#pragma once

#include "finwake/core/error.hpp"

namespace finwake {

/// Forced transition, as by a trip strip. Natural transition still happens if it comes first.
struct Transition {
    double lower_trip = 1;  ///< chord fraction of the trip on the lower side; 1 means none
    double upper_trip = 1;  ///< chord fraction of the trip on the upper side; 1 means none

    /// Throws unless both trips lie on the chord.
    void validate() const;
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/viscous/transition.ipp"
#endif
