"""check_headers.py FOLDER COMMAND...: compiles every header alone, with a Clang command line.

That is done as finwake::compiled sees them, where a header brings the least with it. Each starts from the precompiled
form of the largest header that it includes itself, which saves most of the time and lends it nothing that it lacks.
"""
import re
import subprocess
import sys
from functools import cache
from pathlib import Path

from includes import includes

folder, *command = sys.argv[1:]


def parents(header: str) -> list[str]:
    """The library's headers that it includes. Files of definitions are left out when compiled."""
    return [name for _, name in includes[header] if name in includes and name.endswith(".hpp")]


@cache
def ancestors(header: str) -> frozenset[str]:
    return frozenset(parents(header)).union(*map(ancestors, parents(header)))


def weight(header: str) -> int:
    """Eigen and xsimd outweigh all of ours."""
    closure = ancestors(header) | {header}
    return len(closure) + 1000 * len(closure & {"finwake/core/vector.hpp", "finwake/core/simd.hpp"})


def compiles(header: str, start: Path | None, output: Path | None) -> bool:
    source = Path(folder) / header.replace("/", "_")
    source.write_text(f"#include <{header}>\n")
    options = ["-fpch-instantiate-templates", "-o", str(output)] if output else ["-fsyntax-only"]
    options += ["-include-pch", str(start)] if start else []
    line = [*command, "-DFINWAKE_COMPILED", *options, "-x", "c++-header", str(source)]
    return subprocess.run(line, check=False).returncode == 0


# Those for one system are reached through the file that chooses between them.
headers = [name for name in includes if not re.search(r"_(posix|windows)\.ipp$", name)]
starts = {name: max(parents(name), key=weight, default="") for name in headers}
precompiled: dict[str, Path] = {}
failed = []
for name in sorted(headers, key=lambda header: len(ancestors(header))):
    output = Path(folder) / f"{len(precompiled)}.pch" if name in starts.values() else None
    if not compiles(name, precompiled.get(starts[name]), output):
        failed.append(name)
    elif output:
        precompiled[name] = output
for path in precompiled.values():
    path.unlink()
sys.exit(f"These do not compile alone: {', '.join(failed)}" if failed else 0)
