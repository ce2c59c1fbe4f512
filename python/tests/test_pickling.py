import copy
import pickle
from pathlib import Path

import numpy as np
import pytest
from cases import ROOT, Governor, small, thrusts, wing
from test_twins import RUNS

import finwake as fw


def pickled(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize("again", [pickled, copy.deepcopy])
@pytest.mark.parametrize("name", RUNS)
def test_a_run_goes_on_bit_for_bit(name, again):
    run = RUNS[name]()
    run.run_cycle()
    twin = again(run)
    assert twin.warnings() == run.warnings()
    for each in (run, twin):
        each.step(), each.step()
    np.testing.assert_equal(twin.step_history(), run.step_history())
    np.testing.assert_equal(twin.cycle_history(), run.cycle_history())


def test_a_copy_outlives_its_original_and_has_its_own_controller():
    sim = small(Governor(), onset=lambda points, t: 0 * points)
    sim.step()
    twin = sim.copy()
    expected = thrusts(sim)
    del sim
    assert twin.kinematics().since == 0.025
    assert thrusts(twin) == expected


class Forgetful(Governor):
    """As many controllers, it makes no sense before its last step."""

    def __call__(self, rest, t):
        return super().__call__(rest, t) * (1 if t > self.since - 0.03 else np.nan)

    def observe(self, step):
        super().observe(step)
        self.growth = 0


def test_changes_and_a_controllers_state_are_kept():
    sim = small(Forgetful())
    thrusts(sim)
    sim.coupling().speed = 0.7
    assert thrusts(pickled(sim)) == thrusts(sim)


def test_a_school_before_its_start_and_a_flow_solver():
    school = fw.School(time_step=0.05)
    school.add(wing(), fw.Rigid(), fw.FixedSpeed(1))
    twin = pickled(school)
    assert twin.add(wing(), fw.Rigid(), fw.FixedSpeed(1, (1, 0, 0))) == 1
    twin.step()
    assert (twin.last(1).number, school.size()) == (1, 1)

    def at(t):
        return [fw.SurfaceMotion(wing().nodes(), 0 * wing().nodes() - [1, 0, 0], (-t, 0, 0))]

    flow = fw.FlowSolver([wing()], at(0))
    flow.solve(0.1, at(0.1))
    flow.commit()
    flows = [flow, pickled(flow), flow.copy()]
    for each in flows:
        each.solve(0.1, at(0.2))
    assert len({each.flow().loads.inviscid_force[2] for each in flows}) == 1


def test_what_came_from_a_file_no_longer_needs_it():
    np.savetxt("foil.dat", fw.naca("4412").point(np.linspace(-1, 1, 41)))
    fw.write_surface("eel.stl", fw.Fish(fw.eel_shape(1)))
    section, scan = fw.read_section("foil.dat"), fw.read_fish("eel.stl", downstream=(1, 0, 0), up=(0, 0, 1))
    Path("foil.dat").unlink(), Path("eel.stl").unlink()
    np.testing.assert_array_equal(pickled(pickled(section)).point(0.3), section.point(0.3))
    assert fw.Fish(pickled(scan)).volume() == fw.Fish(scan).volume()


def test_results_and_errors_pickle_under_public_names():
    mean = small().run_cycle()
    assert pickled(mean).along_course().speed == mean.along_course().speed
    assert type(pickled(fw.NoCruise("none"))) is fw.NoCruise
    assert b"finwake._" not in pickle.dumps([mean, fw.PaperMethod(), fw.Strip.Station()])


def sample():
    """One of each thing that pickles in its own way."""
    np.savetxt("foil.dat", fw.naca("4412").point(np.linspace(-1, 1, 21)))
    foil = fw.Foil(fw.read_section("foil.dat"), chord=0.1, chordwise=6)
    table = fw.MeasuredMotion(fw.MotionTable([0, 0.25, 0.5], heave=[0, 0.01, 0]), period=0.5)
    sim = small(fw.Ramp(table, 0.5), fw.SelfPropelled(5, 0.5), foil)
    thrusts(sim)
    return sim, fw.read_section("foil.dat"), fw.tuna_shape(1)


@pytest.mark.parametrize("release", ["1.1"])
def test_the_pickle_of_a_release_still_loads(release):
    """Each file is `pickle.dumps(sample())` of its release, and stays as it is."""
    (sim, section, shape), fresh = pickle.loads((ROOT / f"python/tests/stored/{release}.pickle").read_bytes()), sample()
    assert sim.run_cycle().power == pytest.approx(fresh[0].run_cycle().power, rel=0.025)
    assert sim.step_history()["step"].tolist() == list(range(1, 25))
    assert (section.point(0.3)[1], shape.half_width(0.3)) == pytest.approx(
        (fresh[1].point(0.3)[1], fresh[2].half_width(0.3))
    )


@pytest.mark.parametrize("again", [pickled, copy.deepcopy])
def test_a_function_that_reads_the_controller_reads_that_of_its_own_run(again):
    controller = Governor()
    braked = fw.SelfPropelled(2, 0.5, extra_forces=[lambda state, fluid: [3 * controller.since, 0, 0]])
    sim = small(controller, braked)
    thrusts(sim)
    twin = again(sim)
    assert twin.run_cycle().speed == sim.run_cycle().speed
