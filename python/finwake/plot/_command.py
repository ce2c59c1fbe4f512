"""Draws a run's folder: plots.png, a page of its histories and its mean flow, and view.png, its bodies and wakes.

It reads steps.csv, cycles.csv, body.pvd, wake.pvd and mean_field.vti, as far as they are there, and needs no display.
"""

import argparse
import sys
from pathlib import Path
from typing import NoReturn
from xml.etree import ElementTree

from ._figures import DPI
from ._files import read_index
from ._histories import histories, sections_of
from ._wake import animate, wake


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see --help)\n")


def draw(options: argparse.Namespace) -> bool:
    """Returns whether there was anything to draw."""
    folder = options.folder
    has_histories, has_frames = bool(sections_of(folder)), bool(read_index(folder / "body.pvd"))
    view = {name: getattr(options, name) for name in ("age", "fade", "azimuth", "elevation", "dpi")}
    if has_histories:
        histories(folder, path := options.plots or folder / "plots.png", dpi=options.dpi)
        print(path)
    if has_frames:
        wake(folder, path := options.view or folder / "view.png", time=options.time, **view)
        print(path)
    if options.film:
        animate(folder, options.film, frames=options.frames, **view)
        print(options.film)
    return has_histories or has_frames


def main(name: str) -> None:
    parser = Parser(name, description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--plots", type=Path, help="where the page goes, if not FOLDER/plots.png")
    parser.add_argument("--view", type=Path, help="where the 3D view goes, if not FOLDER/view.png")
    parser.add_argument("--film", type=Path, help="also makes a film of the last frames, such as film.gif")
    parser.add_argument("--frames", type=int, default=32, help="the most frames of the film")
    parser.add_argument("--time", type=float, help="s: view the frame nearest to it, not the last")
    parser.add_argument("--age", type=float, help="s: the oldest wake to draw; by default all that is not lumped")
    parser.add_argument("--fade", action="store_true", help="make the wake see-through where it is weak")
    parser.add_argument("--azimuth", type=float, default=32, help="degrees: 0 looks along y, and 90 from ahead")
    parser.add_argument("--elevation", type=float, default=25, help="degrees above the horizon")
    parser.add_argument("--dpi", type=int, default=DPI)
    options = parser.parse_args()
    if options.frames < 1:
        parser.error("--frames must be at least 1")
    try:
        if not draw(options):
            sys.exit(f"{name}: {options.folder} has no steps.csv, cycles.csv or body.pvd with anything in it")
    except (OSError, RuntimeError) as error:
        sys.exit(f"{name}: {error}")
    except (ElementTree.ParseError, KeyError, TypeError, ValueError) as error:
        sys.exit(f"{name}: a file in {options.folder} is not as finwake writes it: {error!r}")
