"""Motions of a backbone, and of the fins on a trunk."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum

from . import _core
from ._fish import FishShape
from ._motions import Motion
from ._profile import ProfileLike, with_profiles
from ._values import Prepared, Recipe, Record


class BendPlane(StrEnum):
    """The plane in which a backbone bends.

    Attributes:
        sideways: Along y, as a fish's.
        up_and_down: Along z, as a whale's.
    """

    sideways = "sideways"
    up_and_down = "up_and_down"


@dataclass(slots=True)
class BodyWave(Motion, Record):
    """A wave that runs along a backbone, which lies on the x axis at rest with its nose at the origin. The point x m
    behind the nose swings by amplitude(x) sin(2π (frequency t - x / wavelength) + phase). The backbone keeps its
    length, and the sections turn with it.

    Attributes:
        length: m, of the backbone. Beyond its ends it goes on straight.
        amplitude: m, at x.
        wavelength: m, along the backbone. A positive wave travels aft.
        frequency: Hz.
        phase: rad
        plane: As a fish's or a whale's.
        curvature: 1/m, at x: in place of `amplitude`, that of a wave of curvature.
        bias: 1/m, added to the curvature. If positive, both ends bend towards +y or +z.
        steering: 1/m, at a time in s: added to the bias.
    """

    length: float = 0
    amplitude: ProfileLike | None = None
    wavelength: float = 0
    frequency: float = 0
    phase: float = 0
    plane: BendPlane | str = BendPlane.sideways
    curvature: ProfileLike | None = None
    bias: float = 0
    steering: ProfileLike | None = None


@dataclass(slots=True)
class BodyCurve(Motion, Record):
    """A backbone with any curvature, such as that of a C-start. It keeps its length, and the sections turn with it.
    The straight line that fits it best stays where the body lies at rest.

    Attributes:
        length: m, of the backbone. Beyond its ends it goes on straight.
        curvature: 1/m: a function of x, m behind the nose, and of t in s. If positive, both ends bend towards +y or
            +z.
        plane: As a fish's or a whale's.
    """

    length: float = 0
    curvature: Callable[[float, float], float] | None = None
    plane: BendPlane | str = BendPlane.sideways


def anguilliform(length: float, frequency: float) -> BodyWave:
    """An eel's wave, for a length in m and a frequency in Hz: the whole body swings, and the tail by a tenth of it."""
    return with_profiles(_core.anguilliform(length, frequency), Recipe(anguilliform, length, frequency))


def carangiform(length: float, frequency: float) -> BodyWave:
    """A mackerel's wave, for a length in m and a frequency in Hz: the rear half swings."""
    return with_profiles(_core.carangiform(length, frequency), Recipe(carangiform, length, frequency))


def thunniform(length: float, frequency: float) -> BodyWave:
    """A tuna's wave, for a length in m and a frequency in Hz: the rear third swings. Up and down, it is a dolphin's."""
    return with_profiles(_core.thunniform(length, frequency), Recipe(thunniform, length, frequency))


class Flanks(StrEnum):
    """Which fins of a pair move.

    Attributes:
        both: As mirror images.
        right: That at y > 0.
        left: That at y < 0.
    """

    both = "both"
    right = "right"
    left = "left"


@dataclass(slots=True)
class FinStroke(Record):
    """How one fin, or one pair, moves on its trunk. With ψ = 2π (frequency t - x / wavelength) + phase, and x from
    the middle of the root, its angles are flap sin ψ and pitch cos ψ. Positive amplitudes make thrust.

    Attributes:
        fin: Its index in the shape's `fins`.
        frequency: Hz.
        flap: rad: tips up, or for a dorsal or anal fin towards +y.
        pitch: rad: the leading edge the same way, about the span through the middle of the root.
        phase: rad
        wavelength: m. A positive wave travels aft, as along a ray's wing.
        hinge: The share of the span that bends and twists. The rest turns as one piece.
        flanks: Which of a pair move.
        held_flap: rad, at a time in s: added to the flap.
        held_pitch: Likewise, to steer or to brake.
    """

    fin: int = 0
    frequency: float = 0
    flap: float = 0
    pitch: float = 0
    phase: float = 0
    wavelength: float = math.inf
    hinge: float = 0.3
    flanks: Flanks | str = Flanks.both
    held_flap: ProfileLike | None = None
    held_pitch: ProfileLike | None = None


class FinBeat(Motion, Prepared[_core.Motion]):
    """Moves the fins of a `Fish`, and leaves its trunk and tail at rest. In `Composed` it comes first, and once."""

    def __init__(self, shape: FishShape, strokes: Sequence[FinStroke]) -> None:
        """`shape` is the one that was panelled."""
        recipe = Recipe(FinBeat, shape, list(strokes))
        self._prepare(_core.fin_beat(*recipe.arguments), recipe)

    def _compiled(self) -> _core.Motion:
        return self._native
