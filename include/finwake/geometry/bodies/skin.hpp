#pragma once

#include <functional>
#include <vector>

#include "finwake/geometry/bodies/resolution.hpp"

namespace finwake::detail {

/// A wing's shape as a function, ready to be panelled.
struct Skin {
    std::function<Vec3(double y, double s)> point;  // s as in Section::point
    std::function<double(double y)> chord;
    double first_y = 0;  // zero: the skin is half of a symmetric wing
    double last_y = 0;
};

/// Panels a skin in streamwise strips, with flat or pointed tips.
class SkinMesher {
public:
    FINWAKE_COLD SkinMesher(const Skin& skin, const Resolution& resolution)
        : skin_(skin), side_(static_cast<std::size_t>(resolution.chordwise)) {
        validate(resolution);
        if (resolution.symmetry != Symmetry::none && skin.first_y < 0) {
            fail("a station lies at y = ", skin.first_y, " m; with a symmetry, all must have y >= 0");
        }
        mesh_.symmetry = resolution.symmetry;
        half_ = skin.first_y == 0 && resolution.symmetry != Symmetry::none;
        strips_ = static_cast<std::size_t>(resolution.spanwise) * (half_ ? 1 : 2);
    }

    FINWAKE_COLD Mesh build() && {
        for (std::size_t j = 0; j < strips_; ++j) require_positive_chord(span_position(real(j) + 0.5));
        for (std::size_t j = 0; j <= strips_; ++j) {
            mesh_.reference_length = std::max(mesh_.reference_length, chord(span_position(real(j))));
        }
        for (std::size_t j = 0; j <= strips_; ++j) add_ring(j);
        for (std::size_t j = 0; j < strips_; ++j) add_strip(j);
        if (!half_) add_cap(0);
        add_cap(strips_);
        mesh_.reference_area = planform_area() * (mesh_.symmetry == Symmetry::mirror ? 2 : 1);
        return std::move(mesh_);
    }

private:
    struct Ring {
        std::size_t first_node;
        bool pointed;
    };

    /// y at a station index, which need not be whole.
    [[nodiscard]] double span_position(double index) const {
        const double turn = half_ ? index / real(strips_) : (2 * index - real(strips_)) / real(strips_);
        const double sine = std::sin(pi / 2 * turn);
        if (skin_.first_y == 0) return skin_.last_y * sine;
        return ((1 - sine) * skin_.first_y + (1 + sine) * skin_.last_y) / 2;
    }

    [[nodiscard]] double folded(double y) const { return skin_.first_y == 0 ? std::abs(y) : y; }
    [[nodiscard]] double chord(double y) const { return skin_.chord(folded(y)); }

    [[nodiscard]] FINWAKE_NOINLINE Vec3 point(double y, double index) const {
        Vec3 result = skin_.point(folded(y), (index - real(side_)) / real(side_));
        result.y() = y;
        if (!is_finite(result)) fail("the wing's surface at y = ", y, " m is ", result, "; it must be finite");
        return result;
    }

    FINWAKE_COLD void require_positive_chord(double y) const {
        require_positive(join("the chord at y = ", y, " m"), chord(y));
    }

    [[nodiscard]] double planform_area() const {
        constexpr std::size_t slices = 2000;
        double area = 0;
        for (std::size_t i = 0; i < slices; ++i) {
            const auto y = [&](double at) { return span_position((real(i) + at) / real(slices) * real(strips_)); };
            area += chord(y(0.5)) * (y(1) - y(0));
        }
        return area;
    }

    [[nodiscard]] std::size_t node(std::size_t k, std::size_t j) const {
        return rings_[j].first_node + (rings_[j].pointed ? 0 : k % (2 * side_));
    }

    FINWAKE_COLD void add_ring(std::size_t j) {
        const double y = span_position(real(j));
        const bool tip = j == strips_ || (j == 0 && !half_);
        const bool pointed = tip && std::abs(chord(y)) <= 1e-7 * mesh_.reference_length;
        if (!pointed) require_positive_chord(y);
        rings_.push_back({mesh_.nodes.size(), pointed});
        for (std::size_t k = 0; k < (pointed ? 1 : 2 * side_); ++k) mesh_.nodes.push_back(point(y, real(k)));
    }

    FINWAKE_COLD void add_strip(std::size_t j) {
        const double inner = span_position(real(j));
        const double middle = span_position(real(j) + 0.5);
        const double v = (middle - inner) / (span_position(real(j) + 1) - inner);
        const std::size_t first = mesh_.panels.size();
        const std::size_t last = first + 2 * side_ - 1;
        Strip& strip = mesh_.strips.emplace_back();
        for (std::size_t k = 0; k < 2 * side_; ++k) {
            // Collocating at the middle of the cosine's angle, not of the panel, makes the method second order.
            const double u =
                share_along(point(middle, real(k)), point(middle, real(k) + 1), point(middle, real(k) + 0.5));
            mesh_.panels.push_back({.nodes = {node(k, j), node(k + 1, j), node(k + 1, j + 1), node(k, j + 1)},
                                    .collocation = {u, v},
                                    .gradient = GradientRule::index_space,
                                    .opposite = last - k});
            strip.stations.push_back({first + k});
        }
        mesh_.shedding_edges.push_back({.upper = last, .lower = first});
    }

    FINWAKE_COLD void add_cap(std::size_t j) {
        if (rings_[j].pointed) return;
        const std::size_t beside = (j == 0 ? 0 : j - 1) * 2 * side_;
        for (std::size_t k = 0; k < side_; ++k) {
            PanelNodes nodes{node(k, j), node(k + 1, j), node(2 * side_ - k - 1, j), node(2 * side_ - k, j)};
            if (j == 0) nodes = {nodes[3], nodes[2], nodes[1], nodes[0]};
            const double u = mesh_.panels[beside + k].collocation.x();
            mesh_.panels.push_back({.nodes = nodes, .collocation = {u, 0.5}, .patch = 1});
        }
    }

    const Skin& skin_;
    std::size_t side_;
    std::size_t strips_ = 0;
    bool half_ = false;
    std::vector<Ring> rings_;
    Mesh mesh_;
};

}  // namespace finwake::detail
