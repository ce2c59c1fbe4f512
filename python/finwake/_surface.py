"""Panelled surfaces, and the meshes that describe them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._values import Array, Prepared, Recipe, Record

no_index: int = _core.no_index
"""The index of something that is not there."""


class Symmetry(StrEnum):
    """How much of a body is panelled, and whose loads are reported.

    Attributes:
        none: The whole body.
        mirror: The half at y ≥ 0 of a symmetric body; the loads are those of both halves.
        wall: A body at y ≥ 0 with a wall at y = 0; the loads are its own.
    """

    none = "none"
    mirror = "mirror"
    wall = "wall"


class Dimensions(StrEnum):
    """Whether a body has ends.

    Attributes:
        three: A closed body.
        two: A slice of an endless body: one row of panels from y = 0, open at both sides, with `Symmetry.mirror`.
    """

    three = "three"
    two = "two"


class GradientRule(StrEnum):
    """How the gradient of a quantity along the surface is found on a panel.

    Attributes:
        least_squares: A fit to the neighbours, unfolded into the panel's plane. Suits any mesh.
        index_space: Differences along the two mesh lines. Suits rows of smoothly graded quads, however thin.
    """

    least_squares = "least_squares"
    index_space = "index_space"


@dataclass(slots=True)
class Panel(Record):
    """One panel. Its coordinate u runs from 0 at node 0 to 1 at node 1, and v from node 0 to node 3.

    Attributes:
        nodes: Anticlockwise seen from the fluid. A triangle repeats one.
        collocation: (u, v) of the point where the flow is solved.
        gradient: How its surface velocity is found.
        patch: Gradients keep within a patch where they can; patches meet at creases.
        opposite: The panel across the thickness of a wing, or `no_index`.
    """

    nodes: Sequence[int] = (0, 0, 0, 0)
    collocation: ArrayLike = (0.5, 0.5)
    gradient: GradientRule | str = GradientRule.least_squares
    patch: int = 0
    opposite: int = no_index


@dataclass(slots=True)
class SheddingEdge(Record):
    """A sharp edge that sheds a wake, named by the two panels that share it. Which one is `upper` sets only the
    wake's sign, but adjacent edges must agree.

    Attributes:
        upper: The panel on one side.
        lower: The panel on the other.
    """

    upper: int = 0
    lower: int = 0


@dataclass(slots=True)
class Strip(Record):
    """A streamwise band that carries a boundary layer: from the tail along one side, round the nose, to the tail
    again.

    Attributes:
        stations: In order round the section; at least two.
    """

    @dataclass(slots=True)
    class Station(Record):
        """The part of a panel that lies in the band.

        Attributes:
            panel: An index into the mesh's panels.
            share: The part of the panel's area that belongs to this station.
        """

        panel: int = 0
        share: float = 1

    stations: list[Station] = field(default_factory=list)


@dataclass(slots=True)
class Trunk(Record):
    """A long part of a body, as rings of panels from nose to tail. It carries one boundary layer all round, and feels
    the drag of the flow that crosses it. Its panels should be in no `Strip`.

    Attributes:
        rings: From nose to tail.
        axis: The unit vector along the backbone at rest, from nose to tail.
    """

    @dataclass(slots=True)
    class Ring(Record):
        """One section.

        Attributes:
            stations: The parts of panels that lie in it.
            length: m, along the surface from the ring ahead to the one behind.
            cross_flow_drag: A factor on that of an elliptical cylinder. A tail fin has none.
        """

        stations: list[Strip.Station] = field(default_factory=list)
        length: float = 0
        cross_flow_drag: float = 1

    rings: list[Ring] = field(default_factory=list)
    axis: ArrayLike = (1, 0, 0)


@dataclass(slots=True)
class Mesh(Record):
    """The plain description from which a `Surface` is built.

    Attributes:
        nodes: m, at rest.
        panels: At least four.
        shedding_edges: Without any there is no wake, and no lift.
        strips: Without these or `trunks` there is no viscous drag.
        symmetry: Which part is panelled.
        reference_area: m², of the part whose loads are reported. Zero takes the area seen from above.
        reference_length: m, the root chord of a wing. Zero takes the extent along x.
        warnings: What an import has to tell the user, in whole sentences. They have no effect on the flow.
        dimensions: Two for a `Foil`.
        trunks: The long parts, which have no strips.
    """

    nodes: Array = field(default_factory=lambda: np.empty((0, 3)))
    panels: list[Panel] = field(default_factory=list)
    shedding_edges: list[SheddingEdge] = field(default_factory=list)
    strips: list[Strip] = field(default_factory=list)
    symmetry: Symmetry | str = Symmetry.none
    reference_area: float = 0
    reference_length: float = 0
    warnings: list[str] = field(default_factory=list)
    dimensions: Dimensions | str = Dimensions.three
    trunks: list[Trunk] = field(default_factory=list)


class Surface(Prepared[_core.Surface]):
    """A closed, panelled surface at rest. Wings, lofts, fish and imported meshes all are one. It cannot change."""

    def __init__(self, mesh: Mesh) -> None:
        """Raises `Error` unless the mesh is closed (but for an opening at y = 0 with a symmetry) and faces outward."""
        self._native = _core.surface(mesh)

    @classmethod
    def _panelled(cls, native: _core.Surface) -> Self:
        made = cls.__new__(cls)
        made._native = native
        return made

    def surface(self) -> "Surface":
        """Itself, as any body has one."""
        return self

    def mesh(self) -> Mesh:
        """A copy of its whole description, with the reference area and length filled in."""
        return _core.mesh(self)

    def nodes(self) -> Array:
        """m: the mesh's nodes, as n rows of x, y and z."""
        return _core.mesh_nodes(self)

    def panel_nodes(self) -> NDArray[np.int64]:
        """A row of four indices into the nodes for each panel. A triangle repeats one."""
        return _core.panel_nodes(self)

    def symmetry(self) -> Symmetry:
        """Which part of the body it is."""
        return _core.symmetry(self)

    def volume(self) -> float:
        """m³, of both halves with `Symmetry.mirror`."""
        return _core.volume(self)

    def placed(self, offset: ArrayLike, rotation: ArrayLike | None = None) -> "Surface":
        """A copy that is turned by a 3 × 3 matrix, and then moved by `offset` (m)."""
        return Surface._panelled(_core.placed(self, offset, np.eye(3) if rotation is None else rotation))

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"_recipe": Recipe(Surface, self.mesh())}

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {len(self.panel_nodes())} panels>"
