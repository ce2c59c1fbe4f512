"""The error of a result, from three ever finer runs."""

from collections.abc import Callable
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any, Generic, TypeVar

from . import _core
from ._bodies import Resolution
from ._values import Record

Result = TypeVar("Result")


@dataclass(slots=True)
class Fineness(Record):
    """How finely a case is resolved in space and time.

    Attributes:
        resolution: The panels, as keywords for a body: `Wing(section, planform, **level.resolution)`.
        steps: In a cycle.
    """

    resolution: Resolution = field(default_factory=lambda: Resolution())
    steps: int = 40


@dataclass(frozen=True, kw_only=True, eq=False)
class ErrorEstimate:
    """What three ever finer runs say of a quantity's error. All but `order` are in the quantity's unit.

    Attributes:
        value: Of the finest run.
        extrapolated: Richardson's estimate of the converged value.
        error: A bound on the distance from `value` to the converged value.
        order: The observed order of convergence; zero unless `converging`.
        converging: Whether the changes keep their sign and shrink. If not, `error` is a rough guide.
    """

    value: float
    extrapolated: float
    error: float
    order: float
    converging: bool


@dataclass(frozen=True)
class Refinement(Generic[Result]):
    """A case at three finenesses, coarsest first.

    Attributes:
        levels: What was run.
        results: What it gave.
        ratio: Of panels in each direction, and of steps, between levels.
    """

    levels: tuple[Fineness, ...]
    results: tuple[Result, ...]
    ratio: float

    def estimate(self, quantity: str | Callable[[Result], float] | None = None) -> ErrorEstimate:
        """Roache's grid convergence index for a member such as "speed", for a function of the result, or for itself."""
        value: Callable[[Any], Any] = attrgetter(quantity) if isinstance(quantity, str) else quantity or float
        return _core.error_estimate([value(result) for result in self.results], self.ratio)


def refine(run: Callable[[Fineness], Result], coarsest: Fineness, ratio: float = 1.5) -> Refinement[Result]:
    """Calls `run(level)` for `coarsest` and two finer levels. Multiples of 4 keep the default ratio exact."""
    levels = _core.refinement_levels(coarsest, ratio)
    return Refinement(levels, tuple(map(run, levels)), ratio)
