"""The `auto` command."""

import signal
import sys

from . import _core

PROGRAM = [sys.executable, "-m", "autolang"]


def main() -> None:
    # Python's own handler would wait for the command to end. The command sets one where it needs one.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_core.command(PROGRAM, sys.argv[1:]))


if __name__ == "__main__":
    main()
