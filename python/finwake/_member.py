"""One body of a run, as the extension's `PythonActor` asks for it."""

import contextlib
import copy
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._archive import Archive
from ._couplings import Coupling
from ._errors import Error
from ._motions import Kinematics, all_within, compiled, takes_part
from ._results import Step
from ._structures import Parts
from ._values import Array, Record, snapshot

STARTING_VALUES = ("position", "rotation", "initial_speed", "velocity", "angular_velocity")


class Member:
    """A run's own copies of a body's records, with the user's own objects in them."""

    def __init__(self, parts: Parts, kinematics: Kinematics, coupling: Coupling) -> None:
        self.parts = parts
        self.kinematics = snapshot(kinematics)
        self.coupling = snapshot(coupling)
        self.may_change = not isinstance(coupling, Record)  # Whether the user holds one of the two.
        self.note_start()

    def note_start(self) -> None:
        """Unpickling starts the run again, and a controller's later state may make no sense at t = 0."""
        self.at_start = snapshot((self.kinematics, self.coupling))
        if self.observes or self.has_state:
            with contextlib.suppress(TypeError, copy.Error, Error):  # What cannot be copied cannot be pickled either.
                self.at_start = copy.deepcopy(self.at_start)

    def check_start(self) -> None:
        """A starting value that is changed after the start would do nothing."""
        first = self.at_start[1]
        for name in STARTING_VALUES if isinstance(first, Record) else ():
            if hasattr(first, name) and not np.array_equal(now := getattr(self.coupling, name), getattr(first, name)):
                setattr(self.coupling, name, snapshot(getattr(first, name)))
                raise Error(f"the coupling's {name} is that at the start, so it cannot become {now}; it is put back")

    def _having(self, method: str) -> list[Any]:
        return [motion for motion in all_within(self.kinematics) if hasattr(motion, method)]

    @property
    def observes(self) -> bool:
        return bool(self._having("observe"))

    @property
    def has_state(self) -> bool:
        return bool(self._having("archive"))

    @property
    def has_velocity(self) -> bool:
        return callable(getattr(self.kinematics, "velocity", None))

    def compiled(self) -> _core.Motion:
        return compiled(self.kinematics)

    def velocity(self, rest: Array, t: float, part: int) -> ArrayLike:
        motion: Any = self.kinematics
        speeds: ArrayLike = motion.velocity(rest, t, **({"part": part} if takes_part(motion.velocity) else {}))
        return speeds

    def observe(self, step: Step) -> None:
        for motion in self._having("observe"):
            motion.observe(step)

    def archive(self, stored: _core.Archive) -> None:
        for motion in self._having("archive"):
            motion.archive(Archive(stored))

    def state(self) -> bytes:
        stored = _core.archive(None)
        self.archive(stored)
        return _core.archive_bytes(stored)

    def set_state(self, state: bytes) -> None:
        self.archive(_core.archive(state))

    def __deepcopy__(self, memo: dict[int, object]) -> Self:
        """The body's functions stay the same objects, since the copy of the library's run refers to them."""
        twin = copy.copy(self)
        twin.kinematics, twin.coupling = copy.deepcopy((self.kinematics, self.coupling), memo)
        return twin
