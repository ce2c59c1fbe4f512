from pathlib import Path

import numpy as np
import pytest
from cases import heave, small, wing

import finwake as fw


def test_planforms_and_lofts_of_one_shape_agree():
    section = fw.naca4(fw.Naca4(thickness=0.1))
    bodies = [
        fw.Wing(section, fw.RectangularPlanform(chord=2, semispan=3)),
        fw.Wing(section, fw.FunctionPlanform(semispan=3, chord=lambda y: 2)),
        fw.Loft([fw.Station(section, 2), fw.Station(section, 2, offset=(0, 3, 0))]),
        fw.Wing(fw.Section("again", section.point(np.linspace(-1, 1, 81))), fw.RectangularPlanform(2, 3)),
        fw.Wing(fw.Section("by function", section.point), fw.RectangularPlanform(2, 3)),
    ]
    # The area of a NACA section with a closed edge is 0.681 of its thickness.
    assert [body.volume() for body in bodies] == pytest.approx([0.681 * 0.1 * 4 * 6] * 5, rel=0.01)


def test_files_and_meshes_come_back_as_they_went():
    body = wing("none")
    fw.write_surface("wing.obj", body)
    assert fw.read_surface(Path("wing.obj"), scale=2).volume() == pytest.approx(8 * body.volume(), rel=1e-3)
    polygons = fw.PolygonMesh(body.nodes(), [list(dict.fromkeys(face)) for face in body.panel_nodes()])
    assert len(fw.make_surface(polygons).mesh().shedding_edges) == 6
    assert small(body=fw.Surface(body.mesh())).step().thrust == small(body=body).step().thrust
    np.savetxt("foil.dat", fw.teardrop(0.2).point(np.linspace(-1, 1, 61)), header="drop", comments="")
    read = fw.read_section("foil.dat")
    assert (read.name(), np.ptp(read.point(np.linspace(-1, 1, 99))[:, 1])) == ("drop", pytest.approx(0.2, rel=0.01))


def test_a_scan_of_a_built_fish_has_its_shape():
    built = fw.dolphin_shape(1)
    fw.write_surface("dolphin.stl", fw.Fish(built, chordwise=60, spanwise=8))
    scanned = fw.read_fish("dolphin.stl", downstream=(1, 0, 0), up=(0, 0, 1))
    assert scanned.tail.plane == "level"
    assert scanned.half_height([0.3, 0.5]) == pytest.approx(built.half_height([0.3, 0.5]), rel=0.05)
    assert scanned.report.found[0] in scanned.summary()


def test_a_sphere_in_a_current_has_the_flow_of_theory():
    ball = fw.Ellipsoid((1, 1, 1), chordwise=24, spanwise=8)
    sim = fw.Simulation(ball, fw.Rigid(), fw.FixedSpeed(0), time_step=1, onset=(2, 0, 0), fluid=fw.Fluid(1, 0))
    sim.step()
    field = sim.solver().field()
    points = np.array([[[0, 1.5, 0], [-1.5, 0, 0]]])
    assert field.velocity(points)[0, :, 0] == pytest.approx([2 + 1 / 1.5**3, 2 - 2 / 1.5**3], rel=0.01)
    assert field.potential([1.5, 0, 0]) == pytest.approx(1 / 1.5**2, rel=0.02)
    assert field.solid([[0, 0, 0], [2, 0, 0]]).tolist() == [True, False]
    assert np.abs(fw.vorticity(field.gradient(points))).max() < 1e-2 < -fw.q_criterion(field.gradient(points)).max()
    assert sim.solver().flow().pressure.min() == pytest.approx(-1.25 * 2, rel=0.02)


def test_a_host_gets_the_loads_of_a_simulation():
    rest = wing().nodes()

    def at(t):
        velocity = np.tile([-0.5, 0, 0.04 * np.pi * np.cos(4 * np.pi * t)], (len(rest), 1))
        return [fw.SurfaceMotion(heave(rest, t), velocity, origin=(-0.5 * t, 0, 0))]

    flow, sim = fw.FlowSolver([wing()], at(0), period=0.5), small()
    for n in range(1, 6):
        flow.solve(0.02, at(0.025 * n - 0.005))
        flow.drop()
        flow.solve(0.025, at(0.025 * n))
        flow.commit()
        sim.step()
    result = flow.flow()
    assert result.loads.inviscid_force == pytest.approx(sim.last().inviscid_force, rel=1e-3)
    assert 2 * result.nodal_forces.sum(axis=0)[2] == pytest.approx(
        (result.loads.inviscid_force + result.loads.viscous_force)[2]
    )
    assert result.layer.state.shape == result.layer.shear_stress.shape == (len(wing().panel_nodes()),)
    assert flow.added_mass()[2, 2] == pytest.approx(1000 * np.pi * 0.04**2 * 0.3, rel=0.2)

    wake = flow.wake()
    assert wake.corners().shape == (*wake.strengths.shape, 4, 3) == (wake.rows(), 3, 4, 3)
    assert wake.strengths[-1] == pytest.approx(result.circulation, rel=0.3)


def test_grids_are_indexed_along_x_y_and_z():
    sim, grid = small(), fw.Grid((0.12, 0, 0.02), (0.2, 0.1, 0.05), (4, 3, 2))
    mean = fw.MeanField(grid)
    sim.run_cycle([mean, fw.VtkSeries("frames", every=10, grid=grid)])
    assert grid.points()[3, 0, 1] == pytest.approx([0.2, 0, 0.05])
    now, origin = sim.solver().field(), sim.last().position
    np.testing.assert_allclose(fw.sample(now, grid, origin).velocity, now.velocity(grid.points() + origin), atol=1e-5)
    assert mean.result().covariance.shape == (4, 3, 2, 3, 3)

    fw.write_vtk("now.vti", fw.sample(now, grid, origin))
    assert Path("now.vti").read_bytes() == max(Path("frames/field").iterdir()).read_bytes()


def test_a_tail_and_modes_of_your_own_bend():
    shape = fw.tuna_shape(0.2)
    clamp = fw.clamp_all_but(shape, tail=True)
    assert (clamp([0.1, 0, 0]), clamp([0.199, 0, 0])) == (True, False)

    foil = fw.Foil(fw.naca("0004"), chord=0.1, chordwise=10)
    x = np.linspace(0, 0.1, 11)
    mode = fw.DryMode(frequency=7, shape=np.outer(np.maximum(x - 0.02, 0) ** 2, [0, 0, 1]))
    own = fw.Flexible(foil, fw.Modes(np.outer(x, [1, 0, 0]), np.full(11, 0.05), [mode], lambda rest: rest[0] <= 0.0201))
    assert fw.natural_modes(own)[0].frequency == pytest.approx(7)
    sim = small(body=own)
    sim.run_cycle()
    assert 0 < np.abs(sim.bending().deflection).max() < 0.02


def test_refinement_finds_a_known_order():
    refined = fw.refine(lambda level: 3 + 1 / level.resolution["chordwise"] ** 2, fw.Fineness({"chordwise": 8}, 20))
    assert [level.steps for level in refined.levels] == [20, 30, 45]
    assert (refined.estimate().order, refined.estimate(lambda value: 2 * value).extrapolated) == pytest.approx((2, 6))
