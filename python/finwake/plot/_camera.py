"""Projects panels and paints them from back to front, since mplot3d cannot interleave surfaces."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from ._figures import Array


def area_vectors(panels: Array) -> Array:
    return np.cross(panels[:, 2] - panels[:, 0], panels[:, 3] - panels[:, 1]) / 2


@dataclass(frozen=True)
class Layer:
    """Cells of four corners, with RGBA colours for each. `lift`, in m, draws a line over the panels that it lies on."""

    corners: Array
    faces: Array
    edges: Array
    width: float | Array = 0.35
    lift: float = 0


class Camera:
    def __init__(self, azimuth: float, elevation: float) -> None:
        """In degrees. At zero it looks along y."""
        turn, tilt = np.radians([azimuth, elevation])
        right = np.array([np.cos(turn), -np.sin(turn), 0])
        toward = np.array([-np.sin(turn) * np.cos(tilt), -np.cos(turn) * np.cos(tilt), np.sin(tilt)])
        self.axes = np.array([right, np.cross(toward, right), toward])

    def lit(self, panels: Array, colours: Array) -> Array:
        """Darkened where a panel is turned from the light."""
        normals = area_vectors(panels)
        light = self.axes.T @ [-0.35, 0.7, 0.62]
        facing = np.abs(normals @ light) / np.maximum(np.linalg.norm(normals, axis=1), 1e-300)
        paint = np.array(colours, dtype=float).reshape(-1, 4)
        paint[:, :3] *= 0.55 + 0.45 * facing[:, None]
        return paint

    def bounds(self, corners: Sequence[Array]) -> Array:
        """The least and the greatest place in the picture."""
        seen = np.concatenate(corners).reshape(-1, 3) @ self.axes[:2].T
        return np.array([seen.min(axis=0), seen.max(axis=0)])

    def paint(self, axes: Axes, layers: Sequence[Layer]) -> None:
        seen = np.concatenate([layer.corners @ self.axes.T + [0, 0, layer.lift] for layer in layers])
        order = np.argsort(seen[:, :, 2].mean(axis=1))
        widths = np.concatenate([np.broadcast_to(layer.width, len(layer.corners)) for layer in layers])
        painted = PolyCollection(
            list(seen[order, :, :2]),
            linewidths=widths[order],
            facecolors=np.concatenate([layer.faces for layer in layers])[order],
            edgecolors=np.concatenate([layer.edges for layer in layers])[order],
        )
        axes.add_collection(painted)


def frame_axes(axes: Axes, bounds: Array) -> None:
    margin = 0.01 * np.ptp(bounds, axis=0).max()
    axes.set(xlim=bounds[:, 0] + [-margin, margin], ylim=bounds[:, 1] + [-margin, margin], aspect="equal")
    axes.set_axis_off()


def height_for(bounds: Array, width: float) -> float:
    across, up = np.ptp(bounds, axis=0)
    return float(np.clip(width * up / max(across, 1e-300), 0.2 * width, 0.9 * width))
