#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

#include "finwake/geometry/mesh.hpp"

namespace finwake::detail {

/// A guess at which of the body's axes, 0 to 2, run along a wing's chord, span and thickness.
struct WingAxes {
    Eigen::Index chord = 0;
    Eigen::Index span = 1;
    Eigen::Index thickness = 2;
};

/// The numbers from the least to the greatest of those added.
struct Interval {
    double low = std::numeric_limits<double>::infinity();
    double high = -std::numeric_limits<double>::infinity();

    void add(double value) {
        low = std::min(low, value);
        high = std::max(high, value);
    }
    [[nodiscard]] double size() const { return std::max(high - low, 0.0); }
    [[nodiscard]] double middle() const { return high < low ? 0 : (low + high) / 2; }
    [[nodiscard]] double at(double share) const { return low + share * size(); }
};

/// The outline in which a plane across the span cuts panels. They need not be closed, nor wound alike.
struct ChordCut {
    double station = 0;                        // along the span
    Interval chord{};                          // along the chord
    std::vector<std::array<Vec2, 2>> lines{};  // (chord, thickness)

    /// From the lowest to the highest point of the outline, at a share of the chord.
    [[nodiscard]] Interval across(double share) const {
        const double x = chord.at(share);
        Interval heights;
        for (const auto& [a, b] : lines) {
            if ((a.x() > x) != (b.x() > x)) heights.add(a.y() + (x - a.x()) / (b.x() - a.x()) * (b.y() - a.y()));
        }
        return heights;
    }

    [[nodiscard]] double thickness(double share) const { return across(share).size(); }

    [[nodiscard]] double greatest_thickness() const {
        double greatest = 0;
        for (int tenth = 1; tenth < 10; ++tenth) greatest = std::max(greatest, thickness(tenth / 10.0));
        return greatest;
    }
};

/// Evenly spaced cuts through a mesh.
struct ChordCuts {
    static constexpr std::size_t count = 32;

    WingAxes axes;
    Interval span;
    std::vector<ChordCut> cuts;

    ChordCuts(const Mesh& mesh, const WingAxes& guess) : axes(guess), cuts(count) {
        for (const Vec3& node : mesh.nodes) span.add(node[axes.span]);
        for (std::size_t i = 0; i < count; ++i) cuts[i].station = span.at((real(i) + 0.5) / count);
        for (const Panel& panel : mesh.panels) {
            Interval reach;
            for (const std::size_t node : panel.nodes) reach.add(mesh.nodes[node][axes.span]);
            for (ChordCut& cut : cuts) {
                if (reach.low <= cut.station && cut.station < reach.high) add_line(cut, panel, mesh.nodes);
            }
        }
    }

    /// The mean of `quantity(cut)` over the planform.
    template <class Quantity>
    [[nodiscard]] double mean(const Quantity& quantity) const {
        double sum = 0;
        double chords = 0;
        for (const ChordCut& cut : cuts) {
            if (cut.chord.size() == 0) continue;
            sum += cut.chord.size() * static_cast<double>(quantity(cut));
            chords += cut.chord.size();
        }
        return chords > 0 ? sum / chords : 0;
    }

    [[nodiscard]] double mean_chord() const {
        double sum = 0;
        for (const ChordCut& cut : cuts) sum += cut.chord.size();
        return sum / count;
    }

private:
    void add_line(ChordCut& cut, const Panel& panel, std::span<const Vec3> nodes) const {
        std::array<Vec2, 2> line{Vec2::Zero(), Vec2::Zero()};
        for (std::size_t k = 0; k < 4; ++k) {
            const Vec3& start = nodes[panel.nodes[k]];
            const Vec3& end = nodes[panel.nodes[(k + 1) % 4]];
            const bool rises = end[axes.span] > cut.station;
            if ((start[axes.span] > cut.station) == rises) continue;
            // From the lower end, so that the edge's two panels round alike and the outline has no gap.
            const Vec3& low = rises ? start : end;
            const Vec3 edge = (rises ? end : start) - low;
            const Vec3 point = low + (cut.station - low[axes.span]) / edge[axes.span] * edge;
            line[rises ? 1 : 0] = {point[axes.chord], point[axes.thickness]};
            cut.chord.add(point[axes.chord]);
        }
        cut.lines.push_back(line);
    }
};

}  // namespace finwake::detail
