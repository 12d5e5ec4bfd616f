"""The options that several commands share. A dataclass is a group: see `groups`."""

import math
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import typer

from instances.model import Instance, Objective, Pattern

DEFAULT_SECONDS = 10.0


def _option(panel: str, text: str, *names: str, **settings: Any) -> Any:
    return typer.Option(*names, help=text, rich_help_panel=panel, **settings)


def _finite(value: float | None) -> float | None:
    if value is not None and not math.isfinite(value):
        raise typer.BadParameter("must be a finite number")
    return value


def _seconds(text: str, *names: str) -> Any:
    return _option("Search", text, *names, metavar="SECONDS", min=0, callback=_finite)


InputFile = Annotated[
    str, typer.Argument(metavar="FILE", help="An instance or an item list; - is standard input.")
]
Quiet = Annotated[bool, typer.Option("-q", "--quiet", help="Show no progress.")]


@dataclass(frozen=True)
class Search:
    """How long and how to search."""

    time_limit: Annotated[
        float | None, _seconds("Time for each instance. Default: 10.", "-t", "--time-limit")
    ] = None
    work_limit: Annotated[
        float | None,
        _seconds("Counted work instead of the clock: on one thread, the same plan every time."),
    ] = None
    threads: Annotated[
        int | None, _option("Search", "Threads for each instance.", metavar="N", min=1)
    ] = None
    seed: Annotated[int, _option("Search", "Seed of the random choices.", metavar="N", min=0)] = 0
    method: Annotated[
        Literal["auto", "hansen", "direct"],
        _option("Search", "The fastest mix, Hansen's scheme alone, or Martello's direct search."),
    ] = "auto"
    branching: Annotated[
        Literal["half", "one"], _option("Search", "Hansen's rule for branching.")
    ] = "half"

    def keywords(self) -> dict[str, Any]:
        """The keywords of `bnp.solve`."""
        unlimited = self.time_limit is None and self.work_limit is None
        return vars(self) | ({"time_limit": DEFAULT_SECONDS} if unlimited else {})


@dataclass(frozen=True)
class Overrides:
    """Settings that take the place of the file's."""

    objective: Annotated[Objective | None, _option("Override the file", "What to optimise.")] = None
    pattern: Annotated[
        Pattern | None, _option("Override the file", "The packings that are allowed.")
    ] = None
    min_support: Annotated[
        float | None,
        _option(
            "Override the file",
            "Share of an item's base that must be supported.",
            metavar="SHARE",
            min=0,
            max=1,
            callback=_finite,
        ),
    ] = None

    def apply(self, instance: Instance) -> Instance:
        return instance.override(**vars(self))


@dataclass(frozen=True)
class Reading:
    """How to read the input."""

    bins: Annotated[
        str | None, _option("Reading", "The catalogue for an item list.", metavar="FILE")
    ] = None
    bin: Annotated[
        list[str] | None,
        _option("Reading", "A bin type for an item list; may repeat.", metavar="LxWxH"),
    ] = None

    def keywords(self) -> dict[str, Any]:
        """The keywords of `instances.formats.read` and `read_many`."""
        return {"bins": self.bin or self.bins}
