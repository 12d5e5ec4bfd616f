"""One JSON text to its value, within the limits."""

import itertools
import json
import re
from collections import Counter
from typing import Any

from instances.collector import collector_paused
from instances.decimals import LongDecimal
from instances.errors import InputError
from instances.faults import shown
from instances.limits import MAX_NESTING, MAX_TYPES, check_types

_TOO_DEEP = f"nesting is past the limit of {MAX_NESTING} levels"
_UNDECODED = re.compile("[\udc80-\udcff]")
# An object with no object inside it, and the comma after it.
_FLAT_OBJECT = r'\s*+\{[^{}"]*+(?:"[^"\\]*+(?:\\.[^"\\]*+)*+"[^{}"]*+)*+\}\s*+,'


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    if len(result) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        owner = f" (id {shown(result['id'])})" if "id" in result else ""
        raise InputError(f"duplicate key {shown(key)}{owner}")
    return result


def _decimal(text: str) -> float:
    return float(text) if len(text) <= 15 else LongDecimal(text)


@collector_paused()
def parse(text: str, *, whole_file: bool = True) -> Any:
    """A JSON value with every digit of its numbers. No object may have a key twice."""
    if not text.isascii() and _UNDECODED.search(text):
        raise InputError("the text is not UTF-8; name its encoding with --encoding")
    try:
        document = json.loads(text, object_pairs_hook=_object, parse_float=_decimal)
    except json.JSONDecodeError as error:
        line = f"line {error.lineno}, " if whole_file else ""
        raise InputError(f"not valid JSON at {line}column {error.colno}: {error.msg}") from None
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("a number has too many digits") from None
    if text.count("[") + text.count("{") > MAX_NESTING:
        _check_nesting(document)
    return document


def _check_nesting(document: Any) -> None:
    level = [[document]]
    for _ in range(MAX_NESTING + 1):
        values = (v.values() if isinstance(v, dict) else v for v in level)
        level = [v for v in itertools.chain.from_iterable(values) if type(v) in (dict, list)]
    if level:
        raise InputError(_TOO_DEEP)


def check_types_early(text: str, listed: str) -> None:
    """Refuses too many items or bins at a cost that does not grow with the excess.

    `listed` says which of the two a bare list holds. A list of instances is left to the model, so
    that each fails alone.
    """
    objects = text.count("{")
    is_list = re.match(r"\s*\[", text) is not None
    for field, most in MAX_TYPES.items():
        if objects <= most or (is_list and (field != listed or '"items"' in text)):
            continue
        start = re.search(r"\[" if is_list else rf'"{field}"\s*:\s*\[(?=\s*\{{)', text)
        if start and re.compile(rf"(?:{_FLAT_OBJECT}){{{most}}}+\s*\{{").match(text, start.end()):
            check_types(field, most + 1)
