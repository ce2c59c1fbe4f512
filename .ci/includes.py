"""Which header of the library includes which."""
import re
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent / "include"

# For each header, its includes as pairs of the opening bracket and the name.
includes = {
    path.relative_to(ROOT).as_posix(): re.findall(r'^\s*#\s*include\s*([<"])(.+?)[>"]', path.read_text("utf-8"), re.M)
    for path in sorted(ROOT.rglob("*.[hi]pp"))
}


# A file of definitions includes its own header, for those who compile it. That is no cycle.
own_headers = {name: re.sub(r"(_posix|_windows)?\.ipp$", ".hpp", name) for name in includes if name.endswith(".ipp")}


@cache
def reached(header):
    """All that a header includes, at any depth."""
    found, waiting = set(), [header]
    while waiting:
        new = {name for _, name in includes.get(waiting.pop(), [])} - found
        found |= new
        waiting += new
    return found
