#pragma once

#include <vector>

#include "finwake/geometry/gradient_stencil.hpp"
#include "finwake/geometry/topology.hpp"

namespace finwake::detail {

/// How well a surface's shedding edges fit its shape.
struct EdgeSurvey {
    double unshed_fraction = 0;  // of the span in which thin parts end downstream; 1 only for a fin without any edge
    std::size_t gaps = 0;
};

/// A mesh and all that follows from its shape at rest.
struct SurfaceData {
    Mesh mesh;
    Topology topology;
    std::vector<PanelFrame> frames;
    std::vector<Stencil> stencils;
    Eigen::AlignedBox3d box;
    double volume = 0;  // of the panelled part
    EdgeSurvey edge_survey;
};

}  // namespace finwake::detail
