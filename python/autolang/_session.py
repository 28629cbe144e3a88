"""Sessions, and the values that come out of them."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator
from typing import Any, Literal

from . import _core
from ._errors import AutoError, AutoWarning, Diagnostic


class Session:
    """Runs programs, and keeps their definitions from one to the next, as the REPL does.

    `session["N"]` reads a name, and `session["N"] = value` sets one. `timeout` limits each call, in seconds.
    """

    def __init__(self, timeout: float | None = None) -> None:
        self.timeout = timeout
        self._core = _core.Session()

    def run(self, source: str) -> str:
        """Runs a program, and gives what it prints."""
        return self._checked(source, "text")[0]

    def eval(self, expression: str, /, **names: object) -> Any:
        """The value of an expression, in which the keyword arguments are names too."""
        arguments = Arguments()
        lets = "".join(f"let {_name(name)} = {arguments.source(value)}; " for name, value in names.items())
        # A block keeps these names from outliving the call.
        return self._value(f"if true {{ {lets}{expression}\n}}" if names else expression, arguments)

    def load(self, path: str | os.PathLike[str]) -> Any:
        """Runs a `.auto` script and gives its output, or gives the machine in a file of another format."""
        path = os.fspath(path)
        if path.lower().endswith(".auto"):
            return self._checked(path, "text", is_path=True)[0]
        return Session(self.timeout).eval(f"import {_core.literal(path)} as Loaded; Loaded")

    def __getitem__(self, name: str) -> Any:
        if name not in self:
            raise KeyError(name)
        return self.eval(name)

    def __setitem__(self, name: str, value: object) -> None:
        arguments = Arguments()
        self._value(f"let {_name(name)} = {arguments.source(value)}", arguments)

    def __contains__(self, name: object) -> bool:
        return name in self._core.names()

    def __iter__(self) -> Iterator[str]:
        return iter(self._core.names())

    def _value(self, source: str, arguments: Arguments) -> Any:
        if arguments.home not in (None, self):
            raise ValueError("a set-builder can be used only in the session that made it")
        return self._wrapped(self._checked(source, "value", arguments=arguments.objects)[1])

    def _wrapped(self, result: object) -> Any:
        if isinstance(result, list):
            return [self._wrapped(item) for item in result]
        if isinstance(result, _core.Object):
            return (Language if result.is_language() else Value)(result, self)
        return result

    def _checked(
        self,
        source: str,
        wanted: Literal["text", "value"],
        is_path: bool = False,
        arguments: list[tuple[str, _core.Object]] | None = None,
    ) -> tuple[str, object]:
        succeeded, text, found, result = self._core.run(
            source, is_path, arguments or [], wanted, self.timeout
        )
        diagnostics = [Diagnostic(*fields) for fields in found]
        if not succeeded:
            raise AutoError(diagnostics, text)
        for diagnostic in diagnostics:
            warnings.warn(AutoWarning(diagnostic), stacklevel=3)
        return text, result


def _name(name: str) -> str:
    if not name.rstrip("'").isidentifier():
        raise ValueError(f"{name!r} is not a name")
    return name


class Arguments:
    """Writes Python's values as source text. One that has no literal gets a name for the length of a call."""

    def __init__(self) -> None:
        self.objects: list[tuple[str, _core.Object]] = []
        self.home: Session | None = None
        """The session of any set-builder among them, which may call the functions defined there."""
        self.timeout: float | None = None

    def source(self, value: object) -> str:
        if value is None:
            return "none"
        if isinstance(value, bool):
            return "true" if value else "false"
        if isinstance(value, int):
            return f"({value})"
        if isinstance(value, str | os.PathLike):
            return _core.literal(os.fspath(value))
        if isinstance(value, list | tuple):
            return f"[{', '.join(self.source(item) for item in value)}]"
        if not isinstance(value, Value):
            raise TypeError(f"Auto has no value like a Python {type(value).__name__}")
        if value.type == "language":
            if self.home not in (None, value._session):
                raise ValueError("these set-builders were made in different sessions")
            self.home = value._session
        self.timeout = self.timeout or value._session.timeout
        self.objects.append((f"argument_{len(self.objects) + 1}", value._object))
        return self.objects[-1][0]

    def evaluate(self, source: str) -> Any:
        return (self.home or Session(self.timeout))._value(source, self)


def _evaluate(template: str, *operands: object) -> Any:
    arguments = Arguments()
    return arguments.evaluate(template.format(*map(arguments.source, operands)))


class Value:
    """A value that Python has no type for, such as a transducer, a tree or a proof. `str()` prints it."""

    def __init__(self, inner: _core.Object, session: Session) -> None:
        self._object = inner
        self._session = session

    @property
    def type(self) -> str:
        """Its type in the language, such as `dfa`."""
        return self._object.type_name()

    def __str__(self) -> str:
        text = self._object.text()
        if text is None:
            raise MemoryError(f"{self._object.summary()} is too large to print")
        return text

    def __repr__(self) -> str:
        return f"<{self._object.summary()}>"

    def _repr_svg_(self) -> str | None:
        return self._object.svg()


class Language(Value):
    """A machine, a grammar, a regex or a set-builder. Its operators compare and combine the words."""

    def __contains__(self, word: str) -> bool:
        return bool(_evaluate("{} in {}", word, self))

    def __eq__(self, other: object) -> bool:
        return bool(_evaluate("{} == {}", self, other)) if isinstance(other, Language) else NotImplemented

    def __le__(self, other: Language) -> bool:
        return bool(_evaluate("{} <= {}", self, other))

    def __lt__(self, other: Language) -> bool:
        return bool(_evaluate("{} < {}", self, other))

    def __and__(self, other: Language) -> Language:
        return self._combined("{} & {}", other)

    def __or__(self, other: Language) -> Language:
        return self._combined("{} | {}", other)

    def __sub__(self, other: Language) -> Language:
        return self._combined("{} - {}", other)

    def __invert__(self) -> Language:
        return self._combined("~{}")

    def _combined(self, template: str, *others: Language) -> Language:
        result: Language = _evaluate(template, self, *others)
        return result
