"""One view and one pair of colour scales, for some frames: in space, or in the plane of a foil."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import cm, colors, ticker
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from ._camera import Camera, Layer, area_vectors, frame_axes, height_for
from ._figures import Array
from ._frames import Cells, Frame

WIDTH = 10  # inches
KEY_HEIGHT = 0.7


def symmetric_scale(values: Array, weights: Array, palette: str, share: float) -> Any:
    """A colour scale that covers a share of the weights, so that a peak does not bleach the rest."""
    order = np.argsort(np.abs(values))
    covered = np.cumsum(weights[order])
    limit = abs(values[order[np.searchsorted(covered, share * covered[-1])]]) if len(order) else 0
    return cm.ScalarMappable(colors.Normalize(-limit, limit) if limit > 0 else colors.Normalize(-1, 1), palette)


def areas(cells: Cells) -> Array:
    sizes: Array = np.linalg.norm(area_vectors(cells.corners), axis=1)
    return sizes


def is_plane(frame: Frame) -> bool:
    """No panel of a foil faces along the span."""
    return bool(np.all(np.abs(area_vectors(frame.body.corners)[:, 1]) <= 1e-5 * areas(frame.body)))


class Stage:
    axes: Axes
    wake_key: tuple[Any, str] | None = None

    def __init__(self, frames: Sequence[Frame], camera: Camera) -> None:
        self.camera = camera
        body = Cells.joined([frame.body for frame in frames])
        self.pressure = symmetric_scale(body.values, areas(body), "RdYlBu_r", 0.93)
        self.bounds = camera.bounds(
            [part.corners for frame in frames for part in (frame.body, frame.wake, frame.particles)]
        )
        self.size = WIDTH, height_for(self.bounds, WIDTH) + KEY_HEIGHT

    def lay_out(self, figure: Figure) -> None:
        top, bottom = figure.subfigures(2, 1, squeeze=False, height_ratios=[self.size[1] - KEY_HEIGHT, KEY_HEIGHT]).flat
        self.axes = top.subplots()
        frame_axes(self.axes, self.bounds)
        bars = bottom.subplots(1, 5, gridspec_kw={"width_ratios": [2, 3, 0.5, 3, 2]})
        for bar in bars:
            bar.grid(False)
            bar.set_axis_off()
        for bar, key in zip(bars[1::2], [(self.pressure, "pressure on the body, Pa"), self.wake_key], strict=True):
            if key:
                bar.set_axis_on()
                bottom.colorbar(
                    key[0],
                    cax=bar,
                    orientation="horizontal",
                    label=key[1],
                    extend="both",
                    ticks=ticker.MaxNLocator(4, symmetric=True),
                ).outline.set_visible(False)

    def paint(self, frame: Frame) -> None:
        raise NotImplementedError


class SpaceStage(Stage):
    """Wakes as sheets, and particles as lines."""

    def __init__(self, frames: Sequence[Frame], camera: Camera, fade: bool) -> None:
        super().__init__(frames, camera)
        self.fade = fade
        sheet = Cells.joined([frame.wake for frame in frames])
        self.circulation = symmetric_scale(sheet.values, areas(sheet), "PuOr_r", 1)
        if len(sheet.values):
            self.wake_key = self.circulation, "circulation of the wake, m²/s"
        strengths = np.abs(np.concatenate([frame.particles.values for frame in frames]))
        self.strong = max(np.quantile(strengths, 0.98), 1e-300) if len(strengths) else 1

    def paint(self, frame: Frame) -> None:
        body = self.camera.lit(frame.body.corners, self.pressure.to_rgba(frame.body.values))
        sheet = self.camera.lit(frame.wake.corners, self.circulation.to_rgba(frame.wake.values))
        if self.fade:
            sheet[:, 3] = np.abs(2 * self.circulation.norm(frame.wake.values) - 1)
        strength = np.minimum(np.abs(frame.particles.values) / self.strong, 1)
        ink = np.column_stack([np.tile([0.1, 0.2, 0.3], (len(strength), 1)), 0.15 + 0.6 * strength])
        self.camera.paint(
            self.axes,
            [
                Layer(frame.body.corners, body, body * [0.93, 0.93, 0.93, 1]),
                Layer(frame.wake.corners, sheet, sheet * [0.72, 0.72, 0.72, 1]),
                Layer(frame.particles.corners, ink, ink, 0.2 + strength),
            ],
        )


def point_vortices(frame: Frame) -> tuple[Array, Array]:
    """x and z of each vortex behind a foil, and its circulation about y, which is clockwise as seen."""

    def crossing(starts: Array, ends: Array, circulation: Array) -> tuple[Array, Array]:
        way = (ends - starts)[:, 1]
        kept = (np.abs(way) > np.abs(ends - starts)[:, [0, 2]].max(axis=1, initial=0)) & (starts[:, 1] + ends[:, 1] > 0)
        return ((starts + ends) / 2)[kept][:, [0, 2]], (np.sign(way) * circulation)[kept]

    # A panel is a ring of its edges, with minus its strength. The sheet's two ends are no vortices.
    panels, lines = frame.wake.corners, frame.particles.corners
    places, parts = crossing(
        panels.reshape(-1, 3), np.roll(panels, -1, axis=1).reshape(-1, 3), -frame.wake.values.repeat(4)
    )
    places, rows, counts = np.unique(places, axis=0, return_inverse=True, return_counts=True)
    sums = np.bincount(rows.ravel(), parts, len(places))
    free_places, free = crossing(lines[:, 0], lines[:, 1], frame.particles.values)
    return np.concatenate([places[counts > 1], free_places]), np.concatenate([sums[counts > 1], free])


class PlaneStage(Stage):
    """A foil's outline, and its wake as point vortices."""

    def __init__(self, frames: Sequence[Frame]) -> None:
        super().__init__(frames, Camera(0, 0))
        strengths = np.concatenate([point_vortices(frame)[1] for frame in frames])
        self.circulation = symmetric_scale(strengths, np.ones(len(strengths)), "PuOr_r", 0.9)
        if len(strengths):
            self.wake_key = self.circulation, "clockwise circulation of each vortex, m²/s"

    def paint(self, frame: Frame) -> None:
        outline = list(frame.body.corners[:, :, [0, 2]])
        self.axes.add_collection(
            LineCollection(list(frame.wake.corners[:, :, [0, 2]]), colors="0.85", linewidths=0.6, zorder=0)
        )
        self.axes.add_collection(LineCollection(outline, colors="0.3", linewidths=4, capstyle="round"))
        self.axes.add_collection(LineCollection(outline, colors=self.pressure.to_rgba(frame.body.values), linewidths=3))
        places, strengths = point_vortices(frame)
        sizes = 4 + 45 * np.minimum(np.abs(strengths) / self.circulation.norm.vmax, 2)
        self.axes.scatter(
            places[:, 0],
            places[:, 1],
            sizes,
            self.circulation.to_rgba(strengths),
            edgecolors="0.5",
            linewidths=0.2,
            clip_on=False,
        )


def stage_for(frames: Sequence[Frame], azimuth: float, elevation: float, fade: bool) -> Stage:
    return PlaneStage(frames) if is_plane(frames[0]) else SpaceStage(frames, Camera(azimuth, elevation), fade)
