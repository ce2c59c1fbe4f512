#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>
#include <vector>

#include "finwake/kernels/direct/cluster_tree.hpp"
#include "finwake/scene/scene.hpp"
#include "finwake/scene/shape.hpp"

namespace finwake::detail {

/// The point of a surface that is nearest to another.
struct Nearest {
    Vec3 point = Vec3::Zero();
    double distance = std::numeric_limits<double>::infinity();
    std::size_t panel = no_index;
    bool is_inside = false;  // From inside a wing, the nearest point always lies within a face.
};

/// The bodies, as things that particles must not enter.
class Obstacles {
public:
    FINWAKE_NOINLINE void place(const Scene& scene, std::span<const Shape> shapes) {
        constexpr std::size_t leaf_size = 4;
        images_ = scene.images;
        shapes_ = shapes;
        trees_.resize(shapes.size());
        faces_.resize(shapes.size());
        gaps_.clear();
        speeds_.assign(shapes.size(), 0);
        for (std::size_t s = 0; s < shapes.size(); ++s) {
            const Shape& shape = shapes[s];
            ClusterTree& tree = trees_[s];
            tree.sort(
                shape.panel_count(), [&](std::size_t p) -> Vec3 { return shape.centres[p]; }, leaf_size, Cut::at_mean);
            faces_[s].resize(shape.panel_count());
            parallel_runs(shape.panel_count(),
                          [&](std::size_t place) { faces_[s][place] = face_of(shape, tree.item(place)); });
            tree.enclose([&](Box& box, const auto&, std::size_t place) { box.extend(faces_[s][place].box); });
            gaps_.push_back(gap_round(scene, shape));
            for (const Vec3& velocity : shape.node_velocities) speeds_[s] = std::max(speeds_[s], velocity.norm());
        }
    }

    /// m: how near a knot may come to a surface. Any nearer, most of its core would lie in the body.
    static double gap_round(const Scene& scene, const Shape& shape) { return scene.rim_core(shape.mesh()) / 2; }

    /// m, to the nearest surface, but no more than `reach`.
    [[nodiscard]] double distance(const Vec3& point, double reach = std::numeric_limits<double>::infinity()) const {
        double least = reach;
        for (std::size_t s = 0; s < shapes_.size(); ++s) {
            const double to_box = shapes_[s].box.exteriorDistance(point);
            if (to_box >= least) continue;
            least = to_box > shapes_[s].length() ? to_box : nearest(s, point, least).distance;
        }
        return least;
    }

    /// The nearest place that is in the fluid, and keeps its gap.
    [[nodiscard]] FINWAKE_NOINLINE Vec3 cleared(Vec3 point) const {
        for (std::size_t s = 0; s < shapes_.size(); ++s) {
            if (shapes_[s].box.exteriorDistance(point) < gaps_[s])
                point = pushed(s, point, nearest(s, point, std::numeric_limits<double>::infinity()));
        }
        return point;
    }

    /// Where a knot ends that would go from `start` by `way` in the last `duration`. Near a surface it goes in strides
    /// that are shorter than its distance from it, so that it slides along a thin fin and never jumps through.
    [[nodiscard]] FINWAKE_NOINLINE Vec3 carried(const Vec3& start, const Vec3& way, double duration) const {
        constexpr int most_strides = 200;
        Vec3 end = start + images_.fenced(start, way);
        for (std::size_t s = 0; s < shapes_.size(); ++s) {
            const Shape& shape = shapes_[s];
            const double reach = gaps_[s] + (end - start).norm() + duration * speeds_[s];
            if (shape.box.exteriorDistance(end) > reach) continue;
            const Nearest wall = nearest(s, end, reach);
            if (wall.panel == no_index) continue;
            Vec3 point = start + duration * shape.wall_velocities[wall.panel];  // as the wall saw it
            const Vec3 passage = end - point;
            double left = 1;
            for (int stride = 0; left > 0 && stride < most_strides; ++stride) {
                const Nearest found = nearest(s, point, reach);
                point = pushed(s, point, found);
                const double free = 0.9 * std::max(found.is_inside ? 0 : found.distance, gaps_[s]);
                const double share = free >= left * passage.norm() ? left : free / passage.norm();
                point += share * passage;
                left -= share;
            }
            point = pushed(s, point, nearest(s, point, reach));
            end = start + images_.fenced(start, point - start);
        }
        return end;
    }

private:
    /// A panel as two triangles on its diagonal from the first corner.
    struct Face {
        Box box;
        std::array<Vec3, 4> corners;
        std::array<Vec3, 2> normals;  // zero for one without area
    };

    static Face face_of(const Shape& shape, std::size_t panel) {
        const auto [a, b, c, d] = shape.mesh().panels[panel].nodes;
        const std::array corners{shape.nodes[a], shape.nodes[b], shape.nodes[c], shape.nodes[d]};
        const auto normal = [&](std::size_t k) -> Vec3 {
            return (corners[k] - corners[0]).cross(corners[k + 1] - corners[0]).normalized();
        };
        return {box_of(corners), corners, {normal(1), normal(2)}};
    }

    [[nodiscard]] Vec3 pushed(std::size_t s, const Vec3& point, const Nearest& wall) const {
        if (wall.panel == no_index || (!wall.is_inside && wall.distance >= gaps_[s])) return point;
        const bool touches = wall.is_inside || wall.distance < 1e-9 * gaps_[s];
        const Vec3 outward = touches ? shapes_[s].frames[wall.panel].normal : (point - wall.point) / wall.distance;
        return point + images_.fenced(point, wall.point + gaps_[s] * outward - point);
    }

    static void try_triangle(const Vec3& point, const Face& face, std::size_t half, std::size_t panel, Nearest& best) {
        const Vec3& normal = face.normals[half];
        const double height = (point - face.corners[0]).dot(normal);
        if (std::abs(height) >= best.distance || normal.isZero(0)) return;
        const std::array<std::size_t, 4> round{0, half + 1, half + 2, 0};
        bool within = true;
        for (std::size_t k = 0; k < 3; ++k) {
            const Vec3& start = face.corners[round[k]];
            const Vec3& end = face.corners[round[k + 1]];
            if ((end - start).cross(point - start).dot(normal) >= 0) continue;
            within = false;
            const Vec3 foot = nearest_on_segment(point, start, end);
            const double distance = (point - foot).norm();
            // A knot in the plane of symmetry is over the edge of a half body's face.
            if (distance < best.distance) best = {foot, distance, panel, -height > 0.99 * distance};
        }
        if (within) best = {point - height * normal, std::abs(height), panel, height < 0};
    }

    /// It has no panel if none is within `reach`.
    [[nodiscard]] FINWAKE_NOINLINE Nearest nearest(std::size_t s, const Vec3& point, double reach) const {
        Nearest best{.distance = reach};
        search(s, 0, point, best);
        return best;
    }

    // NOLINTNEXTLINE(misc-no-recursion): as deep as the tree
    void search(std::size_t s, std::size_t cluster, const Vec3& point, Nearest& best) const {
        const ClusterTree& tree = trees_[s];
        const ClusterTree::Cluster& own = tree[cluster];
        if (!own.is_leaf()) {
            const auto gap = [&](std::size_t c) { return squared_gap(tree[c].box, point); };
            const std::array gaps{gap(own.child), gap(own.child + 1)};
            const std::size_t first = gaps[1] < gaps[0] ? 1 : 0;
            for (const std::size_t k : {first, 1 - first}) {
                if (gaps[k] < square(best.distance)) search(s, own.child + k, point, best);
            }
            return;
        }
        for (std::size_t place = own.begin; place < own.end; ++place) {
            const Face& face = faces_[s][place];
            if (squared_gap(face.box, point) >= square(best.distance)) continue;
            for (const std::size_t half : {0U, 1U}) try_triangle(point, face, half, tree.item(place), best);
        }
    }

    Images images_;
    std::span<const Shape> shapes_;
    std::vector<ClusterTree> trees_;
    std::vector<std::vector<Face>> faces_;  // in the trees' order
    std::vector<double> gaps_;
    std::vector<double> speeds_;  // of the fastest node
};

}  // namespace finwake::detail
