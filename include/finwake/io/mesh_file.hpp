#pragma once

#include <filesystem>

#include "finwake/geometry/import/make_surface.hpp"

namespace finwake {

/// Reads a body from an STL, OBJ, PLY, Gmsh (.msh) or legacy VTK file, text or binary, of up to 256 MiB and two million
/// faces, and prepares it as `make_surface` does. An `Error` names the file, the cause, and the line or the place.
Surface read_surface(const std::filesystem::path& path, const ImportOptions& options = {});

/// Writes the panels at rest, in m, as text STL (triangles) or OBJ, by the name's ending. A half body stays a half.
void write_surface(const std::filesystem::path& path, const Surface& surface);

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/io/mesh_file.ipp"
#endif
