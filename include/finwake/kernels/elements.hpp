#pragma once

#include <span>

#include "finwake/core/vector.hpp"

namespace finwake {

/// A view of panels of constant strength.
///
/// A doublet of strength μ induces the potential μ Ω / 4π, where the solid angle Ω of the panel's four straight edges
/// is positive on the side its normal points to. The normal is that of the diagonals' cross product. A panel may be
/// warped: its sides are told apart by the plane through its `centre`, and a point on that plane counts as behind the
/// panel. A source of strength σ lies on the panel's projection on the same plane, and induces -σ/4π ∫ dS/r.
struct PanelSheet {
    std::span<const Vec3> nodes{};         ///< m
    std::span<const PanelNodes> panels{};  ///< Indices into `nodes`.
    std::span<const Vec3> centres{};       ///< m. One point on each panel.
    std::span<const double> doublet{};     ///< m²/s, for each panel, or empty for none.
    std::span<const double> source{};      ///< m/s, for each panel, or empty for none.
    std::size_t group = 0;                 ///< See `Targets::skipped_group`.
};

/// A straight vortex. A doublet panel equals the ring of its edges, in node order, with circulation -μ.
struct VortexSegment {
    Vec3 start = Vec3::Zero();  ///< m
    Vec3 end = Vec3::Zero();    ///< m
    double circulation = 0;     ///< m²/s, right-handed about the way from start to end.
};

/// A view of what induces velocity: vortex segments, which need not close, and source panels.
///
/// With a core, r² becomes r² + δ² in both kernels. Without one, a point on a segment's line gets nothing from it.
struct VortexSheet {
    std::span<const VortexSegment> segments{};  ///< The vortices.
    PanelSheet sources{};                       ///< Its doublets and group are ignored.
    double core_radius = 0;                     ///< δ, m
    std::size_t group = 0;                      ///< See `Targets::skipped_group`.
};

/// Points, and where to add what is induced at each. Several `Targets` of one call never share their `sums`.
template <class Value>
struct Targets {
    std::span<const Vec3> points{};        ///< m
    std::span<Value> sums{};               ///< m²/s or m/s
    std::size_t skipped_group = no_index;  ///< Sheets of this group are left out for these points.
};

}  // namespace finwake
