"""check_headers.py FOLDER COMMAND...: compiles every header alone, with a Clang command line.

That is done as finwake::compiled sees them, where a header brings the least with it. To save time, a header may follow a
precompiled hub and other headers, but only such as it includes itself. Those lend it nothing that it lacks.
"""
import subprocess
import sys
from functools import cache
from pathlib import Path

from includes import includes

# The largest first.
HUBS = [f"finwake/{name}.hpp" for name in ("flow/flow_solver", "scene/shape", "kernels/direct/point_packs", "core/error",
                                            "core/vector")]
folder, *command = sys.argv[1:]


def parents(header: str) -> list[str]:
    """The library's headers that it includes. Files of definitions are left out when compiled."""
    return [name for _, name in includes[header] if name in includes and name.endswith(".hpp")]


@cache
def ancestors(header: str) -> frozenset[str]:
    return frozenset(parents(header)).union(*map(ancestors, parents(header)))


def chains(headers: list[str]) -> list[list[str]]:
    """Lists in which each header includes all before it."""
    found: list[list[str]] = []
    for name in sorted(headers, key=lambda name: len(ancestors(name))):
        open_to_it = [chain for chain in found if chain[-1] in ancestors(name)]
        if open_to_it:
            max(open_to_it, key=lambda chain: len(ancestors(chain[-1]))).append(name)
        else:
            found.append([name])
    return found


def compiles(chain: list[str], start: Path | None, output: Path | None) -> bool:
    source = Path(folder) / chain[-1].replace("/", "_")
    source.write_text("".join(f"#include <{header}>\n" for header in chain))
    options = ["-fpch-instantiate-templates", "-o", str(output)] if output else ["-fsyntax-only"]
    options += ["-include-pch", str(start)] if start else []
    line = [*command, "-DFINWAKE_COMPILED", *options, "-x", "c++-header", str(source)]
    return subprocess.run(line, check=False).returncode == 0


precompiled = {hub: Path(folder) / f"hub{number}.pch" for number, hub in enumerate(HUBS)}
failed = [hub for hub in HUBS if not compiles([hub], None, precompiled[hub])]
followers: dict[str, list[str]] = {}
for name in includes:
    if name.endswith(".hpp") and name not in HUBS:
        hub = next((hub for hub in HUBS if hub in ancestors(name) and hub not in failed), "")
        followers.setdefault(hub, []).append(name)
for hub, names in followers.items():
    failed += [" then ".join(chain) for chain in chains(names) if not compiles(chain, precompiled.get(hub), None)]
sys.exit(f"These do not compile alone: {', '.join(failed)}" if failed else 0)
