"""Arrays, and the plain values that describe a case: how they are copied, and how they are pickled."""

import copy
import dataclasses
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from types import FunctionType
from typing import Any, Generic, Self, TypeAlias, TypeVar, cast

import cloudpickle
import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import Error

Array: TypeAlias = NDArray[np.float64]
AnyPath: TypeAlias = str | os.PathLike[str]
T = TypeVar("T")


def floats(value: ArrayLike, name: str) -> Array:
    """A new array of real numbers. NumPy itself would take None for NaN, and drop an imaginary part."""
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise Error(f"{name} is no array: its rows differ in length") from error
    if array.dtype.kind not in "fiub":
        found = "None" if value is None else f"of type {type(value).__name__} ({array.dtype})"
        raise TypeError(f"{name} is {found}; it must be an array of real numbers")
    return np.array(array, dtype=np.float64, order="C")


def for_each(compute: Callable[[Array], NDArray[Any]], values: ArrayLike, name: str, *entry: int) -> Any:
    """Applies a function of a list of entries, each of the shape `entry`, to an array of them with any further axes."""
    array = floats(values, name)
    outer = array.shape[: array.ndim - len(entry)]
    if array.shape[len(outer) :] != entry:
        raise Error(f"{name} has the shape {array.shape}; that must end in {', '.join(map(str, entry))}")
    results = compute(array.reshape(-1, *entry))
    return results.reshape(outer + results.shape[1:])[()]


class Record:
    """A dataclass that stands for a C++ struct. What is given one keeps a copy of it."""

    __slots__ = ()


def mapped(value: T, leaf: Callable[[Any], Any]) -> T:
    """A copy of records and containers, with `leaf` of all else that is in them."""
    own: Any = value
    if isinstance(value, Record):
        own = copy.copy(own)
        for member in dataclasses.fields(own):
            setattr(own, member.name, mapped(getattr(own, member.name), leaf))
    elif type(value) in (list, tuple):
        own = type(own)(mapped(item, leaf) for item in own)
    elif type(value) is dict:
        own = {key: mapped(item, leaf) for key, item in own.items()}
    else:
        own = leaf(own)
    return cast(T, own)


def snapshot(value: T) -> T:
    """A copy that later changes to records, lists and arrays do not reach. The user's own objects are shared."""
    return mapped(value, lambda leaf: leaf.copy() if isinstance(leaf, np.ndarray) else leaf)


class ByValue:
    """Unpickles as the function that it was given, which need not have a name."""

    def __init__(self, function: Callable[..., object]) -> None:
        self.function = function

    def __reduce__(self) -> tuple[Any, ...]:
        return cloudpickle.loads, (cloudpickle.dumps(self.function),)


def portable(value: T) -> T:
    """A copy for `pickle` alone, which by itself refuses lambdas and local functions."""
    return mapped(
        value, lambda leaf: ByValue(leaf) if isinstance(leaf, FunctionType) and "<" in leaf.__qualname__ else leaf
    )


# Pickles name the next two functions, so they must stay here.
def call(function: Callable[..., T], arguments: tuple[Any, ...], keywords: dict[str, Any]) -> T:
    return function(*arguments, **keywords)


def read_again(reader: Callable[..., T], name: str, content: bytes, keywords: dict[str, Any]) -> T:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, Path(name).name)
        path.write_bytes(content)
        return reader(path, **keywords)


class Recipe:
    """A call of the public interface, which unpickles as its result. It keeps alive the functions that it is given."""

    def __init__(self, function: Callable[..., object], *arguments: object, **keywords: object) -> None:
        self.function = function
        self.arguments: tuple[Any, ...] = snapshot(arguments)
        self.keywords = snapshot(keywords)

    @classmethod
    def of_file(cls, reader: Callable[..., object], path: AnyPath, keywords: object) -> Self:
        """For a file that `reader` has taken. It holds the content, since the file may be gone or elsewhere."""
        file = Path(os.fsdecode(path))
        return cls(read_again, reader, file.name, file.read_bytes(), keywords)

    def __reduce__(self) -> tuple[Any, ...]:
        return call, (self.function, portable(self.arguments), portable(self.keywords))


class Prepared(Generic[T]):
    """Holds an object of the library's that never changes, and pickles as the call that made it."""

    _native: T
    _recipe: Recipe

    @classmethod
    def _of(cls, native: T, recipe: Recipe) -> Self:
        made = cls.__new__(cls)
        made._prepare(native, recipe)
        return made

    def _prepare(self, native: T, recipe: Recipe) -> None:
        self._native = native
        self._recipe = recipe

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_native"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        vars(self).update(vars(state["_recipe"]))

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: dict[int, object]) -> Self:
        return self
