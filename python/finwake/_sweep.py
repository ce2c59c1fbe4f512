"""Many cases, on any executor, into one table that can be resumed."""

import itertools
import math
import queue
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, closing
from dataclasses import dataclass
from enum import StrEnum
from functools import partial
from typing import Any

import numpy as np

from . import _core
from ._errors import Error, ModelWarning
from ._progress import ProgressLine, clock
from ._run import Table
from ._sweep_worker import Case, CaseFunction, CaseRunner, Outcome
from ._values import AnyPath

MOST_CASES = 10_000_000
MOST_WAITING = 20_000  # Cases that an executor is given at a time: more than it has workers.


class EarlierRows(StrEnum):
    """What a sweep does with the rows that its file already has.

    Attributes:
        keep: Run only the cases that have no row.
        retry_failures: Also run again those that failed.
        discard: Run every case, and replace the file.
    """

    keep = "keep"
    retry_failures = "retry_failures"
    discard = "discard"


@dataclass(frozen=True, kw_only=True, eq=False)
class SweepRow:
    """A finished case.

    Attributes:
        parameters: What the function was given.
        results: What it returned; nothing if it raised an exception.
        error: Why the case failed; empty if it did not.
    """

    parameters: dict[str, float | str]
    results: dict[str, float]
    error: str


@dataclass(frozen=True, kw_only=True, eq=False)
class SweepProgress:
    """The state of a sweep when a case has just finished.

    Attributes:
        latest: That case.
        finished: Cases, with the failed ones and those of earlier runs.
        failed: Cases, with those of earlier runs.
        total: Cases.
        elapsed: s since this run began.
        time_left: s, if the remaining cases take as long as this run's have on average.
    """

    latest: SweepRow
    finished: int
    failed: int
    total: int
    elapsed: float
    time_left: float


def case_grid(**axes: Iterable[float | str]) -> list[Case]:
    """Every combination of the values, as in `case_grid(frequency=[1, 2], section=["0012", "0020"])`.

    The last axis changes fastest.
    """
    values = {}
    for name, axis in axes.items():
        if isinstance(axis, str) or not isinstance(axis, Iterable):
            raise TypeError(f"{name} is of type {type(axis).__name__}; it must be a list of values")
        values[name] = [value.item() if isinstance(value, np.generic) else value for value in axis]
        if not values[name]:
            raise Error(f"{name} has no values; it needs at least 1")
    if not values or (count := math.prod(map(len, values.values()))) > MOST_CASES:
        raise Error(f"the grid has {count if values else 0} cases; it needs 1 to {MOST_CASES}")
    return [dict(zip(values, one, strict=True)) for one in itertools.product(*values.values())]


def outcomes(table: _core.Dealing, submit: Callable[[int], Future[Outcome]]) -> Iterator[tuple[int, Outcome]]:
    """Those of the cases that the table lacks, as they arrive. Closing it cancels the rest."""
    waiting: dict[Future[Outcome], int] = {}
    arrived: queue.SimpleQueue[Future[Outcome]] = queue.SimpleQueue()
    try:
        while True:
            while len(waiting) < MOST_WAITING and (index := _core.deal(table)) is not None:
                waiting[future := submit(index)] = index
                future.add_done_callback(arrived.put)
            if not waiting:
                return
            try:
                future = arrived.get(timeout=1)  # On Windows, Ctrl-C does not end a wait.
            except queue.Empty:
                continue
            yield waiting.pop(future), future.result()
    finally:
        for future in waiting:
            future.cancel()


def columns_of(cases: Sequence[Case], rows: Sequence[SweepRow]) -> Table:
    def parameter(name: str) -> Any:
        values = [case[name] for case in cases]
        return np.array(values, dtype=object if any(isinstance(value, str) for value in values) else None)

    results = sorted({name for row in rows for name in row.results})
    return (
        {name: parameter(name) for name in rows[0].parameters}
        | {"status": np.array(["failed" if row.error else "ok" for row in rows], dtype=object)}
        | {name: np.array([row.results.get(name, np.nan) for row in rows]) for name in results}
        | {"error": np.array([row.error for row in rows], dtype=object)}
    )


def sweep(
    cases: Iterable[Mapping[str, Any]],
    solve: CaseFunction,
    executor: Executor | None = None,
    *,
    file: AnyPath | None = None,
    earlier_rows: EarlierRows | str = EarlierRows.keep,
    workers: int = 0,
    threads_per_case: int = 1,
    on_progress: Callable[[SweepProgress], object] | None = None,
    progress: bool | None = None,
) -> Table:
    """Calls `solve(case)` for every case, and returns the table as arrays by name, for `pandas.DataFrame`.

    A case that raises gets a row with the message, and the rest go on. With a `file`, rows are written as they arrive,
    and the same call resumes a sweep that was stopped. The file is the one that a sweep in C++ writes and resumes.

    Args:
        cases: Dicts of numbers and texts, all with the same names, as `case_grid` makes them; or a DataFrame.
        solve: It returns a dict of numbers.
        executor: Any of `concurrent.futures`, such as mpi4py's. By default threads, which suit a function whose time
            goes into simulations.
        file: The CSV table. A change to `solve` is not noticed: take another file, or discard the earlier rows.
        earlier_rows: What to do with the rows that the file has.
        workers: Cases at a time, without an `executor`; 0 for as many as fill the cores.
        threads_per_case: Threads within each simulation.
        on_progress: It is called after each row is written. Raising from it stops the sweep.
        progress: Whether to show it on standard error. By default, once the call has taken a while.
    """
    if not callable(solve):
        raise TypeError(f"solve is of type {type(solve).__name__}; it must be a function of a case")
    if isinstance(cases, Mapping):
        raise TypeError("cases is a dict; it must be a list of them, such as case_grid(**axes) makes")
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(f"the executor is of type {type(executor).__name__}; for a table's path, use file=")
    if workers < 0 or threads_per_case < 1:
        raise Error(f"workers is {workers} and threads_per_case {threads_per_case}; they must be at least 0 and 1")
    if executor is not None and workers:
        raise Error("workers is for a sweep without an executor; give the executor its own number")
    listed = [dict(case) for case in (cases.to_dict("records") if hasattr(cases, "to_dict") else cases)]
    runner = CaseRunner(solve, threads_per_case)
    with ExitStack() as stack:
        pool = executor or stack.enter_context(
            ThreadPoolExecutor(workers or max(_core.core_count() // threads_per_case, 1))
        )
        stack.callback(runner.stop.set)
        # A pool of processes forks at its first task. Forked later, they would keep the table's lock after a kill.
        pool.submit(int)
        table = _core.open_sweep(listed, file, earlier_rows)
        stack.callback(_core.close_sweep, table)
        line = stack.enter_context(ProgressLine(progress))
        arrivals: Any = outcomes(table, lambda index: pool.submit(runner, dict(listed[index])))
        for count, (index, outcome) in enumerate(stack.enter_context(closing(arrivals)), start=1):
            if (tally := _core.record(table, index, *outcome)) is None:
                break
            left = line.elapsed() / count * (len(listed) - tally["finished"])
            state = SweepProgress(**tally, total=len(listed), elapsed=line.elapsed(), time_left=left)
            if on_progress:
                on_progress(state)
            line.show(partial(in_words, state))
        rows = _core.finish_sweep(table)
    if failed := [row for row in rows if row.error]:
        warnings.warn(
            f"{len(failed)} of {len(rows)} cases failed; the first, {failed[0].parameters}: {failed[0].error}",
            ModelWarning,
            stacklevel=2,
        )
    return columns_of(listed, rows)


def in_words(state: SweepProgress) -> str:
    return f"{state.finished} of {state.total} cases, {state.failed} failed; {clock(state.time_left)} left"
