#pragma once

#include <map>
#include <optional>

#include "finwake/geometry/import/linked_mesh.hpp"
#include "finwake/geometry/sections/section.hpp"

namespace finwake::detail {

/// A wing's section in a plane of constant y.
struct Slice {
    Vec2 tail = Vec2::Zero();  // (x, z)
    double chord = 0;
    std::optional<Section> section{};  // none at a pointed tip

    [[nodiscard]] Vec2 point(double s) const {
        return section ? Vec2(tail + chord * (section->point(s) - section->point(1))) : tail;
    }
};

/// Cuts a wing into sections. Throws `Error` where the cut is not one airfoil.
class WingSlicer {
public:
    explicit WingSlicer(const LinkedMesh& body) : body_(body), node_normals_(body.mesh.nodes.size(), Vec3::Zero()) {
        for (std::size_t p = 0; p < body.size(); ++p) {
            for (std::size_t k = 0; k < 4; ++k) node_normals_[body.node(p, k)] += body.normals[p];
        }
        for (Vec3& normal : node_normals_) normal.normalize();
    }

    /// A chord below `least_chord` is a point.
    [[nodiscard]] Slice at(double y, double least_chord) const {
        std::vector<Cut> loop = loop_at(y);
        const auto x_of = [](const Cut& cut) { return cut.at.x(); };
        std::rotate(loop.begin(), std::ranges::max_element(loop, {}, x_of), loop.end());
        const double chord = loop.front().at.x() - std::ranges::min(loop, {}, x_of).at.x();
        if (chord < least_chord) return {.tail = loop.front().at - Vec2(chord / 2, 0)};
        loop.push_back(loop.front());
        const Section section(join("at ", body_.axes.plane(1, y)), truest_points(loop, chord));
        // A blunt base ends in its middle.
        Eigen::AlignedBox2d base;
        for (const Cut& cut : loop) {
            const Vec2 step = cut.at - loop.front().at;
            if (-step.x() <= std::min(std::abs(step.y()) / 2, 0.01 * chord)) base.extend(cut.at);
        }
        return {{base.max().x(), base.center().y()}, chord, section};
    }

private:
    struct Cut {
        Vec2 at;
        double sag;  // how far the mesh's edge may lie from the curved surface there
    };

    [[nodiscard]] std::vector<Cut> loop_at(double y) const {
        const auto side_through = [&](std::size_t panel, bool rising) {
            for (std::size_t side = 0; side < 4; ++side) {
                const bool starts_beyond = body_.point(panel, side).y() > y;
                if (starts_beyond != rising && (body_.point(panel, side + 1).y() > y) == rising) return side;
            }
            return no_index;
        };
        std::size_t first = no_index;
        std::size_t count = 0;
        for (std::size_t p = 0; p < body_.size(); ++p) {
            if (side_through(p, true) == no_index) continue;
            first = p;
            ++count;
        }
        std::vector<Cut> loop;
        for (std::size_t panel = first; loop.size() < count && (loop.empty() || panel != first);) {
            const std::size_t side = side_through(panel, true);
            const Vec3& start = body_.point(panel, side);
            const Vec3 edge = body_.point(panel, side + 1) - start;
            const double share = (y - start.y()) / edge.y();
            const Vec3 turn = node_normals_[body_.node(panel, side + 1)] - node_normals_[body_.node(panel, side)];
            const Vec3 point = start + share * edge;
            const double bend = std::abs(edge.x() * turn.x() + edge.z() * turn.z());
            loop.push_back({{point.x(), point.z()}, share * (1 - share) * bend / 2});
            panel = body_.across(panel, side).panel;
        }
        if (loop.empty() || loop.size() != count) {
            fail("the plane ", body_.axes.plane(1, y), " does not cut the body in one loop");
        }
        return loop;
    }

    /// Only a mesh's nodes lie on the surface that it stands for. Of cuts that are close together, the one that is
    /// nearest to that surface is kept, or the spline through them would be wavy.
    static std::vector<Vec2> truest_points(const std::vector<Cut>& loop, double chord) {
        constexpr double least_room = 0.1;  // rad of the cosine's angle, which is 31 points a side
        const auto nose = static_cast<std::size_t>(
            std::ranges::min_element(loop, {}, [](const Cut& cut) { return cut.at.x(); }) - loop.begin());
        const auto angle = [&](std::size_t i) {
            const double x = std::min((loop[i].at.x() - loop[nose].at.x()) / chord, 1.0);
            return (i < nose ? -2 : 2) * std::asin(std::sqrt(x));
        };
        std::multimap<double, std::size_t> by_sag;
        for (std::size_t i = 1; i + 1 < loop.size(); ++i) by_sag.emplace(loop[i].sag, i);
        std::map<std::size_t, double> kept{{0, -pi}, {nose, 0}, {loop.size() - 1, pi}};
        for (const auto& [sag, i] : by_sag) {
            const auto next = kept.lower_bound(i);
            const double room = std::min(next->second - angle(i), angle(i) - std::prev(next)->second);
            const bool is_on_base = pi - std::abs(angle(i)) < least_room / 2;
            // The sag then turns the outline by less than a twenty-fifth of the angle between two points.
            if (is_on_base || room > std::max(least_room, 5 * std::sqrt(sag / chord))) kept.emplace(i, angle(i));
        }
        std::vector<Vec2> points;
        points.reserve(kept.size());
        for (const auto& entry : kept) points.push_back(loop[entry.first].at);
        return points;
    }

    const LinkedMesh& body_;
    std::vector<Vec3> node_normals_;
};

}  // namespace finwake::detail
