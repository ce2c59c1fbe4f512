#pragma once

#include "finwake/core/error.hpp"

namespace finwake {

/// Forced transition, as by a trip strip. Natural transition still happens if it comes first.
struct Transition {
    double lower_trip = 1;  ///< chord fraction of the trip on the lower side; 1 means none
    double upper_trip = 1;  ///< chord fraction of the trip on the upper side; 1 means none

    /// Throws unless both trips lie on the chord.
    void validate() const {
        if (!(lower_trip >= 0 && lower_trip <= 1))
            detail::fail("transition.lower_trip is ", lower_trip, "; it must be a chord fraction from 0 to 1");
        if (!(upper_trip >= 0 && upper_trip <= 1))
            detail::fail("transition.upper_trip is ", upper_trip, "; it must be a chord fraction from 0 to 1");
    }
};

}  // namespace finwake
