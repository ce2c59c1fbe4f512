"""What a `Simulation` and a `School` share: the library's run, its histories, its copies and its long calls."""

import copy
import pickle
import re
import warnings
from collections.abc import Callable, Sequence
from typing import Any, Self, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import ModelWarning
from ._flow import FlowSolverBase
from ._member import Member
from ._method import DefaultMethod, Method
from ._progress import ProgressLine, surroundings
from ._results import CycleAverage
from ._settings import Settings
from ._values import ByValue, Sealed, portable, snapshot

T = TypeVar("T")
Observers: TypeAlias = Callable[[T], object] | Sequence[Callable[[T], object]] | None
Table: TypeAlias = dict[str, NDArray[Any]]
COUNTS = ("body", "step", "warnings")


def listed(observers: Observers[T], name: str) -> list[Callable[[T], object]]:
    each = [] if observers is None else list(observers) if isinstance(observers, list | tuple) else [observers]
    found = [observer for observer in each if callable(observer)]
    if len(found) < len(each):
        raise TypeError(f"{name} must be a function, or a list of functions")
    return found


def with_counts(history: Table) -> Table:
    return {name: column.astype(np.int64) if name in COUNTS else column for name, column in history.items()}


class Run(Sealed):
    """One flow and its bodies. A step that raises leaves it at its last good step, from which it can go on."""

    def __init__(self, method: Method | None, settings: Settings) -> None:
        self._settings = snapshot(settings)
        self._method = DefaultMethod() if method is None else snapshot(method)
        self._native = _core.run(self._settings, self._method)
        self._members: list[Member] = []
        self._has_started = False
        self._warned: set[str] = set()
        self._unpickled_warnings: tuple[float, list[str]] | None = None  # A checkpoint lacks those of a cycle.

    def time(self) -> float:
        """s, at the end of the last good step."""
        return _core.run_time(self)

    def settings(self) -> Settings:
        """A copy of the settings that it was made with, with all defaults."""
        return self.solver().settings()

    def solver(self) -> FlowSolverBase:
        """The flow: pressures, boundary layers, nodes, wakes and fields. It follows the run from step to step."""
        return FlowSolverBase(self._native, self._settings)

    def warnings(self) -> list[str]:
        """Why the latest results are not to be trusted: those of a cycle that has just ended, or else of a step."""
        if self._unpickled_warnings and self._unpickled_warnings[0] == self.time():
            return list(self._unpickled_warnings[1])
        return _core.run_warnings(self)

    def step_history(self) -> Table:
        """A row for each body at each step so far, as arrays by name: `pandas.DataFrame(run.step_history())`.

        The columns are those of a `StepHistory`'s file, in SI units and radians.
        """
        return with_counts(_core.step_history(self))

    def cycle_history(self) -> Table:
        """The same for each cycle's means, with the columns of a `CycleHistory`. An undefined ratio is NaN."""
        return with_counts(_core.cycle_history(self))

    def clear_history(self) -> None:
        """Forgets both histories, which grow by 0.4 kB a step for each body."""
        self._keep_history_until(-np.inf)

    def copy(self) -> Self:
        """An independent run at the same step. Objects of your own are copied too."""
        return copy.deepcopy(self)

    def _keep_history_until(self, time: float) -> None:
        tables = _core.step_history(self), _core.cycle_history(self)
        _core.set_histories(self, *({name: own[name][own["time"] <= time] for name in own} for own in tables))

    def _add(self, member: Member) -> int:
        _core.add(self, member.parts, member)
        self._members.append(member)
        return len(self._members) - 1

    def _member(self, body: int) -> Member:
        """For the user, who may then change it."""
        _core.first_surface(self, body)  # It refuses a wrong index.
        member = self._members[int(body)]
        member.may_change = True
        return member

    def _has_controller(self) -> bool:
        return any(member.observes for member in self._members)

    def _take_changes(self) -> None:
        for body, member in enumerate(self._members):
            if member.may_change:
                if self._has_started:
                    member.check_start()
                else:
                    member.note_start()
                _core.update(self, body, member)

    def _start(self) -> None:
        surroundings.check()
        self._take_changes()
        if not self._has_started:
            _core.start(self)
            self._has_started = True

    def _step(self, time_step: float | None) -> None:
        self._start()
        _core.step(self, time_step)

    def _watched(
        self,
        work: Callable[[dict[str, Any]], T],
        on_step: Observers[Self],
        progress: bool | None,
        on_cycle: Sequence[Callable[[list[CycleAverage]], object]] = (),
        on_return: Callable[[], None] = lambda: None,
    ) -> T:
        """Returns `work(watchers)`. `on_return` is called first whenever the library comes back to Python."""
        step_observers = listed(on_step, "on_step")
        line = ProgressLine(progress)
        latest = ""
        cycles = 0

        def show(observers: Sequence[Callable[[Any], object]], seen: object) -> None:
            on_return()
            for observer in observers:
                observer(seen)
            surroundings.check()
            self._take_changes()
            line.show(lambda: f"t = {self.time():.4g} s{latest}")

        def after_cycle(means: list[CycleAverage]) -> None:
            nonlocal latest, cycles
            cycles += 1
            along = means[0].along_course()
            latest = f"; cycle {cycles} had {along.speed:.4g} m/s, net thrust {along.net_thrust:.3g} N"
            show(on_cycle, means)

        self._start()
        every_step = bool(step_observers) or any(member.may_change for member in self._members)
        try:
            with line:
                result = work(
                    {"on_step": lambda: show(step_observers, self), "on_cycle": after_cycle, "every_step": every_step}
                )
        finally:
            on_return()
        self._warn()
        return result

    def _warn(self) -> None:
        """Each kind once, although its figures change from cycle to cycle."""
        for text in self.warnings():
            if (kind := re.sub(r"[-+.e]*\d+", "", text)) not in self._warned:
                self._warned.add(kind)
                warnings.warn(surroundings.prefix + text, ModelWarning, stacklevel=4)

    def __copy__(self) -> Self:
        return self.copy()

    def __deepcopy__(self, memo: dict[int, object]) -> Self:
        if self._has_controller():
            # A function may read the controller, and only a pickle by value gives the copy's function the copy's.
            again: Self = pickle.loads(pickle.dumps(ByValue(self)))
            return again
        twin = memo[id(self)] = object.__new__(type(self))
        native = _core.copy_run(self)
        shared = {"_native": native, "_settings": self._settings}
        vars(twin).update(
            copy.deepcopy({name: own for name, own in vars(self).items() if name not in shared}, memo), **shared
        )
        for body, member in enumerate(twin._members):
            _core.update(twin, body, member)
        return twin

    def __getstate__(self) -> dict[str, Any]:
        self._take_changes()
        checkpoint = _core.checkpoint_bytes(self) if self._has_started else None
        state = {
            "_native": (checkpoint, _core.step_history(self), _core.cycle_history(self)),
            "_members": [(own.parts, own.at_start, own.kinematics, own.coupling) for own in self._members],
            "_unpickled_warnings": (self.time(), self.warnings()),
        }
        return portable(vars(self) | state, self._has_controller())

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Starts the case as it first started, puts in the present kinematics and couplings, and loads the state."""
        checkpoint, *histories = state["_native"]
        vars(self).update(state, _native=_core.run(state["_settings"], state["_method"]), _members=[])
        for parts, at_start, _, _ in state["_members"]:
            self._add(Member(parts, *at_start))
        if checkpoint is not None:
            _core.start(self)
        for body, (member, (_, _, kinematics, coupling)) in enumerate(
            zip(self._members, state["_members"], strict=True)
        ):
            member.kinematics, member.coupling = kinematics, coupling
            _core.update(self, body, member)
        if checkpoint is not None:
            _core.restore_checkpoint(self, checkpoint)
        _core.set_histories(self, *histories)
