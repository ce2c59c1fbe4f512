#pragma once

#include <optional>

#include "finwake/geometry/import/chord_cuts.hpp"
#include "finwake/geometry/panel_frame.hpp"

// Tells from its shape alone whether a mesh is a wing, and which way it lies. It goes by sections and not by sharp
// edges, because a trailing edge may be blunt and a leading edge sharp.
namespace finwake::detail {

/// How a wing lies in the body's axes.
struct WingAttitude {
    WingAxes axes;
    int tail = 0;  // 1 or -1 along the chord's axis; 0 if the shape does not tell
    int top = 0;   // the same along the thickness, by the camber
};

/// The sign of a number, or 0 if it is within `doubt` of zero.
inline int clear_sign(double number, double doubt) { return number > doubt ? 1 : number < -doubt ? -1 : 0; }

/// What the two ends of a cut say of it.
struct CutShape {
    int thin_end = 0;           // 1 if it is an airfoil with its tail at the high end, -1 at the low end
    bool double_edged = false;  // Both ends are sharp.

    explicit CutShape(const ChordCut& cut) {
        // In shares of the chord and of the greatest thickness. At 5% from the ends, a NACA section is 0.59 and 0.13
        // thick, an ellipse 0.44 and a biconvex section 0.19. A cut that runs into a flat tip stays thick to its end.
        constexpr double near_end = 0.05;
        constexpr double at_end = 0.001;
        constexpr double thickest_tail = 0.4;
        constexpr double thickest_edge = 0.3;
        constexpr double thickest_end = 0.6;
        constexpr double least_nose_to_tail = 1.5;
        const double greatest = cut.greatest_thickness();
        if (std::max(cut.thickness(at_end), cut.thickness(1 - at_end)) >= thickest_end * greatest) return;
        const double low = cut.thickness(near_end) / greatest;
        const double high = cut.thickness(1 - near_end) / greatest;
        if (high < thickest_tail && low > least_nose_to_tail * high) thin_end = 1;
        if (low < thickest_tail && high > least_nose_to_tail * low) thin_end = -1;
        // A wedge is a fifth as thick at a fifth of the distance, and a round nose nearly half.
        const double widest_wedge = 2 * std::tan(pi / 6) * near_end * cut.chord.size();  // as trailing_edge_angle
        const auto is_wedge = [&](double inner, double outer) {
            return cut.thickness(inner) < widest_wedge && cut.thickness(outer) < cut.thickness(inner) / 4;
        };
        const bool wedges = is_wedge(near_end, near_end / 5) && is_wedge(1 - near_end, 1 - near_end / 5);
        double_edged = wedges && (thin_end != 0 || std::max(low, high) < thickest_edge);
    }
};

/// Whether a planform is the same either side of its mid-span.
inline bool is_mirrored(const ChordCuts& wing) {
    constexpr double most_mismatch_in_chords = 0.05;
    const double mismatch = wing.mean([&](const ChordCut& cut) {
        const ChordCut& twin = wing.cuts[ChordCuts::count - 1 - static_cast<std::size_t>(&cut - wing.cuts.data())];
        return std::abs(cut.chord.middle() - twin.chord.middle()) + std::abs(cut.chord.size() - twin.chord.size());
    });
    return mismatch < most_mismatch_in_chords * wing.mean_chord();
}

/// The way along the chord in which the tips are swept: 1, -1, or 0 if there is little sweep or no telling the root.
inline int sweep_sign(const ChordCuts& wing) {
    constexpr double least_sweep = 0.35;       // the tangent of 19 degrees, of the line of mid-chords
    constexpr double least_off_centre = 0.03;  // of the span: a taper to 0.7 moves the planform's centre so far
    const double off_centre = wing.mean([](const ChordCut& cut) { return cut.station; }) - wing.span.middle();
    const int root_end = clear_sign(off_centre, least_off_centre * wing.span.size());
    if (root_end == 0 && !is_mirrored(wing)) return 0;
    const double root = wing.span.at((1 + root_end) / 2.0);
    const double mean_distance = wing.mean([&](const ChordCut& cut) { return std::abs(cut.station - root); });
    const auto outward = [&](const ChordCut& cut) { return std::abs(cut.station - root) - mean_distance; };
    return clear_sign(wing.mean([&](const ChordCut& cut) { return outward(cut) * cut.chord.middle(); }),
                      least_sweep * wing.mean([&](const ChordCut& cut) { return square(outward(cut)); }));
}

inline int camber_sign(const ChordCuts& wing) {
    constexpr double least_camber = 0.004;  // of the chord; a section of 1% has twice as much between these stations
    return clear_sign(wing.mean([](const ChordCut& cut) {
        const double ends = (cut.across(0.05).middle() + cut.across(0.95).middle()) / 2;
        return (cut.across(0.5).middle() - ends) / cut.chord.size();
    }),
                      least_camber);
}

/// Whether the planform narrows along the chord and widens again, as a fish's does before its tail.
inline bool has_waist(const ChordCuts& spanwise) {
    constexpr double widest_waist = 0.75;
    std::vector<double> widths;
    for (const ChordCut& cut : spanwise.cuts) widths.push_back(cut.chord.size());
    for (auto at = widths.begin() + 1; at + 1 != widths.end(); ++at) {
        const double before = *std::max_element(widths.begin(), at);
        if (*at < widest_waist * std::min(before, *std::max_element(at + 1, widths.end()))) return true;
    }
    return false;
}

/// Flat, and broad enough across the stream. A fish is a slender wing on its side, and must not be taken for one.
inline bool has_wing_proportions(const ChordCuts& wing, const ChordCuts& spanwise, Symmetry symmetry) {
    constexpr double least_span_in_thicknesses = 4;
    constexpr double least_aspect_ratio = 0.75;
    constexpr double most_aspect_ratio_of_fish = 2;
    const bool is_half = symmetry != Symmetry::none && wing.span.low * wing.span.high >= 0;
    const double span = wing.span.size() * (is_half ? 2 : 1);
    const double thickness = wing.mean([](const ChordCut& cut) { return cut.greatest_thickness(); });
    const double aspect_ratio = span / wing.mean_chord();
    return span > least_span_in_thicknesses * thickness &&
           aspect_ratio > (has_waist(spanwise) ? most_aspect_ratio_of_fish : least_aspect_ratio);
}

/// The evidence that cuts run along a wing's chord.
struct ChordEvidence {
    double airfoils = 0;      // the share of the planform with a nose and a tail, signed as `CutShape::thin_end`
    double double_edged = 0;  // the share with two sharp edges
    double strength = 0;      // for comparing axes; zero if the cuts are no sections

    explicit ChordEvidence(const ChordCuts& wing)
        : airfoils(wing.mean([](const ChordCut& cut) { return CutShape(cut).thin_end; })),
          double_edged(wing.mean([](const ChordCut& cut) { return CutShape(cut).double_edged; })) {
        if (has_tail() && !is_double_edged()) {
            strength = 2 + std::abs(airfoils);
        } else if (has_tail() || is_double_edged()) {
            // A sharp delta has two edges whichever way it is cut, but is symmetric about its chord alone.
            strength = std::max(std::abs(airfoils), double_edged) + (is_mirrored(wing) ? 1 : 0);
        }
    }

    static constexpr double majority = 0.6;  // It leaves room for a trunk, pods and tips.
    [[nodiscard]] bool has_tail() const { return std::abs(airfoils) > majority; }
    [[nodiscard]] bool is_double_edged() const { return double_edged > majority; }
};

/// With two sharp edges, thickness says little: a bevel is longer on a swept edge. Wings are then taken to be swept
/// back, unless their thickness speaks against it.
inline int tail_sign(const ChordCuts& wing, const ChordEvidence& evidence) {
    const int by_thickness = clear_sign(evidence.airfoils, ChordEvidence::majority);
    return evidence.is_double_edged() ? clear_sign(by_thickness + sweep_sign(wing), 0) : by_thickness;
}

/// Whether one end of the span is cut off where the body is thick, as the root of a fin is.
inline bool has_flat_end(const ChordCuts& wing) {
    constexpr double thinnest_flat_end = 0.75;  // of the mean; a head is half as thick in the first cut
    return std::max(wing.cuts.front().greatest_thickness(), wing.cuts.back().greatest_thickness()) >
           thinnest_flat_end * wing.mean([](const ChordCut& cut) { return cut.greatest_thickness(); });
}

/// The axis along which the mesh shows most of its area.
inline Eigen::Index flattest_axis(const Mesh& mesh) {
    Vec3 shown = Vec3::Zero();
    for (const Panel& panel : mesh.panels) shown += area_vector(panel.nodes, mesh.nodes).cwiseAbs();
    return std::max_element(shown.begin(), shown.end()) - shown.begin();
}

/// None if the panels are no wing, or if it is not plain which way its chord runs.
inline std::optional<WingAttitude> wing_attitude(const Mesh& mesh) {
    constexpr double least_lead = 0.02;  // in strength; less than one cut
    const Eigen::Index thickness = flattest_axis(mesh);
    // What is flat along a plane of symmetry, and keeps to one side of it, stands upright on purpose.
    const auto is_across = [](const Vec3& node) { return node.y() < 0; };
    if (mesh.symmetry != Symmetry::none && thickness == 1 && std::ranges::none_of(mesh.nodes, is_across)) {
        return std::nullopt;
    }
    const Eigen::Index one = (thickness + 1) % 3;
    const Eigen::Index other = (thickness + 2) % 3;
    const std::array guesses{ChordCuts(mesh, {one, other, thickness}), ChordCuts(mesh, {other, one, thickness})};
    const std::array evidence{ChordEvidence(guesses[0]), ChordEvidence(guesses[1])};
    const int lead = clear_sign(evidence[1].strength - evidence[0].strength, least_lead);
    const std::size_t best = lead > 0 ? 1 : 0;
    const ChordCuts& wing = guesses[best];
    if (lead == 0 || !has_wing_proportions(wing, guesses[1 - best], mesh.symmetry)) return std::nullopt;
    // A fish with a round belly and a keen back has airfoils for cross-sections, but has a head and a tail for tips.
    const bool has_like_tips = is_mirrored(wing) && !evidence[1 - best].has_tail();
    if (wing.axes.span == 0 && !has_like_tips && !has_flat_end(wing)) return std::nullopt;
    const int tail = tail_sign(wing, evidence[best]);
    // With neither a tail nor a broad tip, it may as well be a flat ellipsoid of few facets.
    const double tip_chord = std::max(wing.cuts.front().chord.size(), wing.cuts.back().chord.size());
    if (tail == 0 && !evidence[best].has_tail() && tip_chord < wing.mean_chord() / 2) return std::nullopt;
    return WingAttitude{wing.axes, tail, camber_sign(wing)};
}

}  // namespace finwake::detail
