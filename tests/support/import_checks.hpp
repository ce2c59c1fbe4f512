#pragma once

#include <doctest/doctest.h>

#include "support/mesh_shapes.hpp"

namespace support {

inline bool contains(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

inline void check_refused(const PolygonMesh& mesh, const std::string& cause,
                          const finwake::ImportOptions& options = {}) {
    const std::string message = refusal_of([&] { make_surface(mesh, options); });
    CHECK_MESSAGE(contains(message, cause), message);
}

}  // namespace support
