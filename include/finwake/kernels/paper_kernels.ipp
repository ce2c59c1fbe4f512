#pragma once

#include "finwake/kernels/direct/cubic_core_sums.hpp"
#include "finwake/kernels/paper_kernels.hpp"
#include "finwake/kernels/tree/element_set.hpp"

namespace finwake {
namespace detail {

inline void add_cubic_core_segments(std::span<const VortexSegment> segments, double core, double distance, bool single,
                                    const TreeAccuracy& accuracy, const PointRuns& runs) {
    for (const VortexSegment& segment : segments) {
        const double half = (segment.end - segment.start).norm() / 2;
        if (half == 0) continue;
        const std::size_t nodes = accuracy.quadrature_nodes.to_integrate(half, distance);
        if (single && nodes <= most_gauss_points) {
            add_cubic_core_segment(segment, core, nodes, runs.single);
        } else {
            add_cubic_core_segment(segment, core, nodes, runs.exact);
        }
    }
}

inline constexpr CubicCoreSums cubic_core_sums{add_cubic_core_segments, add_charges<Law::cubic_vortex, float>,
                                               add_charges<Law::cubic_vortex, double>};

}  // namespace detail

FINWAKE_INLINE PaperKernels::PaperKernels() : FastKernels(detail::cubic_core_sums) {}

}  // namespace finwake
