from pathlib import Path

import numpy as np
import pytest
from cases import heave, small, thrusts, wing

import finwake as fw


def test_a_motion_is_called_for_all_points_at_once():
    def sizes_in_a_step(chordwise):
        sizes = []
        foil = fw.Foil(fw.naca("0012"), chord=0.1, chordwise=chordwise)
        sim = small(fw.Ramp(lambda rest, t: sizes.append(len(rest)) or heave(rest, t), 1), body=foil)
        sizes.clear()
        sim.step()
        assert max(sizes) == len(foil.nodes())
        return sizes

    assert len(sizes_in_a_step(8)) == len(sizes_in_a_step(40)) <= 4


@pytest.mark.parametrize(
    "form",
    [list, np.asfortranarray, lambda points: np.repeat(points, 2, axis=1)[:, ::2], lambda points: points.astype(">f8")],
)
def test_any_form_of_array_may_come_back(form):
    assert thrusts(small(lambda rest, t: form(heave(rest, t)))) == thrusts(small())


def test_only_a_parameter_named_part_is_told_the_part():
    pair = fw.Composite([wing(), wing().placed((0.3, 0, 0))])
    sim = small(lambda rest, t, part: rest + [0, 0, 0.1 * part], body=pair)
    assert (sim.solver().nodes(1) - sim.solver().nodes(0))[0] == pytest.approx([0.3, 0, 0.1])
    captured = small(lambda rest, t, rise=0.2: rest + [0, 0, rise], body=pair)
    assert (captured.solver().nodes(0) - wing().nodes())[0] == pytest.approx([0, 0, 0.2])


def test_own_velocities_replace_the_differences():
    class Exact:
        def __init__(self, factor):
            self.factor = factor

        def __call__(self, rest, t):
            return heave(rest, t)

        def velocity(self, rest, t):
            return np.tile([0, 0, self.factor * 0.04 * np.pi * np.cos(4 * np.pi * t)], (len(rest), 1))

    assert thrusts(small(Exact(1))) == pytest.approx(thrusts(small()), rel=1e-3)
    assert thrusts(small(Exact(2))) != pytest.approx(thrusts(small()), rel=0.1)


def test_the_run_has_its_own_copy_which_can_be_changed():
    stroke, towed = fw.Heave(0.01, 2), fw.FixedSpeed(0.5)
    sim = small(stroke, towed)
    stroke.amplitude, towed.speed = 1, 9
    assert thrusts(sim) == thrusts(small(fw.Heave(0.01, 2)))
    sim.coupling().speed = 0.6
    assert sim.step().speed == 0.6

    def stop(run):
        run.kinematics().amplitude = 0

    sim.run_cycle(stop)
    assert sim.last().power == 0
    with pytest.raises(AttributeError):
        sim.kinematics().amplitud = 1


def test_a_class_derived_from_a_motion_may_observe_or_replace_it():
    class Fading(fw.Heave):
        def observe(self, step):
            self.amplitude = 0

    class Lifted(fw.Pitch):
        def __call__(self, rest, t):
            return super().__call__(rest, t) + [0, 0, 1]

    sim = small(fw.Ramp(Fading(0.01, 2), 0.1))
    assert [sim.step().power == 0 for _ in range(2)] == [False, True]
    assert fw.Composed(Lifted(mean=np.pi / 2))([1, 0, 0], 0) == pytest.approx([0, 0, 0])


def test_ready_motions_take_arrays_of_any_shape():
    rest = np.random.default_rng(1).random((2, 5, 3))
    np.testing.assert_allclose(fw.Heave(0.2, 1)(rest, 0.25), rest + [0, 0, 0.2])
    assert fw.Flap(mean=np.pi / 6)([0, 2, 0], 0) == pytest.approx([0, np.sqrt(3), 1])
    tail = fw.BodyCurve(np.pi, lambda x, t: 1)([[0, 0, 0], [np.pi, 0, 0]], 0)
    assert np.linalg.norm(tail[1] - tail[0]) == pytest.approx(2)


def test_a_table_and_its_file_give_the_formula():
    time = np.arange(25) / 24
    Path("motion.csv").write_text(
        "time (s),heave (mm)\n" + "".join(f"{t},{10 * np.sin(2 * np.pi * t)}\n" for t in time)
    )
    table = fw.MotionTable(time=time, heave=0.01 * np.sin(2 * np.pi * time))
    for motion in (fw.MeasuredMotion(table, period=1), fw.read_motion("motion.csv", period=1)):
        assert motion([0, 0, 0], 3.3) == pytest.approx(fw.Heave(0.01, 1)([0, 0, 0], 3.3), abs=1e-6)
        assert (motion.pose(0.25)[2], motion.end_time()) == pytest.approx((0.01, 1))


def test_tracked_midlines_report_the_wave_that_made_them():
    wave = fw.BodyWave(1, lambda x: 0.02 + 0.06 * x, 0.9, 2)
    backbone = np.outer(np.linspace(0, 1, 15), [1, 0, 0])
    time = np.arange(200) / 80
    frames = [wave(backbone, t)[:, :2] - [0.8 * t, 0] for t in time]
    report = fw.TrackedMidlines(fw.MidlineTable(time, frames), length=1, start_time=0.1).report()
    assert (report.frequency, report.speed, report.envelope(1.0)) == pytest.approx((2, 0.8, 0.08), rel=0.03)


def test_a_coupling_of_your_own():
    class Coasting:
        """Heavy, so that it needs no added mass."""

        mass = 50

        def start(self, step):
            return fw.BodyState(velocity=np.array([-0.5, 0, 0]))

        def predict(self, step):
            return step.advanced(step.expected_velocities)

        def correct(self, step, trial, loads):
            now, last, before = step.rate_weights
            force = (loads.inviscid_force + loads.viscous_force)[0]
            speed = (force / self.mass - last * step.past[0].velocity[0] - before * step.past[1].velocity[0]) / now
            return step.advanced([speed, 0, 0, 0, 0, 0])

    own, built_in = small(coupling=Coasting()), small(coupling=fw.SelfPropelled(50, 0.5))
    own.run_cycle(), built_in.run_cycle()
    assert own.last().speed - 0.5 == pytest.approx(built_in.last().speed - 0.5, rel=0.02)
