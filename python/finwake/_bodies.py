"""Wings, lofts, foils and ellipsoids, and bodies of several parts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol, TypeAlias, TypedDict, Unpack

from numpy.typing import ArrayLike

from . import _core
from ._sections import Section
from ._surface import Surface, Symmetry
from ._values import Record


class Resolution(TypedDict, total=False):
    """How finely a body is panelled. The spacing is the cosine's: finest at the edges and tips.

    Attributes:
        chordwise: Panels on one side, from nose to tail. At least 3.
        spanwise: Panels on one half. At least 1.
        symmetry: Which part is panelled.
    """

    chordwise: int
    spanwise: int
    symmetry: Symmetry | str


@dataclass(slots=True)
class RectangularPlanform(Record):
    """A constant chord.

    Attributes:
        chord: m
        semispan: m, from root to tip.
    """

    chord: float = 0
    semispan: float = 0


@dataclass(slots=True)
class TaperedPlanform(Record):
    """Straight leading and trailing edges.

    Attributes:
        root_chord: m
        tip_chord: m. Zero gives a pointed tip.
        semispan: m, from root to tip.
        sweep: rad, of the leading edge, positive aft.
    """

    root_chord: float = 0
    tip_chord: float = 0
    semispan: float = 0
    sweep: float = 0


@dataclass(slots=True)
class EllipticalPlanform(Record):
    """An elliptical chord distribution.

    Attributes:
        root_chord: m
        semispan: m, from root to tip.
        straight_line: The chord fraction that is straight: 1 for a straight trailing edge.
    """

    root_chord: float = 0
    semispan: float = 0
    straight_line: float = 0.5


@dataclass(slots=True)
class FunctionPlanform(Record):
    """A planform given by functions of y.

    Attributes:
        semispan: m, from root to tip.
        chord: m
        leading_edge: x, m. If None, it is zero.
    """

    semispan: float = 0
    chord: Callable[[float], float] | None = None
    leading_edge: Callable[[float], float] | None = None


Planform: TypeAlias = RectangularPlanform | TaperedPlanform | EllipticalPlanform | FunctionPlanform
"""The outline of half a wing."""


class Wing(Surface):
    """A flat wing or fin of one section, with its root's leading edge at the origin and closed tips."""

    def __init__(self, section: Section, planform: Planform, **resolution: Unpack[Resolution]) -> None:
        """Panels the wing."""
        self._native = _core.wing(section, planform, resolution)


@dataclass(slots=True)
class Station(Record):
    """One section of a `Loft`, in a plane of constant y.

    Attributes:
        section: Its shape, of unit chord.
        chord: m. Only a tip's may be zero.
        twist: rad, nose up, about the quarter chord.
        offset: m: the leading edge before the twist.
    """

    section: Section
    chord: float = 0
    twist: float = 0
    offset: ArrayLike = (0, 0, 0)


class Loft(Surface):
    """A body through stations, with section, chord, twist and offset linear between them.

    Stations that start at y = 0 describe half of a symmetric body. Others describe the whole, and both ends are closed.
    """

    def __init__(self, stations: Sequence[Station], **resolution: Unpack[Resolution]) -> None:
        """Panels the body. The stations' y must rise."""
        self._native = _core.loft(stations, resolution)


class Ellipsoid(Surface):
    """An ellipsoid about the origin, with its poles on the x axis. It sheds no wake."""

    def __init__(self, semi_axes: ArrayLike, **resolution: Unpack[Resolution]) -> None:
        """`semi_axes` are along x, y and z, in m. `spanwise` counts the panels on a quarter of the girth."""
        self._native = _core.ellipsoid(semi_axes, resolution)


class FoilOptions(TypedDict, total=False):
    """The size and the panels of a `Foil`.

    Attributes:
        chord: m
        chordwise: Panels on one side, from nose to tail. At least 3.
    """

    chord: float
    chordwise: int


class Foil(Surface):
    """A section in two-dimensional flow, in the plane of x and z, with its leading edge at the origin.

    It stands for one metre of an endless wing, so forces are in N/m, power in W/m and masses in kg/m.
    """

    def __init__(self, section: Section, **options: Unpack[FoilOptions]) -> None:
        """Panels the foil."""
        self._native = _core.foil(section, options)


class HasSurface(Protocol):
    def surface(self) -> Surface: ...


@dataclass(slots=True)
class Composite(Record):
    """Several surfaces that move as one swimmer. They must not touch.

    Attributes:
        parts: The first gives the reference length, and the reference areas add.
    """

    parts: Sequence[Surface] = ()


Body: TypeAlias = HasSurface | Composite
"""What supplies the panels: anything with a `surface()`, or a `Composite`."""


def surfaces_of(body: Body) -> list[Surface]:
    if isinstance(body, Composite):
        return list(body.parts)
    if isinstance(body, type) or not hasattr(body, "surface"):
        raise TypeError(
            f"the body is of type {type(body).__name__}; it must be a Wing, a Fish, a Composite or the like"
        )
    return [body.surface()]
