"""Where a plan goes: files, standard output, and the exit status."""

from dataclasses import dataclass
from typing import Annotated

import typer

from bnp import reports
from bnp.cli import terminal
from bnp.reports.files import is_open_as, is_same_file
from instances.errors import InputError
from instances.model import Instance
from instances.solution import Solution

STANDARD_OUTPUT = "-"


@dataclass(frozen=True)
class Outputs:
    """The reports that were asked for."""

    output: Annotated[
        list[str] | None,
        typer.Option(
            "-o", "--output", metavar="PATH", help="Write .json, .csv, .html or .png; may repeat."
        ),
    ] = None
    json: Annotated[
        bool, typer.Option("--json", help="Print the solution instead of the summary.")
    ] = False

    @property
    def paths(self) -> list[str]:
        return [path for path in dict.fromkeys(self.output or []) if path != STANDARD_OUTPUT]

    def check(self, *inputs: str | None) -> None:
        """Finds before the search what would stop a report after it."""
        for path in self.paths:
            reports.check(path)
            if any(source and is_same_file(path, source) for source in inputs):
                raise InputError(f"cannot write {path}: it is an input of this command")

    def deliver(self, instance: Instance, solution: Solution) -> None:
        """One report that cannot be written does not cost the others, or the summary."""
        failures = []
        for path in self.paths:
            try:
                reports.write(instance, solution, path)
            except InputError as error:
                failures.append(str(error))
        if self.json or STANDARD_OUTPUT in (self.output or []):
            terminal.result(solution.to_json())
        elif not any(is_open_as(path, 1) for path in self.paths):
            from bnp.cli.summary import summary

            terminal.result(summary(instance, solution))
        if failures:
            raise InputError("\n".join(failures))
