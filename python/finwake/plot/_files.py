"""Readers of a run's folder, for the files as finwake writes them."""

import csv
from collections.abc import Sequence
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from ._figures import Array

Columns = dict[str, Array]


def read_history(path: Path) -> dict[str, Columns]:
    """The columns of each body. Empty cells become NaN, and a last row that is still being written is left out."""
    if not path.exists():
        return {}
    lines = path.read_text("utf-8-sig", "replace").split("\n")[:-1]
    rows: dict[str, list[dict[str, str]]] = {}
    for row in csv.DictReader(lines):
        name = row.pop("body")
        rows.setdefault(f"body {name}" if name.isdigit() else name.removeprefix("'"), []).append(row)
    return {
        body: {column: np.array([float(row[column] or "nan") for row in own]) for column in own[0]}
        for body, own in rows.items()
    }


def read_vtk(path: Path) -> tuple[ElementTree.Element, Columns]:
    """The data set's element, and its arrays."""
    markup, _, data = path.read_bytes().partition(b'<AppendedData encoding="raw">\n_')
    root = ElementTree.fromstring(markup + b"</VTKFile>")
    order = "<" if root.get("byte_order") == "LittleEndian" else ">"
    arrays = {}
    for array in root.iter("DataArray"):
        start = int(array.attrib["offset"])
        size = int(np.frombuffer(data, order + "u8", 1, start)[0])
        kind = np.dtype(order + np.dtype(array.attrib["type"].lower()).char)
        values = np.frombuffer(data, kind, size // kind.itemsize, start + 8)
        components = int(array.attrib["NumberOfComponents"])
        arrays[array.attrib["Name"]] = values.reshape(-1, components) if components > 1 else values
    return root[0], arrays


def read_index(path: Path) -> dict[float, list[Path]]:
    """The files of the frame at each time."""
    frames: dict[float, list[Path]] = {}
    for entry in ElementTree.parse(path).iter("DataSet") if path.exists() else []:
        frames.setdefault(float(entry.attrib["timestep"]), []).append(path.parent / entry.attrib["file"])
    return frames


def read_panels(files: Sequence[Path], names: Sequence[str]) -> tuple[Array, ...]:
    """The corners of all cells, with the last one repeated up to four, and the named values on them."""
    corners, values = [np.empty((0, 4, 3))], [np.empty((len(names), 0))]
    for file in files:
        arrays = read_vtk(file)[1]
        ends = arrays["offsets"]
        places = np.minimum(np.append(0, ends[:-1])[:, None] + np.arange(4), ends[:, None] - 1)
        corners.append(arrays["points"][arrays["connectivity"][places]])
        values.append(np.array([arrays[name] for name in names]))
    return np.concatenate(corners), *np.concatenate(values, axis=1)
