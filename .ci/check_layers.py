"""Checks that the library's folders include one way, that no headers form a cycle, and that MPI stays opt-in."""
import sys

from includes import includes, own_headers, reached

ORDER = ["core", "algebra", "geometry", "kinematics", "kernels", "viscous", "scene", "wake", "system", "loads", "flow",
         "structure", "dynamics", "simulation", "io", "study"]


def layer(header):
    """The place of a header's folder in ORDER; None for an unknown folder."""
    parts = header.split("/")
    if len(parts) == 2:
        return -1 if header == "finwake/version.hpp" else len(ORDER)
    return ORDER.index(parts[1]) if parts[1] in ORDER else None


def reached_apart(header: str) -> set[str]:
    """As `reached`, but for the way back from a file of definitions to its own header."""
    found: set[str] = set()
    waiting = [header]
    while waiting:
        source = waiting.pop()
        new = {name for _, name in includes.get(source, [])} - {own_headers.get(source)} - found
        found |= new
        waiting += new
    return found


def faults():
    for header, names in includes.items():
        if layer(header) is None:
            yield f"{header}: error: its folder is not in the order {', '.join(ORDER)}"
            continue
        for bracket, name in names:
            if name not in includes:
                if bracket == '"' or name.startswith("finwake/"):
                    yield f"{header}: error: {name} is not a header's path from include/"
            elif (layer(name) or 0) > layer(header):
                yield f"{header}: error: it includes {name}, from a later folder"
        if header in reached_apart(header):
            yield f"{header}: error: it includes itself through a cycle"
        if header.count("/") == 1 and "mpi.h" in reached(header):
            yield f"{header}: error: it reaches mpi.h, which is opt-in"


sys.exit("\n".join(faults()) or 0)
