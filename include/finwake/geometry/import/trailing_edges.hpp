#pragma once

#include <cmath>
#include <functional>
#include <limits>
#include <queue>
#include <span>

#include "finwake/geometry/import/linked_mesh.hpp"

namespace finwake::detail {

/// Picks, among a mesh's edges, those that shed a wake.
class TrailingEdgeFinder {
public:
    explicit TrailingEdgeFinder(const LinkedMesh& body)
        : body_(body), edges_(body.topology.edges), edges_at_(body.mesh.nodes.size()) {
        for (std::size_t e = 0; e < edges_.size(); ++e) {
            edges_at_[edges_[e].start].push_back(e);
            edges_at_[edges_[e].end].push_back(e);
        }
    }

    /// The edges whose streamwise wedge is narrower than `angle` and points along x (`sense` 1) or against it (-1).
    /// A line starts where that is plain, and is then followed as far as it goes, as into the tip of an ellipse.
    [[nodiscard]] std::vector<std::size_t> search(double angle, double sense) const {
        const double blunt_cosine = -std::cos(std::max(angle, 0.45 * pi));
        const double least_sweep_cosine = std::cos(0.4 * pi);
        const double least_turn_cosine = std::cos(pi / 4);
        std::vector<bool> chosen(edges_.size());
        std::vector<std::size_t> found;
        const auto try_edge = [&](std::size_t e) {
            if (chosen[e] || !is_wedge(edges_[e], angle, sense)) return;
            chosen[e] = true;
            found.push_back(e);
        };
        for (std::size_t e = 0; e < edges_.size(); ++e) {
            const double sweep_cosine = across_stream(away_from(edges_[e].start, e)).norm();
            if (fold_cosine(edges_[e]) < blunt_cosine && sweep_cosine > least_sweep_cosine) try_edge(e);
        }
        std::vector<bool> passed(edges_at_.size());
        for (std::size_t i = 0; i < found.size(); ++i) {
            const std::size_t e = found[i];
            for (const std::size_t node : {edges_[e].start, edges_[e].end}) {
                if (passed[node]) continue;
                passed[node] = true;
                if (std::ranges::count_if(edges_at_[node], [&](std::size_t at) { return chosen[at]; }) > 1) continue;
                const Vec3 onward = -away_from(node, e);
                const std::size_t next = std::ranges::max(
                    edges_at_[node], {}, [&](std::size_t at) { return away_from(node, at).dot(onward); });
                if (away_from(node, next).dot(onward) > least_turn_cosine) try_edge(next);
            }
        }
        return found;
    }

    /// The edges along a line through the nodes nearest to `points`.
    [[nodiscard]] std::vector<std::size_t> follow(std::span<const Vec3> points) const {
        std::vector<std::size_t> found;
        for (std::size_t i = 1; i < points.size(); ++i) add_path(node_at(points[i - 1]), node_at(points[i]), found);
        if (found.empty()) fail("a trailing line has ", points.size(), " points; it needs two, at different nodes");
        return found;
    }

    [[nodiscard]] double span_of(std::span<const std::size_t> edges) const {
        double span = 0;
        for (const std::size_t e : edges) span += across_stream(vector_of(edges_[e])).norm();
        return span;
    }

    /// Names an upper panel for each edge, so that it stays on one side along a line.
    [[nodiscard]] std::vector<SheddingEdge> with_sides(std::span<const std::size_t> edges) const {
        std::vector<bool> waiting(edges_.size());
        for (const std::size_t e : edges) waiting[e] = true;
        std::vector<SheddingEdge> sided;
        // The upper panel runs along an edge from `first` to `second`.
        std::vector<std::pair<std::size_t, std::size_t>> runs;
        const auto add = [&](std::size_t e, bool left_is_upper) {
            if (!waiting[e]) return;
            waiting[e] = false;
            const Edge& edge = edges_[e];
            sided.push_back(left_is_upper ? SheddingEdge{edge.left, edge.right} : SheddingEdge{edge.right, edge.left});
            runs.emplace_back(left_is_upper ? edge.start : edge.end, left_is_upper ? edge.end : edge.start);
        };
        for (const std::size_t seed : edges) {
            const Vec3 rise = body_.normals[edges_[seed].left] - body_.normals[edges_[seed].right];
            add(seed, rise.z() + 0.01 * rise.y() > 0);
            while (!runs.empty()) {
                const auto [from, to] = runs.back();
                runs.pop_back();
                for (const std::size_t e : edges_at_[to]) add(e, edges_[e].start == to);
                for (const std::size_t e : edges_at_[from]) add(e, edges_[e].end == from);
            }
        }
        return sided;
    }

private:
    [[nodiscard]] Vec3 vector_of(const Edge& edge) const {
        return body_.mesh.nodes[edge.end] - body_.mesh.nodes[edge.start];
    }

    [[nodiscard]] Vec3 away_from(std::size_t node, std::size_t e) const {
        return (edges_[e].start == node ? 1.0 : -1.0) * vector_of(edges_[e]).normalized();
    }

    /// 1 where the surface is flat, -1 at a knife edge.
    [[nodiscard]] double fold_cosine(const Edge& edge) const {
        return body_.normals[edge.left].dot(body_.normals[edge.right]);
    }

    /// The wedge is measured in the streamwise plane across the edge, where sweep does not widen it.
    [[nodiscard]] bool is_wedge(const Edge& edge, double angle, double sense) const {
        const Vec3 span = across_stream(vector_of(edge));
        if (span.norm() <= 1e-3 * vector_of(edge).norm()) return false;
        const Vec3 into_left = body_.normals[edge.left].cross(span).normalized();
        const Vec3 into_right = span.cross(body_.normals[edge.right]).normalized();
        const bool convex = into_left.dot(body_.normals[edge.right]) < 0;
        return convex && into_left.dot(into_right) > std::cos(angle) &&
               sense * (into_left + into_right).normalized().x() < -std::cos(pi / 3);
    }

    [[nodiscard]] std::size_t node_at(const Vec3& point) const {
        const std::vector<Vec3>& nodes = body_.mesh.nodes;
        const auto nearest = std::ranges::min_element(nodes, {}, [&](const Vec3& at) { return (at - point).norm(); });
        const auto node = static_cast<std::size_t>(nearest - nodes.begin());
        for (const std::size_t e : edges_at_[node]) {
            if ((*nearest - point).norm() <= vector_of(edges_[e]).norm()) return node;
        }
        fail("the point ", body_.axes.in_mesh(point), " of a trailing line is off the surface; the nearest node is at ",
             body_.axes.in_mesh(*nearest));
    }

    /// Dijkstra's shortest path, on which a flat edge counts twenty times as long as a knife edge.
    void add_path(std::size_t from, std::size_t to, std::vector<std::size_t>& path) const {
        using Entry = std::pair<double, std::size_t>;
        std::vector<double> cost(edges_at_.size(), std::numeric_limits<double>::infinity());
        std::vector<std::size_t> arrival(edges_at_.size(), no_index);
        std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
        cost[from] = 0;
        queue.emplace(0, from);
        const auto other_end = [&](std::size_t e, std::size_t node) { return edges_[e].start + edges_[e].end - node; };
        while (!queue.empty() && queue.top().second != to) {
            const auto [so_far, node] = queue.top();
            queue.pop();
            if (so_far > cost[node]) continue;
            for (const std::size_t e : edges_at_[node]) {
                const double total = so_far + vector_of(edges_[e]).norm() * (10.5 + 9.5 * fold_cosine(edges_[e]));
                const std::size_t next = other_end(e, node);
                if (total >= cost[next]) continue;
                cost[next] = total;
                arrival[next] = e;
                queue.emplace(total, next);
            }
        }
        if (queue.empty()) {
            fail("no edges join ", body_.axes.in_mesh(body_.mesh.nodes[from]), " to ",
                 body_.axes.in_mesh(body_.mesh.nodes[to]), " for a trailing line");
        }
        for (std::size_t node = to; node != from; node = other_end(arrival[node], node)) path.push_back(arrival[node]);
    }

    const LinkedMesh& body_;
    const std::vector<Edge>& edges_;
    std::vector<std::vector<std::size_t>> edges_at_;
};

}  // namespace finwake::detail
