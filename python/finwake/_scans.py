"""The shapes of animals, from scans and artists' models."""

from dataclasses import dataclass
from typing import TypedDict, Unpack

from numpy.typing import ArrayLike

from . import _core
from ._fish import FishShape
from ._mesh_files import PolygonMesh
from ._profile import with_profiles
from ._values import AnyPath, Array, Recipe


class ScanOptions(TypedDict, total=False):
    """How a scan becomes a `FishShape`. Directions are in the mesh's own axes, and need be right only within 45°.

    Attributes:
        length: m, along the backbone to the tail's fork. If None, the mesh is in m.
        downstream: From nose to tail. If None, it is found from the shape.
        up: From belly to back. If None, it is found from the shape.
    """

    length: float | None
    downstream: ArrayLike | None
    up: ArrayLike | None


@dataclass(frozen=True, kw_only=True, eq=False)
class ScanReport:
    """What was made of a scan.

    Attributes:
        downstream: In the mesh's axes: the unit vector from nose to tail.
        up: Likewise from belly to back, half way along.
        scale: m in one unit of the mesh.
        bend: rad: the widest angle between two parts of the backbone, as it was posed.
        scan_to_shape: From the straightened scan. What was left out makes it large.
        shape_to_scan: Back to it. Holes, and what was added, make it large.
        found: A sentence each for the axes, the trunk, the tail and every fin.
        left_out: A sentence for each part of the scan that the shape lacks.
    """

    @dataclass(frozen=True, kw_only=True, eq=False)
    class Distance:
        """How far the points of one surface are from another.

        Attributes:
            rms: m: the root mean square, by area.
            worst: m: the largest.
        """

        rms: float
        worst: float

    downstream: Array
    up: Array
    scale: float
    bend: float
    scan_to_shape: Distance
    shape_to_scan: Distance
    found: list[str]
    left_out: list[str]


@dataclass(slots=True)
class ScannedFish(FishShape):
    """The shape of a scanned animal. It has the members of `FishShape`, and its report.

    Attributes:
        report: What was found, and what was left out.
    """

    report: ScanReport | None = None

    def summary(self) -> str:
        """The report and the warnings, as lines of text. Read it before a run."""
        return _core.scan_summary(self)


def measure_fish(mesh: PolygonMesh, **options: Unpack[ScanOptions]) -> ScannedFish:
    """Straightens and measures an animal. Its faces may have holes, overlap, repeat or face either way."""
    return with_profiles(_core.measure_fish(mesh, options), Recipe(measure_fish, mesh, **options))


def read_fish(path: AnyPath, **options: Unpack[ScanOptions]) -> ScannedFish:
    """Reads an animal from any file that `read_surface` knows, and measures it as `measure_fish` does."""
    return with_profiles(_core.read_fish(path, options), Recipe.of_file(read_fish, path, options))
