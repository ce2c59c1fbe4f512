"""The flow solver, for a host that owns the clock and moves the nodes."""

import copy
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any, Self, Unpack, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._fields import FlowField
from ._method import DefaultMethod, Method
from ._results import Loads
from ._settings import Settings
from ._surface import Surface
from ._values import Array, Record, Sealed, portable, snapshot


@dataclass(slots=True)
class SurfaceMotion(Record):
    """Where a surface's nodes are and how they move, in the order of its mesh.

    Attributes:
        positions: m, from `origin`.
        velocities: m/s, in the frame of the still fluid.
        origin: m. Moments are taken about it.
    """

    positions: ArrayLike = ()
    velocities: ArrayLike = ()
    origin: ArrayLike = (0, 0, 0)


class LayerState(IntEnum):
    """The state of the boundary layer on a panel. A separation bubble counts as separated."""

    laminar = 0
    turbulent = 1
    separated = 2


@dataclass(frozen=True, kw_only=True, eq=False)
class LayerStation:
    """The boundary layer, with an entry for each panel in each array.

    Attributes:
        shear_stress: Pa, the mean over the station's length, along the outer flow at the station. It can be slightly
            negative where that length holds a stagnation point, and is so wherever an unsteady layer has reversed
            before the outer flow.
        momentum_thickness: m
        displacement_thickness: m
        state: 0 laminar, 1 turbulent, 2 separated, as in `LayerState`.
    """

    shear_stress: Array
    momentum_thickness: Array
    displacement_thickness: Array
    state: NDArray[np.uint8]


@dataclass(frozen=True, kw_only=True, eq=False)
class SurfaceFlow:
    """The flow on one surface. The arrays cover the panelled part alone.

    Attributes:
        loads: The totals.
        potential: m²/s, on each panel: the disturbance's potential.
        pressure: Pa, on each panel, above the still fluid's.
        velocity: m/s, on each panel: the outer flow relative to the surface.
        layer: On each panel: the boundary layer.
        inviscid_forces: N, on each panel, at its collocation point. They sum to the totals.
        viscous_forces: N, likewise.
        nodal_forces: N, on each node: both kinds, with the same force, moment and power.
        circulation: m²/s, at each shedding edge.
        pressure_jump: Pa, at each shedding edge: upper panel less lower.
    """

    loads: Loads
    potential: Array
    pressure: Array
    velocity: Array
    layer: LayerStation
    inviscid_forces: Array
    viscous_forces: Array
    nodal_forces: Array
    circulation: Array
    pressure_jump: Array


@dataclass(frozen=True, kw_only=True, eq=False)
class Wake:
    """The doublet sheet behind one surface: rows of nodes, oldest first, of which the last lies on the trailing edge.

    Attributes:
        columns: Nodes in a row.
        spans: For each shedding edge, the two columns that it joins.
        nodes: m, by row and column.
        release_times: s: when each row of nodes left the edge.
        strengths: m²/s: each panel's circulation, by row and shedding edge. Row r joins node rows r and r + 1.
        velocities: m/s, of each node.
    """

    columns: int
    spans: NDArray[np.int64]
    nodes: Array
    release_times: Array
    strengths: Array
    velocities: Array

    def rows(self) -> int:
        """The number of panel rows."""
        return max(len(self.release_times) - 1, 0)

    def corners(self) -> Array:
        """m: the four corners of each panel, by row and shedding edge."""
        first, second = self.nodes[:, self.spans[:, 0]], self.nodes[:, self.spans[:, 1]]
        return np.stack([first[1:], second[1:], second[:-1], first[:-1]], axis=2)


@dataclass(frozen=True, kw_only=True, eq=False)
class VortexParticle:
    """Short pieces of vortex line with cores, with an entry for each in each array.

    Attributes:
        start: m
        end: m
        circulation: m²/s, right-handed about the way from start to end.
        core_radius: m
        release_time: s: when its vorticity left the body, in the mean.
    """

    start: Array
    end: Array
    circulation: Array
    core_radius: Array
    release_time: Array

    def position(self) -> Array:
        """m: the middle of each."""
        return (self.start + self.end) / 2

    def strength(self) -> Array:
        """m³/s: the integral of each one's vorticity."""
        return self.circulation[:, None] * (self.end - self.start)


class FlowSolverBase(Sealed):
    """The questions that any flow answers: that of a `FlowSolver`, and `solver()` of a `Simulation` or a `School`.

    They are about the present step, and every answer is a copy. `index` is that of a surface.
    """

    def __init__(self, native: _core.Run | _core.FlowSolver, settings: Settings) -> None:
        self._native = native
        self._settings = settings

    def time(self) -> float:
        """s, at the end of the open trial or of the last step."""
        return _core.flow_time(self)

    def settings(self) -> Settings:
        """A copy of the settings that it was made with, with all defaults."""
        return cast(Settings, _core.defaults["Settings"]() | snapshot(self._settings))

    def surface_count(self) -> int:
        """The number of surfaces."""
        return _core.surface_count(self)

    def surface(self, index: int = 0) -> Surface:
        """A surface at rest, with the method's collocation points."""
        return Surface._panelled(_core.flow_surface(self, index))

    def flow(self, index: int = 0) -> SurfaceFlow:
        """Loads, pressures and boundary layer of a surface. Before the first step, loads and pressures are zero."""
        return _core.surface_flow(self, index)

    def nodes(self, index: int = 0) -> Array:
        """m: where a surface's nodes are."""
        return _core.nodes(self, index)

    def wake(self, index: int = 0) -> Wake:
        """A surface's wake."""
        flat = _core.wake(self, index)
        shape = len(flat.release_times), flat.columns, 3
        return replace(
            flat,
            nodes=flat.nodes.reshape(shape),
            velocities=flat.velocities.reshape(shape),
            strengths=flat.strengths.reshape(flat.rows(), len(flat.spans)),
        )

    def particles(self, index: int = 0) -> VortexParticle:
        """The particles that a surface has shed: its separated flow, and the part of its wake that has aged."""
        return _core.particles(self, index)

    def field(self) -> FlowField:
        """The whole flow, to ask for its velocity anywhere."""
        return FlowField(_core.field(self), self._settings.get("onset"))


class FlowSolver(FlowSolverBase):
    """The flow round a list of surfaces, for a host that owns the clock and moves the nodes.

    `solve` opens a trial, as often as needed, and `commit` makes it the last step. While a trial is open, every
    question is about it. A call that raises drops the trial, and changes nothing else. A pickle holds the last commit.
    """

    def __init__(
        self,
        surfaces: Sequence[Surface],
        motions: Sequence[SurfaceMotion],
        method: Method | None = None,
        **settings: Unpack[Settings],
    ) -> None:
        """Starts the flow suddenly at t = 0: the surfaces move as `motions` say, and have no circulation yet."""
        self._case = snapshot((surfaces, motions, DefaultMethod() if method is None else method))
        own = snapshot(settings)
        super().__init__(_core.flow_solver(self._case[0], self._case[1], own, self._case[2]), own)

    def solve(self, time_step: float, motions: Sequence[SurfaceMotion]) -> None:
        """Opens a trial: solves the flow `time_step` (s) after the last commit, with one motion for each surface."""
        _core.solve(self, time_step, motions)

    def commit(self) -> None:
        """Makes the open trial the last step: its wake is shed, lumped and set moving."""
        _core.commit(self)

    def drop(self) -> None:
        """Forgets the open trial, if there is one."""
        _core.drop(self)

    def added_mass(self, moving: Sequence[int] = (0,)) -> Array:
        """The 6 × 6 matrix (kg, kg m, kg m²) of the listed surfaces moving together, about the origin of the first."""
        return _core.added_mass(self, moving)

    def potentials(self, normal_velocities: ArrayLike) -> Array:
        """m²/s on each panel, of one surface after another, if they moved so (m/s) through still fluid."""
        return _core.potentials(self, normal_velocities)

    def copy(self) -> Self:
        """An independent solver at the same step."""
        return copy.copy(self)

    def __copy__(self) -> Self:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), _native=_core.copy_flow(self))
        return twin

    def __deepcopy__(self, memo: dict[int, object]) -> Self:
        return self.copy()

    def __getstate__(self) -> dict[str, Any]:
        return portable(vars(self) | {"_native": _core.checkpoint_bytes(self)})

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        surfaces, motions, method = self._case
        self._native = _core.flow_solver(surfaces, motions, self._settings, method)
        _core.restore_checkpoint(self, state["_native"])
