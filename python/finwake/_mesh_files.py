"""Bodies from polygons and from mesh files, and to them."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._bodies import Body
from ._structures import parts_of
from ._surface import Surface, Symmetry
from ._values import AnyPath, Record


@dataclass(slots=True)
class PolygonMesh(Record):
    """Faces as a file or another program holds them: wound either way, and with or without shared nodes.

    Attributes:
        nodes: In any unit and any axes.
        faces: Each lists its corners in order, as indices from 0.
    """

    nodes: ArrayLike = ()
    faces: Sequence[Sequence[int]] | NDArray[np.integer] = ()


class Panelling(StrEnum):
    """Which panels an imported body gets.

    Attributes:
        automatic: A plain wing whose faces form no streamwise rows, or fewer than three a side, is lofted anew.
        as_given: The mesh's own faces, as when its nodes are those of a structural model.
    """

    automatic = "automatic"
    as_given = "as_given"


@dataclass(slots=True)
class LoftCounts(Record):
    """The panels of a wing that is lofted anew, as in `Resolution`.

    Attributes:
        chordwise: On one side, from nose to tail.
        spanwise: On one half.
    """

    chordwise: int = 30
    spanwise: int = 12


class ImportOptions(TypedDict, total=False):
    """How polygons become a `Surface`. Points and directions are in the polygons' own unit and axes.

    Attributes:
        scale: m in one unit of the mesh: 0.001 for millimetres.
        downstream: The direction from nose to tail, which the import turns to +x. If None, it is +x, and the axes are
            checked: a body whose sharp edges all face upstream is refused, and a wing that lies another way gets a
            warning.
        up: The direction that the import turns to +z.
        symmetry: With one, the mesh is the half on one side of y = 0, open or capped.
        trailing_edge_angle: rad. An edge sheds a wake if it points downstream and its streamwise wedge is narrower.
            Zero finds none.
        trailing_lines: Trailing edges named by hand, in place of the search. Each line joins the nodes nearest to its
            points, and between them follows the sharpest edges.
        panelling: Whether a wing may be lofted anew.
        loft: If set, the body is lofted anew at these counts, and must be a plain wing.
        weld_tolerance: The widest crack that is closed. Zero takes 1e-5 of the body's size.
        reference_area: m², as in `Mesh`.
        reference_length: m. Zero takes a wing's longest chord, and any other body's extent along x.
    """

    scale: float
    downstream: ArrayLike | None
    up: ArrayLike
    symmetry: Symmetry | str
    trailing_edge_angle: float
    trailing_lines: Sequence[ArrayLike]
    panelling: Panelling | str
    loft: LoftCounts | None
    weld_tolerance: float
    reference_area: float
    reference_length: float


def make_surface(polygons: PolygonMesh, **options: Unpack[ImportOptions]) -> Surface:
    """Makes a body of polygons: welds them, turns them outward, finds the trailing edges and cuts strips.

    A hole or another fault is an `Error` that names the place. What is only doubtful is in `mesh().warnings`.
    """
    return Surface._panelled(_core.make_surface(polygons, options))


def read_surface(path: AnyPath, **options: Unpack[ImportOptions]) -> Surface:
    """Reads a body from an STL, OBJ, PLY, Gmsh (.msh) or VTK (.vtk, .vtp, .vtu) file, as `make_surface` makes one."""
    return Surface._panelled(_core.read_surface(path, options))


def write_surface(path: AnyPath, body: Body) -> None:
    """Writes the panels at rest, in m, by the name's ending: .stl, .obj, or .vtp, which shows the shedding edges."""
    _core.write_surface(path, parts_of(body)[0])
