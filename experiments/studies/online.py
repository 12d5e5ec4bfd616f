"""Hansen's Tables 3 and 4: the on-line packer on the Bang & Olufsen pallets."""

import dataclasses
import itertools
from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import Any

import bnp
from experiments import data, published
from experiments.declare import Experiment, Settings, Trial
from experiments.measures import run_solver
from experiments.rows import Rows
from experiments.tables import Table
from instances.formats import Entry

METHODS = {"auto": "bnp", "hansen": "bnp hansen"}
SUPPORT = {"none": 0, "load": 0, "load-90": 0.9, "load-100": 1}
VISIBLE = ("all", 1, 20)
SHUFFLED_VISIBLE, SHUFFLES = (20, 10, 1), range(1, 12)
ARRIVALS = "Items arrive in a seeded random order, since the paper does not give its own."


def trials(settings: Settings) -> Iterator[Trial]:
    pallets = data.pallets()
    for method in METHODS:
        for case in itertools.product(SUPPORT, VISIBLE, (1, 2), pallets):
            yield _trial(*case, method=method, shuffle=settings.seed, table=3)
        for visible, run in itertools.product(SHUFFLED_VISIBLE, SHUFFLES):
            entry = Entry(f"{pallets[-1].name}-run{run:02}", pallets[-1].load)
            seed = data.seed_of(settings, run)
            yield _trial("load-90", visible, 2, entry, method=method, shuffle=seed, table=4)


def _trial(rules: str, visible: Any, bins: int, entry: Entry, *, table: int, **how: Any) -> Trial:
    if rules == "none":
        entry = Entry(entry.name, partial(_without_load_bearing, entry))
    packer = partial(_pack, visible=visible, open_bins=bins, **how)
    measure = partial(run_solver, packer, entry, {"min_support": SUPPORT[rules]})
    labels = {"table": table, "rules": rules, "visible": visible, "open": bins}
    return Trial(f"{entry.name}:{rules}:{visible}:{bins}", how["method"], measure, labels)


def _without_load_bearing(entry: Entry) -> bnp.Instance:
    instance = entry.load()
    items = [dataclasses.replace(item, max_pressure=None) for item in instance.items]
    return dataclasses.replace(instance, items=items)


def _pack(instance: bnp.Instance, visible: Any, **how: Any) -> bnp.Solution:
    everything = sum(item.quantity for item in instance.items)
    return bnp.pack_online(instance, visible=everything if visible == "all" else visible, **how)


def tables(rows: Rows) -> Iterator[Table]:
    body = []
    for (rules, visible, bins), group in rows.of(table=3).by("rules", "visible", "open").items():
        line = {
            "rules": f"{'no load, ' * (rules == 'none')}{SUPPORT[rules]:.0%} support",
            "visible": f"{visible}, {bins} open",
        }
        line |= {name: group.of(series=key).total("objective") for key, name in METHODS.items()}
        whole = len(group.by("instance")) == len(data.pallets())
        paper = published.row("online", rules=rules, visible=visible, open=bins)
        body.append(line | {"Hansen": paper["bins"] if whole else None})
    credit = f"Published figures are from {published.HANSEN}, Table"
    notes = [f"{credit} 3, and are shown only when all nine instances were run.", ARRIVALS]
    yield Table("table3", "Pallets, summed over the instances", body, notes, grid=True)
    body = [_shuffled(key, group) for (key,), group in rows.of(table=4).by("visible").items()]
    notes = [f"{credit} 4. Runs are given as count x pallets.", ARRIVALS]
    yield Table("table4", "The 58 items on two open pallets, in shuffled orders", body, notes)


def _shuffled(visible: int, rows: Rows) -> dict[str, Any]:
    line: dict[str, Any] = {"visible": visible}
    for method, name in METHODS.items():
        counts = sorted(Counter(rows.of(series=method).values("objective")).items())
        line[f"{name} runs"] = ", ".join(f"{runs} x {bins}" for bins, runs in counts) or None
        line[f"{name} mean"] = rows.of(series=method).mean("objective")
    paper = published.row("shuffles", visible=visible)
    return line | {"Hansen runs": paper["runs"], "Hansen mean": paper["mean"]}


EXPERIMENT = Experiment(
    "online",
    "Hansen's Tables 3 and 4: the on-line packer",
    trials,
    tables,
    quick=r"bo-1:|run01",
)
