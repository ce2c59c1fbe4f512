"""Observers that write files, or take a mean."""

from collections.abc import Sequence
from enum import StrEnum
from typing import TypedDict, Unpack

from . import _core
from ._fields import Grid, GridField, shaped
from ._results import CycleAverage
from ._simulation import School, Simulation
from ._values import AnyPath


class HistoryOptions(TypedDict, total=False):
    """How a `StepHistory` or a `CycleHistory` is written.

    Attributes:
        names: One for each body, for the column `body`. By default, their indices.
        resume_at: s. Continues the file: its rows up to this time stay, and later ones go. By default, the file is
            replaced.
    """

    names: Sequence[str]
    resume_at: float | None


class StepHistory:
    """An `on_step` observer that writes each body's `Step` as a row of a CSV file."""

    def __init__(self, path: AnyPath, **options: Unpack[HistoryOptions]) -> None:
        """Opens the file. Missing folders are made."""
        self._native = _core.open_step_history(path, options)

    def __call__(self, run: Simulation | School) -> None:
        """Writes the run's last step."""
        _core.write_steps(self, run)

    def sync(self) -> None:
        """Waits until the disk has every row. Before a checkpoint, that keeps the two in step through a power cut."""
        _core.sync_steps(self)


class CycleHistory:
    """An `on_cycle` observer that writes each body's `CycleAverage` as a row of a CSV file."""

    def __init__(self, path: AnyPath, **options: Unpack[HistoryOptions]) -> None:
        """Opens the file. Missing folders are made."""
        self._native = _core.open_cycle_history(path, options)

    def __call__(self, means: CycleAverage | Sequence[CycleAverage]) -> None:
        """Writes the means of a simulation, or of a school."""
        if isinstance(means, Simulation | School):
            raise TypeError("a CycleHistory takes a cycle's means: pass it as on_cycle, or call it with them")
        _core.write_cycles(self, [means] if isinstance(means, CycleAverage) else means)

    def sync(self) -> None:
        """Waits until the disk has every row."""
        _core.sync_cycles(self)


class Halves(StrEnum):
    """Which halves of a flow with a symmetry are drawn.

    Attributes:
        panelled: Only that at y ≥ 0.
        both: Its mirror image too.
    """

    panelled = "panelled"
    both = "both"


class VtkOptions(TypedDict, total=False):
    """How a `VtkSeries` is written.

    Attributes:
        every: Only steps whose number is a multiple of this are written.
        halves: Whether the mirror image is drawn too.
        follow: The body whose position is the origin, which keeps it in view. None draws all in the frame of the
            still fluid.
        grid: Adds a series of the flow on this grid, measured from that origin.
        names: One for each body. By default, "body 0" and so on.
        resume_at: s. Continues the series: its frames up to this time stay, and later ones go. By default, it is
            replaced.
    """

    every: int
    halves: Halves | str
    follow: int | None
    grid: Grid | None
    names: Sequence[str]
    resume_at: float | None


class VtkSeries:
    """An `on_step` observer that writes series for ParaView: body.pvd, wake.pvd and, with a grid, field.pvd."""

    def __init__(self, folder: AnyPath, **options: Unpack[VtkOptions]) -> None:
        """Opens the series in `folder`, which is made if it is missing."""
        self._native = _core.open_vtk_series(folder, options)

    def __call__(self, run: Simulation | School) -> None:
        """Writes the run's last step, if its number is a multiple of `every`."""
        _core.show_frame(self, run)

    def write(self, run: Simulation | School) -> None:
        """Writes the run's last step, unless that is done."""
        _core.write_frame(self, run)


class MeanField:
    """An `on_step` observer that averages the flow on a grid. Whole cycles give the mean over whole periods."""

    def __init__(self, grid: Grid, body: int = 0) -> None:
        """The grid travels with that body: its points are measured from the body's position, along the fluid's axes."""
        self._native = _core.mean_field(grid, body)

    def __call__(self, run: Simulation | School) -> None:
        """Adds the run's last step."""
        _core.add_to_mean(self, run)

    def result(self) -> GridField:
        """The mean of the steps so far. Its vorticity, Q and λ₂ are those of the mean velocity."""
        return shaped(_core.mean_result(self))
