"""Each mistake is an exception that names its cause, and leaves a run that can go on."""

import copy
import dataclasses
import gc
import pickle
import threading
import weakref
from pathlib import Path

import numpy as np
import pytest
from cases import Governor, heave, small, thrusts, wing

import finwake as fw


@pytest.mark.parametrize(
    ("mistake", "kind", "words"),
    [
        (lambda: small(lambda rest, t: rest[:, :2]), fw.Error, r"motion has the shape \(\d+, 2\)"),
        (lambda: small(lambda rest, t: rest.T), fw.Error, r"shape \(3, \d+\)"),
        (lambda: small(lambda rest, t: rest[0]), fw.Error, r"shape \(3,\)"),
        (lambda: small(lambda rest, t: None), TypeError, "motion is None"),
        (lambda: small(lambda rest, t: rest * 1j), TypeError, "real numbers"),
        (lambda: small(lambda rest, t: rest * np.nan), fw.Error, "not finite"),
        (lambda: small(fw.Rigid), TypeError, r"Rigid\(\)"),
        (lambda: small(fw.Heave("1")), TypeError, "Heave.amplitude is of type str"),
        (lambda: small(coupling=3), TypeError, "the coupling is of type int"),
        (lambda: small(coupling=fw.FixedSpeed(1, (0, 0))), fw.Error, r"FixedSpeed.position has the shape \(2,\)"),
        (lambda: small(coupling=fw.FreeBody(1, "surge")), TypeError, "FreeBody.free .* a list"),
        (lambda: small(coupling=fw.FixedSpeed(1, extra_forces=[lambda *_: [1]])), fw.Error, "gave 1 numbers"),
        (lambda: small(body=fw.naca("0012")), TypeError, "the body is of type Section"),
        (lambda: small(timestep=1), TypeError, "no keyword 'timestep'.* time_step"),
        (lambda: small(time_step=-1), fw.Error, "time_step is -1; it must be finite and positive"),
        (lambda: small(onset=lambda points, t: [1, 0, 0]), fw.Error, "result of onset has the shape"),
        (lambda: small(method=fw.PaperMethod), TypeError, r"PaperMethod\(\)"),
        (lambda: small().solver().flow(-1), fw.Error, "must not be negative"),
        (lambda: small().solver().wake(5), fw.Error, "no surface 5"),
        (lambda: small().solver().field().velocity([[1, 2]]), fw.Error, "must end in 3"),
        (lambda: small().solver().field().velocity([1e300, 0, 0]), fw.Error, "within 1e"),
        (lambda: small(core_radius=1e300).step(), fw.Error, "core radius"),
        (lambda: wing("half"), fw.Error, "'half'; it must be one of 'none', 'mirror', 'wall'"),
        (lambda: fw.Foil(fw.naca("0012"), chordwise=7.5), fw.Error, "whole number"),
        (lambda: fw.Foil("0012"), TypeError, "must be a Section"),
        (lambda: fw.Fish(fw.FishShape(1, [0, 1], 0.1)), TypeError, "half_width .* a Profile"),
        (lambda: fw.read_surface("nowhere.stl"), fw.Error, "nowhere.stl"),
        (lambda: fw.FlowSolver([wing()], [fw.SurfaceMotion(np.zeros((2, 3)), [])]), fw.Error, "2"),
        (lambda: fw.find_cruise(small(coupling=fw.SelfPropelled(1))), fw.Error, "FixedSpeed"),
        (lambda: fw.find_cruise(small(fw.Rigid())), fw.NoCruise, "no cruise"),
        (lambda: fw.School(time_step=1).step(), fw.Error, "surface"),
        (lambda: fw.Wing.__new__(fw.Wing).volume(), TypeError, "must be a body"),
    ],
)
def test_bad_input(mistake, kind, words):
    with pytest.raises(kind, match=words):
        mistake()


class Fuse:
    """Raises at one of its calls."""

    def __init__(self, error):
        self.error, self.left = error, np.inf

    def __call__(self):
        self.left -= 1
        if self.left == 0:
            raise self.error


@pytest.mark.parametrize("error", [ZeroDivisionError("mine"), KeyboardInterrupt(), fw.Error("mine")])
def test_an_error_in_any_call_of_any_callback_leaves_the_last_good_step(error):
    fuse = Fuse(error)

    def make():
        def force(state, fluid):
            return fuse() or [0.01, 0, 0]

        free = fw.FreeBody(
            1, ["surge", "heave"], velocity=(-0.4, 0, 0), extra_forces=[force], driven=lambda t: fuse() or np.zeros(6)
        )
        return small(
            lambda rest, t: fuse() or heave(rest, t), free, onset=lambda points, t: fuse() or 0 * points + [0.1, 0, 0]
        )

    expected = thrusts(make(), 6)
    for call in range(1, 1000):
        sim = make()
        thrusts(sim, 3)
        fuse.left = call
        try:
            sim.step()
            break
        except type(error) as raised:
            assert raised is error
        assert (sim.last().number, len(sim.step_history()["time"])) == (3, 3)
        assert thrusts(sim, 3) == pytest.approx(expected[3:], rel=2e-3)
    assert 15 < call < 999


def test_an_observer_that_raises_leaves_its_step_taken():
    class Shy(fw.Heave):
        def observe(self, step):
            if step.number == 2:
                raise KeyError(step.number)

    sim = small(Shy(0.01, 2))
    with pytest.raises(KeyError):
        sim.run_cycle()
    with pytest.raises(ZeroDivisionError):
        sim.run_cycle(lambda run: 1 / (run.last().number - 4))
    sim.step()
    assert sim.step_history()["step"].tolist() == [1, 2, 3, 4, 5]


ENTRIES = [fw.Simulation.step, fw.Simulation.run_cycle, lambda sim: fw.load_checkpoint(sim, "saved"), fw.find_cruise]
LOOKS = [
    fw.Simulation.last,
    lambda sim: sim.solver().wake(),
    pickle.dumps,
    copy.copy,
    lambda sim: fw.StepHistory("s.csv")(sim),
]


@pytest.mark.parametrize("use", ENTRIES + LOOKS)
def test_a_callback_cannot_use_its_own_run(use):
    inside = []
    sim = small(lambda rest, t: [use(run) for run in inside] and rest or heave(rest, t))
    fw.save_checkpoint(sim, "saved")
    inside.append(sim)
    with pytest.raises(fw.Error, match="middle of a call"):
        sim.step()
    inside.clear()
    assert thrusts(sim) == pytest.approx(thrusts(small()))


def test_an_observer_can_look_but_not_advance():
    sim = small()
    fw.save_checkpoint(sim, "saved")
    for use in ENTRIES:
        with pytest.raises(fw.Error, match="is running"):
            sim.run_cycle(use)
    assert sim.run_cycle(LOOKS).time == pytest.approx(0.6)


def test_a_callback_may_run_another_simulation():
    other = small()
    sim = small(onset=lambda points, t: other.step() and 0 * points)
    assert thrusts(sim, 2) == pytest.approx(thrusts(small(), 2), rel=1e-3)


def test_a_second_thread_is_refused():
    sim, errors = small(), []

    def intrude():
        for use in (sim.step, sim.last):
            with pytest.raises(fw.Error) as caught:
                use()
            errors.append(str(caught.value))

    def invite(run):
        thread = threading.Thread(target=intrude)
        thread.start()
        thread.join()

    sim.run_cycle(invite)
    assert len(errors) == 40 and all("another thread" in error for error in errors)


def test_what_a_run_gave_outlives_it():
    kept = []

    class Hoarder(Governor):
        def __call__(self, rest, t):
            kept.append(rest)
            return super().__call__(rest, t)

        def archive(self, stored):
            kept.append(stored)

    sim = small(Hoarder(), onset=lambda points, t: 0 * points + [0.1, 0, 0])
    thrusts(sim)
    fw.save_checkpoint(sim, "saved")
    solver, field, pressure = sim.solver(), sim.solver().field(), sim.solver().flow().pressure
    expected = pressure.copy(), field.velocity([1, 1, 1])
    sim.step()
    del sim
    gc.collect()
    thrusts(small())
    assert solver.time() == pytest.approx(0.125)
    np.testing.assert_array_equal(pressure, expected[0])
    np.testing.assert_array_equal(kept[0], wing().nodes())
    del solver
    np.testing.assert_array_equal(field.velocity([1, 1, 1]), expected[1])
    assert next(own for own in kept if isinstance(own, fw.Archive))(1.5) == 1.5


def test_a_run_that_its_motion_refers_to_is_collected():
    motion = Governor()
    motion.run = small(motion)
    gone = weakref.ref(motion.run)
    del motion
    gc.collect()
    assert gone() is None


def test_a_refused_checkpoint_leaves_the_state_of_the_kinematics():
    sim = small(Governor())
    thrusts(sim)
    fw.save_checkpoint(sim, "saved")

    class Other(Governor):
        def __call__(self, rest, t):
            return super().__call__(rest, 2 * t)

    other = small(Other())
    with pytest.raises(fw.Error, match="another case"):
        fw.load_checkpoint(other, "saved")
    assert other.kinematics().since == 0
    Path("saved").write_bytes(b"\x89FINWAKE\xff")
    with pytest.raises(fw.Error, match="truncated"):
        fw.load_checkpoint(other, "saved")


ODD_VALUES = [
    None,
    "x",
    -1,
    0,
    10**30,
    np.nan,
    np.inf,
    [],
    [1],
    [[1, 2, 3]],
    np.zeros((2, 2, 2)),
    object(),
    lambda *_: None,
]


def each_spoiled(record):
    """Copies with one member, at any depth, replaced by an odd value."""
    for member in dataclasses.fields(record):
        value = getattr(record, member.name)
        inner = []
        if dataclasses.is_dataclass(value):
            inner = each_spoiled(value)
        elif isinstance(value, list) and value and dataclasses.is_dataclass(value[0]):
            inner = ([first, *value[1:]] for first in each_spoiled(value[0]))
        for odd in [*ODD_VALUES, *inner]:
            yield dataclasses.replace(record, **{member.name: odd})


def step_with(**parts):
    return small(**parts).step().thrust


FOIL = fw.Foil(fw.naca("0006"), chord=0.1, chordwise=6)
SHAPE = fw.tuna_shape(1)
AT_NOSE = {"clamped": lambda rest: rest[0] <= 0.03}
POINTS = np.outer(np.linspace(0, 0.1, 6), [1, 0, 0])
MODES = fw.Modes(POINTS, np.ones(6), [fw.DryMode(9, np.maximum(POINTS - 0.04, 0)[:, ::-1])], **AT_NOSE)
STRAIGHT = np.tile(POINTS[:, :2], (30, 1, 1))


@pytest.mark.parametrize(
    ("record", "use"),
    [
        (wing().mesh(), lambda mesh: step_with(body=fw.Surface(mesh))),
        (fw.PolygonMesh(wing("none").nodes(), wing("none").panel_nodes()), lambda mesh: fw.make_surface(mesh).volume()),
        (SHAPE, lambda shape: fw.Fish(shape, chordwise=20, spanwise=3).volume()),
        (fw.thunniform(1, 1), lambda wave: wave([0.5, 0, 0], 0.1)),
        (fw.SpanwiseWave(0.1, 1, 1, 0.15), lambda wave: step_with(motion=wave)),
        (fw.FinStroke(2, 1, 0.1), lambda stroke: fw.FinBeat(SHAPE, [stroke])([0.3, 0, 0], 0.1)),
        (fw.MotionTable([0, 1, 2], heave=[0, 0.1, 0]), lambda table: fw.MeasuredMotion(table).pose(1)),
        (
            fw.MidlineTable(np.arange(30), STRAIGHT),
            lambda table: fw.TrackedMidlines(table, length=1, playback="record", cutoff=0.1, head="first")(
                [0.5, 0, 0], 1
            ),
        ),
        (
            fw.FreeBody(1, ["heave"], springs=[fw.Spring()], extra_forces=[fw.DragLaw(1, 1e-4)]),
            lambda free: step_with(coupling=free),
        ),
        (fw.RealFlowMethod(), lambda method: step_with(method=method)),
        (fw.Plate(2e9, 0.3, 1000, 1e-3, **AT_NOSE), lambda plate: step_with(body=fw.Flexible(FOIL, plate))),
        (
            fw.Beam(bending_stiffness=1, clamped=lambda rest: rest[1] == 0, elements=4),
            lambda beam: step_with(body=fw.Flexible(wing(), beam)),
        ),
        (MODES, lambda modes: step_with(body=fw.Flexible(FOIL, modes))),
        (fw.Grid((0, 0, 0), (1, 1, 1), (2, 2, 2)), lambda grid: fw.sample(small().solver().field(), grid).velocity),
    ],
    ids=lambda value: type(value).__name__,
)
def test_an_odd_member_is_refused_or_gives_finite_numbers(record, use):
    assert np.isfinite(use(record)).all()
    refused = 0
    for spoiled in each_spoiled(record):
        try:
            assert np.isfinite(use(spoiled)).all(), spoiled
        except (fw.Error, TypeError):
            refused += 1
    assert refused > 10


def test_a_change_that_would_do_nothing_is_refused():
    sim = small()
    for thing, name in ((sim, "time_step"), (sim, "kinematics"), (wing(), "chord")):
        with pytest.raises(AttributeError, match="cannot be set"):
            setattr(thing, name, 1)
    sim.coupling().position = (0, 0, 1)
    with pytest.raises(fw.Error, match="position is that at the start"):
        sim.step()
    assert thrusts(sim) == thrusts(small())


def test_a_force_derived_from_a_ready_one_is_called():
    class Even(fw.DragLaw):
        def __call__(self, state, fluid):
            return [5, 0, 0]

    assert small(coupling=fw.FixedSpeed(0.5, extra_forces=[Even(1, 1)])).run_cycle().extra_drag == pytest.approx(5)
