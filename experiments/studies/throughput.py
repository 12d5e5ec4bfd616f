"""The cost of everything but the search: batches and on-line decisions."""

import json
import random
import statistics
import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, get_args

from bnp.cli import main
from bnp.online import OnlinePacker
from bnp.online.packer import Method
from experiments import data
from experiments.declare import Experiment, Settings, Trial
from experiments.measures import Figures, peak_memory, reset_peak_memory
from experiments.rows import Rows
from experiments.tables import Table

ORDERS, QUICK_ORDERS = (10_000, 100_000), (20,)
VISIBLE = 20
CARTONS = [(300, 200, 150, 0.85), (400, 300, 250, 1.3), (600, 400, 400, 1.9)]
SIDES = ("length", "width", "height")
BATCH_NOTE = (
    "Orders have one to three items and three carton types. Overhead is each job's time outside "
    "`bnp.solve`: start-up, reading, checking, passing and writing. Memory is that of the "
    "process that runs the batch."
)


def trials(settings: Settings) -> Iterator[Trial]:
    for orders in QUICK_ORDERS if settings.quick else ORDERS:
        for jobs in (1, 2):
            measure = partial(_batch, orders, jobs, settings.seed)
            yield Trial(f"batch-{orders}-{jobs}", "batch", measure, {"n": orders, "jobs": jobs})
    for method in get_args(Method):
        measure = partial(_decide, method, settings.seed, settings.quick)
        yield Trial(f"online-{method}", "online", measure, {"method": method})


def _item(rng: random.Random, label: object) -> dict[str, Any]:
    return {"id": str(label)} | {side: rng.randint(20, 200) for side in SIDES}


def _batch(orders: int, jobs: int, seed: int) -> Figures:
    rng = random.Random(seed)
    keys = ("id", *SIDES, "cost")
    bins = [dict(zip(keys, (n, *carton), strict=True)) for n, carton in enumerate(CARTONS)]
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "orders.jsonl"), Path(folder, "plans.jsonl")
        with source.open("w") as file:
            for number in range(orders):
                items = [_item(rng, n) for n in range(rng.randint(1, 3))]
                print(json.dumps({"name": number, "bins": bins, "items": items}), file=file)
        reset_peak_memory()
        start = time.perf_counter()
        status = main(["batch", str(source), "-o", str(target), "-q", "--jobs", str(jobs)])
        seconds, memory = time.perf_counter() - start, peak_memory()
        if status:
            raise RuntimeError(f"bnp batch ended with status {status}")
        with target.open() as file:
            solving = sum(json.loads(line)["stats"]["seconds"] for line in file)
    return {"seconds": seconds, "solving": solving, "memory": memory}


def _decide(method: Method, seed: int, quick: bool) -> Figures:
    """The time of each arrival that forces a placement, on Hansen's pallets."""
    times = []
    for entry in data.pallets()[: 2 if quick else None]:
        instance = entry.load()
        arrivals = [replace(i, quantity=1) for i in instance.items for _ in range(i.quantity)]
        random.Random(seed).shuffle(arrivals)
        packer = OnlinePacker(instance.bins, instance.rules, visible=VISIBLE, method=method)
        for item in arrivals:
            start = time.perf_counter()
            if packer.feed(item):
                times.append(time.perf_counter() - start)
    return {"n": len(times), "median": statistics.median(times), "most": max(times)}


def tables(rows: Rows) -> Iterator[Table]:
    rows = rows.of(status="measured")
    body = [
        {
            "orders": row["n"],
            "jobs": row["jobs"],
            "s": row["seconds"],
            "orders a second": round(row["n"] / row["seconds"]),
            "solving, ms an order": 1000 * row["solving"] / row["n"],
            "overhead, ms an order": 1000
            * (row["jobs"] * row["seconds"] - row["solving"])
            / row["n"],
            "peak MB": row["memory"],
        }
        for row in rows.of(series="batch")
    ]
    yield Table("batch", "bnp batch on small orders", body, [BATCH_NOTE])
    body = [
        {"method": row["method"], "decisions": row["n"]}
        | {"median ms": 1000 * row["median"], "most ms": 1000 * row["most"]}
        for row in rows.of(series="online")
    ]
    yield Table("online", f"On-line decisions with {VISIBLE} items visible", body)


EXPERIMENT = Experiment(
    "throughput",
    "batch overhead and memory, and on-line decision time",
    trials,
    tables,
    alone=True,
)
