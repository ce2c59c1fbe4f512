#pragma once

#include <memory>

#include "finwake/core/error.hpp"
#include "finwake/geometry/mesh.hpp"

namespace finwake {
namespace detail {

struct SurfaceData;
}  // namespace detail

/// A closed, panelled surface at rest: what every wing, loft and imported mesh becomes. It cannot change, so copies
/// share their data. A surface is a `Body` by itself.
class Surface {
public:
    /// Throws `Error` unless the mesh is closed (but for an opening at y = 0 with a symmetry) and faces outward.
    explicit Surface(Mesh mesh);

    /// The description it was built from, with the reference area and length filled in.
    [[nodiscard]] const Mesh& mesh() const { return *mesh_; }

    /// The volume in m³, of both halves with `Symmetry::mirror`.
    [[nodiscard]] double volume() const;

    /// Itself, as a `Body`.
    [[nodiscard]] const Surface& surface() const { return *this; }

    /// A copy that is turned and moved, to place a fin on a body. A warning on how the wing lies is dropped if an
    /// axis turns by 45° or more.
    [[nodiscard]] Surface placed(const Vec3& offset, const Mat3& rotation = Mat3::Identity()) const;

    /// For the library's own use; see geometry/surface_data.hpp.
    [[nodiscard]] const detail::SurfaceData& data() const { return *data_; }

private:
    std::shared_ptr<const detail::SurfaceData> data_;
    const Mesh* mesh_;  // within `data_`
};

}  // namespace finwake

#ifndef FINWAKE_COMPILED
#include "finwake/geometry/surface.ipp"
#endif
