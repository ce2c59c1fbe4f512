#pragma once

#include "finwake/viscous/transition.hpp"

namespace finwake {

FINWAKE_COLD FINWAKE_INLINE void Transition::validate() const {
    if (!(lower_trip >= 0 && lower_trip <= 1))
        detail::fail("transition.lower_trip is ", lower_trip, "; it must be a chord fraction from 0 to 1");
    if (!(upper_trip >= 0 && upper_trip <= 1))
        detail::fail("transition.upper_trip is ", upper_trip, "; it must be a chord fraction from 0 to 1");
}

}  // namespace finwake
