#!/usr/bin/python3
"""Runs the example flexible_panel, and draws its speed and economy against the stiffness, with the resonances."""
import argparse
from pathlib import Path

from matplotlib.figure import Figure
from pages import ROOT, column, read_table, run_program, save


def plot(folder: Path) -> Figure:
    cruises = sorted((row for row in read_table(folder / "cruises.csv") if row["speed"] != ""),
                     key=lambda row: row["stiffness"])
    stiffness = column(cruises, "stiffness")
    figure = Figure((11, 3.4), layout="constrained")
    labels = {"speed": "speed, m/s", "economy": "economy, m/J", "amplitude": "tail's amplitude, m"}
    for axes, (name, label) in zip(figure.subplots(1, 3), labels.items()):
        axes.plot(stiffness, column(cruises, name), "o-")
        axes.set(xscale="log", xlabel="bending stiffness, N m", ylabel=label, ylim=0)
        for row in read_table(folder / "resonances.csv"):
            if stiffness and stiffness[0] <= row["stiffness"] <= stiffness[-1]:
                axes.axvline(row["stiffness"], color="C3", linestyle=":")
                axes.text(row["stiffness"], 1.01, f"{row['mode']:.0f}", color="C3", ha="center",
                          transform=axes.get_xaxis_transform())
    figure.suptitle("Dotted: the modes in still water that have the frequency of the heave", x=0.01, ha="left")
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="the example's tables; without it, the example is run")
    parser.add_argument("--output", type=Path, help="by default panel.png beside the tables")
    arguments = parser.parse_args()
    folder = arguments.folder or ROOT / "out/flexible_panel"
    if arguments.folder is None:
        run_program("flexible_panel", "--output", folder)
    for name in ("cruises.csv", "resonances.csv"):
        if not (folder / name).is_file():
            parser.error(f"{folder} has no {name}")
    save(plot(folder), arguments.output or folder / "panel.png")


if __name__ == "__main__":
    main()
