"""JSON and JSON Lines."""

import io
import itertools
import json
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from instances.decimals import LongDecimal
from instances.errors import InputError
from instances.faults import shown
from instances.formats.encodings import evident_encoding
from instances.formats.entry import Entry, located
from instances.formats.source import TOO_LARGE, Source
from instances.limits import MAX_FILE_BYTES, MAX_NESTING
from instances.model import Instance

# Adds what the user gave apart from the file, such as the bins.
Complete = Callable[[Any], Any]
_TOO_DEEP = f"nesting is past the limit of {MAX_NESTING} levels"
_UNDECODED = re.compile("[\udc80-\udcff]")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    if len(result) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        owner = f" (id {shown(result['id'])})" if "id" in result else ""
        raise InputError(f"duplicate key {shown(key)}{owner}")
    return result


def _decimal(text: str) -> float:
    return float(text) if len(text) <= 15 else LongDecimal(text)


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


def _lines(source: Source, stream: io.TextIOBase) -> Iterator[tuple[int, str]]:
    for number in itertools.count(1):
        try:
            line = stream.readline(MAX_FILE_BYTES + 1)
        except UnicodeError:
            raise InputError(f"{source.label}: the text is not valid {stream.encoding}") from None
        if len(line) > MAX_FILE_BYTES:
            raise InputError(f"{source.label}, line {number}: the line's size {TOO_LARGE}")
        if not line:
            return
        yield number, line.lstrip("\ufeff").rstrip("\x1a")


def _is_named_object(line: str) -> bool:
    with suppress(ValueError, RecursionError):
        return line.startswith("{") and json.loads(line).get("name") is not None
    return False


def texts(
    source: Source, format: str | None, encoding: str | None
) -> Iterator[tuple[int | None, str]]:
    """The text of each JSON value, with its line's number if the file has one a line."""
    encoding = evident_encoding(source.head) or encoding or "utf-8"
    by_lines = format == "jsonl" or (source.suffix in (".jsonl", ".ndjson") and format is None)
    if format == "json" or (source.suffix == ".json" and not by_lines):
        source.check_size()
    stream = io.TextIOWrapper(io.BufferedReader(source), encoding, "surrogateescape")
    filled = ((number, line) for number, line in _lines(source, stream) if line.strip())
    first = list(itertools.islice(filled, 1))
    if not first:
        raise InputError(f"{source.label}: is empty")
    # On a pipe, the next line may not come until this one is answered.
    if source.is_pipe and format != "json" and _is_named_object(first[0][1]):
        by_lines = True
    else:
        first += itertools.islice(filled, 1)
        starts = [line.rstrip()[:2] for _, line in first]
        # A value that is spread over several lines opens no second object at a line's start.
        by_lines = by_lines or (format != "json" and all(start[0] == "{" for start in starts))
        by_lines = by_lines and len(starts) == 2 and starts[0] not in ("{", "[")
    lines = itertools.chain(first, filled)
    yield from lines if by_lines else [(None, _joined(source, lines))]


def whole(source: Source, encoding: str | None) -> Any:
    _, text = next(texts(source, "json", encoding))
    with located(source.label):
        return parse(text)


def _joined(source: Source, lines: Iterator[tuple[int, str]]) -> str:
    """The lines as one text, with the empty ones put back so that errors count lines rightly."""
    whole, previous = io.StringIO(), 0
    for number, line in lines:
        whole.write("\n" * (number - previous - 1) + line)
        source.check_size(whole.tell())
        previous = number
    return whole.getvalue()


def entries(
    source: Source, format: str | None, encoding: str | None, complete: Complete
) -> Iterator[Entry]:
    for number, text in texts(source, format, encoding):
        if number is None:
            with located(source.label):
                document = parse(text)
            yield from _entries_of(document, source, complete)
            continue
        where, name = f"{source.label}, line {number}", f"{source.stem}-{number}"
        yield Entry(name_in_line(text, name), partial(_load_line, text, where, name, complete))


def _entries_of(document: Any, source: Source, complete: Complete) -> Iterator[Entry]:
    listed = isinstance(document, list) and document
    if not (listed and any(isinstance(one, dict) and "items" in one for one in listed)):
        name = _name(document, source.stem)
        yield Entry(name, partial(load, document, source.label, source.stem, complete))
        return
    for number, one in enumerate(document, 1):
        where, default = f"{source.label}, instance {number}", f"{source.stem}-{number}"
        yield Entry(_name(one, default), partial(load, one, where, default, complete))


def _name(document: Any, default: str) -> str | int:
    name: Any = document.get("name") if isinstance(document, dict) else None
    return name if type(name) in (str, int) and name != "" else default


def name_in_line(text: str, default: str) -> str | int:
    """A broken line still goes by its name, if it starts with one."""
    start = re.match(r'\s*\{\s*"name"\s*:\s*("(?:[^"\\]|\\.){1,500}")', text)
    try:
        return _name({"name": json.loads(start[1])} if start else json.loads(text), default)
    except (ValueError, RecursionError):
        return default


def _load_line(text: str, where: str, name: str, complete: Complete) -> Instance:
    with located(where):
        document = parse(text, whole_file=False)
    return load(document, where, name, complete)


def load(document: Any, where: str, name: str, complete: Complete) -> Instance:
    with located(where):
        document = complete(document)
        if isinstance(document, dict) and document.get("name") is None:
            document = document | {"name": name}
        if isinstance(document, dict) and document.keys() <= {"name", "items", "units"}:
            raise InputError("bins: is required; list them, or give --bins FILE or --bin LxWxH")
        return Instance.from_dict(document)
