#pragma once

#include <vector>

#include "finwake/kernels/elements.hpp"
#include "finwake/scene/shape.hpp"

namespace finwake::detail {

/// The singularities on one surface: what the panel system is given and finds.
struct Strengths {
    std::vector<double> doublet;  // m²/s, on each panel
    std::vector<double> source;   // m/s, on each panel
    std::vector<double> stroke;   // the part of the sources that is not the wakes'
    std::vector<double> shed;     // m²/s: the wake's strength at each trailing edge
};

inline PanelSheet sheet_of(const Shape& shape, const Strengths& strengths) {
    return {shape.nodes, shape.topology().panel_nodes, shape.centres, strengths.doublet, strengths.source};
}

}  // namespace finwake::detail
