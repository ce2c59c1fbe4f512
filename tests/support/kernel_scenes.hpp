#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <vector>

#include "finwake/kernels/concept.hpp"

/// Sheets of panels and vortices for the kernels' tests and benchmarks.
namespace kernel_scenes {

using finwake::Vec3;
using finwake::detail::pi;
using finwake::detail::real;

/// A structured sheet that owns its arrays.
struct Lattice {
    std::vector<Vec3> nodes;
    std::vector<finwake::PanelNodes> panels;
    std::vector<Vec3> centres;
    std::vector<double> doublet;
    std::vector<double> source;
    std::vector<finwake::VortexSegment> segments;  // the doublets' rings, with shared edges merged

    [[nodiscard]] finwake::PanelSheet sheet(std::size_t group = 0) const {
        return {nodes, panels, centres, doublet, source, group};
    }

    [[nodiscard]] finwake::VortexSheet vortices(double core, std::size_t group = 0) const {
        return {segments, sheet(), core, group};
    }

    [[nodiscard]] std::vector<Vec3> edge_middles() const {
        std::vector<Vec3> middles;
        middles.reserve(segments.size());
        for (const auto& segment : segments) middles.emplace_back((segment.start + segment.end) / 2);
        return middles;
    }
};

/// Panels between the nodes `position(u, v)`, with doublets `strength(u, v)`, for u and v from 0 to 1.
template <class Position, class Strength>
Lattice lattice(std::size_t along, std::size_t across, const Position& position, const Strength& strength) {
    Lattice made;
    const auto node = [&](std::size_t i, std::size_t j) { return j * (along + 1) + i; };
    // An index before the first wraps round to beyond the last.
    const auto doublet = [&](std::size_t i, std::size_t j) {
        return i < along && j < across ? strength((real(i) + 0.5) / real(along), (real(j) + 0.5) / real(across)) : 0.0;
    };
    for (std::size_t j = 0; j <= across; ++j) {
        for (std::size_t i = 0; i <= along; ++i) {
            made.nodes.push_back(position(real(i) / real(along), real(j) / real(across)));
        }
    }
    for (std::size_t j = 0; j <= across; ++j) {
        for (std::size_t i = 0; i <= along; ++i) {
            const Vec3& from = made.nodes[node(i, j)];
            if (i < along)
                made.segments.push_back({from, made.nodes[node(i + 1, j)], doublet(i, j - 1) - doublet(i, j)});
            if (j < across)
                made.segments.push_back({from, made.nodes[node(i, j + 1)], doublet(i, j) - doublet(i - 1, j)});
            if (i == along || j == across) continue;
            made.panels.push_back({node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)});
            Vec3& centre = made.centres.emplace_back(Vec3::Zero());
            for (const std::size_t corner : made.panels.back()) centre += made.nodes[corner] / 4;
            made.doublet.push_back(doublet(i, j));
        }
    }
    return made;
}

/// The paper's flapping half fin on the plane y = 0, and its wake.
struct Fin {
    std::size_t around = 80;
    std::size_t strips = 20;
    std::size_t rows = 180;
    double thickness = 0.2;
    double amplitude = 0.025;
    double phase = 1;
    double scale = 1;
    Vec3 shift = Vec3::Zero();

    static constexpr double chord = 0.254;
    static constexpr double span = 0.319;

    /// u runs from the trailing edge along the lower side and back along the upper; v runs from root to tip.
    [[nodiscard]] Vec3 surface(double u, double v) const {
        const double y = std::sin(pi / 2 * v);
        const double local_chord = chord * std::cos(pi / 2 * v);
        const double s = (1 + std::cos(2 * pi * u)) / 2;
        const double x = chord / 2 + local_chord * (s - 0.5);
        const double half = 1.3 * thickness * local_chord * std::sqrt(s) * (1 - s);
        return {x, span * y, (u < 0.5 ? -half : half) + amplitude * y * std::sin(phase - 2 * pi * x / (6 * chord))};
    }

    [[nodiscard]] Lattice body() const {
        Lattice made = lattice(
            around, strips, [&](double u, double v) -> Vec3 { return shift + scale * surface(u, v); },
            [&](double u, double v) {
                return 0.02 * scale * std::cos(pi / 2 * v) * (std::sin(pi * (u - 0.5)) + 0.5 * std::cos(2 * pi * u));
            });
        for (const auto& panel : made.panels) {
            const Vec3 area =
                (made.nodes[panel[2]] - made.nodes[panel[0]]).cross(made.nodes[panel[3]] - made.nodes[panel[1]]);
            made.source.push_back(-area.normalized().dot(Vec3(0.8, 0, 0.2)));
        }
        return made;
    }

    /// Rows 5 mm apart, in a wave of 80 rows that grows and rolls up at the tip.
    [[nodiscard]] Lattice wake() const {
        const auto wave = [&](double u) { return 2 * pi * u * real(rows) / 80; };
        const auto position = [&](double u, double v) -> Vec3 {
            const double behind = 0.005 * real(rows) * u;
            const Vec3 edge = surface(0, v);
            const double roll = 8 * behind * std::pow(v, 4) * std::cos(wave(u));
            const double heave = (std::sin(phase - wave(u)) - std::sin(phase)) * (1 + behind) * edge.y() / span;
            const Vec3 moved(behind, amplitude * (std::cos(roll) - 1), amplitude * (heave + std::sin(roll)));
            return shift + scale * (edge + moved);
        };
        return lattice(rows, strips, position,
                       [&](double u, double v) { return 0.04 * scale * std::cos(pi / 2 * v) * std::cos(wave(u)); });
    }
};

inline std::vector<Vec3> mirrored(std::vector<Vec3> points) {
    for (Vec3& point : points) point.y() = -point.y();
    return points;
}

inline std::vector<Vec3> joined(std::vector<Vec3> points, const std::vector<Vec3>& more) {
    points.insert(points.end(), more.begin(), more.end());
    return points;
}

template <class Kernels>
std::vector<double> potentials(Kernels&& kernels, const std::vector<finwake::PanelSheet>& sheets,
                               const std::vector<Vec3>& points, double tolerance = 0) {
    std::vector<double> sums(points.size(), 0.0);
    const std::array<finwake::Targets<double>, 1> targets{{{points, sums}}};
    kernels.add_potential(sheets, targets, tolerance);
    return sums;
}

template <class Kernels>
std::vector<Vec3> velocities(Kernels&& kernels, const std::vector<finwake::VortexSheet>& sheets,
                             const std::vector<Vec3>& points, double tolerance = 0) {
    std::vector<Vec3> sums(points.size(), Vec3::Zero());
    const std::array<finwake::Targets<Vec3>, 1> targets{{{points, sums}}};
    kernels.add_velocity(sheets, targets, tolerance);
    return sums;
}

inline double magnitude(double value) { return std::abs(value); }
inline double magnitude(const Vec3& value) { return value.norm(); }

/// The largest difference, relative to the root mean square of the exact values. It is NaN if any value is.
template <class Value>
double worst_error(const std::vector<Value>& values, const std::vector<Value>& exact) {
    double worst = 0;
    double squares = 0;
    for (std::size_t i = 0; i < exact.size(); ++i) {
        const double error = magnitude(Value(values[i] - exact[i]));
        if (std::isnan(error)) return error;
        worst = std::max(worst, error);
        squares += magnitude(exact[i]) * magnitude(exact[i]);
    }
    return worst == 0 ? 0 : worst / std::sqrt(squares / real(exact.size()));
}

}  // namespace kernel_scenes
