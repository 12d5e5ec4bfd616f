"""What a user gets back: a loading plan and what is proved about it."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal, Self

from pydantic_core import core_schema

from instances import decimals
from instances.decimals import Number
from instances.errors import InputError
from instances.fields import Check, Count, Label, Positive
from instances.limits import MAX_CUT_DEPTH
from instances.model import FORMAT_VERSION, Objective, Rules, Units, Version, refuse_later_version
from instances.validation import validate

Status = Literal["optimal", "feasible", "infeasible", "unknown"]

# A default value is a volume, so it has three times the places of a side.
VALUE_PLACES = 3 * decimals.PLACES
Exact = Annotated[
    Number,
    Check(
        lambda value: decimals.parse(value, VALUE_PLACES),
        {"type": "number"},
        core_schema.int_schema(strict=True),
    ),
]


@dataclass(frozen=True, slots=True)
class Placement:
    """One unit: its lowest corner, and its extents as placed."""

    item: Label
    x: Exact
    y: Exact
    z: Exact
    length: Exact
    width: Exact
    height: Exact


@dataclass(frozen=True, slots=True)
class Cut:
    """Parallel guillotine cuts through a piece. A leaf is the index of a placement."""

    axis: Literal["x", "y", "z"]
    at: tuple[Exact, ...]
    pieces: "tuple[int | Cut, ...]"


@dataclass(frozen=True, slots=True)
class PackedBin:
    """`count` bins of one type, loaded alike. Placements are in loading order."""

    bin: Label
    count: Positive = 1
    placements: tuple[Placement, ...] = ()
    fill: float | None = None
    weight: Exact | None = None
    centre_of_gravity: tuple[float, float, float] | None = None
    cuts: Cut | None = None

    def __post_init__(self) -> None:
        # Pickle and JSON libraries recurse, so a very deep tree would make the plan unusable.
        if self.cuts is not None and _depth(self.cuts) > MAX_CUT_DEPTH:
            object.__setattr__(self, "cuts", None)


def _depth(cut: Cut) -> int:
    depth, level = 0, [cut]
    while level:
        depth += 1
        level = [piece for one in level for piece in one.pieces if isinstance(piece, Cut)]
    return depth


@dataclass(frozen=True, slots=True)
class Unpacked:
    """Units that stay out, and what stops them."""

    item: Label
    quantity: Count
    reason: str = ""


@dataclass(frozen=True, slots=True)
class Progress:
    """The best plan's objective and the bound at one moment, and what last moved either."""

    seconds: float
    objective: Exact | None
    bound: Exact | None
    source: str

    @property
    def gap(self) -> float | None:
        return _gap(self.objective, self.bound)


@dataclass(frozen=True, slots=True)
class Stats:
    """How the search went. `time` holds the seconds spent in each of its parts."""

    seconds: float = 0.0
    nodes: int = 0
    columns: int = 0
    cuts: int = 0
    time: Mapping[str, float] = field(default_factory=dict, hash=False)
    history: tuple[Progress, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Solution:
    """A plan, with a bound that no plan can beat."""

    version: Version = FORMAT_VERSION
    name: Label = "instance"
    status: Status
    objective: Exact | None = None
    bound: Exact | None = None
    objective_type: Objective | None = None
    units: Units = field(default_factory=Units)
    rules: Rules = field(default_factory=Rules)
    bins: tuple[PackedBin, ...]
    unpacked: tuple[Unpacked, ...] = ()
    stats: Stats = field(default_factory=Stats)

    @property
    def complete(self) -> bool:
        return self.status in ("optimal", "feasible")

    @property
    def gap(self) -> float | None:
        """The distance from objective to bound, as a share of the larger; None with no bound."""
        return _gap(self.objective, self.bound)

    @classmethod
    def from_dict(cls, document: Mapping[str, Any]) -> Self:
        """Reads any solver's plan. Keys that bnp does not know are passed over."""
        if not isinstance(document, Mapping):
            raise InputError("a solution must be an object with 'status' and 'bins'")
        refuse_later_version(document)
        return validate(cls, dict(document))

    def to_dict(self) -> dict[str, Any]:
        document: dict[str, Any] = _plain(self)
        document["rules"] = {"pattern": self.rules.pattern} | document["rules"]
        if not document["units"]:
            del document["units"]
        return document

    def to_json(self) -> str:
        """`to_dict` as one line of JSON, with every digit of every number."""
        return decimals.to_json(self.to_dict())


def _gap(objective: Number | None, bound: Number | None) -> float | None:
    if objective is None or bound is None:
        return None
    return abs(objective - bound) / (max(objective, bound) or 1)


def _plain(value: Any) -> Any:
    if isinstance(value, Placement):
        return {name: getattr(value, name) for name in Placement.__slots__}
    if isinstance(value, tuple):
        return [_plain(entry) for entry in value]
    if isinstance(value, Rules | Units):
        return value.to_dict()
    if dataclasses.is_dataclass(value):
        names = (entry.name for entry in dataclasses.fields(value))
        pairs = ((name, getattr(value, name)) for name in names)
        return {k: _plain(v) for k, v in pairs if v is not None or k in ("objective", "bound")}
    return dict(value) if isinstance(value, Mapping) else value
