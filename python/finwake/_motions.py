"""Kinematics: the ready-made motions, their composition, and how a user's function becomes one."""

import inspect
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from numpy.typing import ArrayLike

from . import _core
from ._values import Array, Record, for_each

Kinematics: TypeAlias = Callable[[Array, float], ArrayLike] | Callable[[Array, float, int], ArrayLike]
"""`motion(rest, t)` returns where the material points `rest`, n rows of x, y and z in m, are at the time t in s.

With a parameter named `part`, it is told which part of a `Composite` they belong to. An object may also have
`velocity(rest, t)` in m/s, `observe(step)`, which is called after every step, and `archive(stored)` for checkpoints.
"""


class Motion:
    """What the library's own motions share. They are computed without Python, and can also be called."""

    __slots__ = ()

    def __call__(self, rest: ArrayLike, t: float, part: int = 0) -> Array:
        """Where the material points `rest` (m) are at the time t (s). The last axis of `rest` has x, y and z."""
        moved: Array = for_each(lambda points: _core.positions(self._compiled(), points, t, part), rest, "rest", 3)
        return moved

    def _compiled(self) -> _core.Motion:
        return _core.ready_motion(self)


def takes_part(function: Callable[..., object]) -> bool:
    """By its name, since a third parameter may as well hold a lambda's captured value."""
    try:
        return "part" in inspect.signature(function).parameters
    except ValueError:
        return False


def compiled(motion: Kinematics) -> _core.Motion:
    if isinstance(motion, type):
        raise TypeError(f"the motion is the class {motion.__name__}; make one of it, as in {motion.__name__}()")
    if not callable(motion):
        raise TypeError(f"the motion is of type {type(motion).__name__}; it must be a function of (rest, t)")
    if isinstance(motion, Motion) and type(motion).__call__ is Motion.__call__:
        return motion._compiled()
    return _core.own_motion(motion, takes_part(motion))


@dataclass(slots=True)
class Rigid(Motion, Record):
    """No motion: a rigid body."""


@dataclass(slots=True)
class Heave(Motion, Record):
    """z = amplitude sin(2π frequency t + phase).

    Attributes:
        amplitude: m
        frequency: Hz.
        phase: rad
    """

    amplitude: float = 0
    frequency: float = 0
    phase: float = 0


@dataclass(slots=True)
class Pitch(Motion, Record):
    """A nose-up angle mean + amplitude sin(2π frequency t + phase), about an axis along y.

    Attributes:
        amplitude: rad
        frequency: Hz.
        phase: rad
        mean: rad. Alone, it sets an angle of attack.
        pivot: x of the axis, m
    """

    amplitude: float = 0
    frequency: float = 0
    phase: float = 0
    mean: float = 0
    pivot: float = 0


@dataclass(slots=True)
class Flap(Motion, Record):
    """Both tips swing up by mean + amplitude sin(2π frequency t + phase), about hinges along x. The joint is mitred:
    sections stay parallel to the plane of symmetry, and the wing keeps its length and its thickness.

    Attributes:
        amplitude: rad
        frequency: Hz.
        phase: rad
        mean: rad: the dihedral.
        hinge: |y| of the hinges, m. What lies between them stays.
    """

    amplitude: float = 0
    frequency: float = 0
    phase: float = 0
    mean: float = 0
    hinge: float = 0


@dataclass(slots=True)
class ChordwiseWave(Motion, Record):
    """The paper's undulation: z = amplitude (|y| / semispan) sin(2π (frequency t - x / wavelength) + phase).

    Attributes:
        amplitude: m, at the tip.
        frequency: Hz.
        wavelength: m. A positive wave travels aft.
        semispan: m. Zero gives the same amplitude along the whole span.
        phase: rad
    """

    amplitude: float = 0
    frequency: float = 0
    wavelength: float = 0
    semispan: float = 0
    phase: float = 0


@dataclass(slots=True)
class SpanwiseWave(Motion, Record):
    """A bending wave that runs from root to tip and keeps the spanwise length, as a ray's fin does. At s = |y| the
    fin's slope is amplitude (s / semispan)^exponent sin(2π (frequency t - s / wavelength - x / chordwise_wavelength)
    + phase).

    Attributes:
        amplitude: rad, of the slope at the tip.
        frequency: Hz.
        wavelength: m. A positive wave travels outward.
        semispan: m
        chordwise_wavelength: m. A positive wave travels aft.
        exponent: Higher keeps the root stiffer.
        phase: rad
    """

    amplitude: float = 0
    frequency: float = 0
    wavelength: float = 0
    semispan: float = 0
    chordwise_wavelength: float = math.inf
    exponent: float = 1
    phase: float = 0


@dataclass(slots=True, init=False)
class Composed(Motion, Record):
    """Motions applied in turn, each to the result of the last: put deformations first, then pitch, then heave.

    Attributes:
        motions: In that order.
    """

    motions: list[Kinematics]

    def __init__(self, *motions: Kinematics) -> None:
        self.motions = list(motions)

    def _compiled(self) -> _core.Motion:
        return _core.composed([compiled(motion) for motion in self.motions])


@dataclass(slots=True)
class Ramp(Motion, Record):
    """A motion whose amplitude grows from nothing, with continuous velocity and acceleration.

    Attributes:
        motion: Any kinematics.
        duration: s, after which the amplitude is whole.
    """

    motion: Kinematics
    duration: float

    def _compiled(self) -> _core.Motion:
        return _core.ramp(compiled(self.motion), self.duration)


def all_within(motion: Kinematics) -> Iterator[Kinematics]:
    """A motion, and those that it holds."""
    yield motion
    for held in motion.motions if isinstance(motion, Composed) else [motion.motion] if isinstance(motion, Ramp) else []:
        yield from all_within(held)
