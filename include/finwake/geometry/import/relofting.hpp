#pragma once

#include "finwake/geometry/bodies/skin.hpp"
#include "finwake/geometry/import/polygon_mesh.hpp"
#include "finwake/geometry/import/slicing.hpp"
#include "finwake/geometry/surface.hpp"

namespace finwake::detail {

/// The two ends of a piece of a trailing edge.
using TailSegment = std::array<Vec3, 2>;

/// Panels a plain wing anew, as a loft through its sections. CAD exports are slivers from root to tip, and even meshes
/// leave the two edges unresolved: either gives poor loads as it is. Throws `Error` if the body is no plain wing.
class Relofter {
public:
    Relofter(const LinkedMesh& body, std::vector<TailSegment> tail) : body_(body), slicer_(body) {
        for (const Vec3& node : body.mesh.nodes) box_.extend(node);
        find_span(std::move(tail));
    }

    /// Without counts, the rows are made as fine as the outline needs.
    Mesh build(const std::optional<LoftCounts>& counts) {
        LoftCounts tried = counts.value_or(LoftCounts{});
        Mesh mesh = loft(tried);
        constexpr int most_spanwise = 48;
        while (!counts && !follows_outline(mesh)) {
            tried.spanwise *= 2;
            if (tried.spanwise > most_spanwise) fail("its outline is too wavy for ", most_spanwise, " rows a side");
            mesh = loft(tried);
        }
        if (!counts) require_same_volume(mesh);
        return mesh;
    }

private:
    void find_span(std::vector<TailSegment> tail) {
        if (tail.empty()) fail("it has no trailing edge");
        for (TailSegment& segment : tail) std::ranges::sort(segment, {}, [](const Vec3& end) { return end.y(); });
        std::ranges::sort(tail, {}, [](const TailSegment& segment) { return segment[0].y(); });
        first_y_ = last_y_ = tail.front()[0].y();
        for (const auto& [start, end] : tail) {
            if (start.y() > last_y_ + 1e-6 * box_.sizes().y()) {
                fail("its trailing edge has a gap at ", body_.axes.in_mesh(start));
            }
            if (std::abs(end.z() - start.z()) > end.y() - start.y() + 0.2 * std::abs(end.x() - start.x())) {
                fail("its trailing edge is steeper than 45 degrees at ", body_.axes.in_mesh(start));
            }
            last_y_ = std::max(last_y_, end.y());
        }
        if (last_y_ - first_y_ < 0.9 * box_.sizes().y()) fail("its trailing edge does not run from tip to tip");
        if (body_.mesh.symmetry != Symmetry::none && box_.min().y() == 0 && first_y_ > 0) {
            fail("its trailing edge does not reach the plane ", body_.axes.plane(1, 0));
        }
    }

    const Slice& slice(double y) {
        const double margin = 1e-5 * (last_y_ - first_y_);
        const double inside = std::clamp(y, first_y_ + margin, last_y_ - margin);
        if (const auto found = slices_.find(inside); found != slices_.end()) return found->second;
        const double least_chord = inside == y ? 0 : 0.02 * box_.sizes().x();
        return slices_.emplace(inside, slicer_.at(inside, least_chord)).first->second;
    }

    Mesh loft(const LoftCounts& counts) {
        // A skin that starts at zero would be mirrored.
        const double shift = body_.mesh.symmetry == Symmetry::none ? (first_y_ + last_y_) / 2 : 0;
        const auto point = [&](double y, double s) {
            const Vec2 in_plane = slice(y + shift).point(s);
            return Vec3(in_plane.x(), y, in_plane.y());
        };
        // The mesher asks for the chord at thousands of places, for a reference area that the import replaces.
        const auto chord = [&](double y) {
            const bool at_tip = std::min(y + shift - first_y_, last_y_ - y - shift) < 1e-12 * (last_y_ - first_y_);
            return at_tip && !slice(y + shift).section ? 0 : box_.sizes().x();
        };
        const Skin skin{point, chord, first_y_ - shift, last_y_ - shift};
        Mesh mesh = SkinMesher(skin, {counts.chordwise, counts.spanwise, body_.mesh.symmetry}).build();
        for (Vec3& node : mesh.nodes) node.y() += shift;
        return mesh;
    }

    /// Whether the two edges of each row stay near those of the body.
    bool follows_outline(const Mesh& mesh) {
        double longest_chord = 0;
        double worst = 0;
        for (const Strip& row : mesh.strips) {
            for (const double s : {-1.0, 0.0}) {
                const PanelNodes& panel = mesh.panels[row.stations[s < 0 ? 0 : row.stations.size() / 2].panel].nodes;
                const Vec3& start = mesh.nodes[panel[0]];
                const Vec3 edge = mesh.nodes[panel[3]] - start;
                for (const double share : {0.3, 0.7}) {
                    const Vec3 lofted = start + share * edge;
                    // The cuts through a rounded tip are no airfoils, and carry next to no load.
                    if (std::min(lofted.y() - first_y_, last_y_ - lofted.y()) < 0.02 * (last_y_ - first_y_)) continue;
                    const Slice& real_slice = slice(lofted.y());
                    const Vec2 miss = real_slice.point(s) - Vec2(lofted.x(), lofted.z());
                    worst = std::max(worst, Vec3(miss.x(), 0, miss.y()).cross(edge.normalized()).norm());
                    longest_chord = std::max(longest_chord, real_slice.chord);
                }
            }
        }
        return worst < 0.01 * longest_chord;
    }

    /// What lies between the sections or beyond the trailing edge's ends, such as a pod, must not be lost. The loft may
    /// be larger, as it rounds coarse facets.
    void require_same_volume(const Mesh& lofted) const {
        const auto volume = [](const Mesh& mesh) {
            std::vector<PanelFrame> frames;
            for (const Panel& panel : mesh.panels) frames.push_back(panel_frame(panel, mesh.nodes));
            return enclosed_volume(frames, mesh.symmetry);
        };
        const double ratio = volume(lofted) / volume(body_.mesh);
        if (!(ratio > 0.95 && ratio < 1.2)) fail("a loft through its sections has ", ratio, " times its volume");
    }

    const LinkedMesh& body_;
    WingSlicer slicer_;
    Eigen::AlignedBox3d box_;
    double first_y_ = 0;
    double last_y_ = 0;
    std::map<double, Slice> slices_;
};

}  // namespace finwake::detail
