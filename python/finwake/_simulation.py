"""One body in a flow, and many."""

from typing import Any, Self, Unpack

from . import _core
from ._bodies import Body
from ._couplings import Coupling
from ._member import Member
from ._method import Method
from ._motions import Kinematics
from ._results import Cruise, CycleAverage, Step, SurfaceBending
from ._run import Observers, Run, listed
from ._settings import Settings, Steadiness
from ._structures import parts_of


class Simulation(Run):
    """One body in a flow: a body supplies the panels, kinematics deform them, and a coupling moves their frame.

        sim = Simulation(fin, wave, SelfPropelled(mass=2), time_step=0.0125, period=0.5)
        cruise = sim.run_until_steady()

    It keeps copies of the library's descriptions, and refers to objects of your own. It pickles, and a step that raises
    leaves it at its last good step.
    """

    def __init__(
        self,
        body: Body,
        kinematics: Kinematics,
        coupling: Coupling,
        method: Method | None = None,
        **settings: Unpack[Settings],
    ) -> None:
        """Solves the flow at t = 0. The method is a `DefaultMethod` unless another is given."""
        super().__init__(method, settings)
        self._add(Member(parts_of(body), kinematics, coupling))
        self._start()

    def step(self, time_step: float | None = None) -> Step:
        """Advances by `time_step` in s, or by that of the settings."""
        self._step(time_step)
        return self.last()

    def run_cycle(self, on_step: Observers[Self] = None, *, progress: bool | None = None) -> CycleAverage:
        """Runs one period, and returns its means. Its warnings are raised as `ModelWarning`s, each kind once.

        Args:
            on_step: A function that is given the simulation after every step, or a list of them.
            progress: Whether to show it on standard error. By default, once the call has taken a while.
        """
        return self._watched(lambda watchers: _core.run_cycle(self, watchers), on_step, progress)[0]

    def run_until_steady(
        self,
        *,
        on_cycle: Observers[CycleAverage] = None,
        on_step: Observers[Self] = None,
        progress: bool | None = None,
        **steadiness: Unpack[Steadiness],
    ) -> CycleAverage:
        """Runs cycles as `run_cycle` does until the swim is steady. `on_cycle` is given the means of each."""
        return self._watched(
            lambda watchers: _core.run_until_steady(self, steadiness, watchers), on_step, progress, of_first(on_cycle)
        )[0]

    def last(self) -> Step:
        """The last good step."""
        return _core.last(self, 0)

    def bending(self, part: int = 0) -> SurfaceBending:
        """How a part of a `Flexible` body was bent in that step. The arrays are empty for any other body."""
        return _core.bending(self, 0, part)

    def kinematics(self) -> Any:
        """The kinematics that the simulation uses. A change to them holds from the next step on."""
        return self._member(0).kinematics

    def coupling(self) -> Any:
        """The coupling that the simulation uses. A change holds from the next step on, but starting values stay."""
        return self._member(0).coupling

    def __repr__(self) -> str:
        return f"<Simulation of {' and '.join(map(repr, self._members[0].parts[0]))}>"


def of_first(on_cycle: Observers[CycleAverage]) -> list[Any]:
    """Observers of one body's means, as those of a school's."""
    return [lambda means, observer=observer: observer(means[0]) for observer in listed(on_cycle, "on_cycle")]


def find_cruise(
    towed: Simulation,
    *,
    on_cycle: Observers[CycleAverage] = None,
    progress: bool | None = None,
    **steadiness: Unpack[Steadiness],
) -> Cruise:
    """Changes the speed of a `FixedSpeed` until the net thrust vanishes: the cruise of a body too heavy to surge.

    That takes far fewer cycles than a free swim. The search starts from the coupling's speed, and leaves `towed` at the
    cruise. `on_cycle` is given each speed's means. Raises `NoCruise` if drag wins at every speed.
    """
    if not isinstance(towed, Simulation):
        raise TypeError(f"find_cruise takes a Simulation, and not a {type(towed).__name__}")
    towed._take_changes()
    coupling: Any = towed._members[0].coupling

    def note_speed() -> None:
        coupling.speed = _core.towing_speed(towed)

    note_speed()
    return towed._watched(
        lambda watchers: _core.find_cruise(towed, steadiness, watchers), None, progress, of_first(on_cycle), note_speed
    )


class School(Run):
    """Any number of bodies in one flow, each with its own kinematics, coupling, loads and means.

        school = School(time_step=1 / 32, period=1)
        school.add(fin, wave, FixedSpeed(speed=1))
        school.add(fin, wave, FixedSpeed(speed=1, position=(0.5, 0, 0)))
        leader, follower = school.run_cycle()

    It is copied and pickled as a `Simulation` is. `body` is the index that `add` returned.
    """

    def __init__(self, method: Method | None = None, **settings: Unpack[Settings]) -> None:
        """An empty school. The method is a `DefaultMethod` unless another is given."""
        super().__init__(method, settings)

    def add(self, body: Body, kinematics: Kinematics, coupling: Coupling) -> int:
        """Adds a body before the start, and returns its index."""
        return self._add(Member(parts_of(body), kinematics, coupling))

    def start(self) -> None:
        """Solves the flow at t = 0, unless that is done. The first step does it otherwise."""
        self._start()

    def step(self, time_step: float | None = None) -> None:
        """Advances by `time_step` in s, or by that of the settings."""
        self._step(time_step)

    def run_cycle(self, on_step: Observers[Self] = None, *, progress: bool | None = None) -> list[CycleAverage]:
        """Runs one period as `Simulation.run_cycle` does, and returns each body's means."""
        return self._watched(lambda watchers: _core.run_cycle(self, watchers), on_step, progress)

    def run_until_steady(
        self,
        *,
        on_cycle: Observers[list[CycleAverage]] = None,
        on_step: Observers[Self] = None,
        progress: bool | None = None,
        **steadiness: Unpack[Steadiness],
    ) -> list[CycleAverage]:
        """Runs cycles until every body is steady, and returns the last means. `on_cycle` is given those of each."""
        return self._watched(
            lambda watchers: _core.run_until_steady(self, steadiness, watchers),
            on_step,
            progress,
            listed(on_cycle, "on_cycle"),
        )

    def size(self) -> int:
        """The number of bodies."""
        return len(self._members)

    def last(self, body: int) -> Step:
        """A body's last good step."""
        return _core.last(self, body)

    def first_surface(self, body: int) -> int:
        """The index in `solver()` of a body's first surface. Its other parts follow."""
        return _core.first_surface(self, body)

    def bending(self, body: int, part: int = 0) -> SurfaceBending:
        """How a part of a body was bent in its last good step. The arrays are empty for one that does not bend."""
        return _core.bending(self, body, part)

    def kinematics(self, body: int) -> Any:
        """The kinematics that a body uses. A change to them holds from the next step on."""
        return self._member(body).kinematics

    def coupling(self, body: int) -> Any:
        """The coupling that a body uses. A change to it holds from the next step on."""
        return self._member(body).coupling

    def __repr__(self) -> str:
        return f"<School of {self.size()}>"
