"""Bodies that bend."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TypeAlias, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._bodies import Body, surfaces_of
from ._fish import FishShape
from ._gaits import BendPlane
from ._profile import ProfileLike
from ._results import SurfaceBending
from ._settings import Fluid
from ._surface import Surface
from ._values import Array, Prepared, Recipe, Record, snapshot

Clamped: TypeAlias = Callable[[Array], bool | np.bool_]
"""Tells whether the kinematics carry one material point at rest, which is x, y and z in m."""

PlateProperty: TypeAlias = Callable[[Array], float] | float
"""A number, or a function of one point of a plate's middle surface at rest, which is x, y and z in m."""


@dataclass(slots=True)
class FinRays(Record):
    """Fibres that stiffen a plate in one direction, as rays do a fin.

    Attributes:
        modulus: Pa, that they add to the plate's along them.
        direction: Their direction at a place at rest (m), of any length. By default x.
    """

    modulus: PlateProperty | None = None
    direction: Callable[[Array], ArrayLike] | None = None


@dataclass(slots=True)
class PlateElements(Record):
    """How many elements a plate has. Zero takes 6 away from the clamp and 4 along it, or 12 in two dimensions. A
    sheet that is curved more deeply than it is thick takes twice as many along x, or four times as many across.

    Attributes:
        chordwise: Along x, on the part that is free.
        spanwise: Across that. A part that lies on both sides of the x axis has as many on each.
    """

    chordwise: int = 0
    spanwise: int = 0


@dataclass(slots=True)
class Plate(Record):
    """A thin elastic sheet on a body's middle surface, for deflections of any size: a Kirchhoff–Love shell of cubic
    splines. Each connected part of the body that is not clamped is a plate of its own, with the body's outline and
    camber. The body's skin rides on it.

    Attributes:
        youngs_modulus: Pa. Like `density` and `thickness`, a number or a function of one point at rest (m).
        poisson_ratio: Above -1, and at most 0.5.
        density: kg/m³
        thickness: m. By default the body's own, but at least a twentieth of its greatest.
        clamped: A function of one point at rest (m) that says whether the kinematics carry it. It must hold on a line
            or an area that has nodes of the surface.
        rays: Stiffer fibres, if it has any.
        damping_time: s: the loss factor at a frequency f is 2π f times this (Kelvin and Voigt).
        elements: How finely it is resolved.
    """

    youngs_modulus: PlateProperty | None = None
    poisson_ratio: float = 0.3
    density: PlateProperty | None = None
    thickness: PlateProperty | None = None
    clamped: Clamped | None = None
    rays: FinRays = field(default_factory=FinRays)
    damping_time: float = 0
    elements: PlateElements = field(default_factory=PlateElements)


class BeamAxis(StrEnum):
    """Where a beam runs, and so what its profiles are functions of.

    Attributes:
        span: Along a wing, at |y| in m. It bends up and down.
        backbone: Along x from the nose, at x in m. It bends in the beam's `plane`.
    """

    span = "span"
    backbone = "backbone"


@dataclass(slots=True)
class MuscleWave(Record):
    """A wave of muscle moment that travels aft: amplitude(x) sin(2π (frequency t - x / wavelength) + phase).

    Attributes:
        amplitude: N m, at x in m.
        wavelength: m. Infinity is a standing wave.
        frequency: Hz.
        phase: rad
        ramp: s, over which it grows from nothing, as in `Ramp`.
    """

    amplitude: ProfileLike | None = None
    wavelength: float = 0
    frequency: float = 0
    phase: float = 0
    ramp: float = 0

    def __call__(self, x: float, t: float) -> float:
        """The moment (N m) at x (m) and t (s)."""
        return _core.muscle_moment(self, x, t)


@dataclass(slots=True)
class Beam(Record):
    """A rod that keeps its length, for deflections of any size. The body's sections ride on it unchanged. It goes out
    from the clamp to a free end, on either side. Profiles are of a whole section, also with a symmetry; those of a
    `Foil` are for a metre of span.

    Attributes:
        along: A wing's span or a fish's backbone.
        bending_stiffness: EI, N m²
        torsional_stiffness: GJ, N m². Without it the beam does not twist.
        mass: kg for each m of y or x. By default the sections' at `density`.
        inertia: kg m, about the axis. By default the mass is spread as the section's area is.
        elastic_axis: Of a wing: the share of the chord behind the nose. By default a quarter.
        centre_of_mass: Of a wing, likewise. By default the middle of the section's area.
        clamped: A function of one point at rest (m) that says whether the kinematics carry it. It is asked along the
            axis, and must hold on one stretch, or at zero.
        plane: Of a backbone.
        edgewise_stiffness: EI in the other plane, N m². Without it the beam does not bend there.
        muscle: The moment (N m) of the muscles at a place (m) and time (s), such as a `MuscleWave`. A positive one
            curves the beam towards +y or +z.
        damping_time: s: the loss factor at a frequency f is 2π f times this (Kelvin and Voigt).
        density: kg/m³, if `mass` is not given.
        elements: On each side of the clamp.
    """

    along: BeamAxis | str = BeamAxis.span
    bending_stiffness: ProfileLike | None = None
    torsional_stiffness: ProfileLike | None = None
    mass: ProfileLike | None = None
    inertia: ProfileLike | None = None
    elastic_axis: ProfileLike | None = None
    centre_of_mass: ProfileLike | None = None
    clamped: Clamped | None = None
    plane: BendPlane | str = BendPlane.sideways
    edgewise_stiffness: ProfileLike | None = None
    muscle: Callable[[float, float], float] | None = None
    damping_time: float = 0
    density: float = 1000
    elements: int = 24


@dataclass(slots=True)
class DryMode(Record):
    """One mode of a finite-element model, in a vacuum.

    Attributes:
        frequency: Hz.
        shape: The displacement of each point, at any scale.
        damping_ratio: Of the critical damping.
        stress: Pa at each point, with its sign, for the shape in m. Optional.
    """

    frequency: float = 0
    shape: ArrayLike = ()
    damping_ratio: float = 0
    stress: ArrayLike = ()


@dataclass(slots=True)
class Modes(Record):
    """The modes of your own finite-element model of a clamped structure. They add linearly, so they hold for small
    deflections from the clamp's frame, however that moves. The clamp itself must stay rigid. The points may lie on a
    surface or fill a volume, and need not be the body's nodes. With a symmetry they cover the panelled half; those of
    a `Foil` lie in its section, and their masses are for a metre of span.

    Attributes:
        points: m, at rest.
        masses: kg, lumped at each point.
        modes: At least one.
        clamped: A function of one point at rest (m) that says whether the kinematics carry it. It must hold at some
            of the points, where all modes vanish.
    """

    points: ArrayLike = ()
    masses: ArrayLike = ()
    modes: list[DryMode] = field(default_factory=list)
    clamped: Clamped | None = None


Structure: TypeAlias = Plate | Beam | Modes
"""What bends a `Flexible` body."""


@dataclass(slots=True)
class Flexible(Record):
    """A body that bends. The kinematics carry what the structure clamps, and the rest follows from the loads.

    Attributes:
        shape: Any other body.
        structure: It is fitted to each of the shape's surfaces.
    """

    shape: Body
    structure: Structure

    def surface(self) -> Surface:
        """The panels at rest: those of the first part, of a `Composite`."""
        return surfaces_of(self.shape)[0]


Parts: TypeAlias = tuple[list[Surface], Structure | None]


def parts_of(body: Body) -> Parts:
    """Any body as its surfaces, and a copy of its structure."""
    if not isinstance(body, Flexible):
        return surfaces_of(body), None
    if isinstance(body.shape, Flexible) or body.structure is None:
        raise TypeError("a Flexible takes a body that does not bend, and one Plate, Beam or Modes")
    return surfaces_of(body.shape), snapshot(body.structure)


def flexible_parts_of(body: Flexible) -> Parts:
    if not isinstance(body, Flexible):
        raise TypeError(f"the body is of type {type(body).__name__}; it must be a Flexible")
    return parts_of(body)


class FlexibleParts(TypedDict, total=False):
    """The parts of a fish that bend.

    Attributes:
        tail: Whether the tail bends.
        fins: Indices into the shape's `fins`.
        hinge: The share of those fins' span that is clamped too. For a `FinBeat` to move them, it is their strokes'
            `hinge`.
    """

    tail: bool
    fins: Sequence[int]
    hinge: float


class FishClamp(Prepared[_core.Clamp]):
    def __call__(self, rest: ArrayLike) -> bool:
        return _core.is_clamped(self, rest)


def clamp_all_but(shape: FishShape, **free: Unpack[FlexibleParts]) -> Clamped:
    """Clamps all of a `Fish` but some parts. `shape` is the one that was panelled."""
    return FishClamp._of(_core.clamp_all_but(shape, free), Recipe(clamp_all_but, shape, **free))


class ModeOptions(TypedDict, total=False):
    """What `natural_modes` looks for.

    Attributes:
        count: How many, from the lowest up. A structure may have fewer.
        fluid: The still fluid round the body. By default a vacuum.
        ground: z of a plane wall below the body, m.
    """

    count: int
    fluid: Fluid | None
    ground: float | None


@dataclass(frozen=True, kw_only=True, eq=False)
class NaturalMode:
    """A small free vibration of a flexible body whose clamp stands still.

    Attributes:
        frequency: Hz, without damping.
        parts: For each of the body's surfaces: the shape, whose largest deflection is 1 m, and so its stress for each
            metre.
        structure_error: As in `Diagnostics`. The frequency's relative error is about half of it.
    """

    frequency: float
    parts: list[SurfaceBending]
    structure_error: float


def natural_modes(body: Flexible, **options: Unpack[ModeOptions]) -> list[NaturalMode]:
    """The lowest modes. In a fluid they have the added mass of potential flow. A symmetry leaves the symmetric ones."""
    return _core.natural_modes(flexible_parts_of(body), options)


@dataclass(slots=True)
class PointLoad(Record):
    """A force and a moment on a material point. They keep their directions as the body bends.

    Attributes:
        rest: m
        force: N.
        moment: N m.
    """

    rest: ArrayLike = (0, 0, 0)
    force: ArrayLike = (0, 0, 0)
    moment: ArrayLike = (0, 0, 0)


@dataclass(frozen=True, kw_only=True, eq=False)
class StaticDeflection:
    """A flexible body at rest under loads.

    Attributes:
        at_loads: m: the deflection of each load's point.
        parts: For each of the body's surfaces.
        strain_energy: J.
        structure_error: As in `Diagnostics`.
    """

    at_loads: Array
    parts: list[SurfaceBending]
    strain_energy: float
    structure_error: float


def static_deflection(body: Flexible, loads: Sequence[PointLoad]) -> StaticDeflection:
    """A bending test without fluid, of any size. With `Symmetry.mirror` the loads are those on the panelled half."""
    return _core.static_deflection(flexible_parts_of(body), loads)
