import subprocess
import sys

import numpy as np
import pytest
from cases import ROOT, finished, small, wing
from matplotlib import pyplot
from PIL import Image

import finwake as fw


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def pixels(path):
    with Image.open(path) as image:
        return np.asarray(image.convert("RGB"), dtype=int)


def red_pixels(body):
    fw.plot.body(body, "body.png")
    return np.count_nonzero(np.abs(pixels("body.png") - [214, 39, 40]).sum(axis=2) < 40)


def test_a_body_shows_its_shedding_edges():
    assert red_pixels(fw.Composite([wing()])) > 5 * red_pixels(fw.Ellipsoid((3, 2, 1), chordwise=8, spanwise=3))


def test_a_run_and_its_files_give_the_same_pictures():
    sim = small(body=wing("none"))
    sim.run_until_steady(
        on_step=[fw.StepHistory("run/steps.csv"), fw.VtkSeries("run", every=10)],
        on_cycle=fw.CycleHistory("run/cycles.csv"),
    )
    subprocess.run(
        [sys.executable, ROOT / "tools/plot_run.py", "run", "--film", "run/film.gif", "--frames", "2"], check=True
    )
    fw.plot.histories(sim, "plots.png"), fw.plot.wake(sim, "view.png")
    for name in ("plots.png", "view.png"):
        assert pixels(name).std() > 20
        assert np.abs(pixels(name) - pixels(f"run/{name}")).mean() < 1
    with Image.open("run/film.gif") as film:
        assert film.n_frames == 2


def test_a_thrusting_foil_leaves_its_clockwise_vortices_below():
    sim = small(fw.Heave(0.015, 2), fw.FixedSpeed(0.3), fw.Foil(fw.naca("0012"), chord=0.1, chordwise=10))
    sim.run_cycle(), sim.run_cycle()
    dots = fw.plot.wake(sim).axes[0].collections[-1]
    clockwise = dots.get_facecolors()[:, 0] > dots.get_facecolors()[:, 2]  # orange, and not purple
    heights = dots.get_offsets()[:, 1]
    assert heights[clockwise].mean() < 0 < heights[~clockwise].mean()


def test_a_film_covers_a_cycle_and_leaves_the_run_alone():
    school = fw.School(time_step=0.025, period=0.5)
    for x in (0, 0.3):
        school.add(wing(), fw.Heave(0.02, 2), fw.FixedSpeed(0.5, (x, 0, x / 3)))
    fw.plot.animate(school, "film.gif", frames=6, dpi=40)
    with Image.open("film.gif") as film:
        assert (film.n_frames, school.time()) == (5, 0)


def test_nothing_to_draw_is_said():
    with pytest.raises(ValueError, match="no history"):
        fw.plot.histories(small())
    with pytest.raises(FileNotFoundError, match="body.pvd"):
        fw.plot.wake("nowhere")
    assert fw.plot.wake(small()).axes


def test_the_package_needs_no_matplotlib_and_says_how_to_get_it(script):
    code = """
assert not {"matplotlib", "pandas"} & set(sys.modules)
sys.modules["matplotlib"] = None
try:
    fw.plot
except ImportError as error:
    print(error)
"""
    assert "finwake[plot]" in finished(script(code))
