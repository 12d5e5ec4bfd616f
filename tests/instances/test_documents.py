import io
import json
import os
import pickle
import sys
import tracemalloc

import pytest

from instances.errors import InputError
from instances.formats import read, read_many, read_solution
from instances.limits import MAX_FILE_BYTES, MAX_NESTING
from instances.model import Bin, Instance, Item, Units

DOCUMENT = {
    "bins": [{"id": "b", "length": 9, "width": 9, "height": 9}],
    "items": [{"id": "é", "length": 1, "width": 2, "height": 0.3}],
}
LINE = json.dumps(DOCUMENT, ensure_ascii=False)
ORDER = Instance([Bin("b", 9, 9, 9)], [Item("é", 1, 2, 0.3)], name="order")


def named(name):
    return json.dumps({"name": name} | DOCUMENT) + "\n"


@pytest.fixture
def write(tmp_path):
    def write(text, name="order.json", encoding="utf-8"):
        (tmp_path / name).write_text(text, encoding)
        return tmp_path / name

    return write


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
@pytest.mark.parametrize("name", ["order.json", "order.jsonl", "order.txt"])
@pytest.mark.parametrize("text", [LINE, "\n" + json.dumps(DOCUMENT, indent=0)])
def test_json_is_known_by_its_content(write, text, name, encoding):
    assert read(write(text, name, encoding)) == ORDER


def test_numbers_keep_every_digit(write):
    text = LINE.replace('"height": 9', '"height": 9, "cost": 123456789012345678.000001')
    assert repr(read(write(text)).bins[0].cost) == "123456789012345678.000001"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "order.json: is empty"),
        ('{\n\n"bins": oops}', "order.json: not valid JSON at line 3, column 9"),
        (LINE.replace('"width": 2', '"width": 2, "width": 3'), r"duplicate key 'width' \(id 'é'\)"),
        (LINE.replace("0.3", "NaN"), r"items\[0\].height \(id 'é'\): must be a finite"),
        (LINE.replace("0.3", "1e999"), "height"),
        (LINE.replace("0.3", "9" * 5000), "too many digits"),
        ("[" * 10**6, "order.json: nesting is past the limit"),
        ("[" * (MAX_NESTING + 1) + "]" * (MAX_NESTING + 1), "nesting is past the limit"),
        ('{"version": 2, "new": 1}', "version 2 is later"),
        ("3", "must be an object"),
        (json.dumps(DOCUMENT["items"]), "--bins FILE"),
    ],
    ids=range(11),
)
def test_bad_json_is_refused_by_name(write, text, message):
    with pytest.raises(InputError, match=message):
        read(write(text))


@pytest.mark.parametrize("name", ["big.json", "big.csv"])
def test_the_size_of_a_file_is_limited(write, name):
    path = write(" " * 5000, name)
    os.truncate(path, MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match=f"{name}: the file's size is past the limit"):
        read(path)


def test_a_bad_line_costs_only_itself(write):
    path = write(f'{{"name": "cut", "bi\n{named("a")}\n{LINE}\n{"[" * 9999}\n', "day.jsonl")
    entries = pickle.loads(pickle.dumps(list(read_many(path))))
    assert [entry.name for entry in entries] == ["cut", "a", "day-4", "day-5"]
    assert [entries[index].load().name for index in (1, 2)] == ["a", "day-4"]
    for index, line in ((0, 1), (3, 5)):
        with pytest.raises(InputError, match=f"day.jsonl, line {line}: "):
            entries[index].load()


def test_lines_are_read_in_flat_memory(write):
    path = write(named("a") * 5000, "day.jsonl")
    next(read_many(path))
    tracemalloc.start()
    count = sum(1 for _ in read_many(path))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert count == 5000
    assert peak < path.stat().st_size / 4


def test_a_line_on_a_pipe_does_not_wait_for_the_next(monkeypatch):
    reader, writer = os.pipe()
    os.set_blocking(reader, False)
    with open(reader) as pipe, open(writer, "w") as feed:
        monkeypatch.setattr(sys, "stdin", pipe)
        entries = read_many("-")
        for name in "ab":
            print(named(name), end="", file=feed, flush=True)
            assert next(entries).name == name


def test_standard_input_takes_any_format(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"L,W,H\n1,2,3\n")))
    assert read("-", bins="9x9x9").items == (Item("1", 1, 2, 3),)


@pytest.mark.parametrize("text", [named("a") + named("b"), f"[{named('a')},{named('b')}]"])
def test_one_of_many_is_picked_by_name_or_position(write, text):
    assert read(write(text), name="b").name == read(write(text), name=2).name == "b"
    with pytest.raises(InputError, match=r"'a', 'b'.*--name"):
        read(write(text))


def test_given_bins_replace_those_of_the_file(write):
    catalogue = write(json.dumps([{"id": 1, "length": 5, "width": 5, "height": 5}]), "bins.json")
    bins = read(write(LINE), bins=[catalogue, "2.5x3x4", Bin("c", 1, 1, 1, available=2)]).bins
    assert bins == (Bin(1, 5, 5, 5), Bin("2.5x3x4", 2.5, 3, 4), Bin("c", 1, 1, 1, available=2))


def test_given_bins_are_converted_to_the_unit_of_the_file(write):
    with pytest.raises(InputError, match="--unit"):
        read(write(LINE), bins="1x1x1m")
    instance = read(write(LINE), bins="1x1x1m", unit="cm")
    assert (instance.bins[0].length, instance.units) == (100, Units(length="cm"))


def test_a_plan_is_picked_from_the_results_of_a_batch(write):
    plan = {"name": "b", "status": "feasible", "bins": []}
    path = write(f'{{"name": "a", "error": "no bins"}}\n{json.dumps(plan)}\n', "plans.jsonl")
    assert read_solution(path, name="b") == read_solution(write(json.dumps(plan)), name="other")
    for name, message in (("a", "line 1: .*no bins"), ("c", "no plan is named"), (None, "several")):
        with pytest.raises(InputError, match=message):
            read_solution(path, name=name)


def test_the_lines_of_a_batch_share_one_catalogue(write):
    lines = (json.dumps({"name": n, "items": DOCUMENT["items"]}) + "\n" for n in (7, 80))
    entries = list(read_many(write("".join(lines), "orders.jsonl"), bins="9x9x9"))
    assert [entry.name for entry in entries] == [7, 80]
    first, second = (entry.load() for entry in pickle.loads(pickle.dumps(entries)))
    assert first.bins[0] is second.bins[0]
