"""Bodies coloured by pressure and wakes by circulation, as a picture or as a film."""

from pathlib import Path
from typing import Any

import matplotlib
from matplotlib import animation
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from ._figures import DPI, STYLE, AnyPath, new_figure, picture
from ._frames import AnyRun, Frame, Series, folder_of, frame_of_run
from ._stages import stage_for


def wake(
    run: AnyRun,
    path: AnyPath | None = None,
    *,
    time: float | None = None,
    age: float | None = None,
    fade: bool = False,
    azimuth: float = 32,
    elevation: float = 25,
    dpi: int = DPI,
) -> Figure:
    """The bodies coloured by pressure, their wakes by circulation, and any vortex particles as lines.

    Args:
        run: A `Simulation` or a `School`, at its last step; or the folder of a `VtkSeries`.
        path: Where to save the picture.
        time: s. Of a folder, the frame nearest to it, and not the last.
        age: s, of the oldest wake to draw. By default all that is not lumped.
        fade: Makes the wake see-through where it is weak, so that the fins' sheets do not hide a fish.
        azimuth: Degrees: 0 looks along y, and 90 from ahead. A foil is always seen from the side.
        elevation: Degrees above the horizon.
        dpi: Dots an inch, of the file.
    """
    if hasattr(run, "solver") and time is not None:
        raise ValueError("a run has only its last step; for another time, draw the folder of a VtkSeries")
    frame = (frame_of_run(run) if hasattr(run, "solver") else Series(folder_of(run)).frame(time)).up_to(age)
    stage = stage_for([frame], azimuth, elevation, fade)
    with picture(stage.size, path, dpi) as figure:
        stage.lay_out(figure)
        stage.paint(frame)
    return figure


def film_cycle(run: Any, count: int) -> list[Frame]:
    """Evenly spaced, so that the film loops without a jerk."""
    settings = run.settings()
    steps = round((settings["period"] or 0) / settings["time_step"])
    even = [every for every in range(1, steps + 1) if steps % every == 0 and count / 2 <= steps // every <= count]
    every = even[0] if even else max(-(-steps // count), 1)
    frames: list[Frame] = []
    seen = 0

    def film(now: Any) -> None:
        nonlocal seen
        seen += 1
        if seen % every == 0:
            frames.append(frame_of_run(now))

    run.copy().run_cycle(film)
    return frames


def animate(
    run: AnyRun,
    path: AnyPath | None = None,
    *,
    frames: int = 32,
    duration: float = 1.6,
    age: float | None = None,
    fade: bool = False,
    azimuth: float = 32,
    elevation: float = 25,
    dpi: int = 80,
) -> animation.FuncAnimation:
    """A film of the next cycle, as `wake` draws it. The cycle is run on a copy, so the run stays where it is.

    Args:
        run: A `Simulation` or a `School`; or the folder of a `VtkSeries`, whose last frames are taken.
        path: Where to save it: .gif, .webp or .png, or with ffmpeg .mp4. A notebook shows its `to_jshtml()`.
        frames: The most frames that it has.
        duration: s, that it plays.
        age: As in `wake`, like the rest.
    """
    if not (frames >= 1 and duration > 0):
        raise ValueError(f"a film of {frames} frames and {duration} s is empty")
    if hasattr(run, "solver"):
        filmed = film_cycle(run, frames)
    else:
        series = Series(folder_of(run))
        filmed = [series.frame(time) for time in series.times[-frames:]]
    filmed = [frame.up_to(age) for frame in filmed]
    stage = stage_for(filmed, azimuth, elevation, fade)

    def show(frame: Frame) -> list[Artist]:
        for earlier in list(stage.axes.collections):
            earlier.remove()
        stage.paint(frame)
        return list(stage.axes.collections)

    with matplotlib.rc_context(STYLE):
        figure = new_figure(stage.size, path is None)
        stage.lay_out(figure)
        figure.draw_without_rendering()
        figure.set_layout_engine("none")  # It would shift from frame to frame.
        film = animation.FuncAnimation(figure, show, filmed, interval=1000 * duration / len(filmed))
        if path is not None:
            file = Path(path)
            is_picture = file.suffix.lower() in (".gif", ".webp", ".png", ".apng")
            if not is_picture and not animation.writers.is_available("ffmpeg"):
                raise RuntimeError(f"{file}: only .gif, .webp and .png can be written without ffmpeg")
            file.parent.mkdir(parents=True, exist_ok=True)
            film.save(file, writer="pillow" if is_picture else "ffmpeg", dpi=dpi)
    return film
