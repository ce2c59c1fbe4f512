"""The state of kinematics, in checkpoints."""

from typing import Any

import numpy as np

from . import _core
from ._errors import Error
from ._values import floats


class Archive:
    """What the method `archive(self, stored)` of kinematics with a state is given. One line both writes and reads:

        self.gain, self.speeds = stored(self.gain, self.speeds)

    It takes numbers, texts, and lists or arrays of numbers. They are stored as C++ stores doubles, strings and vectors.
    """

    def __init__(self, native: _core.Archive) -> None:
        self._native = native

    def __call__(self, *values: Any) -> Any:
        """Returns the values while writing, and the stored ones while reading: one alone, or several as a tuple."""
        results = tuple(map(self._exchange, values))
        return results[0] if len(results) == 1 else results

    def reading(self) -> bool:
        """Whether values are being read."""
        return _core.archive_is_reading(self)

    def _exchange(self, value: Any) -> Any:
        if isinstance(value, str):
            return _core.exchange_text(self, value)
        if isinstance(value, list | tuple | np.ndarray):
            return self._exchange_array(value)
        # A state may start as the int 0 and become a float, so every number is stored as a double.
        number = _core.exchange_number(self, value)
        if isinstance(value, int) and abs(value) > 2**53:
            raise Error(f"the stored value {value} is too large for a double; store it as a text")
        if not self.reading():
            return value
        return type(value)(number) if isinstance(value, int) and number.is_integer() else number

    def _exchange_array(self, value: Any) -> Any:
        given = floats(value, "a stored value")
        if given.ndim > 1 and not isinstance(value, np.ndarray):
            raise TypeError("a stored list must hold numbers; for rows, store a NumPy array")
        stored = _core.exchange_numbers(self, given.ravel())
        if not self.reading():
            return value
        if isinstance(value, np.ndarray):
            return stored.reshape(given.shape if stored.size == given.size else (-1, *given.shape[1:]))
        return type(value)(stored.tolist())
