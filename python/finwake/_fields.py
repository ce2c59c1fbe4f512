"""The flow at any points, and on grids."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._values import AnyPath, Array, Record, for_each


class FlowField:
    """A copy of the flow at one instant, which `field()` of a solver gives. Threads may share it.

    Points are in m, in the frame of the still fluid, with x, y and z along the last axis of an array of any shape. Ask
    for many in one call. Beyond a plane of symmetry or a wall at y = 0 lies the mirror image. An `onset` function is
    called anew for each question.
    """

    def __init__(self, native: _core.FlowField, onset: object) -> None:
        self._native = native
        self._onset = onset  # The library refers to it weakly.

    def time(self) -> float:
        """The instant, in s."""
        return _core.field_time(self)

    def with_core_radius(self, core_radius: float) -> "FlowField":
        """The same flow with another core for the wake's vortices, in reference lengths."""
        return FlowField(_core.with_core_radius(self, core_radius), self._onset)

    def potential(self, points: ArrayLike) -> Array:
        """m²/s, of the disturbance, without the onset flow. It jumps across a wake."""
        return self._at(_core.potential, points)

    def velocity(self, points: ArrayLike) -> Array:
        """m/s, onset flow included."""
        return self._at(_core.velocity, points)

    def gradient(self, points: ArrayLike) -> Array:
        """1/s, of the velocity: row i of each 3 × 3 matrix holds the derivatives of component i."""
        return self._at(_core.gradient, points)

    def solid(self, points: ArrayLike) -> NDArray[np.bool_]:
        """Whether each point lies inside a body or its image, or below the ground. There, values mean nothing."""
        inside: NDArray[np.bool_] = for_each(lambda rows: _core.solid(self, rows), points, "points", 3)
        return inside

    def _at(self, query: Callable[["FlowField", Array], Array], points: ArrayLike) -> Array:
        values: Array = for_each(lambda rows: query(self, rows), points, "points", 3)
        return values


def vorticity(gradient: ArrayLike) -> Array:
    """The curl, in 1/s, for each velocity gradient."""
    curl: Array = for_each(_core.vorticity, gradient, "gradient", 3, 3)
    return curl


def q_criterion(gradient: ArrayLike) -> Array:
    """Q = (|Ω|² - |S|²) / 2 in 1/s², for each velocity gradient. It is positive in a vortex."""
    q: Array = for_each(_core.q_criterion, gradient, "gradient", 3, 3)
    return q


def lambda2(gradient: ArrayLike) -> Array:
    """λ₂ in 1/s², the middle eigenvalue of S² + Ω², for each velocity gradient. It is negative in a vortex."""
    eigenvalue: Array = for_each(_core.lambda2, gradient, "gradient", 3, 3)
    return eigenvalue


@dataclass(slots=True)
class Grid(Record):
    """Evenly spaced points in a box. A count of 1 makes it a plane or a line, at `low` in that direction.

    Attributes:
        low: m, the first point.
        high: m, the last point.
        counts: Points along x, y and z.
    """

    low: ArrayLike = (0, 0, 0)
    high: ArrayLike = (0, 0, 0)
    counts: Sequence[int] = (1, 1, 1)

    def spacing(self) -> Array:
        """m between points. Where there is only one, the finest of the other directions'."""
        return _core.grid_spacing(self)

    def points(self) -> Array:
        """m: x, y and z of the point [i, j, k]."""
        return self._shaped(_core.grid_points(self))

    def _shaped(self, values: Array) -> Array:
        """The library's lists run fastest along x."""
        return values.reshape(*map(int, self.counts[::-1]), *values.shape[1:]).swapaxes(0, 2)


@dataclass(frozen=True, kw_only=True, eq=False)
class GridField:
    """A flow on a grid, at one instant or as a mean over time. Arrays are indexed [i, j, k] along x, y and z, as
    those of `grid.points()` are. At a point that is never in the fluid, all values are zero.

    Attributes:
        grid: The points, measured from the origin of the grid's frame.
        frame_velocity: m/s. Subtract it from `velocity` for the flow that the body sees.
        fluid_share: The mask: the share of the time that a point is in the fluid.
        velocity: m/s, seen from the still fluid; the mean while a point is in the fluid.
        covariance: m²/s², of the velocity about that mean. Empty for an instant.
        vorticity: 1/s
        q_criterion: 1/s². It is positive in a vortex.
        lambda2: 1/s². It is negative in a vortex.
    """

    grid: Grid
    frame_velocity: Array
    fluid_share: Array
    velocity: Array
    covariance: Array
    vorticity: Array
    q_criterion: Array
    lambda2: Array


def with_arrays(field: GridField, change: Callable[[Array], Array]) -> GridField:
    arrays: dict[str, Any] = {member.name: getattr(field, member.name) for member in fields(field)[2:]}
    arrays |= {name: change(array) for name, array in arrays.items() if len(array)}
    return replace(field, **arrays)


def shaped(field: GridField) -> GridField:
    return with_arrays(field, field.grid._shaped)


def sample(field: FlowField, grid: Grid, origin: ArrayLike = (0, 0, 0)) -> GridField:
    """A field on a grid whose points are measured from `origin` (m), such as a body's position."""
    return shaped(_core.sample(field, grid, origin))


def write_vtk(path: AnyPath, field: GridField) -> None:
    """Writes a field for ParaView, under a name that should end in .vti. Missing folders are made."""
    if not isinstance(field, GridField):
        raise TypeError(f"the field is of type {type(field).__name__}; it must be a GridField, as `sample` gives")
    _core.write_vtk(path, with_arrays(field, lambda array: array.swapaxes(0, 2).reshape(-1, *array.shape[3:])))
