#pragma once

#include "finwake/geometry/bodies/resolution.hpp"
#include "finwake/geometry/import/polygon_mesh.hpp"
#include "finwake/geometry/sections/section.hpp"
#include "finwake/geometry/surface.hpp"

namespace finwake {
namespace detail {

void validate(const ImportOptions& options);

/// All of `make_surface` but the last step, with the warnings.
Mesh imported_mesh(PolygonMesh polygons, const ImportOptions& options);

}  // namespace detail

/// Makes a body of polygons: welds them, turns them outward, finds the trailing edges and cuts strips for the boundary
/// layer. Triangles that form the rows of a lofted wing become quads again, and a plain wing without rows is lofted
/// anew. Throws `Error`, with the place, on a hole, an edge with more than two faces, or zero thickness. What is
/// only doubtful, such as a wing on its side, is told in `Mesh::warnings`. Places are in the polygons' unit and axes.
Surface make_surface(PolygonMesh polygons, const ImportOptions& options = {});

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/geometry/import/make_surface.ipp"
#endif
