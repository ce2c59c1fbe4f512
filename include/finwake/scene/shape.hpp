#pragma once

#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "finwake/core/cache.hpp"
#include "finwake/core/parallel.hpp"
#include "finwake/geometry/rim.hpp"
#include "finwake/geometry/surface.hpp"
#include "finwake/geometry/surface_data.hpp"
#include "finwake/scene/scheme.hpp"

namespace finwake::detail {

/// Where a surface is at one instant, and how it moves.
struct Shape {
    explicit Shape(Surface rest) : surface(std::move(rest)) {}

    Surface surface;                 // at rest
    std::shared_ptr<const Rim> rim;  // only if the method has a separation
    Vec3 origin = Vec3::Zero();
    std::vector<Vec3> nodes;
    std::vector<Vec3> node_velocities;
    Eigen::AlignedBox3d box;
    std::vector<PanelFrame> frames;  // on each panel, as all below
    std::vector<Vec3> centres;
    std::vector<Vec3> points;  // where the potential inside is made to vanish
    std::vector<Vec3> wall_velocities;

    [[nodiscard]] const Mesh& mesh() const { return surface.mesh(); }
    [[nodiscard]] const Topology& topology() const { return surface.data().topology; }
    [[nodiscard]] double length() const { return mesh().reference_length; }
    [[nodiscard]] std::size_t panel_count() const { return mesh().panels.size(); }
    [[nodiscard]] std::size_t edge_count() const { return topology().trailing_edges.size(); }
    /// The node of the trailing edge from which a column of the wake leaves.
    [[nodiscard]] const Vec3& edge_node(std::size_t column) const { return nodes[topology().trailing_nodes[column]]; }

    /// Works out the panels from the nodes. One copy of the code, so that a checkpoint's reader rounds as a step does.
    FINWAKE_NOINLINE void update_panels(Collocation collocation) {
        constexpr double depth = 0.15;  // of the half thickness: the paper's choice
        const std::vector<Panel>& panels = mesh().panels;
        box = box_of(nodes);
        frames.resize(panels.size());
        centres.resize(panels.size());
        parallel_ranges(panels.size(), 64, [&](std::size_t begin, std::size_t end) {
            claim(&frames[begin], end - begin);
            claim(&centres[begin], end - begin);
            for (std::size_t p = begin; p < end; ++p) {
                frames[p] = panel_frame(panels[p], nodes);
                centres[p] = frames[p].centre;
            }
        });
        points = centres;
        if (collocation != Collocation::panel_centre) return;
        for (std::size_t p = 0; p < panels.size(); ++p) {
            const std::size_t opposite = panels[p].opposite;
            if (opposite == no_index) continue;
            points[p] -= depth * 0.5 * (centres[p] - centres[opposite]).dot(frames[p].normal) * frames[p].normal;
        }
    }
};

/// The normal velocity of a panel in the six rigid motions about a point.
inline Vec6 rigid_modes(const PanelFrame& frame, const Vec3& about) {
    return stacked(frame.normal, (frame.centre - about).cross(frame.normal));
}

inline Surface with_collocation(const Surface& surface, Collocation collocation) {
    if (collocation == Collocation::mid_angle) return surface;
    Mesh mesh = surface.mesh();
    for (Panel& panel : mesh.panels) {
        if (panel.gradient == GradientRule::index_space) panel.collocation = {0.5, 0.5};
    }
    return Surface(std::move(mesh));
}

}  // namespace finwake::detail
