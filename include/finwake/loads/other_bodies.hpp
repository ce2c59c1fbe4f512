#pragma once

#include <span>
#include <vector>

#include "finwake/scene/image_sums.hpp"
#include "finwake/scene/scene.hpp"
#include "finwake/system/solved_flow.hpp"
#include "finwake/wake/lattice.hpp"

namespace finwake::detail {

/// The velocity that other bodies, with their newest wake rows, induce on each surface.
class OtherBodies {
public:
    void update(AnyKernels& kernels, const Scene& scene, const SolvedFlow& flow) {
        const std::size_t count = flow.size();
        velocities_.resize(count);
        if (count == 1 && !scene.images.has_ground()) return;
        bodies_.resize(count);
        sheets_.resize(count);
        parallel_for(count, [&](std::size_t s) {
            const SolvedSurface solved = flow[s];
            const Shape& shape = solved.shape;
            bodies_[s].clear();
            bodies_[s].add_body(shape.topology(), shape.nodes, solved.strengths.doublet, solved.strengths.shed);
            bodies_[s].add_wake(solved.wake.lattice, shape.topology(),
                                {solved.wake.newest.first_row, solved.wake.lattice.rows()});
            sheets_[s] = {.segments = bodies_[s].segments(), .sources = sheet_of(shape, solved.strengths), .group = s};
            velocities_[s].assign(shape.panel_count(), Vec3::Zero());
        });
        ImageSums<Vec3> sums;
        for (std::size_t s = 0; s < count; ++s) sums.request(flow.shapes[s].centres, velocities_[s], s);
        sums.evaluate(kernels, sheets_, scene.images, GroundImage::whole, scene.settings.tolerance);
    }

    /// Empty for a body that is alone.
    [[nodiscard]] std::span<const Vec3> on(std::size_t surface) const { return velocities_[surface]; }

private:
    std::vector<std::vector<Vec3>> velocities_;
    std::vector<VortexList> bodies_;
    std::vector<VortexSheet> sheets_;
};

}  // namespace finwake::detail
