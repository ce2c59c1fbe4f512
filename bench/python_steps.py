"""Times a step from the installed package against the same step in C++, which is built for this machine.

The two run by turns, and each row has the medians.
"""

import argparse
import statistics
import subprocess
import time
import warnings
from pathlib import Path
from typing import Any

import numpy as np

import finwake as fw

RUN = Path(__file__).resolve().parent.parent / "cmake/run"
SETTINGS = fw.Settings(time_step=0.5 / 40, period=0.5)


def wave(rest: Any, t: float) -> Any:
    rest[:, 2] += 0.015 * np.sin(2 * np.pi * (2 * t - rest[:, 0] / 1.5))
    return rest


def case(name: str) -> tuple[fw.Simulation, int]:
    """As in python_steps.cpp, with the cycles to time."""
    towed = fw.FixedSpeed(0.8)
    if name in ("foil", "coarse"):
        foil = fw.Foil(fw.naca("0012"), chord=0.25, chordwise=30 if name == "foil" else 8)
        return fw.Simulation(foil, wave, towed, **SETTINGS), 40
    if name == "tuna":
        fish = fw.Fish(fw.tuna_shape(0.3))
        gait = fw.BodyWave(0.3, lambda x: x * x / 3, 0.36, 2)
        body = fw.FreeBody(1000 * fish.volume(), ["surge", "sway", "yaw"], velocity=(-0.5, 0, 0))
        return fw.Simulation(fish, fw.Ramp(gait, 0.5), body, **SETTINGS), 2
    if name == "sheet":
        wing = fw.Wing(fw.naca("0002"), fw.RectangularPlanform(0.09, 0.15), chordwise=24, spanwise=6, symmetry="mirror")
        steel = fw.Plate(205e9, 0.3, 7850, 2e-4, lambda rest: rest[0] <= 0.03, elements=fw.PlateElements(12, 6))
        stroke = fw.Ramp(fw.Heave(0.01, 2), 0.5)
        return fw.Simulation(fw.Flexible(wing, steel), stroke, fw.FixedSpeed(0.5), **SETTINGS), 4
    count = 40 if name == "large" else 20
    fin = fw.Wing(
        fw.naca("0020"), fw.EllipticalPlanform(0.254, 0.319), chordwise=count, spanwise=count // 2, symmetry="wall"
    )
    if name == "flexible":
        rubber = fw.Plate(2e6, 0.3, 1100, clamped=lambda rest: rest[1] == 0)
        return fw.Simulation(fw.Flexible(fin, rubber), fw.Ramp(fw.Heave(0.01, 2), 0.5), towed, **SETTINGS), 3
    return fw.Simulation(fin, wave, fw.SelfPropelled(0.5, 0.8), **SETTINGS), 2 if name == "large" else 10


def seconds_a_step(name: str, by_steps: bool) -> float:
    sim, cycles = case(name)
    for _ in range(3):
        sim.run_cycle()
    start = time.perf_counter()
    for _ in range(40 * cycles if by_steps else cycles):
        sim.step() if by_steps else sim.run_cycle()
    return (time.perf_counter() - start) / (40 * cycles)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=["coarse", "foil", "fin", "large", "tuna", "flexible", "sheet"])
    parser.add_argument("--turns", type=int, default=5)
    options = parser.parse_args()
    warnings.simplefilter("ignore", fw.ModelWarning)
    print("case      C++, ms  run_cycle  step")
    for name in options.cases:
        turns = []
        for _ in range(options.turns):
            cpp = float(subprocess.run([RUN, "bench_python_steps", name], stdout=subprocess.PIPE, check=True).stdout)
            turns.append((1e3 * cpp, seconds_a_step(name, False) / cpp, seconds_a_step(name, True) / cpp))
        print(
            "{:8} {:8.2f} {:10.2f} {:5.2f}".format(name, *map(statistics.median, zip(*turns, strict=True))), flush=True
        )


if __name__ == "__main__":
    main()
