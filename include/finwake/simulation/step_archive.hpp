#pragma once

#include "finwake/loads/loads_archive.hpp"
#include "finwake/simulation/step.hpp"

namespace finwake::detail {

/// What layout 2 of the stored state adds to a step.
inline void archive_rest_of_step(Archive& stored, unsigned layout, Step& step) {
    archive_since(2, stored, layout, step.viscous_power);
    archive_since(2, stored, layout, step.owed_momentum, Vec6(Vec6::Zero()));
    archive_further_signs(stored, layout, step.diagnostics);
}

}  // namespace finwake::detail
