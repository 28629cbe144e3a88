"""Auto, a language for automata.

A `Session` runs programs and keeps their definitions. Every built-in of the language is also a
function of this module, as in `autolang.minimize(session["N"])`.
"""

from collections.abc import Callable
from typing import Any

from ._builtins import FUNCTIONS as _FUNCTIONS
from ._errors import AutoError, AutoWarning, Diagnostic
from ._grading import grade
from ._notebook import load_ipython_extension
from ._session import Language, Session, Value

__all__ = [
    "AutoError",
    "AutoWarning",
    "Diagnostic",
    "Language",
    "Session",
    "Value",
    "grade",
    "load_ipython_extension",
]


def __getattr__(name: str) -> Callable[..., Any]:
    if name not in _FUNCTIONS:
        raise AttributeError(f"module 'autolang' has no attribute {name!r}")
    return _FUNCTIONS[name]


def __dir__() -> list[str]:
    return sorted([*__all__, *_FUNCTIONS])
