"""Field types for the model, and pydantic's errors put in the user's terms."""

import dataclasses
import difflib
import functools
import reprlib
from collections.abc import Callable, Iterable, Mapping
from numbers import Integral
from typing import Annotated, Any, TypeVar

from pydantic import PlainValidator, ValidationError, WithJsonSchema

from instances import decimals
from instances.decimals import Number
from instances.errors import InputError
from instances.limits import MAX_NUMBER, MAX_PRICE, MAX_UNITS

T = TypeVar("T")
MAX_REPORTED = 20


def _ranged(maximum: int, *, positive: bool = False, whole: bool = False) -> PlainValidator:
    def check(value: Any) -> Number:
        number = decimals.parse(value)
        if number < 0 or (positive and number == 0):
            raise ValueError("must be above 0" if positive else "must not be negative")
        if number > maximum:
            raise ValueError(f"must be at most {maximum:,}")
        if whole and not isinstance(number, int):
            raise ValueError("must be a whole number")
        return number

    return PlainValidator(check)


def _label(value: Any) -> str | int:
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    if not isinstance(value, str) or not value:
        raise ValueError("must be a text that is not empty, or a whole number")
    try:
        value.encode()
    except UnicodeEncodeError:
        raise ValueError("must be valid Unicode") from None
    return str(value)


def _schema(kind: str, **limits: int) -> WithJsonSchema:
    return WithJsonSchema({"type": kind, **limits})


Label = Annotated[
    str | int, PlainValidator(_label), WithJsonSchema({"type": ["string", "integer"]})
]
Side = Annotated[Number, _ranged(MAX_NUMBER, positive=True), _schema("number", exclusiveMinimum=0)]
Amount = Annotated[Number, _ranged(MAX_NUMBER), _schema("number", minimum=0)]
Price = Annotated[Number, _ranged(MAX_PRICE), _schema("number", minimum=0)]
Share = Annotated[Number, _ranged(1), _schema("number", minimum=0, maximum=1)]
Count = Annotated[int, _ranged(MAX_UNITS, whole=True), _schema("integer", minimum=0)]


def suggestion(word: object, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or else all of them."""
    choices = list(known)
    nearest = difflib.get_close_matches(str(word).lower(), choices, n=1, cutoff=0.5)
    return f"did you mean '{nearest[0]}'?" if nearest else f"known: {', '.join(choices[:20])}"


def known_fields(cls: type, given: Any) -> Any:
    """A record's keys without its nulls, which mean the default. An unknown key is refused."""
    keywords = getattr(given, "kwargs", given)
    if not isinstance(keywords, Mapping):
        return given
    names = _field_names(cls)
    for key in keywords:
        if key not in names:
            raise ValueError(f"unknown key {reprlib.repr(key)}; {suggestion(key, names)}")
    kept = {key: value for key, value in keywords.items() if value is not None}
    return kept if keywords is given else type(given)(given.args, kept)


@functools.cache
def _field_names(cls: type) -> dict[str, None]:
    return dict.fromkeys(field.name for field in dataclasses.fields(cls))


def explain(error: ValidationError, document: Any) -> InputError:
    """One line for each fault, naming the field and the id of its record."""
    faults = error.errors(include_url=False)
    lines = [_fault_line(fault, document) for fault in faults[:MAX_REPORTED]]
    if len(faults) > MAX_REPORTED:
        lines.append(f"and {len(faults) - MAX_REPORTED} more")
    return InputError("\n".join(lines))


def _fault_line(fault: Mapping[str, Any], document: Any) -> str:
    path, owner = "", document.get("id") if isinstance(document, Mapping) else None
    for step in fault["loc"]:
        path += f"[{step}]" if isinstance(step, int) else f".{step}"
        try:
            document = document[step]
            owner = document.get("id", owner)
        except (LookupError, TypeError, AttributeError):
            continue
    where = path.lstrip(".")
    if owner is not None:
        where += f" (id {reprlib.repr(owner)})" if where else f"id {reprlib.repr(owner)}"
    problem = _PLAIN_WORDS.get(fault["type"]) or fault["msg"].removeprefix("Value error, ")
    problem = problem.replace("Input should", "must")
    if isinstance(fault["input"], str | int | float) and "did you mean" not in problem:
        problem += f", not {reprlib.repr(fault['input'])}"
    return f"{where}: {problem}" if where else problem


_PLAIN_WORDS = {
    "missing": "is required",
    "tuple_type": "must be a list",
    "dataclass_type": "must be an object with named fields",
}


def raises_input_error(cls: type[T]) -> type[T]:
    """Makes a pydantic dataclass's constructor raise `InputError` with named fields."""
    validate: Callable[..., None] = cls.__init__
    positional = [field.name for field in dataclasses.fields(cls) if not field.kw_only]  # type: ignore[arg-type]

    @functools.wraps(validate)
    def init(self: T, /, *args: Any, **kwargs: Any) -> None:
        named = dict(zip(positional, args, strict=False))
        if len(args) > len(positional) or named.keys() & kwargs.keys():
            raise TypeError(f"{cls.__name__} takes {', '.join(positional)}, then keywords")
        named |= kwargs
        try:
            validate(self, **named)
        except ValidationError as error:
            raise explain(error, named) from None

    cls.__init__ = init  # type: ignore[method-assign, assignment]
    return cls
