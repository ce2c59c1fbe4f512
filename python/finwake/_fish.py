"""Whole animals."""

from dataclasses import dataclass, field
from enum import StrEnum

from . import _core
from ._profile import ProfileLike, with_profiles
from ._surface import Surface, Symmetry
from ._values import Recipe, Record


class TailForm(StrEnum):
    """The outline of a tail.

    Attributes:
        forked: Two lobes with straight edges, as a mackerel's.
        lunate: A crescent, as a tuna's or a dolphin's.
        square: A fan with a straight trailing edge, as a trout's.
    """

    forked = "forked"
    lunate = "lunate"
    square = "square"


class TailPlane(StrEnum):
    """How a tail lies.

    Attributes:
        upright: As a fish's.
        level: As a whale's.
    """

    upright = "upright"
    level = "level"


@dataclass(slots=True)
class TailOutline(Record):
    """A tail of any outline. A place across it is in m from the middle of the trunk's last section: up for an upright
    tail. A level one has two lobes like the upper one.

    Attributes:
        upper_tip: x at which the upper edge meets the trailing edge, m.
        lower_tip: The same for the lower edge.
        upper_edge: The place across the tail, from its `start` to the tip, at x. Positive.
        lower_edge: Likewise. Negative.
        trailing_edge: x at a place across the tail, from tip to tip.
    """

    upper_tip: float = 0
    lower_tip: float = 0
    upper_edge: ProfileLike | None = None
    lower_edge: ProfileLike | None = None
    trailing_edge: ProfileLike | None = None


@dataclass(slots=True)
class FishTail(Record):
    """A fin that continues the trunk, and ends at the backbone's end in a trailing edge.

    Attributes:
        form: Its outline.
        plane: As a fish's or a whale's.
        start: x at which the trunk and its profiles end, m.
        span: m, from tip to tip.
        overhang: m: how far the tips lie behind the fork. By default the form's own.
        outline: In place of `form`, `span` and `overhang`.
    """

    form: TailForm | str = TailForm.forked
    plane: TailPlane | str = TailPlane.upright
    start: float = 0
    span: float = 0
    overhang: float | None = None
    outline: TailOutline | None = None


class FinKind(StrEnum):
    """Where a fin stands on the trunk.

    Attributes:
        dorsal: On the back.
        anal: On the belly.
        paired: One on each flank: pectoral or pelvic fins, flippers, a ray's wings.
    """

    dorsal = "dorsal"
    anal = "anal"
    paired = "paired"


@dataclass(slots=True)
class FinOutline(Record):
    """A fin of any outline: x of its edges in m, at a share of its span from 0 at the root to 1 at the tip.

    Attributes:
        leading_edge: It starts at the fin's `start`.
        trailing_edge: It starts a `chord` behind that, and may meet the leading edge at the tip.
    """

    leading_edge: ProfileLike | None = None
    trailing_edge: ProfileLike | None = None


@dataclass(slots=True)
class FishFin(Record):
    """A fin that grows from the trunk. Its sections run along the root, and have a round nose and a sharp tail.

    Attributes:
        kind: Where it stands.
        start: x of the root's leading edge, m.
        chord: m along x, of the root.
        span: m across the stream, from the middle of the root to that of the tip.
        tip_chord: m
        sweep: rad, of the leading edge.
        elevation: rad, of a pair: its roots are this sine of the half height above the middle.
        dihedral: rad, of a pair: tips up.
        incidence: rad, of a pair: nose up from the line of constant elevation.
        thickness: m, of the root. By default a tenth of the chord, or less if it must be.
        outline: In place of `tip_chord` and `sweep`.
    """

    kind: FinKind | str = FinKind.dorsal
    start: float = 0
    chord: float = 0
    span: float = 0
    tip_chord: float = 0
    sweep: float = 0
    elevation: float = 0
    dihedral: float = 0
    incidence: float = 0
    thickness: float | None = None
    outline: FinOutline = field(default_factory=FinOutline)


@dataclass(slots=True)
class FishShape(Record):
    """An animal at rest, to be panelled as a `Fish`. Its backbone runs along x from the nose at the origin, and its
    trunk has elliptical sections. Profiles are in m, at x m behind the nose.

    Attributes:
        length: m, of the backbone: to the fork of a tail.
        half_width: Along y.
        half_height: Along z.
        centre_height: z of the section's middle. By default zero.
        tail: Without one, an end that has no width or no height is a trailing edge.
        fins: In any order.
        warnings: Sentences that every run of this shape repeats.
        cross_flow_drag: A factor on the drag of the flow across the trunk.
    """

    length: float = 0
    half_width: ProfileLike | None = None
    half_height: ProfileLike | None = None
    centre_height: ProfileLike | None = None
    tail: FishTail | None = None
    fins: list[FishFin] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    cross_flow_drag: float = 1


class Fish(Surface):
    """A whole animal as one closed surface. Coefficients are on its backbone's length and its wetted area."""

    def __init__(
        self, shape: FishShape, *, chordwise: int = 40, spanwise: int = 6, symmetry: Symmetry | str = Symmetry.none
    ) -> None:
        """`chordwise` counts panels from nose to tail, and `spanwise` from the middle of a flank to the back.

        Either is raised if the fins need more.
        """
        self._native = _core.fish(shape, {"chordwise": chordwise, "spanwise": spanwise, "symmetry": symmetry})


def eel_shape(length: float) -> FishShape:
    """An eel of a length in m. Its fins run all along it, and so are part of its height."""
    return with_profiles(_core.eel_shape(length), Recipe(eel_shape, length))


def tuna_shape(length: float) -> FishShape:
    """A tuna of a length in m, with a lunate tail. Its fins are, in order, the dorsal, the anal and the pectorals."""
    return with_profiles(_core.tuna_shape(length), Recipe(tuna_shape, length))


def dolphin_shape(length: float) -> FishShape:
    """A bottlenose dolphin of a length in m, with level flukes. Its fins are the dorsal and the flippers."""
    return with_profiles(_core.dolphin_shape(length), Recipe(dolphin_shape, length))


def ray_shape(length: float) -> FishShape:
    """A manta of a length in m, without its whip. Its one pair of fins are its wings."""
    return with_profiles(_core.ray_shape(length), Recipe(ray_shape, length))
