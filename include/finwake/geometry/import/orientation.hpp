#pragma once

#include <cmath>
#include <span>

#include "finwake/geometry/import/mesh_axes.hpp"
#include "finwake/geometry/panel_joining.hpp"

namespace finwake::detail {

/// A panel across an edge, and whether it faces the other way.
struct Adjacent {
    std::size_t panel = no_index;
    bool opposed = false;
};

/// What to do about a hole with this rim. One in a plane through the origin may be the cut of a half body.
inline std::string hole_remedy(std::span<const Vec3> rim, const MeshAxes& axes) {
    Eigen::AlignedBox3d box;
    for (const Vec3& point : rim) box.extend(point);
    const auto is_in_plane = [&](Eigen::Index axis) {
        return std::max(-box.min()[axis], box.max()[axis]) < 1e-5 * box.sizes().norm();
    };
    if (is_in_plane(1)) return "for half of a body, set the symmetry";
    std::string remedy = "the body must be closed and have thickness (weld_tolerance closes cracks)";
    for (const Eigen::Index axis : {0, 2}) {
        if (!is_in_plane(axis)) continue;
        return join(remedy, ", or be a half with a symmetry, and with downstream and up in the plane ",
                    axes.plane(axis, 0));
    }
    return remedy;
}

/// What lies across each side of each panel, however they are wound. Holes and branching edges are refused.
inline std::vector<std::array<Adjacent, 4>> adjacent_panels(const Mesh& mesh, const MeshAxes& axes) {
    std::vector<std::array<Adjacent, 4>> adjacent(mesh.panels.size());
    std::vector<HalfEdge> open;
    const std::vector<HalfEdge> halves = sorted_half_edges(mesh);
    const auto place = [&](const HalfEdge& edge) {
        return join("from ", axes.in_mesh(mesh.nodes[edge.low]), " to ", axes.in_mesh(mesh.nodes[edge.high]));
    };
    for (auto one = halves.begin(); one != halves.end();) {
        const auto next = std::find_if(
            one, halves.end(), [&](const HalfEdge& other) { return other.low != one->low || other.high != one->high; });
        if (next - one > 2) {
            fail("the surface is not manifold: ", next - one, " faces share the edge ", place(*one),
                 "; remove inner walls and sheets of zero thickness");
        }
        if (next - one == 2) {
            const HalfEdge& other = one[1];
            const bool opposed = mesh.panels[one->panel].nodes[one->side] == mesh.panels[other.panel].nodes[other.side];
            adjacent[one->panel][one->side] = {other.panel, opposed};
            adjacent[other.panel][other.side] = {one->panel, opposed};
        } else if (mesh.symmetry == Symmetry::none || mesh.nodes[one->low].y() != 0 || mesh.nodes[one->high].y() != 0) {
            open.push_back(*one);
        }
        one = next;
    }
    if (open.empty()) return adjacent;

    std::vector<Vec3> rim;
    for (const HalfEdge& edge : open) rim.insert(rim.end(), {mesh.nodes[edge.low], mesh.nodes[edge.high]});
    fail("the surface has a hole: ", open.size(), " open edges lie ", axes.extent(rim), ", the first ",
         place(open.front()), "; ", hole_remedy(rim, axes));
}

inline void turn_over(Panel& panel) { panel.nodes = {panel.nodes[1], panel.nodes[0], panel.nodes[3], panel.nodes[2]}; }

/// One connected, closed part of a mesh.
struct Shell {
    std::vector<std::size_t> panels;
    Eigen::AlignedBox3d box;
};

/// Winds the panels of each shell as its first one is wound.
inline std::vector<Shell> wind_alike(Mesh& mesh, const MeshAxes& axes) {
    const auto adjacent = adjacent_panels(mesh, axes);
    std::vector<bool> reached(mesh.panels.size());
    std::vector<bool> turned(mesh.panels.size());
    std::vector<Shell> shells;
    for (std::size_t seed = 0; seed < mesh.panels.size(); ++seed) {
        if (reached[seed]) continue;
        reached[seed] = true;
        Shell& shell = shells.emplace_back(Shell{{seed}, {}});
        for (std::size_t i = 0; i < shell.panels.size(); ++i) {
            const std::size_t panel = shell.panels[i];
            if (turned[panel]) turn_over(mesh.panels[panel]);
            for (const std::size_t node : mesh.panels[panel].nodes) shell.box.extend(mesh.nodes[node]);
            for (const Adjacent& next : adjacent[panel]) {
                if (next.panel == no_index) continue;
                const bool must_turn = turned[panel] != next.opposed;
                if (!reached[next.panel]) {
                    reached[next.panel] = true;
                    turned[next.panel] = must_turn;
                    shell.panels.push_back(next.panel);
                } else if (turned[next.panel] != must_turn) {
                    fail("the surface has only one side, like a Moebius strip, near ",
                         axes.in_mesh(mesh.nodes[mesh.panels[panel].nodes[0]]));
                }
            }
        }
    }
    return shells;
}

inline void turn_outward(Mesh& mesh, const Shell& shell, const MeshAxes& axes) {
    Vec3 reference = shell.box.center();
    if (mesh.symmetry != Symmetry::none && shell.box.min().y() == 0) reference.y() = 0;
    double volume = 0;
    double area = 0;
    for (const std::size_t p : shell.panels) {
        const Panel& panel = mesh.panels[p];
        const Vec3 vector = area_vector(panel.nodes, mesh.nodes);
        volume += vector.dot(at_collocation(panel, mesh.nodes) - reference) / 3;
        area += vector.norm();
    }
    // The middle size: a wing that stands for a 2D section is thin beside its span, but not beside its chord.
    const Vec3 sizes = shell.box.sizes();
    const double breadth = sizes.sum() - sizes.maxCoeff() - sizes.minCoeff();
    if (std::abs(volume) <= 1e-7 * area * breadth) {
        std::vector<Vec3> corners;
        for (const std::size_t p : shell.panels) {
            for (const std::size_t node : mesh.panels[p].nodes) corners.push_back(mesh.nodes[node]);
        }
        fail("the surface ", axes.extent(corners), " has zero thickness");
    }
    if (volume > 0) return;
    for (const std::size_t p : shell.panels) turn_over(mesh.panels[p]);
}

/// Whether the shell fills more than half of the view from the point (Van Oosterom and Strackee's solid angle). With a
/// symmetry, the view from the point's image stands for the other half.
inline bool encloses(const Mesh& mesh, const Shell& shell, const Vec3& point) {
    const auto solid_angle = [&](const Vec3& eye) {
        double sum = 0;
        for (const std::size_t p : shell.panels) {
            const auto toward = [&](std::size_t k) -> Vec3 {
                return (mesh.nodes[mesh.panels[p].nodes[k]] - eye).normalized();
            };
            const Vec3 a = toward(0);
            for (std::size_t k = 1; k < 3; ++k) {
                const Vec3 b = toward(k);
                const Vec3 c = toward(k + 1);
                sum += 2 * std::atan2(a.dot(b.cross(c)), 1 + a.dot(b) + b.dot(c) + c.dot(a));
            }
        }
        return sum;
    };
    return solid_angle(point) + (mesh.symmetry == Symmetry::none ? 0 : solid_angle(mirrored(point))) > 2 * pi;
}

/// Refuses a shell inside another: a hollow body, a far-field box, or fins that were pushed into a trunk and not
/// united with it. It tries a sample of each shell's panels, so a shallow overlap can pass.
inline void refuse_overlaps(const Mesh& mesh, std::span<const Shell> shells, const MeshAxes& axes) {
    constexpr std::size_t most_shells = 1000;
    constexpr std::size_t samples = 64;
    if (shells.size() > most_shells)
        fail("the mesh has ", shells.size(), " separate parts; the limit is ", most_shells);
    for (const Shell& outer : shells) {
        std::vector<Vec3> points;
        for (const Shell& inner : shells) {
            if (&inner == &outer || !outer.box.intersects(inner.box)) continue;
            for (std::size_t i = 0; i < inner.panels.size(); i += 1 + inner.panels.size() / (16 * samples)) {
                const Vec3 point = at_collocation(mesh.panels[inner.panels[i]], mesh.nodes);
                if (outer.box.contains(point)) points.push_back(point);
            }
        }
        for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / samples) {
            if (!encloses(mesh, outer, points[i])) continue;
            fail("one closed part of the mesh lies inside another at ", axes.in_mesh(points[i]),
                 "; unite the parts, and keep only the wetted surface");
        }
    }
}

/// Turns every panel to face the fluid.
inline void orient_outward(Mesh& mesh, const MeshAxes& axes) {
    const std::vector<Shell> shells = wind_alike(mesh, axes);
    for (const Shell& shell : shells) turn_outward(mesh, shell, axes);
    refuse_overlaps(mesh, shells, axes);
}

}  // namespace finwake::detail
