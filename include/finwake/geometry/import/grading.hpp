#pragma once

#include <numeric>
#include <optional>

#include "finwake/geometry/import/linked_mesh.hpp"

namespace finwake::detail {

/// How a panel sits among its neighbours on a mesh line.
struct Grading {
    double middle = 0.5;  // the share of the way across it at which its index is half way
    bool smooth = false;  // whether differences in the index give true derivatives
};

/// From the steps across three successive panels. A cubic through their borders finds the middle of the index, which on
/// a cosine spacing is the middle of the angle. At the end of a line the missing step is extrapolated.
inline Grading grade(std::optional<Vec3> before, const Vec3& step, std::optional<Vec3> after) {
    constexpr double most_gradient_error = 0.15;
    if (!before && !after) return {};
    if (!before) before = 2 * step - *after;
    if (!after) after = 2 * step - *before;
    if ((*before + *after - 2 * step).norm() / 4 >= most_gradient_error * step.norm()) return {};
    return {std::clamp(0.5 + (*before - *after).dot(step) / (16 * step.squaredNorm()), 0.2, 0.8), true};
}

/// Gives the panels of the rows, which are the mesh's only strips so far, the collocation points, the gradient rule and
/// the opposite panels that a loft would have.
class RowGrader {
public:
    explicit RowGrader(LinkedMesh& body) : body_(body), row_of_(body.size(), no_index) {
        for (std::size_t row = 0; row < body.mesh.strips.size(); ++row) {
            for (const Strip::Station& station : body.mesh.strips[row].stations) row_of_[station.panel] = row;
        }
    }

    void apply() {
        for (const Strip& row : body_.mesh.strips) {
            const std::size_t first = row.stations.front().panel;
            const std::size_t last = row.stations.back().panel;
            const Grading spanwise = grade(width_beside(first, 0), width(first), width_beside(first, 2));
            for (std::size_t p = first; p <= last; ++p) {
                const Grading chordwise = grade(p > first ? std::optional(step(p - 1)) : std::nullopt, step(p),
                                                p < last ? std::optional(step(p + 1)) : std::nullopt);
                Panel& panel = body_.mesh.panels[p];
                panel.collocation = {chordwise.middle, spanwise.middle};
                if (spanwise.smooth && chordwise.smooth) panel.gradient = GradientRule::index_space;
            }
            if (is_paired(first, last)) {
                for (std::size_t p = first; p <= last; ++p) body_.mesh.panels[p].opposite = first + last - p;
            }
        }
        drop_lone_panels();
    }

private:
    [[nodiscard]] Vec3 step(std::size_t p) const {
        return (body_.point(p, 1) - body_.point(p, 0) + body_.point(p, 2) - body_.point(p, 3)) / 2;
    }

    /// Of the row that starts with the panel. Only its length counts, so that a kink in the wing is no jump.
    [[nodiscard]] Vec3 width(std::size_t first) const {
        return across_stream(body_.point(first, 3) - body_.point(first, 0)).norm() * Vec3::UnitY();
    }

    [[nodiscard]] std::optional<Vec3> width_beside(std::size_t first, std::size_t side) const {
        const std::size_t next = body_.across(first, side).panel;
        if (next == no_index || row_of_[next] == no_index) return std::nullopt;
        return width(body_.mesh.strips[row_of_[next]].stations.front().panel);
    }

    /// Whether the panels of the two sides face each other one to one.
    [[nodiscard]] bool is_paired(std::size_t first, std::size_t last) const {
        for (std::size_t p = first; p <= last; ++p) {
            const std::size_t other = first + last - p;
            const Vec3 apart = body_.centre(p) - body_.centre(other);
            if (apart.dot(body_.normals[p] - body_.normals[other]) <= 0) return false;
            if (std::abs(apart.dot((step(p) - step(other)).normalized())) > step(p).norm() / 2) return false;
        }
        return true;
    }

    /// A difference in the index needs a neighbour of the same kind on each mesh line.
    void drop_lone_panels() {
        std::vector<Panel>& panels = body_.mesh.panels;
        const auto continues = [&](std::size_t p, std::size_t side) {
            const Neighbour& next = body_.across(p, side);
            return next.kind == Neighbour::Kind::panel && panels[next.panel].gradient == GradientRule::index_space;
        };
        std::vector<std::size_t> waiting(body_.size());
        std::iota(waiting.begin(), waiting.end(), std::size_t{0});
        while (!waiting.empty()) {
            const std::size_t p = waiting.back();
            waiting.pop_back();
            if (panels[p].gradient != GradientRule::index_space) continue;
            if ((continues(p, 0) || continues(p, 2)) && (continues(p, 1) || continues(p, 3))) continue;
            panels[p].gradient = GradientRule::least_squares;
            for (std::size_t side = 0; side < 4; ++side) {
                if (continues(p, side)) waiting.push_back(body_.across(p, side).panel);
            }
        }
    }

    LinkedMesh& body_;
    std::vector<std::size_t> row_of_;
};

/// Numbers the smooth patches. Rows count as smooth among themselves, round a leading edge however coarse.
inline void number_patches(LinkedMesh& body) {
    std::vector<bool> in_row(body.size());
    for (const Strip& row : body.mesh.strips) {
        for (const Strip::Station& station : row.stations) in_row[station.panel] = true;
    }
    const auto patches =
        body.regions([&](std::size_t a, std::size_t b) { return (in_row[a] && in_row[b]) || !body.is_crease(a, b); });
    for (std::size_t patch = 0; patch < patches.size(); ++patch) {
        for (const std::size_t panel : patches[patch]) body.mesh.panels[panel].patch = patch;
    }
}

}  // namespace finwake::detail
