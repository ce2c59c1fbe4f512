#pragma once

#include <optional>
#include <vector>

#include "finwake/geometry/mesh.hpp"

namespace finwake {

/// Faces as a file or another program holds them: wound either way, and with or without shared nodes.
struct PolygonMesh {
    std::vector<Vec3> nodes{};                      ///< In any unit and any axes.
    std::vector<std::vector<std::size_t>> faces{};  ///< Each lists its corners in order, as indices from 0.
};

/// Which panels an imported body gets.
enum class Panelling {
    automatic,  ///< A plain wing whose faces form no streamwise rows, or fewer than three a side, is lofted anew.
    as_given,   ///< The mesh's own faces, as when its nodes are those of a structural model.
};

/// The panels of a wing that is lofted anew, as in `Resolution`.
struct LoftCounts {
    int chordwise = 30;  ///< On one side, from nose to tail.
    int spanwise = 12;   ///< On one half.
};

/// How polygons become a `Surface`. Points and directions are in the polygons' own unit and axes.
struct ImportOptions {
    double scale = 1;  ///< m in one unit of the mesh: 0.001 for millimetres.

    /// The direction from nose to tail, which the import turns to +x. Unset, it is +x, and the axes are checked: a body
    /// whose sharp edges all face upstream is refused, and a wing that lies another way gets a warning.
    std::optional<Vec3> downstream{};
    Vec3 up = Vec3::UnitZ();             ///< The direction that the import turns to +z.
    Symmetry symmetry = Symmetry::none;  ///< With one, the mesh is the half on one side of y = 0, open or capped.

    /// rad. An edge sheds a wake if it points downstream and its streamwise wedge is narrower. Zero finds none.
    double trailing_edge_angle = detail::pi / 3;

    /// Trailing edges named by hand, in place of the search. Each line joins the nodes nearest to its points, and
    /// between them follows the sharpest edges.
    std::vector<std::vector<Vec3>> trailing_lines{};

    Panelling panelling = Panelling::automatic;  ///< Whether a wing may be lofted anew.
    std::optional<LoftCounts> loft{};  ///< If set, the body is lofted anew at these counts, and must be a plain wing.

    double weld_tolerance = 0;    ///< The widest crack that is closed. Zero takes 1e-5 of the body's size.
    double reference_area = 0;    ///< m², as in `Mesh`.
    double reference_length = 0;  ///< m. Zero takes a wing's longest chord, and any other body's extent along x.
};

namespace detail {

inline constexpr std::size_t most_mesh_faces = 2'000'000;
inline constexpr std::size_t most_mesh_nodes = 3 * most_mesh_faces;
inline constexpr std::size_t most_face_corners = 1000;

using Face = std::vector<std::size_t>;

}  // namespace detail
}  // namespace finwake
