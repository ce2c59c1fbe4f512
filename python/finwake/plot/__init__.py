"""Pictures in one call. They need matplotlib: `pip install "finwake[plot]"`.

With a `path`, a picture is saved there, and needs no display. Without one it is a figure of pyplot's, for a notebook or
for `matplotlib.pyplot.show()`. A `run` is a `Simulation`, a `School`, or the folder of a run's files.
"""

# This folder imports nothing from the rest of the package, so that tools/plot_run.py needs no compiler.
try:
    import matplotlib  # noqa: F401 - only to see that it is there
except ImportError as missing:
    raise ImportError('pictures need matplotlib: pip install "finwake[plot]"') from missing

from ._body import body
from ._histories import histories
from ._wake import animate, wake

__all__ = ["animate", "body", "histories", "wake"]
