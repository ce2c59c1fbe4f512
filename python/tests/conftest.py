import os
import subprocess
import sys
from pathlib import Path

import pytest

os.environ["MPLBACKEND"] = "agg"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def programs():
    """The folder of the built C++ programs."""
    if "FINWAKE_PROGRAMS" not in os.environ:
        pytest.skip("needs the C++ programs, which cmake/test builds")
    return Path(os.environ["FINWAKE_PROGRAMS"])


@pytest.fixture
def script(tmp_path):
    """Starts a program in a Python of its own, after the imports that all of them have."""
    started = []

    def start(code, *launcher):
        file = tmp_path / f"script_{len(started)}.py"
        header = f"import sys\nsys.path.insert(0, {str(Path(__file__).parent)!r})\nfrom cases import *\n"
        file.write_text(header + code, "utf-8")
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        started.append(
            subprocess.Popen([*(launcher or [sys.executable]), file], text=True, start_new_session=True, **pipes)
        )
        return started[-1]

    yield start
    for process in started:
        try:
            os.killpg(process.pid, 9)
        except ProcessLookupError:
            pass
        process.communicate()
