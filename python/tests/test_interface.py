"""The package against the C++ headers, its extension and its stubs."""

import ast
import dataclasses
import enum
import inspect
import shutil
import sys
import typing
from pathlib import Path

import numpy as np
import pytest
from cases import ROOT

import finwake as fw
from finwake import _core

# Python has no counterpart of these, or takes them as a plain dict, array, function or keyword.
CPP_ONLY = """
    Assembly BoundaryLayerModel EdgeFlow EdgeMotion ElasticPart ElasticParts ExcessSuction InfluenceKernels
    InfluenceMatrix Linearised Lumping LumpingSurroundings Nose PanelSheet Separation Shedding StripDrag StripFlow
    StripStep StripSuction Targets VortexSegment VortexSheet
    CaseFunction CaseResults Cell CsvWriter Mat3 Mat6 MpiRanks PanelNodes PlanformCut SchoolBase SectionShape SweepAxis
    SweepOptions Unobserved Vec2 Vec3 Vec6""".split()  # noqa: SIM905
# What only the library itself or a component calls, and what NumPy's indexing replaces.
CPP_ONLY_MEMBERS = """
    archive archive_caches at at_instant correct critical data element excess_suction fit fitted_structure memory_size
    predict residual scaled school start trials uses_mass_moments validate add_potential add_velocity assemble
    Archive::bytes Archive::layout Archive::unread Grid::count Grid::index Grid::point Grid::size
    Wake::absorbed Wake::accelerations Wake::beyond Wake::node_row Wake::panel Wake::passive_rows Wake::remove_row
    Wake::strength_row""".split()  # noqa: SIM905


def members_of(kind):
    if typing.is_typeddict(kind):
        return list(kind.__annotations__)
    return [member.name for member in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []


def test_every_cpp_name_has_its_counterpart(tmp_path, monkeypatch):
    if not shutil.which("doxygen"):
        pytest.skip("needs Doxygen")
    monkeypatch.syspath_prepend(ROOT / "tools/manual")
    import cpp_reference

    missing = []
    for name in cpp_reference.generate(ROOT / "include", tmp_path):
        scopes = name.full.split("::")
        owner = fw
        for scope in scopes[:-1]:
            owner = getattr(owner, scope, None)
        if scopes[0] in CPP_ONLY or name.name.startswith(("operator", "FINWAKE_")) or name.name in scopes[:-1]:
            continue
        if name.owner and (
            not inspect.isclass(owner) or owner is fw.NoCruise or {name.name, name.full} & {*CPP_ONLY_MEMBERS}
        ):
            continue
        owner = fw.FlowSolver if owner is fw.FlowSolverBase else owner
        if not hasattr(owner, name.name) and name.name not in members_of(owner):
            missing.append(name.full)
    assert not missing


def assert_same(own, theirs):
    if dataclasses.is_dataclass(own):
        assert type(own) is type(theirs)
        own, theirs = dataclasses.astuple(own), dataclasses.astuple(theirs)
    np.testing.assert_equal(np.ravel(np.array(own, dtype=object)), np.ravel(np.array(theirs, dtype=object)))


@pytest.mark.parametrize("name", _core.defaults)
def test_members_have_the_order_and_the_defaults_of_cpp(name):
    kind, defaults = getattr(fw, name), _core.defaults[name]()
    assert members_of(kind) == list(defaults)
    if not typing.is_typeddict(kind):
        for member, value in defaults.items():
            assert_same(getattr(kind(), member), value)


@pytest.mark.parametrize(
    "name", [name for name in fw.__all__ if inspect.isclass(getattr(fw, name)) or inspect.isfunction(getattr(fw, name))]
)
def test_docstrings_cover_every_member(name):
    thing = getattr(fw, name)
    assert thing.__doc__ and not thing.__doc__.startswith(f"{name}(")
    if not inspect.isclass(thing) or issubclass(thing, enum.Enum):
        return
    told = "".join(base.__doc__ or "" for base in thing.__mro__)
    assert [member for member in members_of(thing) if f"{member}:" not in told] == []
    assert [
        own for own, method in inspect.getmembers(thing, inspect.isfunction) if own[0] != "_" and not method.__doc__
    ] == []


def test_help_shows_the_keywords():
    assert inspect.signature(fw.Simulation).parameters["core_radius"].default == 0.05
    assert "numpy" not in str(inspect.signature(fw.FreeBody)) + str(inspect.signature(fw.Heave.__call__))
    assert "scale: m in one unit" in fw.read_surface.__doc__


def test_the_stubs_have_the_extensions_names_and_counts_of_arguments():
    folder = Path(sys.modules["finwake"].__file__).parent
    assert (folder / "py.typed").exists()
    declared = [node for node in ast.parse((folder / "_core.pyi").read_text("utf-8")).body if hasattr(node, "name")]
    assert {node.name for node in declared} == {name for name, own in vars(_core).items() if callable(own)}
    for node in declared:
        if isinstance(node, ast.FunctionDef) and node.args.posonlyargs:
            with pytest.raises(TypeError) as caught:
                getattr(_core, node.name)(*[object()] * len(node.args.posonlyargs))
            assert "wrong number" not in str(caught.value), node.name
