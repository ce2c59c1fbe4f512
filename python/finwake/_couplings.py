"""Couplings: how a body's frame moves."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Protocol, TypeAlias

from numpy.typing import ArrayLike

from . import _core
from ._method import BodyUpdate
from ._results import BodyState, Loads
from ._settings import Fluid
from ._surface import Symmetry
from ._values import Array, Record


@dataclass(slots=True)
class CarriageFriction(Record):
    """The rolling friction of a carriage on rails along x. The defaults are those of the paper's experiment.

    Attributes:
        coefficient: Friction over weight.
        weight: N, net of buoyancy.
        creep_speed: m/s. Below it the friction fades, so that a carriage can start and stop.
    """

    coefficient: float = 0.0065
    weight: float = 15
    creep_speed: float = 1e-3


@dataclass(slots=True)
class PlateFriction(Record):
    """The skin friction of a flat plate that travels with the body: Blasius's layer, then the one-seventh power law.

    Attributes:
        wetted_area: m²
        length: m, along the stream.
        transition_reynolds: Of the distance from the leading edge.
    """

    wetted_area: float = 0
    length: float = 0
    transition_reynolds: float = 5e5


@dataclass(slots=True)
class DragLaw(Record):
    """The drag ½ ρ C_D S U² of a body that is not panelled, at its speed through the still fluid.

    Attributes:
        coefficient: C_D.
        area: S, m²
    """

    coefficient: float = 0
    area: float = 0


ExtraForce: TypeAlias = CarriageFriction | PlateFriction | DragLaw | Callable[[BodyState, Fluid], ArrayLike]
"""A load that the panels do not see. A function returns a force at the pivot (N), or a force and a moment (N m)."""


@dataclass(slots=True)
class FixedSpeed(Record):
    """A body towed towards -x at a constant speed.

    Attributes:
        speed: m/s
        position: m, at the start.
        extra_forces: They move nothing, but count in the net thrust. See `ExtraForce`.
    """

    speed: float = 0
    position: ArrayLike = (0, 0, 0)
    extra_forces: list[ExtraForce] = field(default_factory=list)


@dataclass(slots=True)
class SelfPropelled(Record):
    """The paper's swimmer: free along x alone. Its mass rides with the frame, as a carriage or an unpanelled trunk
    does; where the moving parts' own momentum matters, use `FreeBody`.

    Attributes:
        mass: kg, of all whose loads are reported.
        initial_speed: m/s, towards -x. It may be zero.
        position: m, at the start.
        extra_forces: Such as `CarriageFriction`, `PlateFriction` or `DragLaw`.
    """

    mass: float = 0
    initial_speed: float = 0
    position: ArrayLike = (0, 0, 0)
    extra_forces: list[ExtraForce] = field(default_factory=list)


class Freedom(StrEnum):
    """The six directions of motion, along and about the fluid's axes x, y and z.

    Attributes:
        surge: Along x.
        sway: Along y.
        heave: Along z.
        roll: About x.
        pitch: About y.
        yaw: About z.
    """

    surge = "surge"
    sway = "sway"
    heave = "heave"
    roll = "roll"
    pitch = "pitch"
    yaw = "yaw"


@dataclass(slots=True)
class Spring(Record):
    """A linear spring and damper in one direction.

    Attributes:
        direction: It must be free.
        stiffness: N/m or N m/rad.
        damping: N s/m or N m s/rad.
        slack: m or rad, where the spring has no force. By default, at the start.
    """

    direction: Freedom | str = Freedom.heave
    stiffness: float = 0
    damping: float = 0
    slack: float | None = None


@dataclass(slots=True)
class FreeBody(Record):
    """A body that is free in any of six directions. The others keep their starting velocity or are `driven`, so a
    sprung foil can be towed. The momentum of its own deformation is counted: in a vacuum, its centre of mass would
    stay on course.

    Attributes:
        mass: kg, of all whose loads are reported.
        free: The directions that are free. With a symmetry, only surge, heave and pitch can be.
        pivot: m: the point of the frame that the directions and moments refer to.
        centre_of_mass: m, at rest. By default, that of a uniform density.
        inertia: kg m², at rest, about the centre of mass. By default, likewise.
        position: m, at the start.
        rotation: rad, axis times angle, at the start.
        velocity: m/s, at the start. Forward is -x.
        angular_velocity: rad/s, at the start.
        gravity: m/s². It gives both weight and buoyancy.
        springs: Springs and dampers on the free directions.
        extra_forces: Loads that the panels do not see, such as a `DragLaw`.
        driven: A function of the time (s) that gives six velocities (m/s, rad/s). Those of the directions that are
            not free are imposed.
    """

    mass: float = 0
    free: Sequence[Freedom | str] = tuple(Freedom)
    pivot: ArrayLike = (0, 0, 0)
    centre_of_mass: ArrayLike | None = None
    inertia: ArrayLike | None = None
    position: ArrayLike = (0, 0, 0)
    rotation: ArrayLike = (0, 0, 0)
    velocity: ArrayLike = (0, 0, 0)
    angular_velocity: ArrayLike = (0, 0, 0)
    gravity: ArrayLike = (0, 0, 0)
    springs: list[Spring] = field(default_factory=list)
    extra_forces: list[ExtraForce] = field(default_factory=list)
    driven: Callable[[float], ArrayLike] | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class MassMoments:
    """How a body of uniform density at rest is distributed and moving, in its own frame and for each kg.

    Attributes:
        volume: m³, at rest.
        rest_centre: m
        rest_spread: m²: the mean of r rᵀ about the centre, at rest.
        centre: m
        centre_velocity: m/s
        spread: m²
        spin: m²/s: the deformation's angular momentum about the centre.
        mean_map: The linear map from rest that fits the deformation best.
        mean_map_rate: 1/s
    """

    volume: float
    rest_centre: Array
    rest_spread: Array
    centre: Array
    centre_velocity: Array
    spread: Array
    spin: Array
    mean_map: Array
    mean_map_rate: Array


@dataclass(frozen=True, kw_only=True, eq=False)
class CouplingStep:
    """All that a coupling needs to take one step. The simulation keeps the history, so a coupling has no state to
    spoil.

    Attributes:
        time: s, at the end of the step.
        time_step: s. Zero at the start.
        past: The last committed states, newest first.
        rate_weights: 1/s: a rate is these times the new value, the last and the one before.
        expected_velocities: m/s and rad/s at the end of the step, extrapolated.
        last_loads: Of the last committed step.
        added_mass: An estimate about the pivot, in the fluid's axes, if there is a `correct`.
        shape: At the end of the step, if the coupling has `uses_mass_moments = True`.
        fluid: The settings' fluid.
        symmetry: The body's.
        update: What the method asks for.
    """

    time: float
    time_step: float
    past: tuple[BodyState, BodyState, BodyState]
    rate_weights: tuple[float, float, float]
    expected_velocities: Array
    last_loads: Loads
    added_mass: Array
    shape: MassMoments
    fluid: Fluid
    symmetry: Symmetry
    update: BodyUpdate

    def advanced(self, velocities: ArrayLike) -> BodyState:
        """The state at the end of the step with these six velocities (m/s, rad/s)."""
        return _core.advanced(self, velocities)


class OwnCoupling(Protocol):
    def start(self, step: CouplingStep, /) -> BodyState: ...
    def predict(self, step: CouplingStep, /) -> BodyState: ...


Coupling: TypeAlias = FixedSpeed | SelfPropelled | FreeBody | OwnCoupling
"""One of those three, or an object whose `start(step)` gives the state at t = 0, and `predict(step)` that after a step.

One that answers the loads also has `correct(step, trial, loads)`, which is repeated until the velocities stay.
"""
