#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <vector>

#include "finwake/geometry/rim.hpp"
#include "finwake/geometry/surface_data.hpp"

// The nose of a strip that was cut across an irregular mesh. It has a suction, but no line of nodes to shed from.
namespace finwake::detail {

/// The line in which a strip's plane crosses one of its panels.
struct PanelCut {
    std::size_t panel = 0;
    std::array<Vec3, 2> ends;

    [[nodiscard]] double length() const { return (ends[1] - ends[0]).norm(); }
};

/// The plane is at right angles to `span`, and lies midway in the range that all the strip's panels share.
inline std::vector<PanelCut> cut_panels(const Mesh& mesh, const Strip& strip, const Vec3& span) {
    const auto height = [&](std::size_t node) { return mesh.nodes[node].dot(span); };
    double low = std::numeric_limits<double>::lowest();
    double high = std::numeric_limits<double>::max();
    for (const Strip::Station& station : strip.stations) {
        const auto [lowest, highest] = std::ranges::minmax(mesh.panels[station.panel].nodes, {}, height);
        low = std::max(low, height(lowest));
        high = std::min(high, height(highest));
    }
    std::vector<PanelCut> cuts;
    for (const Strip::Station& station : strip.stations) {
        const PanelNodes& nodes = mesh.panels[station.panel].nodes;
        std::vector<Vec3> ends;
        for (std::size_t k = 0; k < 4; ++k) {
            const double a = height(nodes[k]) - (low + high) / 2;
            const double b = height(nodes[(k + 1) % 4]) - (low + high) / 2;
            if ((a > 0) != (b > 0))
                ends.emplace_back((a * mesh.nodes[nodes[(k + 1) % 4]] - b * mesh.nodes[nodes[k]]) / (a - b));
        }
        if (ends.size() == 2) cuts.push_back({station.panel, {ends[0], ends[1]}});
    }
    return cuts;
}

/// A section of a wing, as the lines in which a plane crosses its panels.
class CutSection {
public:
    /// `span` is the plane's normal.
    CutSection(const SurfaceData& rest, std::vector<PanelCut> cuts, const TrailingEdge& edge, const Vec3& span)
        : rest_(rest), cuts_(std::move(cuts)), nose_(cuts_.front().ends[0]) {
        Vec3 tail = nose_;
        for (const PanelCut& cut : cuts_) {
            for (const Vec3& end : cut.ends) {
                if (end.x() < nose_.x()) nose_ = end;
                if (end.x() > tail.x()) tail = end;
            }
        }
        chord_ = (tail - nose_).norm();
        aft_ = (tail - nose_).normalized();
        up_ = aft_.cross(span);
        if (up_.dot(rest.frames[edge.upper].normal - rest.frames[edge.lower].normal) < 0) up_ = -up_;
    }

    /// Nothing if the mesh does not show a nose with two sides.
    [[nodiscard]] std::optional<Rim::Station> station(const Strip& strip) const {
        constexpr int thickness_samples = 20;
        const Vec3 outward = outward_at_nose();
        const double cosine = -outward.dot(aft_);
        if (!(cosine > 0)) return {};
        const auto [lower, lower_depth] = probe(-1, outward, Rim::probe_depth * cosine * chord_);
        const auto [upper, upper_depth] = probe(1, outward, Rim::probe_depth * cosine * chord_);
        if (lower == no_index || upper == no_index) return {};

        double planform = 0;
        for (const auto& [p, share] : strip.stations)
            planform += share * rest_.frames[p].area * std::abs(rest_.frames[p].normal.dot(up_)) / 2;
        Rim::Station station{.probes = {{lower, upper, 1}},
                             .along = planform / (chord_ * cosine) * outward.cross(up_),
                             .root_depth = (std::sqrt(lower_depth) + std::sqrt(upper_depth)) / 2,
                             .chord = chord_,
                             .sweep_cosine = cosine};
        for (int k = 1; k < thickness_samples; ++k)
            station.thickness = std::max(station.thickness, thickness_at(chord_ * k / thickness_samples));
        // The parabola through the section at the probes' depth: flat panels tell nothing of the nose itself.
        const double depth = Rim::probe_depth * chord_;
        station.nose_radius = std::min(square(thickness_at(depth) / 2) / (2 * depth), station.thickness / 2);
        return station;
    }

private:
    /// Across the thickness the normals cancel, and what is left is at right angles to the leading edge.
    [[nodiscard]] Vec3 outward_at_nose() const {
        constexpr double reach = 0.1;  // in chords
        Vec3 sum = Vec3::Zero();
        for (const PanelCut& cut : cuts_) {
            const bool is_front = std::ranges::any_of(
                cut.ends, [&](const Vec3& end) { return (end - nose_).dot(aft_) < reach * chord_; });
            if (is_front) sum += cut.length() * rest_.frames[cut.panel].normal;
        }
        return (sum - sum.dot(up_) * up_).normalized();
    }

    /// The panel on one side whose depth behind the edge is nearest, as a ratio, to the wanted one, and that depth.
    [[nodiscard]] std::pair<std::size_t, double> probe(double side, const Vec3& outward, double wanted) const {
        std::pair<std::size_t, double> best{no_index, std::numeric_limits<double>::infinity()};
        for (const PanelCut& cut : cuts_) {
            const PanelFrame& frame = rest_.frames[cut.panel];
            const double depth = (nose_ - frame.centre).dot(outward);
            if (depth <= 0 || side * frame.normal.dot(up_) <= 0) continue;
            if (std::abs(std::log(depth / wanted)) < std::abs(std::log(best.second / wanted)))
                best = {cut.panel, depth};
        }
        return best;
    }

    [[nodiscard]] double thickness_at(double distance) const {
        std::vector<double> heights;
        for (const PanelCut& cut : cuts_) {
            const double a = (cut.ends[0] - nose_).dot(aft_) - distance;
            const double b = (cut.ends[1] - nose_).dot(aft_) - distance;
            if ((a > 0) != (b > 0)) heights.push_back((a * cut.ends[1] - b * cut.ends[0]).dot(up_) / (a - b));
        }
        return heights.empty() ? 0 : std::ranges::max(heights) - std::ranges::min(heights);
    }

    const SurfaceData& rest_;
    std::vector<PanelCut> cuts_;
    Vec3 nose_;
    Vec3 aft_ = Vec3::Zero();
    Vec3 up_ = Vec3::Zero();
    double chord_ = 0;
};

/// Nothing if the strip does not end at a trailing edge.
inline std::optional<Rim::Station> cut_station(const SurfaceData& rest, const Strip& strip) {
    if (strip.stations.empty()) return {};
    const std::array ends{strip.stations.front().panel, strip.stations.back().panel};
    const Topology& topology = rest.topology;
    const auto edge = std::ranges::find_if(topology.trailing_edges, [&](const TrailingEdge& each) {
        return std::ranges::any_of(ends, [&](std::size_t p) { return p == each.upper || p == each.lower; });
    });
    if (edge == topology.trailing_edges.end()) return {};
    Vec3 span =
        rest.mesh.nodes[topology.trailing_nodes[edge->second]] - rest.mesh.nodes[topology.trailing_nodes[edge->first]];
    span.x() = 0;
    span.normalize();
    std::vector<PanelCut> cuts = cut_panels(rest.mesh, strip, span);
    if (cuts.empty()) return {};
    return CutSection(rest, std::move(cuts), *edge, span).station(strip);
}

}  // namespace finwake::detail
