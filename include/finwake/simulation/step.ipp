#pragma once

#include "finwake/loads/loads_archive.hpp"
#include "finwake/simulation/step.hpp"

namespace finwake {

FINWAKE_INLINE void Step::archive(Archive& stored) {
    BodyState::archive(stored);
    detail::archive_loads(stored, *this);
    stored(number, speed, thrust, drag, power);
}

}  // namespace finwake
