"""Foil sections."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import TypedDict, Unpack

from numpy.typing import ArrayLike

from . import _core
from ._values import AnyPath, Array, Prepared, Recipe, Record, for_each


class SectionAxis(StrEnum):
    """The direction of zero incidence of a section that is made from points.

    Attributes:
        as_given: The points' own x axis, to which published polars refer. The chord is measured along it.
        chord_line: The line to the trailing edge from the point farthest from it.
    """

    as_given = "as_given"
    chord_line = "chord_line"


class Section(Prepared[_core.Section]):
    """A foil section of unit chord, with its leading edge at (0, 0) and a closed, sharp trailing edge at x = 1."""

    def __init__(
        self,
        name: str,
        points: ArrayLike | Callable[[float], ArrayLike],
        axis: SectionAxis | str = SectionAxis.as_given,
    ) -> None:
        """A spline through rows of (x, z), or a function of s that follows the rules of `point`.

        The points may have any unit and origin, with x from leading to trailing edge. They form one loop, either way
        round, or one side after the other. `axis` says which of their directions is zero incidence.
        """
        native = (
            _core.section_of_function(name, points) if callable(points) else _core.section_of_points(name, points, axis)
        )
        self._prepare(native, Recipe(Section, name, points, axis))

    def name(self) -> str:
        """What the section is called in messages and files."""
        return _core.section_name(self)

    def point(self, s: ArrayLike) -> Array:
        """The point (x, z) in chords, or one for each s of an array.

        s = -1 is the trailing edge by the lower side, 0 the leading edge and +1 the trailing edge by the upper side.
        x is close to (1 - cos(π s)) / 2, and the points at s and -s face each other across the thickness.
        """
        points: Array = for_each(lambda places: _core.section_points(self, places), s, "s")
        return points

    def __repr__(self) -> str:
        return f"<Section {self.name()}>"


@dataclass(slots=True)
class Naca4(Record):
    """A section of the NACA 4-digit family, free of the digits' rounding. All in chords.

    Attributes:
        thickness: Greatest thickness, above 0 and below 1.
        camber: Greatest height of the mean line.
        camber_position: Where the mean line is highest, above 0 and below 1.
    """

    thickness: float = 0.12
    camber: float = 0
    camber_position: float = 0.4


@dataclass(slots=True)
class VanDeVooren(Record):
    """A van de Vooren section, whose flow is known by conformal mapping. The defaults make it 15% thick.

    Attributes:
        trailing_edge_angle: rad, from 0 (a cusp) to pi/2.
        epsilon: The map's thickness parameter, above 0 and below 1.
    """

    trailing_edge_angle: float = 12.4 * math.pi / 180
    epsilon: float = 0.075


class SectionFileOptions(TypedDict, total=False):
    """How to read an airfoil file.

    Attributes:
        index: Which of several sections, from 0. If None, the file must hold one.
        axis: Which direction is zero incidence.
    """

    index: int | None
    axis: SectionAxis | str


def naca(name: str) -> Section:
    """A NACA 4- or 5-digit section by name, such as "0012" or "NACA 23012", with a closed trailing edge."""
    return Section._of(_core.naca(name), Recipe(naca, name))


def naca4(shape: str | Naca4) -> Section:
    """A NACA 4-digit section by name, such as "2412", or of any thickness and camber."""
    return Section._of(
        _core.naca4_of_shape(shape) if isinstance(shape, Naca4) else _core.naca4(shape), Recipe(naca4, shape)
    )


def naca5(name: str) -> Section:
    """A NACA 5-digit section by name, such as "23012" or the reflexed "23112"."""
    return Section._of(_core.naca5(name), Recipe(naca5, name))


def van_de_vooren(shape: VanDeVooren | None = None) -> Section:
    """A section whose flow is known by conformal mapping. By default it is 15% thick."""
    return Section._of(_core.van_de_vooren(shape or VanDeVooren()), Recipe(van_de_vooren, shape))


def teardrop(thickness: float) -> Section:
    """A semicircular nose and straight flanks that touch it. `thickness` is the circle's diameter, in chords."""
    return Section._of(_core.teardrop(thickness), Recipe(teardrop, thickness))


def read_section(path: AnyPath, **options: Unpack[SectionFileOptions]) -> Section:
    """Reads an airfoil's coordinates from a text file of at most 8 MiB, in any unit and any usual layout."""
    return Section._of(_core.read_section(path, options), Recipe.of_file(read_section, path, options))
