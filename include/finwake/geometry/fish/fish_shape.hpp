#pragma once

#include <optional>
#include <string>
#include <vector>

#include "finwake/core/profile.hpp"

namespace finwake {

/// The outline of a tail.
enum class TailForm {
    forked,  ///< Two lobes with straight edges, as a mackerel's.
    lunate,  ///< A crescent, as a tuna's or a dolphin's.
    square   ///< A fan with a straight trailing edge, as a trout's.
};

/// How a tail lies.
enum class TailPlane {
    upright,  ///< As a fish's.
    level     ///< As a whale's.
};

/// A tail of any outline. A place across it is in m from the middle of the trunk's last section: up for an upright
/// tail. A level one has two lobes like the upper one.
struct TailOutline {
    double upper_tip = 0;     ///< x at which the upper edge meets the trailing edge, m.
    double lower_tip = 0;     ///< The same for the lower edge.
    Profile upper_edge{};     ///< The place across the tail, from its `start` to the tip, at x. Positive.
    Profile lower_edge{};     ///< Likewise. Negative.
    Profile trailing_edge{};  ///< x at a place across the tail, from tip to tip.
};

/// A fin that continues the trunk, and ends at the backbone's end in a trailing edge.
struct FishTail {
    TailForm form = TailForm::forked;      ///< Its outline.
    TailPlane plane = TailPlane::upright;  ///< As a fish's or a whale's.
    double start = 0;                      ///< x at which the trunk and its profiles end, m.
    double span = 0;                       ///< m, from tip to tip.
    std::optional<double> overhang{};      ///< m: how far the tips lie behind the fork. By default the form's own.
    std::optional<TailOutline> outline{};  ///< In place of `form`, `span` and `overhang`.
};

/// Where a fin stands on the trunk.
enum class FinKind {
    dorsal,  ///< On the back.
    anal,    ///< On the belly.
    paired   ///< One on each flank: pectoral or pelvic fins, flippers, a ray's wings.
};

/// A fin of any outline: x of its edges in m, at a share of its span from 0 at the root to 1 at the tip.
struct FinOutline {
    Profile leading_edge{};   ///< It starts at the fin's `start`.
    Profile trailing_edge{};  ///< It starts a `chord` behind that, and may meet the leading edge at the tip.

    /// Whether either edge is given.
    explicit operator bool() const { return leading_edge || trailing_edge; }
};

/// A fin that grows from the trunk. Its sections run along the root, and have a round nose and a sharp tail.
struct FishFin {
    FinKind kind = FinKind::dorsal;  ///< Where it stands.
    double start = 0;                ///< x of the root's leading edge, m.
    double chord = 0;                ///< m along x, of the root.
    double span = 0;                 ///< m across the stream, from the middle of the root to that of the tip.
    double tip_chord = 0;            ///< m
    double sweep = 0;                ///< rad, of the leading edge.
    double elevation = 0;            ///< rad, of a pair: its roots are this sine of the half height above the middle.
    double dihedral = 0;             ///< rad, of a pair: tips up.
    double incidence = 0;            ///< rad, of a pair: nose up from the line of constant elevation.
    std::optional<double> thickness{};  ///< m, of the root. By default a tenth of the chord, or less if it must be.
    FinOutline outline{};               ///< In place of `tip_chord` and `sweep`.
};

/// An animal at rest, to be panelled as a `Fish`. Its backbone runs along x from the nose at the origin, and its trunk
/// has elliptical sections. Profiles are in m, at x m behind the nose.
struct FishShape {
    double length = 0;                    ///< m, of the backbone: to the fork of a tail.
    Profile half_width{};                 ///< Along y.
    Profile half_height{};                ///< Along z.
    Profile centre_height{};              ///< z of the section's middle. By default zero.
    std::optional<FishTail> tail{};       ///< Without one, an end that has no width or no height is a trailing edge.
    std::vector<FishFin> fins{};          ///< In any order.
    std::vector<std::string> warnings{};  ///< Sentences that every run of this shape repeats.
    double cross_flow_drag = 1;           ///< A factor on the drag of the flow across the trunk.
};

}  // namespace finwake
