"""Renews the tables of a returning wake in docs/real-flow.md. It needs the package, and resumes if it is stopped."""
from collections.abc import Callable
from typing import Any

import numpy as np
from pages import ROOT, markdown, replace_table

import finwake as fw

PAGE = ROOT / "docs/real-flow.md"
IDEAL = fw.Fluid(density=1, kinematic_viscosity=0)


def rectangle(section: str, aspect_ratio: float, chordwise: int, spanwise: int) -> fw.Wing:
    planform = fw.RectangularPlanform(1, aspect_ratio / 2)
    return fw.Wing(fw.naca(section), planform, chordwise=chordwise, spanwise=spanwise, symmetry="mirror")


def backing(case: fw.Case) -> dict[str, float]:
    stroke = fw.Composed(fw.Pitch(mean=np.radians(10), pivot=0.25), lambda rest, t: rest - [1 - np.cos(t), 0, 0])
    sim = fw.Simulation(rectangle("0006", 4, 10, 3), stroke, fw.FixedSpeed(), time_step=2 * np.pi / case["steps"],
                        fluid=IDEAL)
    coefficients = np.array([np.linalg.norm(sim.step().inviscid_force) / 2 for _ in range(case["steps"])])
    time = sim.step_history()["time"]
    return {"forwards": coefficients[(time > 0.25) & (time < np.pi)].max(), "back": coefficients[time >= np.pi].max()}


def ground(case: fw.Case) -> dict[str, float]:
    sim = fw.Simulation(rectangle("0010", 3, 16, 4), fw.Pitch(np.radians(8), 1 / 1.5), fw.FixedSpeed(1), fluid=IDEAL,
                        time_step=1.5 / case["steps"], period=1.5, ground=-0.2, core_radius=case["core"])
    return {"lift": [sim.run_cycle() for _ in range(3)][-1].inviscid_force[2] / 1.5}


def insect_stroke(rest: Any, t: float) -> Any:
    phase = 2 * np.pi * t / 8
    x, y, z = fw.Pitch(mean=np.pi / 2 - np.pi / 4 * np.tanh(2 * np.sin(phase)) / np.tanh(2))(rest, t).T
    swept = (x + 1j * y) * np.exp(-1j * np.copysign(np.pi / 3, y) * np.cos(phase))
    return np.column_stack([swept.real, swept.imag, z])


def hover(case: fw.Case) -> dict[str, float]:
    wing = fw.Wing(fw.naca("0004"), fw.EllipticalPlanform(4 / np.pi, 1.4, 0.3), chordwise=12, spanwise=5)
    mesh = wing.placed((-0.3 * 4 / np.pi, 2, 0)).mesh()
    mesh.symmetry = "mirror"
    sim = fw.Simulation(fw.Surface(mesh), insect_stroke, fw.FixedSpeed(), fw.RealFlowMethod(), fluid=fw.Fluid(1, 5e-3),
                        time_step=8 / case["steps"], period=8)
    means = [sim.run_cycle() for _ in range(20 if case["steps"] == 80 else 2)]
    lifts = np.array([(mean.inviscid_force + mean.viscous_force)[2] for mean in means])
    return {"lift": lifts[1]} | ({"scatter": np.abs(lifts[3:] / lifts[3:].mean() - 1).max()} if len(lifts) > 2 else {})


def run(solve: Callable[[fw.Case], dict[str, float]], **axes: list[float]) -> Any:
    return fw.sweep(fw.case_grid(**axes), solve, file=ROOT / f"out/returning_wake/{solve.__name__}.csv")


def renew(name: str, steps: list[float], rows: dict[str, Any], digits: int) -> None:
    cells = [[label, *(f"{value:.{digits}f}" for value in values)] for label, values in rows.items()]
    replace_table(PAGE, name, markdown(["steps a cycle", *map(str, steps)], cells))


def main() -> None:
    steps: list[float] = [64 * 2**n for n in range(7)]
    table = run(backing, steps=steps)
    renew("backing", steps, {"forwards": table["forwards"], "backwards": table["back"]}, 2)

    steps, cores = [48 * 2**n for n in range(6)], [0.1, 0.05, 0.025]
    lifts = run(ground, core=cores, steps=steps)["lift"].reshape(len(cores), -1)
    renew("ground", steps, {f"`core_radius` {core}": row for core, row in zip(cores, lifts, strict=True)}, 3)

    steps = [40 * 2**n for n in range(6)]
    table = run(hover, steps=steps)
    renew("hover", steps, {"mean lift": table["lift"]}, 2)
    print(f"With 80 steps, cycles 4 to 20 are within {table['scatter'][1]:.1%} of their mean.")


if __name__ == "__main__":
    main()
