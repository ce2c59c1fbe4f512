"""The bodies and wakes at one instant, of a run or from its files."""

from __future__ import annotations

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from ._figures import AnyPath, Array, mirrored
from ._files import read_index, read_panels

if TYPE_CHECKING:
    from finwake import FlowSolverBase, School, Simulation

AnyRun: TypeAlias = "Simulation | School | AnyPath"


def folder_of(run: object) -> Path:
    if not isinstance(run, str | os.PathLike):
        raise TypeError(f"the run is of type {type(run).__name__}; it must be a Simulation, a School or a folder")
    return Path(run)


@dataclass(frozen=True)
class Cells:
    """Four corners each, in m. Those of a particle are its two ends."""

    corners: Array
    values: Array
    ages: Array

    @staticmethod
    def joined(parts: list[Cells]) -> Cells:
        return Cells(
            *map(np.concatenate, zip(*((part.corners, part.values, part.ages) for part in parts), strict=True))
        )

    def up_to(self, age: float) -> Cells:
        young = self.ages <= age
        return Cells(self.corners[young], self.values[young], self.ages[young])


@dataclass(frozen=True)
class Frame:
    """The values are the pressure on the body, and the circulation of the rest."""

    time: float
    body: Cells
    wake: Cells
    particles: Cells

    def up_to(self, age: float | None) -> Frame:
        """By default without the lumped rows, which span more than a step and are no picture of the flow."""
        if age is not None:
            return replace(self, wake=self.wake.up_to(age), particles=self.particles.up_to(age))
        ages = np.unique(self.wake.ages)
        gaps = np.diff(ages)
        lumped = np.flatnonzero(gaps[2:] > 1.25 * np.median(gaps[:8])) if len(gaps) > 8 else np.empty(0, int)
        return replace(self, wake=self.wake.up_to(ages[lumped[0] + 2])) if len(lumped) else self


def cells_of(solver: FlowSolverBase, index: int) -> list[Cells]:
    wake, particles = solver.wake(index), solver.particles(index)
    pressure = solver.flow(index).pressure
    corners = solver.nodes(index)[solver.surface(index).panel_nodes()]
    ages = solver.time() - (wake.release_times[:-1] + wake.release_times[1:]) / 2
    return [
        Cells(corners, pressure if len(pressure) else np.zeros(len(corners)), np.zeros(len(corners))),
        Cells(wake.corners().reshape(-1, 4, 3), wake.strengths.ravel(), ages.repeat(len(wake.spans))),
        Cells(
            np.stack([particles.start, *[particles.end] * 3], axis=1),
            particles.circulation,
            solver.time() - particles.release_time,
        ),
    ]


def frame_of_run(run: Any) -> Frame:
    """Seen from the first body. One that is solved as a half is drawn whole, but not a fin's image in its wall."""
    solver = run.solver()
    last = run.last(0) if hasattr(run, "first_surface") else run.last()
    is_half = solver.surface().symmetry() != "none"
    origin = last.position * [1, not is_half, 1]
    kinds = []
    for parts in zip(*(cells_of(solver, index) for index in range(solver.surface_count())), strict=True):
        own = Cells.joined(list(parts))
        own = replace(own, corners=own.corners - origin)
        is_mirrored = solver.surface().symmetry() == "mirror"
        kinds.append(Cells.joined([own, replace(own, corners=mirrored(own.corners))]) if is_mirrored else own)
    return Frame(solver.time(), *kinds)


class Series:
    """The frames in a folder."""

    def __init__(self, folder: Path) -> None:
        self.indices = [read_index(folder / f"{name}.pvd") for name in ("body", "wake", "wake_particles")]
        self.times = sorted(self.indices[0])
        if not self.times:
            raise FileNotFoundError(f"{folder} has no body.pvd with anything in it")

    def frame(self, time: float | None) -> Frame:
        """The nearest, or the last."""
        found = self.times[-1] if time is None else min(self.times, key=lambda own: abs(own - time))
        corners, pressure = read_panels(self.indices[0][found], ["pressure"])
        shed = (Cells(*read_panels(index.get(found, []), ["circulation", "age"])) for index in self.indices[1:])
        return Frame(found, Cells(corners, pressure, np.zeros(len(corners))), *shed)
