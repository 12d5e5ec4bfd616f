"""What a user gets back: a loading plan and what is proved about it."""

import dataclasses
import functools
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PlainValidator, TypeAdapter, ValidationError, WithJsonSchema

from instances import decimals
from instances.decimals import Number
from instances.errors import InputError
from instances.model import FORMAT_VERSION, Objective, Rules, Units, check_version
from instances.validation import Label, explain

Status = Literal["optimal", "feasible", "infeasible", "unknown"]

# A default value is a volume, so it has three times the places of a side.
VALUE_PLACES = 3 * decimals.PLACES
Exact = Annotated[
    Number,
    PlainValidator(lambda value: decimals.parse(value, VALUE_PLACES)),
    WithJsonSchema({"type": "number"}),
]
Positive = Annotated[int, Field(ge=1)]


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
    pieces: "tuple[Cut | int, ...]"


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


@dataclass(frozen=True, slots=True)
class Unpacked:
    """Units that stay out, and what stops them."""

    item: Label
    quantity: Annotated[int, Field(ge=0)]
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

    version: int = FORMAT_VERSION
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
        given = {key: value for key, value in document.items() if value is not None}
        check_version(given.get("version", FORMAT_VERSION))
        try:
            solution: Self = _adapter(cls).validate_python(given)
        except ValidationError as error:
            raise explain(error, given) from None
        return solution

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


@functools.cache
def _adapter(cls: type) -> TypeAdapter[Any]:
    return TypeAdapter(cls)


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
