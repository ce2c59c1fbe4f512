#!/usr/bin/python3
"""The command `python -m finwake.plot`, from the checkout: it needs matplotlib, but not the compiled package."""

import importlib.util
import sys
from pathlib import Path
from types import ModuleType

PICTURES = Path(__file__).resolve().parent.parent / "python/finwake/plot"


def module(name: str) -> ModuleType:
    """One of finwake.plot, without its parent."""
    if "finwake_plot" not in sys.modules:
        spec = importlib.util.spec_from_file_location("finwake_plot", PICTURES / "__init__.py")
        assert spec and spec.loader
        package = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        try:
            spec.loader.exec_module(package)
        except ImportError as missing:
            sys.exit(f"{missing.__cause__ or missing}; install matplotlib (on Debian and Ubuntu: python3-matplotlib)")
    return importlib.import_module(f"finwake_plot.{name}")


# The other scripts take these from here.
files = module("_files")
read_index, read_panels, read_vtk = files.read_index, files.read_panels, files.read_vtk

if __name__ == "__main__":
    module("_command").main("plot_run.py")
