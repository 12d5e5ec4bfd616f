"""The `bnp` command. Exit status: 0 a complete plan, 1 none or a failed check, 2 bad input."""

import warnings
from collections.abc import Sequence

from bnp.cli import terminal
from bnp.cli.app import app
from instances.errors import InputError, InputWarning

BAD_INPUT = 2


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs one command and returns its exit status."""
    terminal.tolerate_any_encoding()
    with warnings.catch_warnings():
        warnings.simplefilter("default", InputWarning)
        warnings.showwarning = lambda message, *_, **__: terminal.note(f"warning: {message}")
        try:
            app(args=arguments, prog_name="bnp")
        except SystemExit as stop:
            return int(stop.code or 0)
        except InputError as error:
            terminal.note(f"error: {error}")
            return BAD_INPUT
        except OSError as error:
            where = f"{error.filename}: " if error.filename else ""
            terminal.note(f"error: {where}{error.strerror or error}")
            return BAD_INPUT
    return 0
