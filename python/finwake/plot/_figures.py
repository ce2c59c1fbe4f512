"""The look of all pictures, and where they go."""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeAlias

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image

AnyPath: TypeAlias = str | os.PathLike[str]
Array: TypeAlias = NDArray[Any]

DPI = 120
STYLE: dict[Any, Any] = {
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.alpha": 0.25,
    "lines.linewidth": 1.3,
    "lines.markersize": 3.5,
    "axes.formatter.useoffset": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 9,
    "legend.frameon": False,
}


def save(figure: Figure, path: AnyPath, dpi: int) -> None:
    """With a palette, a PNG takes a third of the bytes."""
    file = Path(path)
    file.parent.mkdir(parents=True, exist_ok=True)
    if file.suffix.lower().removeprefix(".") in figure.canvas.get_supported_filetypes().keys() - {"png"}:
        figure.savefig(file, dpi=dpi)
        return
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=dpi)
    image = Image.open(buffer).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, 1, dither=Image.Dither.NONE)
    image.save(file, format=None if file.suffix else "png", optimize=True)


def new_figure(size: tuple[float, float], is_for_pyplot: bool) -> Figure:
    if not is_for_pyplot:
        return Figure(size, layout="constrained")
    from matplotlib import pyplot  # It chooses a display, which a file does not need.

    return pyplot.figure(figsize=size, layout="constrained")


@contextmanager
def picture(size: tuple[float, float], path: AnyPath | None, dpi: int) -> Iterator[Figure]:
    """A figure of a size in inches to draw on, which is then saved if there is a path."""
    with matplotlib.rc_context(STYLE):
        figure = new_figure(size, path is None)
        yield figure
        if path is not None:
            save(figure, path, dpi)


def mirrored(points: Array) -> Array:
    image: Array = points * np.array([1, -1, 1])
    return image
