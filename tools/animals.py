#!/usr/bin/python3
"""Renews the tables of docs/animals.md, and the picture of the fish. It takes about ten minutes."""
import argparse
import subprocess
from pathlib import Path
from typing import Any

from pages import ROOT, markdown, read_table, replace_table, run_program

Row = dict[str, Any]
FOLDER = ROOT / "out/animals"
PAGE = ROOT / "docs/animals.md"

# The run's size, and then the published stride, amplitude and Strouhal number. The page names their sources.
ANIMALS = {
    "eel": ("0.208 m, 3.11 Hz", "0.45", "0.07", "0.31"),
    "tuna": ("2 m, 1.2 Hz", "0.54 to 0.93", "", "0.2 to 0.4"),
    "dolphin": ("2.58 m, 1.5 Hz", "0.68", "0.075 to 0.125", "0.2 to 0.3"),
    "ray": ("1.5 m, 0.4 Hz", "", "", "0.2 to 0.4"),
}


def cells(row: Row) -> list[str]:
    return [f"{row['stride']:.2f}", f"{row['amplitude']:.3f}", f"{row['strouhal']:.2f}"]


def fish_cruise(name: str, *flags: object) -> Row:
    """The last beat of the example."""
    run_program("fish", "--output", FOLDER / name, *flags)
    last = read_table(FOLDER / name / "cycles.csv")[-1]
    return {"speed": last["course_speed"], "power": last["power"] + last["viscous_power"]}


def refinement(name: str, coarse: Row, fine: Row) -> list[str]:
    def change(key: str) -> str:
        return f"{coarse[key] / fine[key] - 1:+.1%}"

    return [name, f"{coarse['speed']:.4f}", change("speed"), f"{1000 * coarse['power']:.3g}", change("power")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lamprey", type=Path, help="the lamprey's midlines from fishmechr, as a CSV file")
    run_program("animals", "--output", FOLDER, "--lamprey", parser.parse_args().lamprey)
    runs = {row["name"]: row for row in read_table(FOLDER / "cruises.csv")}
    header = ["stride, lengths", "tail's amplitude, lengths", "Strouhal number"]

    rows = []
    for animal, (size, *published) in ANIMALS.items():
        rows += [[f"{animal}, {size}", "free", *cells(runs[f"{animal}, free"])],
                 ["", "held", *cells(runs[f"{animal}, held"])],
                 ["", "**published**", *published]]
    replace_table(PAGE, "strides", markdown(["animal", "", *header], rows))

    rows = [[name, *cells(row), f"{row['drag_coefficient']:.4f}"] for name, row in runs.items()
            if not name.startswith((*ANIMALS, "lamprey"))]
    replace_table(PAGE, "ladder", markdown(["the tuna", *header, "drag coefficient"], rows))

    rows = [[f"{percent}%", *(f"{runs[f'lamprey {percent}, {way}']['speed']:.3f}" for way in ("free", "held"))]
            for percent in (4, 6, 8)]
    replace_table(PAGE, "lamprey", markdown(["height over length", "free, m/s", "held, m/s"], rows))

    fine = fish_cruise("fine", "--chordwise", 80, "--spanwise", 12, "--steps", 64)
    rows = [refinement("the tuna of `cmake/run fish`", fish_cruise("default"), fine),
            refinement("the free eel above", runs["eel, free"], runs["eel, free, finer"])]
    replace_table(PAGE, "refinement", markdown(["", "speed, m/s", "off by", "whole power, mW", "off by"], rows))
    subprocess.run([ROOT / "tools/plot_run.py", FOLDER / "fine", "--fade", "--azimuth=14", "--elevation=20", "--dpi=80",
                    "--age=0.42", "--film", ROOT / "docs/images/fish.gif"], check=True)
    for name, row in runs.items():
        if row["warnings"]:
            print(f"{name}: {row['warnings']}")


if __name__ == "__main__":
    main()
