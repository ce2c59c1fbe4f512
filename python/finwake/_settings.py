"""The fluid, and the settings of a run."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import TypedDict

from numpy.typing import ArrayLike

from ._values import Array, Record


@dataclass(slots=True)
class Fluid(Record):
    """The fluid's properties. The defaults are water's.

    Attributes:
        density: kg/m³
        kinematic_viscosity: m²/s. Zero leaves out the boundary layer.
    """

    density: float = 1000
    kinematic_viscosity: float = 1e-6


class WakeMotion(StrEnum):
    """How the wake's nodes move.

    Attributes:
        free: With the local velocity, so that the wake rolls up.
        frozen: With the undisturbed fluid, as in linear theory.
    """

    free = "free"
    frozen = "frozen"


class Settings(TypedDict, total=False):
    """What a run needs besides its bodies, as keywords.

    Attributes:
        time_step: s. A `Simulation` needs it; the host of a `FlowSolver` gives its own with each step.
        period: s, of the motion. Cycle averages and lumping need it.
        fluid: Water, unless changed.
        wake: Whether the wake rolls up.
        core_radius: Of the vortices that move the wake, in reference lengths.
        resolved_cycles: Periods of wake that are never lumped. Infinity keeps all.
        tolerance: The relative error of fast sums and iterations. Zero is the exact path.
        ground: z of a plane wall below the bodies, m.
        onset: m/s of the undisturbed fluid: one vector for an even current, or a function `onset(points, t)` that is
            given n rows of points (m) and a time (s), and returns n rows. It must be free of divergence, and run
            along any wall or plane of symmetry.
        memory_limit: Bytes. A larger case is refused. By default, what the system allows.
    """

    time_step: float
    period: float | None
    fluid: Fluid
    wake: WakeMotion | str
    core_radius: float
    resolved_cycles: float
    tolerance: float
    ground: float | None
    onset: Callable[[Array, float], ArrayLike] | ArrayLike | None
    memory_limit: float | None


class Steadiness(TypedDict, total=False):
    """When a swim counts as steady. All is taken along the body's course.

    Attributes:
        tolerance: The bound on the change of the thrust and power coefficients from one cycle to the next. A body
            whose speed is free must also have a net thrust under ten times this share of its thrust, or a coefficient
            under a fifth of this.
        most_cycles: Not steady by then is an `Error`.
    """

    tolerance: float
    most_cycles: int
