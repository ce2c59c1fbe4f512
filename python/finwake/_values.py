"""Arrays, and the plain values that describe a case: how they are copied, and how they are pickled."""

import copy
import dataclasses
import os
import tempfile
import threading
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
    """Unpickles as the value that it was given, with any functions in it. What those share with the rest stays shared."""

    at_work = threading.local()

    def __init__(self, value: object) -> None:
        self.value = value

    def __reduce__(self) -> tuple[Any, ...]:
        self.at_work.pickler = True
        try:
            return cloudpickle.loads, (cloudpickle.dumps(self.value),)
        finally:
            del self.at_work.pickler


def functions_in(value: object) -> list[FunctionType]:
    found: list[FunctionType] = []

    def look(leaf: object) -> None:
        leaf = getattr(leaf, "_recipe", leaf) if isinstance(leaf, Prepared) else leaf
        if isinstance(leaf, Recipe):
            found.extend(functions_in((leaf.arguments, leaf.keywords)))
        elif isinstance(leaf, FunctionType) and leaf.__module__ != "finwake":
            found.append(leaf)

    mapped(value, look)
    return found


def portable(value: T, has_controller: bool = False) -> T:
    """For `pickle` alone, which refuses a lambda, and would part a named function from a controller that it reads."""
    needs_help = any(has_controller or "<" in function.__qualname__ for function in functions_in(value))
    return cast(T, ByValue(value)) if needs_help and not hasattr(ByValue.at_work, "pickler") else value


class Sealed:
    """Refuses new attributes, which would pass for a change of the case. A derived class may have its own."""

    def __setattr__(self, name: str, value: object) -> None:
        if not name.startswith("_") and type(self).__module__ == "finwake":
            raise AttributeError(f"{name} of a {type(self).__name__} cannot be set; make a new one")
        super().__setattr__(name, value)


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


class Prepared(Sealed, Generic[T]):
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
