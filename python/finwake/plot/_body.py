"""A body at rest, with the edges that shed."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib import colors
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ._camera import Camera, Layer, frame_axes
from ._figures import DPI, AnyPath, Array, mirrored, picture

if TYPE_CHECKING:
    from finwake import Body, Surface

SKIN = "#c5d9ea"
MESH = "#5d7285"
EDGE = "#d62728"


def surfaces_in(shown: Any) -> list[Surface]:
    shape = getattr(shown, "shape", shown)
    if not hasattr(shape, "parts") and not hasattr(shape, "surface"):
        raise TypeError(
            f"the body is of type {type(shown).__name__}; it must be a Wing, a Fish, a Composite or the like"
        )
    return list(shape.parts) if hasattr(shape, "parts") else [shape.surface()]


def panels_and_edges(surface: Surface) -> tuple[Array, Array]:
    """The panels' corners, and the ends of the shedding edges. A mirrored half is made whole."""
    mesh, corners = surface.mesh(), surface.panel_nodes()
    ends = [np.intersect1d(corners[edge.upper], corners[edge.lower])[:2] for edge in mesh.shedding_edges]
    panels, edges = mesh.nodes[corners], mesh.nodes[np.array(ends, dtype=int).reshape(-1, 2)]
    if mesh.symmetry != "mirror":
        return panels, edges
    return np.concatenate([panels, mirrored(panels)]), np.concatenate([edges, mirrored(edges)])


def draw_plan(axes: Any, panels: Array, edges: Array, across: int, up: int, toward: Array) -> None:
    order = np.argsort(panels.mean(axis=1) @ toward)
    axes.add_collection(
        PolyCollection(list(panels[order][:, :, [across, up]]), facecolors=SKIN, edgecolors=MESH, linewidths=0.25)
    )
    axes.add_collection(LineCollection(list(edges[:, :, [across, up]]), colors=EDGE, linewidths=1.5))
    axes.plot(
        *edges[:, :, [across, up]].reshape(-1, 2).T, ".", color=EDGE, markersize=2.5
    )  # An edge may be seen end on.
    axes.set(xlabel=f"{'xyz'[across]}, m", ylabel=f"{'xyz'[up]}, m", axisbelow=True)
    axes.set_aspect("equal", adjustable="datalim")
    axes.autoscale_view()


def body(
    shown: Body, path: AnyPath | None = None, *, azimuth: float = -35, elevation: float = 25, dpi: int = DPI
) -> Figure:
    """A body's panels at rest, with its shedding edges in red: in space, from the side and from above.

    Args:
        shown: Any body.
        path: Where to save the picture.
        azimuth: Degrees: 0 looks along y, and 90 from ahead.
        elevation: Degrees above the horizon.
        dpi: Dots an inch, of the file.
    """
    surfaces = surfaces_in(shown)
    panels, edges = map(np.concatenate, zip(*map(panels_and_edges, surfaces), strict=True))
    is_plane = surfaces[0].mesh().dimensions == "two"
    with picture((10, 3 if is_plane else 5.5), path, dpi) as figure:
        views = figure.subplot_mosaic("S" if is_plane else "VVVSS;VVVTT")
        draw_plan(views["S"], panels, edges, 0, 2, np.array([0, -1, 0]))
        if is_plane:
            views["S"].plot(*surfaces[0].nodes()[:, [0, 2]].T, ".", color=MESH, zorder=1)
            views["S"].add_collection(LineCollection(list(panels[:, :, [0, 2]]), colors=MESH, zorder=1))
        else:
            draw_plan(views["T"], panels, edges, 0, 1, np.array([0, 0, 1]))
            camera = Camera(azimuth, elevation)
            skin = camera.lit(panels, np.tile(colors.to_rgba(SKIN), (len(panels), 1)))
            red = np.tile(colors.to_rgba(EDGE), (len(edges), 1))
            size = float(np.median(np.linalg.norm(panels[:, 2] - panels[:, 0], axis=1)))
            camera.paint(
                views["V"],
                [Layer(panels, skin, skin * [0.6, 0.6, 0.6, 1]), Layer(edges[:, [0, 1, 1, 1]], red, red, 2, size)],
            )
            frame_axes(views["V"], camera.bounds([panels]))
        count = sum(len(surface.panel_nodes()) for surface in surfaces)
        figure.legend(
            [Line2D([], [], color=MESH), Line2D([], [], color=EDGE)],
            [
                f"{count} panels" + (" on the solved half" if count < len(panels) and not is_plane else ""),
                "sheds a wake" if len(edges) else "nothing sheds a wake",
            ],
            loc="upper right" if is_plane else "upper left",
        )
    return figure
