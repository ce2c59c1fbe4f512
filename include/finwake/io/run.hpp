#pragma once

#include <optional>
#include <string>
#include <vector>

#include "finwake/simulation/simulation.hpp"

namespace finwake::detail {

inline const SchoolBase& school_of(const SchoolBase& school) { return school; }

template <class B, class K, class C, class M>
const SchoolBase& school_of(const Simulation<B, K, C, M>& simulation) {
    return simulation.school();
}

/// The index in the flow after a body's last surface.
inline std::size_t end_of_surfaces(const SchoolBase& school, std::size_t body) {
    return body + 1 < school.size() ? school.first_surface(body + 1) : school.solver().surface_count();
}

inline void check_names(const std::vector<std::string>& names, std::size_t bodies) {
    if (!names.empty() && names.size() != bodies)
        fail("the output has ", names.size(), " names for ", bodies, " bodies; give one for each, or none");
}

}  // namespace finwake::detail
