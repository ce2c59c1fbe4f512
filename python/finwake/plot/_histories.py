"""A page of a run's histories, and of its mean flow."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ._figures import DPI, AnyPath, picture
from ._files import Columns, read_history, read_vtk
from ._frames import AnyRun, folder_of

STEP_PLOTS = [
    ("speed", "speed, m/s"),
    ("thrust", "thrust, N"),
    ("drag", "viscous drag, N"),
    ("inviscid_force_z", "lift, N"),
    ("power", "power, W"),
    ("separated_fraction", "separated share"),
]
CYCLE_PLOTS = [
    ("speed", "speed, m/s"),
    ("net_thrust", "net thrust, N"),
    ("power", "power, W"),
    ("efficiency", "efficiency"),
    ("strouhal", "Strouhal number"),
    ("economy", "economy, m/J"),
]


def by_body(table: Columns) -> dict[str, Columns]:
    return {
        f"body {body}": {name: column[table["body"] == body] for name, column in table.items()}
        for body in np.unique(table["body"])
    }


def plain(text: str) -> str:
    """Keeps matplotlib from reading a name as a formula, or hiding one that starts with an underscore."""
    return " " + text.replace("$", r"\$")


def draw_history(
    figure: Any,
    title: str,
    history: dict[str, Columns],
    plots: Sequence[tuple[str, str]],
    since: float = 0,
    marker: str = "",
) -> None:
    figure.suptitle(title, x=0.01, ha="left", weight="bold")
    for axes, (column, label) in zip(figure.subplots(2, 3, sharex=True).flat, plots, strict=True):
        lines = [
            axes.plot(own["time"][own["time"] > since], own[column][own["time"] > since], marker=marker)[0]
            for own in history.values()
        ]
        axes.set_title(label)
        if axes.get_subplotspec().is_last_row():
            axes.set_xlabel("time, s")
    if 1 < len(history) <= 10:
        figure.legend(lines, map(plain, history), loc="upper right", ncol=len(history), borderaxespad=0)


def draw_mean_flow(figure: Any, path: Path) -> None:
    """The streamwise velocity in three planes through its largest value in the rear half of the grid."""
    image, arrays = read_vtk(path)
    counts = np.array(image.attrib["WholeExtent"].split()[1::2], int) + 1
    origin, spacing = (np.array(image.attrib[name].split(), float) for name in ("Origin", "Spacing"))
    lines = [origin[k] + spacing[k] * np.arange(counts[k]) for k in range(3)]
    jet = np.ma.masked_where(arrays["fluid_share"] < 1, arrays["velocity"][:, 0]).reshape(counts[::-1]).T
    behind = jet[counts[0] // 2 :]
    peak = np.add(np.unravel_index(behind.argmax(), behind.shape), (counts[0] // 2, 0, 0))
    limit = max(np.abs(behind.filled(0)).max(), 1e-12)
    cuts = [cut for cut in ((2, 0, 1), (1, 0, 2), (0, 1, 2)) if min(counts[cut[1]], counts[cut[2]]) > 1]
    figure.suptitle("Mean streamwise velocity, seen from the still fluid", x=0.01, ha="left", weight="bold")
    if not cuts:
        axes = figure.subplots()
        axes.plot(lines[counts.argmax()], jet.ravel())
        axes.set(xlabel=f"{'xyz'[counts.argmax()]}, m", ylabel="m/s")
        return
    widths = [np.ptp(lines[across]) / np.ptp(lines[up]) for _, across, up in cuts]
    row = figure.subplots(1, len(cuts), squeeze=False, gridspec_kw={"width_ratios": widths})[0]
    for axes, (normal, across, up) in zip(row, cuts, strict=True):
        axes.grid(False)
        mesh = axes.pcolormesh(
            lines[across],
            lines[up],
            jet.take(peak[normal], normal).T,
            cmap="RdBu_r",
            vmin=-limit,
            vmax=limit,
            shading="nearest",
        )
        axes.set(aspect="equal", facecolor="0.6", xlabel=f"{'xyz'[across]}, m", ylabel=f"{'xyz'[up]}, m")
        axes.set_title(f"{'xyz'[normal]} = {lines[normal][peak[normal]]:.3g} m")
    figure.colorbar(mesh, ax=list(row), label="m/s", shrink=0.7)


def step_plots(steps: dict[str, Columns]) -> list[tuple[str, str]]:
    """A fish that beats sideways shows that force in place of its lift."""
    sideways, upward = (max(np.ptp(own[f"inviscid_force_{axis}"]) for own in steps.values()) for axis in "yz")
    return (
        [*STEP_PLOTS[:3], ("inviscid_force_y", "side force, N"), *STEP_PLOTS[4:]] if sideways > upward else STEP_PLOTS
    )


def sections_of(run: Any) -> list[tuple[float, Callable[[Any], None]]]:
    """The height in inches of each part of the page, and what draws it."""
    folder = None if hasattr(run, "step_history") else folder_of(run)
    steps = read_history(folder / "steps.csv") if folder else by_body(run.step_history())
    cycles = read_history(folder / "cycles.csv") if folder else by_body(run.cycle_history())
    sections: list[tuple[float, Callable[[Any], None]]] = []
    if cycles:
        sections.append((4, lambda part: draw_history(part, "Means of each cycle", cycles, CYCLE_PLOTS, marker=".")))
    if steps:
        ends = next(iter(cycles.values()))["time"] if cycles else np.empty(0)
        title, since = ("Steps of the last two cycles", ends[-3]) if len(ends) > 2 else ("Steps", 0)
        sections.append((4, lambda part: draw_history(part, title, steps, step_plots(steps), since)))
    if folder and (field := folder / "mean_field.vti").exists():
        sections.append((2.4, lambda part: draw_mean_flow(part, field)))
    return sections


def histories(run: AnyRun, path: AnyPath | None = None, *, dpi: int = DPI) -> Figure:
    """The means of each cycle, and the steps of the last two.

    Args:
        run: A `Simulation` or a `School`; or a folder with any of steps.csv, cycles.csv and mean_field.vti.
        path: Where to save the picture.
        dpi: Dots an inch, of the file.
    """
    sections = sections_of(run)
    if not sections and hasattr(run, "step_history"):
        raise ValueError("the run has no history; take a step first")
    if not sections:
        raise FileNotFoundError(f"{run} has no steps.csv, cycles.csv or mean_field.vti with anything in it")
    heights = [height for height, _ in sections]
    with picture((11, sum(heights)), path, dpi) as page:
        parts = page.subfigures(len(sections), 1, squeeze=False, height_ratios=heights)
        for (_, draw), part in zip(sections, parts.flat, strict=True):
            draw(part)
    return page
