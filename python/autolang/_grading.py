"""Grading, through the command, whose worker processes keep one submission from harming the rest."""

import json
import os
import subprocess
import sys
from typing import Any

from ._errors import AutoError, Diagnostic


def grade(
    exercise: str | os.PathLike[str], *submissions: str | os.PathLike[str], timeout: float | None = None
) -> list[dict[str, Any]]:
    """The rows of `auto grade --format json`, for some files, folders or zip files.

    `timeout` is the limit for one submission, in seconds.
    """
    if not submissions:
        raise TypeError("grade() needs at least one submission")
    command = [sys.executable, "-m", "autolang", "grade", "--format=json", "--diagnostics=json"]
    if timeout is not None:
        command.append(f"--timeout={timeout}")
    command += ["--", *(os.fspath(path) for path in (exercise, *submissions))]
    done = subprocess.run(
        command, capture_output=True, encoding="utf-8", stdin=subprocess.DEVNULL, check=False
    )
    if done.returncode != 0:
        raise AutoError([_diagnostic(line) for line in done.stderr.splitlines() if line])
    rows: list[dict[str, Any]] = json.loads(done.stdout)
    return rows


def _diagnostic(line: str) -> Diagnostic:
    if not line.startswith("{"):
        return Diagnostic(True, "invalid-argument", line, None, f"{line}\n")
    found = json.loads(line)
    position = (found["line"], found["column"]) if found.get("line") else None
    place = ":".join(str(part) for part in (found.get("file"), *(position or ())) if part)
    rendered = f"{place}: {found['severity']}[{found['code']}]: {found['message']}\n".removeprefix(": ")
    return Diagnostic(found["severity"] == "error", found["code"], found["message"], position, rendered)
