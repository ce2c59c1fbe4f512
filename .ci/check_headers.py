"""check_headers.py FOLDER COMMAND...: compiles every header alone, with a Clang command line.

A header starts from a precompiled hub only if it includes that hub itself. That saves most of the time, and lends it
nothing that it lacks.
"""
import subprocess
import sys
from pathlib import Path

from includes import includes, reached

# The largest first.
HUBS = [f"finwake/{name}.hpp" for name in ("flow/flow_solver", "flow/state", "kernels/influence_matrix", "core/simd",
                                            "geometry/surface", "core/error", "core/vector")]
folder, *command = sys.argv[1:]


def fails(header, *options):
    source = Path(folder) / header.replace("/", "_")
    source.write_text(f"#include <{header}>\n")
    return subprocess.run([*command, *options, "-x", "c++-header", source], check=False).returncode != 0


precompiled = {hub: Path(folder) / f"hub{number}.pch" for number, hub in enumerate(HUBS)}
failed = [hub for hub in HUBS if fails(hub, "-fpch-instantiate-templates", "-o", precompiled[hub])]
for header in sorted(includes.keys() - HUBS):
    hub = next((hub for hub in HUBS if hub in reached(header) and hub not in failed), None)
    if fails(header, "-fsyntax-only", *(["-include-pch", precompiled[hub]] if hub else [])):
        failed.append(header)
sys.exit(f"These do not compile alone: {', '.join(failed)}" if failed else 0)
