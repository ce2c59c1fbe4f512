"""Progress, warnings, the GIL, Ctrl-C, forks and the interpreter's exit."""

import signal
import sys
import threading
import time
import warnings

import pandas as pd
import pytest
from cases import finished, small

import finwake as fw


def test_histories_go_into_pandas():
    sim = small()
    means = [sim.run_cycle(), sim.run_cycle()]
    steps, cycles = pd.DataFrame(sim.step_history()), pd.DataFrame(sim.cycle_history())
    assert steps["step"].tolist() == list(range(1, 41))
    assert (
        cycles["thrust"].tolist()
        == [mean.thrust for mean in means]
        == pytest.approx(steps["thrust"].groupby(steps.index // 20).mean().tolist())
    )
    fw.save_checkpoint(sim, "saved")
    sim.run_cycle()
    fw.load_checkpoint(sim, "saved")
    pd.testing.assert_frame_equal(pd.DataFrame(sim.step_history()), steps)
    sim.clear_history()
    assert pd.DataFrame(sim.cycle_history()).empty


def test_progress_goes_to_standard_error_when_asked_for(capsys):
    small().run_until_steady(progress=True)
    out, err = capsys.readouterr()
    assert not out and "t = " in err
    small().run_until_steady(progress=False)
    assert capsys.readouterr() == ("", "")


def test_progress_comes_by_itself_once_a_run_is_long(capsys, monkeypatch):
    now = [0]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    sim = small()
    sim.run_cycle()
    assert not capsys.readouterr().err
    sim.run_cycle(lambda run: now.append(now.pop() + 3))
    assert 1 <= capsys.readouterr().err.count("\n") <= 4


def test_each_kind_of_warning_is_raised_once_at_the_callers_line():
    sim = small(time_step=0.1)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        sim.run_cycle(), sim.run_cycle()
    coarse = [own for own in caught if "steps" in str(own.message)]
    assert [(own.category, own.filename) for own in coarse] == [(fw.ModelWarning, __file__)]
    assert sim.last().diagnostics.coarse_step() and not sim.last().diagnostics.idle_clamp()


def test_other_threads_run_during_a_step():
    sim = small(fw.Heave(0.01, 2), body=fw.Wing(fw.naca("0012"), fw.RectangularPlanform(0.1, 0.2), chordwise=30))
    # No thread is made to give the GIL up, so this one gets it during the step only if the step lets it go.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        for _ in range(50):
            worker = threading.Thread(target=sim.step)
            worker.start()
            try:
                sim.time()
            except fw.Error as error:
                assert "another thread" in str(error)
                return
            finally:
                worker.join()
    finally:
        sys.setswitchinterval(interval)
    pytest.fail("no step was seen at work")


@pytest.mark.parametrize("motion", ["heave", "fw.Heave(0.01, 2)"])
def test_ctrl_c_stops_a_run_which_can_go_on(script, motion):
    process = script(f"""
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
sim = endless({motion})
try:
    print("running", flush=True)
    sim.run_cycle()
except KeyboardInterrupt:
    stopped = sim.last().number
    print(sim.step().number - stopped, len(sim.step_history()["time"]) - stopped)
""")
    process.stdout.readline()
    time.sleep(0.3)
    process.send_signal(signal.SIGINT)
    assert finished(process) == "1 1\n"


@pytest.mark.parametrize("motion", ["heave", "fw.Heave(0.01, 2)"])
def test_python_can_exit_while_a_daemon_thread_runs(script, motion):
    code = f"""
import threading, time
threading.Thread(target=endless({motion}).run_cycle, daemon=True).start()
time.sleep(0.3)
"""
    process = script(code)
    assert (process.communicate(timeout=100), process.returncode) == (("", ""), 0)


def test_a_forked_process_can_use_threads_after_its_parent_has(script):
    code = """
import multiprocessing
def work(_):
    return small().step().thrust
first = work(0)
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.map_async(work, [0]).get(60) == [first] == [work(0)])
"""
    assert finished(script(code)) == "True\n"
