"""Quantities that vary along a body."""

import dataclasses
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar, overload

from numpy.typing import ArrayLike

from . import _core
from ._values import Array, Prepared, Recipe, for_each

T = TypeVar("T")


class Profile(Prepared[_core.Profile]):
    """A table of a quantity along a body, or in time. What takes one also takes a number, or a function of one number.

    Between its rows it is a cubic that never overshoots their values, and beyond them it keeps the nearest.
    """

    def __init__(self, places: ArrayLike, values: ArrayLike) -> None:
        """Takes two or more rows, with rising `places`, in the units of the member that it is for."""
        self._prepare(_core.profile(places, values), Recipe(Profile, places, values))

    @overload
    def __call__(self, place: float) -> float: ...
    @overload
    def __call__(self, place: ArrayLike) -> Array: ...
    def __call__(self, place: ArrayLike) -> Any:
        """The value at a place, or at each of an array."""
        return for_each(lambda places: _core.profile_values(self, places), place, "place")


ProfileLike: TypeAlias = Profile | Callable[[float], float] | float


def member_at(record: Any, path: tuple[str | int, ...]) -> Any:
    """Pickles name this function, so it must stay here."""
    for part in path:
        record = record[part] if isinstance(part, int) else getattr(record, part)
    return record


def with_profiles(record: T, origin: Recipe, path: tuple[str | int, ...] = ()) -> T:
    """Wraps the profiles of a record that the library has made. They pickle as its `origin` and their place in it."""
    own: Any = record
    if isinstance(own, _core.Profile):
        own = Profile._of(own, Recipe(member_at, origin, path))
    elif isinstance(own, list):
        own = [with_profiles(item, origin, (*path, index)) for index, item in enumerate(own)]
    elif dataclasses.is_dataclass(own):
        for member in dataclasses.fields(own):
            object.__setattr__(own, member.name, with_profiles(getattr(own, member.name), origin, (*path, member.name)))
    wrapped: T = own
    return wrapped
