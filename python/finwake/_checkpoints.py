"""Checkpoints, in the files that C++ reads and writes."""

from enum import StrEnum

from . import _core
from ._flow import FlowSolver
from ._run import Run
from ._simulation import School, Simulation
from ._values import AnyPath


class Resume(StrEnum):
    """Which runs may take up a checkpoint.

    Attributes:
        same_case: Only one with the same mesh, settings, method, kinematics, mass and coupling.
        same_mesh: Any with the same bodies, to go on with another motion, load or time step.
    """

    same_case = "same_case"
    same_mesh = "same_mesh"


def require_whole_run(run: object) -> None:
    if not isinstance(run, Run | FlowSolver):
        raise TypeError(f"the run is of type {type(run).__name__}; it must be a Simulation, a School or a FlowSolver")


def save_checkpoint(run: Simulation | School | FlowSolver, path: AnyPath) -> None:
    """Saves the last good step. Whatever happens on the way, the file holds the old checkpoint or the new one."""
    require_whole_run(run)
    if isinstance(run, Run):
        run._take_changes()
    _core.save_checkpoint(run, path)


def load_checkpoint(
    run: Simulation | School | FlowSolver, path: AnyPath, resume: Resume | str = Resume.same_case
) -> None:
    """Puts a run, made as the saved one was, at the saved step. Its histories lose any later rows.

    Raises `Error` if the file is unsound or of another case, and then leaves the run as it was.
    """
    require_whole_run(run)
    if isinstance(run, FlowSolver):
        _core.load_checkpoint(run, path, resume)
        return
    run._start()
    # The library rehearses on a copy of the run, but that has the same Python objects.
    states = [member.state() for member in run._members]
    try:
        _core.load_checkpoint(run, path, resume)
    except BaseException:
        for member, state in zip(run._members, states, strict=True):
            member.set_state(state)
        raise
    run._unpickled_warnings = None
    run._keep_history_until(run.time())
