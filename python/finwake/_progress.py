"""The line that a long call keeps on standard error, and how a sweep reaches the runs within its cases."""

import sys
import threading
import time
from collections.abc import Callable
from types import TracebackType
from typing import Self


class Stopped(BaseException):
    """Ends a case whose sweep has been interrupted."""


class Surroundings(threading.local):
    """Set while this thread runs a case of a sweep."""

    stop: threading.Event | None = None
    prefix = ""  # of its warnings

    def check(self) -> None:
        if self.stop is not None and self.stop.is_set():
            raise Stopped


surroundings = Surroundings()


def clock(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{rest:02}"


class ProgressLine:
    """A terminal or a notebook gets one line, which is rewritten and at last erased. A log gets ever rarer lines."""

    def __init__(self, wanted: bool | None) -> None:
        self.stream = sys.stderr
        self.is_shown = self.stream is not None and (surroundings.stop is None if wanted is None else wanted)
        self.is_live = self.is_shown and (self.stream.isatty() or "ipykernel" in sys.modules)
        self.start = time.monotonic()
        self.due = 0.0 if wanted else 1.0 if self.is_live else 10.0  # s after the start
        self.width = 0

    def elapsed(self) -> float:
        return time.monotonic() - self.start

    def show(self, describe: Callable[[], str]) -> None:
        elapsed = self.elapsed()
        if not self.is_shown or elapsed < self.due:
            return
        text = f"finwake {clock(elapsed)}  {describe()}"
        self.due = elapsed + (0.2 if self.is_live else min(max(elapsed, 1), 600))
        print(
            f"\r{text:{self.width}}" if self.is_live else text,
            end="" if self.is_live else "\n",
            file=self.stream,
            flush=True,
        )
        self.width = len(text)

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if self.is_live and self.width:
            print(f"\r{'':{self.width}}\r", end="", file=self.stream, flush=True)
