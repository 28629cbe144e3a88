"""Diagnostics, and the exception and the warning that carry them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Diagnostic:
    """An error or a warning. `str()` gives it as the `auto` command shows it."""

    is_error: bool
    code: str
    message: str
    position: tuple[int, int] | None
    """Its line and column, from 1."""
    rendered: str

    def __str__(self) -> str:
        return self.rendered


class AutoError(Exception):
    """A program has an error, reached a limit or failed an assertion. The session is as it was before."""

    def __init__(self, diagnostics: list[Diagnostic], output: str = "") -> None:
        super().__init__(diagnostics, output)
        self.diagnostics = diagnostics
        self.output = output
        """What was printed up to then."""

    def __str__(self) -> str:
        return "".join(str(found) for found in self.diagnostics if found.is_error).rstrip()


class AutoWarning(UserWarning):
    """A warning about a program that ran."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic
