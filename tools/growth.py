#!/usr/bin/python3
"""Times a step of ever larger cases, and draws its growth for docs/performance.md. Run nothing else meanwhile."""
import json

from pages import ROOT, run_program, save
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

RESULTS = ROOT / "out/growth.json"
PANELS_OF_A_FIN = 1600

RESULTS.parent.mkdir(exist_ok=True)
run_program("bench_simulation", "--benchmark_filter=^school_step|long_fin_step", f"--benchmark_out={RESULTS}")
runs = json.loads(RESULTS.read_text("utf-8"))["benchmarks"]

figure = Figure((9, 3.2), layout="constrained")
for axes, (key, label) in zip(figure.subplots(1, 2), (("real_time", "time of a step, ms"), ("MB", "memory, MB"))):
    for name, kind in (("school_step", "a school"), ("long_fin_step", "one long fin")):
        own = [run for run in runs if name in run["name"]]
        panels = [PANELS_OF_A_FIN * int(run["name"].split("/")[1].split(":")[1]) for run in own]
        axes.loglog(panels, [run[key] for run in own], "o-", label=kind)
    axes.axline((PANELS_OF_A_FIN, runs[0][key]), (10 * PANELS_OF_A_FIN, 10 * runs[0][key]), color="0.5", linestyle=":",
                label="proportional")
    axes.set(xlabel="panels, without the images'", ylabel=label)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set(major_locator=LogLocator(subs=(1, 2, 5)), major_formatter="{x:,.0f}", minor_formatter=NullFormatter())
axes.legend()
save(figure, ROOT / "docs/images/growth.png")
