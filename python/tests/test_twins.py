"""Python's results against those of tests/python/twin.cpp."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from cases import Governor, wing

import finwake as fw

EXACT = {"time_step": 0.05, "period": 0.5, "tolerance": 0}
STROKE = fw.Ramp(fw.Composed(fw.Pitch(0.2, 2, 1, 0.05, 0.03), fw.Heave(0.03, 2)), 0.3)
TOWED = fw.FixedSpeed(0.4)


@pytest.fixture(scope="module")
def twin(programs, tmp_path_factory):
    folder = tmp_path_factory.mktemp("twin")
    subprocess.run([programs / "python_twin", folder], check=True)
    return folder


def school():
    def gust(points, t):
        return np.outer(0.2 + points[:, 2] + 0.1 * t, [1, 0, 0])

    def wave(rest, t):
        rest[:, 2] += 0.01 * abs(rest[:, 1]) / 0.15 * np.sin(2 * np.pi * (2 * t - rest[:, 0] / 0.5))
        return rest

    run = fw.School(ground=-0.1, onset=gust, **EXACT)
    run.add(wing(), wave, TOWED)
    sprung = fw.FreeBody(
        0.1, ["heave"], position=(0.3, 0, 0.1), gravity=(0, 0, -1), springs=[fw.Spring("heave", 5, 0.1)]
    )
    run.add(fw.Ellipsoid((0.05, 0.02, 0.02), chordwise=6, spanwise=2, symmetry="mirror"), fw.Rigid(), sprung)
    return run


def fish():
    shape = fw.tuna_shape(0.2)
    body = fw.Fish(shape, chordwise=20, spanwise=3)
    beat = fw.FinBeat(shape, [fw.FinStroke(fin=2, frequency=2, flap=0.2, held_pitch=lambda t: 0.1 * t)])
    free = fw.FreeBody(1000 * body.volume(), ["surge", "sway", "yaw"], velocity=(-0.2, 0, 0))
    return fw.Simulation(body, fw.Ramp(fw.Composed(beat, fw.thunniform(0.2, 2)), 0.5), free, **EXACT)


def sheet():
    plate = fw.Plate(youngs_modulus=2e9, density=1200, thickness=5e-4, clamped=lambda rest: rest[0] <= 0.03)
    return fw.Flexible(fw.Foil(fw.naca("0004"), chord=0.1, chordwise=10), plate)


def beam():
    spar = fw.Beam(
        bending_stiffness=0.05, clamped=lambda rest: rest[1] == 0, muscle=fw.MuscleWave(0.01, 1, 2, 0, 0.5), elements=6
    )
    return fw.Simulation(fw.Flexible(wing(), spar), fw.Rigid(), fw.FixedSpeed(0.3), **EXACT)


def feedback():
    def drag(state, fluid):
        return -0.5 * fluid.density * 1e-4 * np.linalg.norm(state.velocity) * state.velocity

    return fw.Simulation(wing("wall"), Governor(), fw.SelfPropelled(0.2, 0.4, extra_forces=[drag]), **EXACT)


def real_flow():
    foil = fw.Foil(fw.naca("0006"), chord=0.1, chordwise=12)
    return fw.Simulation(
        foil, fw.Heave(0.02, 2), fw.FixedSpeed(0.3), fw.RealFlowMethod(), **EXACT | {"time_step": 0.0125}
    )


RUNS = {
    "default": lambda: fw.Simulation(wing(), STROKE, TOWED, **EXACT),
    "paper": lambda: fw.Simulation(wing(), STROKE, TOWED, fw.PaperMethod(), **EXACT),
    "plate": lambda: fw.Simulation(sheet(), fw.Ramp(fw.Heave(0.005, 2), 0.5), fw.FixedSpeed(0.3), **EXACT),
} | {make.__name__: make for make in (real_flow, feedback, school, fish, beam)}


def assert_same_table(own, file):
    """Each column to a millionth of its largest value, or of rounding's size."""
    reference = pd.read_csv(file)
    assert list(own) == list(reference)
    for name, column in reference.items():
        np.testing.assert_allclose(
            own[name], column, rtol=0, atol=1e-6 * np.abs(np.nan_to_num(column)).max() + 1e-11, err_msg=name
        )


@pytest.mark.parametrize("name", RUNS)
def test_a_run_has_the_histories_of_its_twin_and_takes_its_checkpoint(twin, name):
    run = RUNS[name]()
    fw.CycleHistory("cycles.csv")(run.run_cycle(fw.StepHistory("steps.csv")))
    for kind, in_memory in (("steps", run.step_history()), ("cycles", run.cycle_history())):
        assert_same_table(in_memory, twin / name / f"{kind}.csv")
        assert_same_table(pd.read_csv(f"{kind}.csv"), twin / name / f"{kind}.csv")

    resumed = RUNS[name]()
    fw.load_checkpoint(resumed, twin / name / "checkpoint.finwake")
    run.step(), resumed.step()
    assert resumed.step_history()["thrust"][0] == pytest.approx(
        run.step_history()["thrust"][-resumed.step_history()["body"].size], rel=1e-5
    )


def numbers(twin, name):
    return pd.read_csv(twin / f"{name}.csv")["value"].to_numpy()


def test_a_field_on_a_grid(twin):
    run = school()
    run.run_cycle()
    field = fw.sample(run.solver().field(), fw.Grid((0, 0, 0.05), (0.2, 0.1, 0.07), (4, 3, 2)))
    own = np.stack([field.velocity[..., 2].T.ravel(), field.q_criterion.T.ravel()], axis=1)
    np.testing.assert_allclose(own.ravel(), numbers(twin, "field"), rtol=1e-5, atol=1e-10)


def test_modes_and_a_bending_test(twin):
    wet = fw.natural_modes(sheet(), count=1, fluid=fw.Fluid())[0]
    bent = fw.static_deflection(sheet(), [fw.PointLoad((0.1, 0, 0), (0, 0, 1))])
    assert [wet.frequency, bent.at_loads[0, 2]] == pytest.approx(numbers(twin, "structure"), rel=1e-6)


def test_the_cruise_search(twin):
    towed = fw.Simulation(
        fw.Foil(fw.naca("0012"), chord=0.1, chordwise=10), fw.Heave(0.01, 2), fw.FixedSpeed(0.3), **EXACT
    )
    held = towed.coupling()
    cruise = fw.find_cruise(towed)
    assert [cruise.speed, cruise.power, cruise.cycles] == pytest.approx(numbers(twin, "cruise"), rel=1e-6)
    assert held.speed == pytest.approx(cruise.speed) == towed.step().speed


def test_a_sweep_writes_the_same_bytes_and_resumes_the_other_table(twin):
    def solve(case):
        if case == {"x": 2, "name": "0012"}:
            raise fw.Error('no such case, "sorry"')
        return {"half": case["x"] / 2, "third": case["x"] / 3}

    cases = fw.case_grid(x=[1, 2, 0.1], name=["0012", "a, b"])
    fw.sweep(cases, solve, file="own.csv")
    assert Path("own.csv").read_bytes() == (twin / "sweep.csv").read_bytes()
    shutil.copy(twin / "sweep.csv", "resumed.csv")
    table = fw.sweep([*cases, {"x": 4, "name": "new"}], lambda case: {"half": -1}, file="resumed.csv")
    np.testing.assert_array_equal(table["half"], [0.5, 0.5, np.nan, 1, 0.05, 0.05, -1])
