"""Instances for the experiments: from `--data`, from the bundled examples, or drawn at random."""

import csv
import dataclasses
import math
import warnings
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from experiments import download, published
from experiments.declare import Settings
from instances.errors import InputError, InputWarning
from instances.examples import example
from instances.formats import Entry, read_many
from instances.generators import generate
from instances.model import Bin, Instance

DRAWS = range(1, 11)
DRAWN = "Random instances come from bnp's generators: the draws are not the paper's."
Labelled = tuple[Entry, dict[str, Any]]


def find(settings: Settings, *names: str) -> Path | None:
    """The first of these files in the data folder, or in its `original`."""
    folders = [settings.data, settings.data / "original"] if settings.data else []
    paths = (folder / name for name in names for folder in folders)
    return next((path for path in paths if path.is_file()), None)


def _held(name: str, instance: Instance) -> Entry:
    return Entry(name, partial(dataclasses.replace, instance, name=name))


def _bundled(name: str) -> Entry:
    return Entry(name, partial(example, name))


def drawn(name: str, kind: str, seed: int, items: int) -> Entry:
    return Entry(name, partial(_draw, name, kind, seed, items))


def _draw(name: str, kind: str, seed: int, items: int) -> Instance:
    return dataclasses.replace(generate(kind, seed=seed, items=items), name=name)


def seed_of(settings: Settings, *numbers: int) -> int:
    """A seed for one cell of a table, from numbers under 1,000."""
    return int(str(settings.seed) + "".join(f"{number:03}" for number in numbers))


def named_set(settings: Settings, name: str) -> list[Entry]:
    """A file of the data folder, with or without `.jsonl`, or a set that needs no such file."""
    if path := find(settings, f"{name}.jsonl", name):
        return list(read_many(path))
    if name == "ivancic47":
        return ivancic47(settings)
    if name == "ivancic17":
        return ivancic17(ivancic47(settings))
    if name == "bo9":
        return pallets()
    raise InputError(f"--set {name}: give --data a folder that holds {name}.jsonl")


def known(settings: Settings) -> dict[str, float | str]:
    """By instance name, the best objective known, or "infeasible"."""
    if not (path := find(settings, "known.csv")):
        return {}
    with path.open(encoding="utf-8", newline="") as file:
        best = {row["name"]: row["best"] for row in csv.DictReader(file)}
    return {name: text if text == "infeasible" else float(text) for name, text in best.items()}


def ivancic47(settings: Settings) -> list[Entry]:
    path = find(settings, "ivancic47.jsonl", download.THPACK9.name)
    if not path and settings.data:
        raise InputError(f"get {download.THPACK9.url} and put it in {settings.data}")
    entries = list(read_many(path or download.fetch(download.THPACK9)))
    if len(entries) != len(published.table("ivancic")):
        raise InputError(f"{path}: expected the 47 Ivancic instances, not {len(entries)}")
    # As distributed, three of the instances lack an orientation flag, which the reader supplies.
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        return [_held(f"ivancic-{n:02}", entry.load()) for n, entry in enumerate(entries, 1)]


def ivancic17(singles: Iterable[Entry]) -> list[Entry]:
    """The instances that share their boxes, with their containers together, at cost = volume."""
    groups: dict[int, dict[str, Instance]] = {}
    for entry, row in zip(singles, published.table("ivancic"), strict=True):
        group = str(row["group"])
        groups.setdefault(int(group[:-1]), {})[group[-1]] = entry.load()
    mixed = []
    for number, members in groups.items():
        sides = {letter: instance.bins[0].sides for letter, instance in members.items()}
        bins = [Bin(letter, *size, cost=math.prod(size)) for letter, size in sides.items()]
        mixed.append(_held(f"ivancic-mixed-{number:02}", Instance(bins, members["a"].items)))
    return mixed


def pallets() -> list[Entry]:
    """Hansen's nine Bang & Olufsen instances."""
    return [_bundled(f"bo-{number}") for number in range(1, 10)]


def mpv(settings: Settings, sizes: Iterable[int]) -> Iterator[Labelled]:
    """Martello, Pisinger and Vigo's nine classes. What the data folder lacks is drawn."""
    path = find(settings, "mpv810.jsonl")
    given = {entry.name: entry for entry in read_many(path)} if path else {}
    for n in sizes:
        for kind in range(1, 10):
            for draw in DRAWS:
                name = f"mpv-c{kind}-n{n}-{draw:02}"
                seed = seed_of(settings, kind, n, draw)
                entry = given.get(name) or drawn(name, str(kind), seed, items=n)
                yield entry, {"class": kind, "n": n, "drawn": name not in given}


def okp(settings: Settings) -> Iterator[Entry]:
    """Those of Fekete et al.'s Table 1 that are bundled or in the data folder."""
    given = {f"okp{n}": _bundled(f"okp{n}") for n in range(1, 6)}
    if path := find(settings, "ngcutap.txt"):
        given |= zip((f"beasley{n}" for n in range(1, 13)), read_many(path), strict=False)
    for number in range(1, 14):
        if path := find(settings, f"gcut{number}.txt"):
            given[f"gcut{number:02}"] = next(read_many(path))
    if path := find(settings, "okp2.jsonl"):
        given |= {str(entry.name).removeprefix("okp2-"): entry for entry in read_many(path)}
    for row in published.table("okp"):
        if (name := str(row["instance"])) in given:
            yield Entry(name, given[name].load)
