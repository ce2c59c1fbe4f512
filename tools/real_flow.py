#!/usr/bin/python3
"""Runs the measured cases at large angles, and renews the table and the plots of docs/real-flow.md."""
import argparse
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from pages import ROOT, column, markdown, read_table, replace_table, run_program, save, select

Rows = list[dict[str, Any]]

STYLES: dict[str, dict[str, Any]] = {
    "default": {"color": "C0", "linestyle": "--"},
    "SuctionAnalogy": {"color": "C2", "linestyle": ":"},
    "RealFlowMethod": {"color": "C3"},
}
CASES = {
    "plate_ramp_25_ar3": ("Plate of aspect ratio 3, ramp to 25°", "tU/c"),
    "plate_ramp_45_ar3": ("Plate of aspect ratio 3, ramp to 45°", "tU/c"),
    "plate_ramp_25_2d": ("Plate in 2D, ramp to 25°", "tU/c"),
    "plate_ramp_45_2d": ("Plate in 2D, ramp to 45°", "tU/c"),
    "sd7003_ramp": ("SD7003, ramp to 25°", "tU/c"),
    "sd7003_plunge": ("SD7003, plunge", "t/T"),
    "baik_w1": ("Baik's plate, St 0.16", "t/T"),
    "baik_w2": ("Baik's plate, St 0.32", "t/T"),
    "naca0012_heave": ("NACA 0012 heaving at Re 1000", "tU/c"),
    "scherer": ("Scherer's flapping wing", "phase of the pitch, °"),
    "delta_1": ("Delta wing of aspect ratio 1", "incidence, °"),
    "delta_1.5": ("Delta wing of aspect ratio 1.5", "incidence, °"),
}
QUANTITIES = {"cl": "lift", "cd": "drag", "cp": "power", "ct": "thrust"}


def in_words(name: str) -> str:
    case, *words = name.replace(",", "").replace(" degrees", "°").split()
    return f"{CASES[case][0]}: " + " ".join(QUANTITIES.get(word, word) for word in words)


def table(rows: Rows) -> str:
    def size(row: dict[str, Any], number: float, sign: str) -> str:
        if "RMS" in row["name"]:
            return f"{100 * number:.{1 if sign else 0}f}%"
        if row["gauge"] == "relative":
            return f"{100 * number:{sign}.{1 if sign else 0}f}%"
        return f"{number:{sign}.3f}"

    def error(row: dict[str, Any]) -> str:
        text = size(row, row["error"], "+")
        return text if abs(row["error"]) <= row["tolerance"] else f"**{text}**"

    cases = zip(*(select(rows, method=method) for method in STYLES), strict=True)
    return str(markdown(["case", "default", "`SuctionAnalogy`", "`RealFlowMethod`", "aim"],
                        [[in_words(own[0]["name"]), *map(error, own), size(own[0], own[0]["tolerance"], "")]
                         for own in cases]))


def plots(points: Rows) -> Figure:
    names = list(dict.fromkeys(column(points, "plot")))
    figure = Figure((12, 13), layout="constrained")
    grid = figure.subplots(6, 4).flatten()
    for axes, name in zip(grid, names, strict=False):
        reference = select(points, plot=name, method="default", series="reference")
        axes.plot(column(reference, "x"), column(reference, "y"), color="k", label="reference",
                  marker="o" if len(reference) < 10 else "", linewidth=1)
        for method, style in STYLES.items():
            own = select(points, plot=name, method=method, series="value")
            axes.plot(column(own, "x"), column(own, "y"), label=method, linewidth=1, **style)
        case, quantity = name.split()
        axes.set(title=CASES[case][0], xlabel=CASES[case][1], ylabel=f"{QUANTITIES[quantity]} coefficient")
    for axes in grid[len(names):]:
        axes.set_axis_off()
    grid[-1].legend(*grid[0].get_legend_handles_labels(), loc="center")
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, nargs="?", help="the measurements; without them, the last run is drawn")
    data = parser.parse_args().data
    folder = ROOT / "out/real_flow"
    if data is not None:
        run_program("real_flow", data.resolve(), "--output", folder)
    elif not (folder / "curves.csv").exists():
        parser.error("there is no last run; give the folder of the measurements")
    replace_table(ROOT / "docs/real-flow.md", "table", table(read_table(folder / "table.csv")))
    save(plots(read_table(folder / "curves.csv")), ROOT / "docs/images/real_flow.png")


if __name__ == "__main__":
    main()
