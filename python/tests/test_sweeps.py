import multiprocessing
import os
import shutil
import signal
import sys
import time
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from cases import finished, small

import finwake as fw

CASES = fw.case_grid(amplitude=np.array([0.005, 0.01, -np.pi]), speed=[1, 2])


def solve(case):
    if case["amplitude"] < 0:
        raise ValueError("too\nlow")
    return {"thrust": small(fw.Heave(case["amplitude"], 2), fw.FixedSpeed(case["speed"])).run_cycle().thrust}


@pytest.fixture
def reference():
    with pytest.warns(fw.ModelWarning) as caught:
        table = pd.DataFrame(fw.sweep(CASES, solve, file="reference.csv"))
    assert "2 of 6 cases failed" in str(caught[-1].message)
    pd.testing.assert_frame_equal(table.replace("", np.nan), pd.read_csv("reference.csv"), check_dtype=False)
    assert table["thrust"][3] == solve(CASES[3])["thrust"]
    assert table["error"][4].startswith("ValueError: too")
    return Path("reference.csv").read_bytes()


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("kind", ["threads", "fork", "spawn"])
def test_every_executor_writes_the_same_table(reference, kind):
    with (
        ThreadPoolExecutor(3)
        if kind == "threads"
        else ProcessPoolExecutor(2, multiprocessing.get_context(kind)) as pool
    ):
        fw.sweep(CASES, lambda case: solve(case), pool, file="own.csv", threads_per_case=2)
    assert Path("own.csv").read_bytes() == reference


def test_so_do_mpi_ranks(reference, script, monkeypatch):
    pytest.importorskip("mpi4py")
    if not shutil.which("mpiexec"):
        pytest.skip("needs mpiexec")
    # Open MPI would refuse root, and more ranks than cores. It keeps to this machine.
    for name in ("ALLOW_RUN_AS_ROOT", "ALLOW_RUN_AS_ROOT_CONFIRM", "MCA_rmaps_base_oversubscribe"):
        monkeypatch.setenv(f"OMPI_{name}", "1")
    monkeypatch.setenv("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe")
    monkeypatch.setenv("OMPI_MCA_btl", "^tcp")
    code = """
from mpi4py.futures import MPIPoolExecutor
from test_sweeps import CASES, solve
if __name__ == "__main__":
    with MPIPoolExecutor() as pool:
        fw.sweep(CASES, solve, pool, file="own.csv")
"""
    finished(script(code, "mpiexec", "-n", "3", sys.executable, "-m", "mpi4py.futures"))
    assert Path("own.csv").read_bytes() == reference


def test_a_stopped_sweep_runs_only_what_is_missing(reference):
    def stop(state):
        assert (state.total, state.latest.error) == (6, "") and state.time_left > 0
        if state.finished == 2:
            raise KeyError

    with pytest.raises(KeyError):
        fw.sweep(CASES, solve, file="own.csv", workers=1, on_progress=stop)
    for earlier_rows, count in (("keep", 4), ("keep", 0), ("retry_failures", 2), ("discard", 6)):
        seen = []
        fw.sweep(CASES, solve, file="own.csv", earlier_rows=earlier_rows, on_progress=seen.append)
        assert (len(seen), Path("own.csv").read_bytes()) == (count, reference)
    with pytest.raises(fw.Error, match="not those of a sweep"):
        fw.sweep([{"other": 1}], solve, file="own.csv")


ENDLESS = """
import signal
from concurrent.futures import ProcessPoolExecutor
signal.signal(signal.SIGINT, signal.default_int_handler)
def solve(case):
    return {{"x": 1}} if case["n"] == 0 else endless(fw.Heave(0.01, 2)).run_cycle()
try:
    fw.sweep(fw.case_grid(n=range(9)), solve, {}, file="own.csv", on_progress=lambda state: print("a row", flush=True))
except KeyboardInterrupt:
    print("stopped")
"""


def rest_of_endless():
    return fw.sweep(fw.case_grid(n=range(9)), lambda case: {"x": 2}, file="own.csv")["x"].tolist()


def test_ctrl_c_ends_the_running_cases_and_records_none_of_them(script):
    process = script(ENDLESS.format("None"))
    process.stdout.readline()
    time.sleep(0.2)
    process.send_signal(signal.SIGINT)
    assert finished(process) == "stopped\n"
    assert rest_of_endless() == [1] + [2] * 8


def test_the_orphans_of_a_killed_sweep_do_not_keep_its_table(script):
    process = script(ENDLESS.format("ProcessPoolExecutor(1, __import__('multiprocessing').get_context('fork'))"))
    process.stdout.readline()
    with pytest.raises(fw.Error, match="another sweep"):
        rest_of_endless()
    process.kill()
    process.wait()
    assert rest_of_endless() == [1] + [2] * 8


def test_a_worker_that_dies_is_no_failed_case():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool, pytest.raises(BrokenExecutor):
        fw.sweep(fw.case_grid(n=range(9)), lambda case: os._exit(1) if case["n"] else {"x": 1}, pool, file="own.csv")
    assert rest_of_endless() == [1] + [2] * 8


@pytest.mark.parametrize(
    ("result", "words"),
    [(3.0, "a dict"), ({"x": "1"}, "of type str"), ({"x": np.nan}, "finite"), ({"n": 1}, "as a parameter")],
)
def test_a_bad_result_fails_its_row(result, words):
    assert words in fw.sweep([{"n": 1}], lambda case: result)["error"][0]
