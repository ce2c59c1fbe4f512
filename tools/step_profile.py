#!/usr/bin/python3
"""Renews the table of where a step's time goes in docs/performance.md. It needs Linux's perf, and a quiet machine."""
import os
import re
import subprocess
import tempfile
from collections import Counter

from pages import ROOT, markdown, replace_table, run_program

CASES = {
    "the fin": ("bench_simulation", "fin_step/towed"),
    "the heaving wing": ("bench_simulation", "heaving_wing/mirror"),
    "separated flow": ("bench_simulation", "RealFlowMethod>/cycle:5/speed:40"),
    "a free tuna": ("bench_simulation", "tuna_step"),
    "a flexible fin": ("bench_flexible", "rubber_fin_alone"),
}

# The first pattern that matches a function's name gives its part.
PARTS = {
    "panels' potentials: the matrix, near wakes": "SinglePotentials|exact_potentials|fill_band|add_weighted"
                                                  "|add_panel_potentials",
    "near vortices and sources": "add_local_segments|add_segments|source_velocity|segment_slope",
    "far charges": "add_charges|add_charge_slopes",
    "products with the matrix and its inverse": "band_times|DenseInverse|KuttaUpdate",
    "building and filling trees": "Tree|Spreader|spread_(of|panels|segments)|_keys|SortKey|Grid|grid_in|Pairing"
                                  "|ElementSet|interpolant|gather|pack_|localise|turn_charges|set_outlines|set_series|round_"
                                  "|Moments|set_expansions|set_point|mirror_points|mirrored_sums|Assembler",
    "boundary layers": "Layer|Lag|Strip|thwaites|Diffusion|OuterFlow",
    "the rest": "",
}


def shares(program: str, case: str) -> Counter[str]:
    """Per cent of one thread's time, by part."""
    run_program(program, "--benchmark_list_tests", f"--benchmark_filter={case}")
    with tempfile.NamedTemporaryFile() as samples:
        command = ["perf", "record", "-q", "-o", samples.name, str(ROOT / "build/programs/bin" / program),
                   f"--benchmark_filter={case}"]
        subprocess.run(command, check=True, env={**os.environ, "OMP_NUM_THREADS": "1"})
        names = subprocess.run(["perf", "script", "-i", samples.name, "-F", "ip,sym"], check=True, capture_output=True,
                               text=True).stdout.splitlines()
    found: Counter[str] = Counter()
    for name, count in Counter(line.split(None, 1)[1] for line in names).items():
        found[next(part for part, pattern in PARTS.items() if re.search(pattern, name))] += count
    return Counter({part: round(100 * count / len(names)) for part, count in found.items()})


def main() -> None:
    columns = [shares(*case) for case in CASES.values()]
    rows = [[part, *(f"{column[part]}%" for column in columns)] for part in PARTS]
    replace_table(ROOT / "docs/performance.md", "profile", markdown(["", *CASES], rows))


if __name__ == "__main__":
    main()
