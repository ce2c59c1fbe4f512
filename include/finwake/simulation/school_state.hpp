#pragma once

#include <optional>
#include <vector>

#include "finwake/simulation/swimmers.hpp"

namespace finwake::detail {

/// All that a school holds.
struct SchoolState {
    Settings settings;
    AnyMethod method;
    Swimmers swimmers{};
    std::optional<Cloned<FlowSolverBase>> flow{};  // once it has started
    std::vector<Diagnostics> cycle_signs{};        // of a cycle that the last step has ended
    std::vector<bool> misses_period{};             // in that cycle
};

}  // namespace finwake::detail
