#pragma once

#include <string>
#include <utility>

#include "finwake/io/files/atomic_file.hpp"
#include "finwake/io/mesh/readers.hpp"
#include "finwake/io/mesh/writers.hpp"
#include "finwake/io/mesh_file.hpp"

namespace finwake {

FINWAKE_INLINE Surface read_surface(const std::filesystem::path& path, const ImportOptions& options) {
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

FINWAKE_INLINE void write_surface(const std::filesystem::path& path, const Surface& surface) {
    const std::string extension = detail::lower_case(detail::text_of(path.extension()));
    if (extension != ".stl" && extension != ".obj")
        detail::fail(detail::text_of(path), ": the name must end in .stl or .obj");
    const PolygonMesh polygons = detail::polygons_of(surface.mesh());
    detail::write_atomically(path, extension == ".stl" ? detail::stl_text(polygons) : detail::obj_text(polygons));
}

}  // namespace finwake
