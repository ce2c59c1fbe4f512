#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "finwake/loads/loads.hpp"
#include "finwake/loads/stroke_watch.hpp"
#include "finwake/scene/box_search.hpp"
#include "finwake/scene/scene.hpp"
#include "finwake/wake/attached_part.hpp"

// The measures of `Diagnostics` that a solved flow shows by itself.
namespace finwake::detail {

/// The share of the trailing edge's length for which `holds(edge, index)` is true.
template <class Predicate>
double share_of_trailing_edge(const Shape& shape, const Predicate& holds) {
    double length = 0;
    double found = 0;
    for (std::size_t e = 0; e < shape.edge_count(); ++e) {
        const TrailingEdge& edge = shape.topology().trailing_edges[e];
        const double span = (shape.edge_node(edge.second) - shape.edge_node(edge.first)).norm();
        length += span;
        found += span * static_cast<double>(holds(edge, e));
    }
    return length > 0 ? found / length : 0;
}

inline double reversed_fraction(const Shape& shape, const NewestRows& newest, std::span<const Vec3> velocity) {
    return share_of_trailing_edge(shape, [&](const TrailingEdge& edge, std::size_t) {
        const Vec3 downstream = newest.bisectors[edge.first] + newest.bisectors[edge.second];
        return (velocity[edge.upper] + velocity[edge.lower]).dot(downstream) < 0;
    });
}

/// The share of the trailing edge whose wake has a node within `reach` of the body's box for which `holds(row,
/// column)`.
template <class Predicate>
double share_of_near_wake(const Shape& shape, const Wake& wake, double reach, const Predicate& holds) {
    std::vector<double> found(wake.columns);
    for (std::size_t row = 0; row < wake.release_times.size(); ++row) {
        for (std::size_t c = 0; c < wake.columns; ++c) {
            if (found[c] == 0 && shape.box.squaredExteriorDistance(wake.node_row(row)[c]) < square(reach) &&
                holds(row, c))
                found[c] = 1;
        }
    }
    return share_of_trailing_edge(
        shape, [&](const TrailingEdge& edge, std::size_t) { return (found[edge.first] + found[edge.second]) / 2; });
}

/// A wake that starts on the plane of symmetry crosses it, and does not run along it. One from a trunk
/// joins its image behind that.
inline double wall_fraction(const Scene& scene, const Shape& shape, const Wake& wake) {
    const Topology& topology = shape.topology();
    const bool beside_wall =
        scene.images.symmetric() &&
        std::ranges::none_of(topology.trailing_nodes, [&](std::size_t n) { return topology.in_symmetry_plane[n]; });
    if (!beside_wall && !scene.images.has_ground()) return 0;
    const double width = 2 * scene.core_radius(shape.mesh());
    return share_of_near_wake(shape, wake, shape.length() / 2, [&](std::size_t row, std::size_t c) {
        const Vec3& node = wake.node_row(row)[c];
        return (beside_wall && !topology.is_rooted[c] && node.y() < width) ||
               (scene.images.has_ground() && node.z() - scene.images.ground < width);
    });
}

/// Whether the vortex across strip `e` at a node row passes within `width` of a panel's centre.
inline bool grazes(const Wake& wake, std::size_t row, std::size_t e, double width, const Shape& shape) {
    const Vec3& start = wake.node_row(row)[wake.spans[e][0]];
    const Vec3& end = wake.node_row(row)[wake.spans[e][1]];
    return std::ranges::any_of(shape.centres, [&](const Vec3& centre) {
        return (nearest_on_segment(centre, start, end) - centre).squaredNorm() < square(width);
    });
}

/// Whether the loose rows of strip `e` graze the body. A lumped row stands for vortices all along the way that the body
/// made in its time.
inline bool returns_to_body(const Shape& shape, const ShedWake& shed, std::size_t e, double core_width,
                            double fastest) {
    const Wake& wake = shed.lattice;
    for (std::size_t row = 0; row < shed.loose_rows; ++row) {
        const double duration = wake.release_times[row + 1] - wake.release_times[row];
        const double width = core_width + fastest * duration;
        const std::array ends{wake.node_row(row)[wake.spans[e][0]], wake.node_row(row)[wake.spans[e][1]]};
        if (shape.box.exteriorDistance(box_of(ends)) < width && grazes(wake, row, e, width, shape)) return true;
    }
    return false;
}

/// Whether particles that together have the circulation `least` pass within `width` of a shape's panels.
inline bool is_grazed_by(const Shape& shape, const ParticleNet& net, double width, double least) {
    constexpr std::size_t most_nodes = 200;
    const std::size_t stride = shape.panel_count() / most_nodes + 1;
    double found = 0;
    for (const ParticleNet::Particle& particle : net.particles) {
        const std::array ends{net.knots[particle.start].position, net.knots[particle.end].position};
        if (shape.box.exteriorDistance(box_of(ends)) > width) continue;
        for (std::size_t p = 0; p < shape.panel_count(); p += stride) {
            const Vec3& centre = shape.centres[p];
            if ((nearest_on_segment(centre, ends[0], ends[1]) - centre).squaredNorm() > square(width)) continue;
            found += std::abs(particle.circulation);
            break;
        }
        if (found > least) return true;
    }
    return false;
}

/// m²/s: the circulation of a lift coefficient of 0.05.
inline double telling_circulation(const Shape& shape, double fastest) { return 0.025 * fastest * shape.length(); }

/// Stations count while their suction is over the critical one, or has not recovered.
inline double stalled_fraction(const Shape& shape, const RimSheet& sheet) {
    constexpr double open = 0.1;
    double span = 0;
    double found = 0;
    for (std::size_t s = 0; s < sheet.readings.size(); ++s) {
        const Rim::Station& station = shape.rim->stations[s];
        const double width = station.sweep_cosine * station.along.norm();
        span += width;
        if (sheet.readings[s].excess() != 0 || (!sheet.openness.empty() && sheet.openness[s].widest() > open))
            found += width;
    }
    return span > 0 ? found / span : 0;
}

inline double returned_fraction(const Scene& scene, const Shape& shape, const ShedWake& wake, double fastest) {
    if (shape.edge_count() == 0) return 0;
    const double width = 2 * scene.core_radius(shape.mesh());
    const auto edge = wake.lattice.node_row(wake.lattice.rows());
    if (!wake.rim.is_shed() && is_grazed_by(shape, wake.net, width, telling_circulation(shape, fastest))) return 1;
    // Rows come loose whole. Within half a chord of the edge, the loads of all strips jump with each that does.
    for (std::size_t c = 0; c < edge.size() && wake.loose_rows > 0; ++c) {
        if ((wake.lattice.node_row(wake.loose_rows - 1)[c] - edge[c]).norm() < shape.length() / 2) return 1;
    }
    const std::vector<Vec3> ways = ways_aft(shape, wake);
    const double ahead = share_of_near_wake(shape, wake.lattice, width, [&](std::size_t row, std::size_t c) {
        const Vec3& node = wake.lattice.node_row(row)[c];
        const Vec3& aft = ways[c];
        if (row >= wake.newest.first_row || shape.topology().is_rooted[c] ||
            (node - edge[c]).dot(wake.newest.outward[c]) >= 0)
            return false;
        return is_ahead_of_edge(edge, node, aft) && std::ranges::any_of(shape.nodes, [&](const Vec3& own) {
                   return (own - node).squaredNorm() < square(width);
               });
    });
    return std::max(ahead, share_of_trailing_edge(shape, [&](const TrailingEdge&, std::size_t e) {
                        return returns_to_body(shape, wake, e, width, fastest);
                    }));
}

/// Whether a vortex of some strength that another surface has shed passes within `width` of a panel's centre.
inline bool is_struck_by(const Shape& shape, double fastest, const ShedWake& shed, double width) {
    const double least_strength = telling_circulation(shape, fastest);
    if (is_grazed_by(shape, shed.net, width, least_strength)) return true;
    const Wake& wake = shed.lattice;
    for (std::size_t row = 0; row < wake.rows(); ++row) {
        if (shape.box.squaredExteriorDistance(box_of(wake.node_row(row))) > square(width)) continue;
        for (std::size_t e = 0; e < wake.spans.size(); ++e) {
            if (std::abs(wake.strength_row(row)[e]) >= least_strength && grazes(wake, row, e, width, shape))
                return true;
        }
    }
    return false;
}

inline void count_striking_wakes(const Scene& scene, const SolvedFlow& flow, double fastest,
                                 std::span<SurfaceFlow> results) {
    if (flow.size() < 2) return;
    const auto width = [&](std::size_t s) { return 2 * scene.core_radius(flow.shapes[s].mesh()); };
    std::vector<Eigen::AlignedBox3d> wakes(flow.size());
    parallel_for(flow.size(), [&](std::size_t s) {
        wakes[s] = box_of(flow.wakes[s].lattice.nodes);
        for (const ParticleNet::Knot& knot : flow.wakes[s].net.knots) wakes[s].extend(knot.position);
        if (!wakes[s].isEmpty()) wakes[s] = widened(wakes[s], width(s));
    });
    const BoxSearch search(wakes);
    parallel_for(flow.size(), [&](std::size_t s) {
        double count = 0;
        for (const std::size_t other : search.meeting(flow.shapes[s].box)) {
            if (other != s && is_struck_by(flow.shapes[s], fastest, flow.wakes[other], width(other))) ++count;
        }
        results[s].loads.diagnostics.striking_wakes = count;
    });
}

/// Writes all measures but those of the boundary layer and the force routes. `fastest` is as in `Level`.
inline void read_signs(const Scene& scene, const SolvedFlow& flow, double fastest, std::span<StrokeWatch> strokes,
                       std::span<SurfaceFlow> results) {
    parallel_for(flow.size(), [&](std::size_t s) {
        const Shape& shape = flow.shapes[s];
        const ShedWake& wake = flow.wakes[s];
        const EdgeSurvey edges = fastest > 0 ? shape.surface.data().edge_survey : EdgeSurvey{};
        Diagnostics& signs = results[s].loads.diagnostics;
        signs.reversed_fraction = reversed_fraction(shape, wake.newest, results[s].velocity);
        signs.phase_step = strokes[s].phase_step(flow.clock, scene.settings.period, flow[s]);
        signs.wall_fraction = wall_fraction(scene, shape, wake.lattice);
        signs.returned_fraction = returned_fraction(scene, shape, wake, fastest);
        signs.stalled_fraction = stalled_fraction(shape, wake.rim);
        signs.unshed_fraction = edges.unshed_fraction;
        signs.edge_gaps = real(edges.gaps);
        signs.lumping_error = wake.lumping_error;
        signs.mesh_warnings = real(shape.mesh().warnings.size());
    });
    count_striking_wakes(scene, flow, fastest, results);
}

}  // namespace finwake::detail
