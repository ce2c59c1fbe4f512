"""Gives the public names their finish: their module, and the keywords behind `**options: Unpack[SomeOptions]`."""

import dataclasses
import inspect
import textwrap
import typing
from collections.abc import Callable
from typing import Any

from . import _core


def spell_out(function: Callable[..., Any]) -> None:
    """For `help()` and notebooks: lists the keywords in the signature, with their defaults, and in the docstring.

    The types are left to the source, since that of an array alone takes 500 characters to print.
    """
    if hasattr(function, "__signature__"):
        return
    shown = []
    for parameter in inspect.signature(function).parameters.values():
        if typing.get_origin(parameter.annotation) is not typing.Unpack:
            shown.append(parameter.replace(annotation=parameter.empty))
            continue
        (options,) = typing.get_args(parameter.annotation)
        defaults = _core.defaults[options.__name__]()
        shown += [inspect.Parameter(name, parameter.KEYWORD_ONLY, default=value) for name, value in defaults.items()]
        meanings = textwrap.dedent((inspect.getdoc(options) or "").partition("Attributes:\n")[2])
        function.__doc__ = f"{inspect.getdoc(function)}\n\nKeyword Args:\n{textwrap.indent(meanings, '    ')}"
    vars(function)["__signature__"] = inspect.Signature(shown)


def publish(things: list[Any]) -> None:
    """Pickles and messages then name them as `finwake.Wing`, which outlasts any move between the private modules."""
    for thing in things:
        if inspect.isfunction(thing):
            thing.__module__ = "finwake"
            spell_out(thing)
        elif inspect.isclass(thing):
            thing.__module__ = "finwake"
            for base in (base for base in thing.__mro__ if base.__module__.startswith("finwake")):
                for name, member in vars(base).items():
                    if inspect.isfunction(member) and (name[0] != "_" or name in ("__init__", "__call__")):
                        spell_out(member)
            publish([member for member in vars(thing).values() if dataclasses.is_dataclass(member)])
