"""What a user asks for: bins, items and rules, in the user's own units."""

import dataclasses
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    ConfigDict,
    PlainValidator,
    WithJsonSchema,
    model_validator,
)
from pydantic.dataclasses import dataclass

from instances import limits
from instances.decimals import MILLION, Number, from_scaled, to_millionths
from instances.errors import InputError
from instances.validation import (
    Amount,
    Count,
    Label,
    Price,
    Share,
    Side,
    known_fields,
    raises_input_error,
    suggestion,
)

FORMAT_VERSION = 1
Objective = Literal["min_cost", "max_value", "min_height"]
Pattern = Literal["general", "robot", "guillotine"]

ROTATION_CODES = ("lwh", "lhw", "wlh", "whl", "hlw", "hwl")
NAMED_ROTATIONS = {"any": ROTATION_CODES, "upright": ("lwh", "wlh"), "fixed": ("lwh",)}

_CONFIG = ConfigDict(extra="forbid")


def _rotation(value: Any) -> str | tuple[str, ...]:
    if isinstance(value, str) and value in NAMED_ROTATIONS:
        return value
    codes = [value] if isinstance(value, str) else value
    if not isinstance(codes, list | tuple) or not codes:
        raise ValueError("must be 'any', 'upright', 'fixed' or a list of codes such as 'lwh'")
    for code in codes:
        if code not in ROTATION_CODES:
            known = [*NAMED_ROTATIONS, *ROTATION_CODES] if code is value else ROTATION_CODES
            raise ValueError(f"unknown rotation {str(code)[:40]!r}; {suggestion(code, known)}")
    return tuple(dict.fromkeys(codes))


def _records(value: Any) -> Any:
    """A data frame as a list of dicts, its empty cells as nulls."""
    if hasattr(value, "columns") and hasattr(value, "to_dicts"):
        return value.to_dicts()
    if hasattr(value, "columns") and hasattr(value, "notna"):
        return value.astype(object).where(value.notna(), None).to_dict("records")
    return value


def check_version(version: Any) -> int:
    if type(version) is not int or version < 1:
        raise InputError("version: must be a whole number from 1")
    if version > FORMAT_VERSION:
        raise InputError(f"version {version} is later than this bnp reads ({FORMAT_VERSION})")
    return version


Rotation = Annotated[
    str | Sequence[str],
    PlainValidator(_rotation),
    WithJsonSchema(
        {
            "anyOf": [
                {"enum": [*NAMED_ROTATIONS, *ROTATION_CODES]},
                {"type": "array", "items": {"enum": list(ROTATION_CODES)}, "minItems": 1},
            ]
        }
    ),
]
_Frozen = AfterValidator(tuple)
_Rows = BeforeValidator(_records)
Labels = Annotated[Sequence[Label], _Frozen]


class _Record:
    @model_validator(mode="before")
    @classmethod
    def _known_fields(cls, given: Any) -> Any:
        return known_fields(cls, given)

    def to_dict(self) -> dict[str, Any]:
        """The JSON form, without the keys that are at their defaults."""
        return {
            field.name: _plain(getattr(self, field.name))
            for field in dataclasses.fields(self)  # type: ignore[arg-type]
            if getattr(self, field.name) != _default(field)
        }


def _default(field: dataclasses.Field[Any]) -> Any:
    factory = field.default_factory
    return field.default if factory is dataclasses.MISSING else factory()


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(entry) for entry in value]
    return value.to_dict() if isinstance(value, _Record) else value


@raises_input_error
@dataclass(frozen=True, config=_CONFIG)
class Bin(_Record):
    """A type of carton, pallet or container, by its inner sizes."""

    id: Label
    length: Side
    width: Side
    height: Side
    _: KW_ONLY
    cost: Price = 1
    max_weight: Amount | None = None
    available: Count | None = None
    max_items: Count | None = None

    @property
    def sides(self) -> tuple[Number, Number, Number]:
        return self.length, self.width, self.height


@raises_input_error
@dataclass(frozen=True, config=_CONFIG)
class Item(_Record):
    """A type of box, and how many of it there are."""

    id: Label
    length: Side
    width: Side
    height: Side
    _: KW_ONLY
    quantity: Count = 1
    weight: Amount = 0
    value: Price | None = None
    rotation: Rotation = "any"
    max_pressure: Amount | None = None
    max_load: Amount | None = None
    stackable: bool = True
    floor_only: bool = False
    bins: Labels = ()
    group: Label | None = None
    tags: Labels = ()

    @property
    def sides(self) -> tuple[Number, Number, Number]:
        return self.length, self.width, self.height

    @property
    def rotation_codes(self) -> Sequence[str]:
        return NAMED_ROTATIONS[self.rotation] if isinstance(self.rotation, str) else self.rotation


@raises_input_error
@dataclass(frozen=True, kw_only=True, config=_CONFIG)
class Rules(_Record):
    """What every loaded bin must obey."""

    pattern: Pattern = "general"
    min_support: Share = 0
    min_supporters: Count = 0
    apart: Annotated[Sequence[tuple[Label, Label]], _Frozen] = ()


@raises_input_error
@dataclass(frozen=True, kw_only=True, config=_CONFIG)
class Units(_Record):
    """The names of the units that the numbers are in. They label the output and scale nothing."""

    length: str | None = None
    weight: str | None = None


@raises_input_error
@dataclass(frozen=True, config=_CONFIG)
class Instance(_Record):
    """One packing problem. `bins` and `items` may also be lists of dicts, or data frames."""

    bins: Annotated[Sequence[Bin], _Rows, _Frozen]
    items: Annotated[Sequence[Item], _Rows, _Frozen]
    rules: Rules = dataclasses.field(default_factory=Rules)
    _: KW_ONLY
    name: Label = "instance"
    objective: Objective = "min_cost"
    units: Units = dataclasses.field(default_factory=Units)
    version: int = FORMAT_VERSION

    @classmethod
    def from_dict(cls, document: Mapping[str, Any]) -> Self:
        if not isinstance(document, Mapping):
            raise InputError("an instance must be an object with 'bins' and 'items'")
        # A later version may have keys that this one lacks: name the version, not the key.
        if document.get("version") is not None:
            check_version(document["version"])
        items = document.get("items")
        if isinstance(items, list):
            _check_at_most("items", len(items), limits.MAX_ITEM_TYPES, "item types")
        return cls(**{str(key): value for key, value in document.items()})

    def to_dict(self) -> dict[str, Any]:
        return {"version": self.version, "name": self.name} | super().to_dict()

    def override(
        self,
        *,
        objective: Objective | None = None,
        pattern: Pattern | None = None,
        min_support: Number | None = None,
    ) -> Self:
        """A copy with the given settings in place of its own."""
        given = {"pattern": pattern, "min_support": min_support}
        changes: dict[str, Any] = {key: value for key, value in given.items() if value is not None}
        if not changes and objective is None:
            return self
        rules = dataclasses.replace(self.rules, **changes)
        return dataclasses.replace(self, rules=rules, objective=objective or self.objective)

    @property
    def has_stacking_rules(self) -> bool:
        return bool(self.rules.min_support or self.rules.min_supporters) or any(
            item.max_pressure is not None or item.max_load is not None or not item.stackable
            for item in self.items
        )

    @model_validator(mode="after")
    def _check_whole(self) -> Self:
        check_version(self.version)
        if not self.bins:
            raise ValueError("bins: at least one bin type is required")
        if self.objective == "min_height" and len(self.bins) > 1:
            raise ValueError(f"bins: min_height takes one bin type, not {len(self.bins)}")
        _check_ids(self)
        _check_limits(self)
        return self


def grid_step(instance: Instance) -> int:
    """In millionths: the largest power of ten, at most 1, that divides every side."""
    step = MILLION
    for record in _records_of(instance):
        for side in record.sides:
            while not isinstance(side, int) and to_millionths(side) % step:
                step //= 10
    return step


def _records_of(instance: Instance) -> list[Bin | Item]:
    return [*instance.bins, *instance.items]


def _check_ids(instance: Instance) -> None:
    for field, records in (("bins", instance.bins), ("items", instance.items)):
        for label, times in Counter(str(record.id) for record in records).most_common(1):
            if times > 1:
                raise ValueError(f"{field}: duplicate id {label!r}")
    known = {bin_type.id for bin_type in instance.bins}
    for item in instance.items:
        for label in item.bins:
            if label not in known:
                hint = suggestion(label, map(str, known))
                raise ValueError(f"bins of item {item.id!r}: unknown bin {label!r}; {hint}")


def _check_limits(instance: Instance) -> None:
    units = sum(item.quantity for item in instance.items)
    tags = {tag for pair in instance.rules.apart for tag in pair}
    _check_at_most("items", len(instance.items), limits.MAX_ITEM_TYPES, "item types")
    _check_at_most("bins", len(instance.bins), limits.MAX_BIN_TYPES, "bin types")
    _check_at_most("quantity", units, limits.MAX_UNITS, "units in all")
    _check_at_most("apart", len(tags), limits.MAX_APART_TAGS, "tags")
    step = grid_step(instance)
    widest = max(_records_of(instance), key=lambda record: max(record.sides))
    side = max(widest.sides)
    if to_millionths(side) // step > limits.MAX_GRID_STEPS:
        field = ("length", "width", "height")[widest.sides.index(side)]
        raise ValueError(
            f"{field} of {widest.id!r}: {side} is past the limit of {limits.MAX_GRID_STEPS:,} "
            f"steps of {from_scaled(step)}; use fewer decimals or a larger unit"
        )


def _check_at_most(field: str, count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"{field}: {count:,} {what} is past the limit of {limit:,}")
