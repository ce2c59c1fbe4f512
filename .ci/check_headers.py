"""check_headers.py FOLDER COMMAND...: compiles every header alone, with a Clang command line.

That is done as finwake::compiled sees them, where a header brings the least with it. A header starts from a precompiled
hub only if it includes that hub itself. That saves most of the time, and lends it nothing that it lacks.
"""
import subprocess
import sys
from functools import cache
from pathlib import Path

from includes import includes

# The largest first.
HUBS = [f"finwake/{name}.hpp" for name in ("flow/stepper", "flow/flow_solver", "kernels/direct/point_packs",
                                            "scene/shape", "io/text/text_file", "core/error", "core/vector", "core/simd")]
folder, *command = sys.argv[1:]


def parents(header: str) -> list[str]:
    """The library's headers that it includes. Files of definitions are left out when compiled."""
    return [name for _, name in includes[header] if name in includes and name.endswith(".hpp")]


@cache
def ancestors(header: str) -> frozenset[str]:
    return frozenset(parents(header)).union(*map(ancestors, parents(header)))


def compiles(header: str, start: Path | None, output: Path | None) -> bool:
    source = Path(folder) / header.replace("/", "_")
    source.write_text(f"#include <{header}>\n")
    options = ["-fpch-instantiate-templates", "-o", str(output)] if output else ["-fsyntax-only"]
    options += ["-include-pch", str(start)] if start else []
    line = [*command, "-DFINWAKE_COMPILED", *options, "-x", "c++-header", str(source)]
    return subprocess.run(line, check=False).returncode == 0


headers = [name for name in includes if name.endswith(".hpp")]
precompiled = {hub: Path(folder) / f"hub{number}.pch" for number, hub in enumerate(HUBS)}
failed = [hub for hub in HUBS if not compiles(hub, None, precompiled[hub])]
for name in headers:
    hub = next((hub for hub in HUBS if hub in ancestors(name) and hub not in failed), "")
    if name not in HUBS and not compiles(name, precompiled.get(hub), None):
        failed.append(name)
sys.exit(f"These do not compile alone: {', '.join(failed)}" if failed else 0)
