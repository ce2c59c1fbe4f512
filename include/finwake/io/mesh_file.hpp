#pragma once

#include <filesystem>

#include "finwake/geometry/import/make_surface.hpp"
#include "finwake/io/files/atomic_file.hpp"
#include "finwake/io/mesh/gmsh.hpp"
#include "finwake/io/mesh/obj.hpp"
#include "finwake/io/mesh/ply.hpp"
#include "finwake/io/mesh/stl.hpp"
#include "finwake/io/mesh/vtk.hpp"
#include "finwake/io/mesh/writers.hpp"

namespace finwake {
namespace detail {

inline constexpr std::size_t mesh_file_limit = 256 * mebibyte;

inline MeshFile read_mesh_file(const std::filesystem::path& path) {
    const std::string bytes = read_bytes(path, mesh_file_limit);
    const std::string name = detail::text_of(path);
    const std::string extension = lower_case(detail::text_of(path.extension()));
    if (extension == ".stl") return {parse_stl(bytes, name)};
    if (extension == ".obj") return {parse_obj(bytes, name)};
    if (extension == ".ply") return {parse_ply(bytes, name)};
    if (extension == ".msh" || extension == ".msh2" || extension == ".msh4") return parse_gmsh_file(bytes, name);
    if (extension == ".vtk") return {parse_vtk(bytes, name)};
    fail(name, ": the name must end in .stl, .obj, .ply, .msh (Gmsh) or .vtk (legacy VTK)");
}

}  // namespace detail

/// Reads a body from an STL, OBJ, PLY, Gmsh (.msh) or legacy VTK file, text or binary, of up to 256 MiB and two million
/// faces, and prepares it as `make_surface` does. An `Error` names the file, the cause, and the line or the place.
inline Surface read_surface(const std::filesystem::path& path, const ImportOptions& options = {}) {
    detail::validate(options);
    detail::MeshFile file = detail::read_mesh_file(path);
    try {
        Mesh mesh = detail::imported_mesh(std::move(file.polygons), options);
        if (file.is_incomplete) mesh.warnings.push_back("Other bodies may be missing: " + file.doubt + ".");
        for (std::string& warning : mesh.warnings) warning = detail::join(detail::text_of(path), ": ", warning);
        return Surface(std::move(mesh));
    } catch (const Error& error) {
        detail::fail(detail::text_of(path), ": ", error.what(), file.doubt.empty() ? "" : "; ", file.doubt);
    }
}

/// Writes the panels at rest, in m, as text STL (triangles) or OBJ, by the name's ending. A half body stays a half.
inline void write_surface(const std::filesystem::path& path, const Surface& surface) {
    const std::string extension = detail::lower_case(detail::text_of(path.extension()));
    if (extension != ".stl" && extension != ".obj")
        detail::fail(detail::text_of(path), ": the name must end in .stl or .obj");
    const PolygonMesh polygons = detail::polygons_of(surface.mesh());
    detail::write_atomically(path, extension == ".stl" ? detail::stl_text(polygons) : detail::obj_text(polygons));
}

}  // namespace finwake
