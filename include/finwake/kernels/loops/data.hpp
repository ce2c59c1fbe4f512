#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "finwake/core/config.hpp"
#include "finwake/kernels/lanes.hpp"

// What the inner loops work on: plain arrays that are laid out alike for every vector width.
namespace finwake::detail {

using Triple = std::array<double, 3>;

/// Sixteen vectors, as a structure of arrays.
template <class Real>
using Pack = std::array<Lanes<Real>, 3>;

/// Points and their sums. A potential is summed in x.
/// Single precision needs a local origin and unit: the stored coordinates are (point - origin) * scale.
template <class Real>
struct PointRun {
    const Pack<Real>* points = nullptr;
    Pack<Real>* sums = nullptr;
    std::size_t count = 0;
    Triple origin{};
    double scale = 1;
};

/// The same points in both precisions. `single.count` is zero where single precision is ruled out.
struct PointRuns {
    PointRun<double> exact;
    PointRun<float> single;
};

inline constexpr std::size_t most_gauss_points = 16;

/// Gauss-Legendre quadrature on [-1, 1]. Its nodes also serve for interpolation.
struct GaussRule {
    std::array<double, most_gauss_points> nodes{};
    std::array<double, most_gauss_points> weights{};
    std::array<double, most_gauss_points> lagrange{};  // 1/∏(this node - each other node)
    std::size_t count = 0;
};

inline constexpr std::size_t most_grid_nodes = 12;
inline constexpr std::size_t most_grid_size = most_grid_nodes * most_grid_nodes * most_grid_nodes;

/// A lattice of Gauss nodes in a box, x fastest. A field that is smooth in the box is interpolated from it, and
/// the elements in the box can be replaced by charges on it (Wang, Krasny and Tlupova's barycentric Lagrange tree).
/// Each axis has its own number of nodes, so a flat cluster is cheap.
struct ProxyGrid {
    Triple centre{};
    Triple half{};
    std::array<const GaussRule*, 3> rules{};
    std::size_t size = 0;
};

/// Charges that act are stored with the axes in a cyclic order that starts at the one with most nodes, for the longest
/// inner loop. That goes for their order and for their vectors' components. Returns the `k`th of those axes.
FINWAKE_ALWAYS_INLINE std::size_t turned_axis(const ProxyGrid& grid, std::size_t k) {
    const std::size_t longer = grid.rules[1]->count > grid.rules[0]->count ? 1 : 0;
    return ((grid.rules[2]->count > grid.rules[longer]->count ? 2 : longer) + k) % 3;
}

/// A node's strength: a vector (vortex or dipole), then a scalar (source). It also holds a node's value of a field.
template <class Real>
using Charge = std::array<Real, 4>;

/// What elements induce. With r from a point charge (w, q) to the point, and the 1/4π taken into the charge:
enum class Law {
    potential,     // (w·r + q r²)/r³
    source,        // q r/(r² + δ²)^(3/2)
    vortex,        // w × r/(r² + δ²)^(3/2)
    cubic_vortex,  // w × r/(r³ + δ³)
};

/// Sixteen vortex segments. Those in spare lanes have no circulation.
struct SegmentPack {
    Pack<double> start;
    Pack<double> end;
    Lanes<double> circulation;
};

using LocalPoint = std::array<float, 3>;

struct LocalSegment {
    std::array<float, 3> strength;  // Γ (end - start)/2π
    std::array<float, 3> moment;    // strength × start
    float length_squared;
    std::array<std::uint16_t, 2> ends;
};

/// A leaf of segments in single precision, in the coordinates of a `PointRun` with a nearby origin. Segments that meet
/// share an end, and so the root that gives its distance.
struct SegmentLeaf {
    LocalSegment* segments = nullptr;
    std::size_t count = 0;
    LocalPoint* ends = nullptr;  // with room for two of each segment
    std::size_t end_count = 0;
    Triple origin{};
};

inline constexpr std::size_t segments_in_leaf = 6 * pack_size;

/// Sixteen panels as they were given. Those in spare lanes have no strength.
struct PanelPack {
    std::array<Pack<double>, 4> corners;
    Pack<double> centre;
    Lanes<double> doublet;
    Lanes<double> source;
};

/// Panels in their own axes and units, so that powers of their lengths stay in range. That of a panel without area is
/// all zeros, and induces nothing.
template <class Real>
struct Outlines {
    using Corners = std::array<Lanes<Real>, 4>;

    std::array<Pack<Real>, 3> axes;  // the last is the normal; their length takes an offset to the panel's units
    Corners x;
    Corners y;
    Corners warp;
    Corners length;  // of the projected edge from each corner to the next
    Corners outward_x;
    Corners outward_y;
    Lanes<Real> unit;  // of length, m
};

/// Panels in double precision, about their centres.
struct ExactPanels {
    Outlines<double> outlines;
    Pack<double> centre;
    Lanes<double> doublet;
    Lanes<double> source;
};

/// The two triangles of each panel, on its diagonal from corner 0 to corner 2.
struct Triangles {
    std::array<Lanes<float>, 5> length_squared;          // the four edges, then the diagonal
    std::array<std::array<Lanes<float>, 4>, 2> volumes;  // 4 × area × height, as a linear form in (x, y, z, 1)
};

/// What gives the panels' fields from some distance on, in closed forms that need no logarithm.
struct PanelSeries {
    using Corners = std::array<Lanes<float>, 4>;

    Corners radius_squared;  // of each projected corner
    Corners inverse_length;  // of each projected edge, but at most 100
    Corners across_x;        // each edge's outward normal, times its length over that least length
    Corners across_y;
    Corners across_corner;  // its product with the edge's first corner
    Triangles flat;
    Triangles warped;
    Lanes<float> close_squared;  // within this distance from the centroid, the forms do not hold
};

/// The panels' far fields about their centroids, as `ExpansionTerms` takes them.
struct PanelExpansions {
    Lanes<float> area;
    std::array<Lanes<float>, 3> spread;  // the coefficients of x², xy and y²
    std::array<Lanes<float>, 3> warp;
    Lanes<float> warp_trace;
    std::array<Lanes<float>, 5> doublet;
    std::array<Lanes<float>, 5> source;
    Lanes<float> far_squared;    // from this distance on, the expansion alone serves
    Lanes<float> plain_squared;  // and from this one on, its terms of fourth order are lost in rounding
};

/// The panels' sources as points with a quadrupole, in the coordinates of a `PointRun`.
struct PointSources {
    Pack<float> centroid;
    Lanes<float> area;
    std::array<Lanes<float>, 6> spread;  // the second moments over the area: xx, yy, zz, xy, yz, zx
    Lanes<float> trace;
    Lanes<float> far_squared;  // from this distance on they give the velocity
};

/// Panels in single precision, about their centroids. Their axes take the coordinates of a `PointRun`.
struct SinglePanels {
    Outlines<float> outlines;
    Pack<float> shift;  // the coordinates of the run's origin
    PanelSeries series;
    PanelExpansions expansions;  // for potentials
    PointSources points;         // for velocities
};

/// Some packs of neighbouring panels.
struct PanelLeaf {
    ExactPanels* exact = nullptr;
    SinglePanels* single = nullptr;  // null if the tolerance rules it out
    std::size_t count = 0;
    Triple origin{};  // of the single precision
    double scale = 1;
    bool has_doublets = false;
    bool has_sources = false;
};

inline constexpr std::size_t panels_in_leaf = 2 * pack_size;

/// The inner loops give a source's potential over this and the panel's unit, which saves the far field a product.
inline constexpr double source_factor = -4;

/// The rows of an influence matrix at one pack of points, for one leaf of columns.
template <class Real>
struct MatrixBand {
    const Pack<double>* point_sets = nullptr;  // the points, then their images
    std::size_t set_count = 0;
    const std::uint32_t* columns = nullptr;  // of the leaf's panels
    Lanes<Real>* doublets = nullptr;         // all columns
    const Real* sources = nullptr;           // for each of the `source_count`, the leaf's strengths, scaled as above
    std::size_t source_count = 0;
    Lanes<double>* source_sums = nullptr;
};

/// Two columns of sixteen rows, as fractions of 16 bits. The first has the high bits, and zero is 2¹⁵.
using HalfColumns = Lanes<std::uint32_t>;

struct HalfBand {
    const HalfColumns* columns = nullptr;
    float unit = 0;  // of their last bit
};

/// Points with directions, and the sums of a vector potential and of its slope along them.
struct SlopeProbes {
    Pack<double> points;
    Pack<double> directions;
    Pack<double> values;
    Pack<double> slopes;
    Pack<float> local_points;  // (point - origin) * scale, which is within one of zero
    Pack<float> local_directions;
    Triple origin{};
    double scale = 1;
    std::size_t count = 0;
};

/// Rows of `length` numbers, which start `stride` apart.
struct DenseRows {
    const double* first;
    std::size_t count;
    std::size_t length;
    std::size_t stride;
};

}  // namespace finwake::detail
