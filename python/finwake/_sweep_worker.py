"""What runs one case of a sweep, on a thread, in another process or on an MPI rank."""

import functools
import pickle
import threading
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import cloudpickle

from . import _core
from ._errors import Error
from ._progress import surroundings

Case: TypeAlias = dict[str, Any]
"""One case of a sweep: named parameters, each a number or a text."""

CaseFunction: TypeAlias = Callable[[Case], Mapping[str, float]]
Outcome: TypeAlias = tuple[dict[str, float], str | None]


def numbers_of(results: object) -> dict[str, float]:
    if not isinstance(results, Mapping):
        raise Error(f"the function returned {type(results).__name__}; it must return a dict of numbers")
    numbers = {}
    for name, value in results.items():
        if not isinstance(name, str) or isinstance(value, str) or not hasattr(value, "__float__"):
            raise Error(
                f"the result {name!r} is of type {type(value).__name__}; results are numbers, with texts for names"
            )
        numbers[name] = float(value)
    return numbers


class CaseRunner:
    """Turns whatever goes wrong within a case into its row's message."""

    def __init__(self, solve: CaseFunction, threads: int) -> None:
        self.solve = solve
        self.threads = threads
        self.stop = threading.Event()  # It reaches the threads of this process alone.

    def __call__(self, case: Case) -> Outcome:
        outer = surroundings.stop, surroundings.prefix
        threads = _core.set_threads(self.threads)
        surroundings.stop, surroundings.prefix = self.stop, f"In the case {case}: "
        try:
            return numbers_of(self.solve(case)), None
        except Error as error:
            return {}, str(error)
        except Exception as error:  # noqa: BLE001 - a case that fails must not end the sweep
            return {}, f"{type(error).__name__}: {error}".encode(errors="replace").decode()
        finally:
            surroundings.stop, surroundings.prefix = outer
            _core.set_threads(threads)

    @functools.cached_property
    def pickled(self) -> bytes:
        """By value where it can be, so that lambdas and a notebook's functions reach other processes."""
        try:
            return bytes(cloudpickle.dumps(self.solve))
        except (TypeError, pickle.PicklingError):
            return pickle.dumps(self.solve)

    def __reduce__(self) -> tuple[Any, ...]:
        return unpickled_runner, (self.pickled, self.threads)


@functools.lru_cache(maxsize=1)
def unpickled_runner(solve: bytes, threads: int) -> CaseRunner:
    """Once for all of a worker's cases: the function may hold a scan, or a whole simulation."""
    return CaseRunner(pickle.loads(solve), threads)
