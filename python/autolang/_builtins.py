"""A function for each row of the table of built-ins."""

from collections.abc import Callable
from typing import Any

from . import _core
from ._session import Arguments


def _function(name: str, doc: str, written: list[int]) -> Callable[..., Any]:
    def call(*values: object, **names: object) -> Any:
        arguments = Arguments()
        lets = "".join(f"let {key} = {arguments.source(value)}; " for key, value in names.items())
        # An operator such as "and", or a claim such as "G == H", is given as its source text.
        sources = [
            value if position in written and isinstance(value, str) else arguments.source(value)
            for position, value in enumerate(values)
        ]
        source = f"{name}({', '.join(sources)})"
        return arguments.evaluate(f"if true {{ {lets}{source} }}" if names else source)

    call.__name__ = call.__qualname__ = name
    call.__module__ = "autolang"
    call.__doc__ = doc
    return call


FUNCTIONS = {name: _function(name, doc, written) for name, doc, written in _core.builtins()}
