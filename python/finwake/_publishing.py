"""Gives the public names their finish: their module, and the keywords behind `**options: Unpack[SomeOptions]`."""

import dataclasses
import inspect
import textwrap
import typing
from collections.abc import Callable
from typing import Any

from . import _core


def spell_out(function: Callable[..., Any]) -> None:
    """For `help()` and notebooks: lists the keywords in the signature, with their defaults, and in the docstring."""
    annotations = getattr(function, "__annotations__", {}).values()
    unpacked = [typing.get_args(kind)[0] for kind in annotations if typing.get_origin(kind) is typing.Unpack]
    if not unpacked:
        return
    options = unpacked[0]
    signature = inspect.signature(function)
    defaults = _core.defaults[options.__name__]()
    keywords = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=defaults[name], annotation=kind)
        for name, kind in options.__annotations__.items()
    ]
    vars(function)["__signature__"] = signature.replace(parameters=[*signature.parameters.values()][:-1] + keywords)
    meanings = textwrap.dedent((inspect.getdoc(options) or "").partition("Attributes:\n")[2])
    function.__doc__ = f"{inspect.getdoc(function)}\n\nKeyword Args:\n{textwrap.indent(meanings, '    ')}"


def publish(things: list[Any]) -> None:
    """Pickles and messages then name them as `finwake.Wing`, which outlasts any move between the private modules."""
    for thing in things:
        if not (inspect.isclass(thing) or inspect.isfunction(thing)):
            continue
        thing.__module__ = "finwake"
        members = vars(thing).values() if inspect.isclass(thing) else [thing]
        for function in filter(inspect.isfunction, members):
            spell_out(function)
        publish([member for member in members if dataclasses.is_dataclass(member)])
