"""bnp beside the other packers that are installed."""

import json
import math
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from typing import Any

from experiments import data, peer_driver, peer_plans, plugins
from experiments.declare import Experiment, Settings, Trial
from experiments.measures import Figures, figures, solving
from experiments.rows import Rows
from experiments.studies.benchmarks import QUICK_COUNT, totals
from experiments.tables import Table
from instances.errors import InputError
from instances.formats import Entry

NOTE = (
    "Every plan is verified, after floating boxes have been let down. A peer's bound is its own "
    "claim. A peer gets only the instances whose rules it can be told. PackingSolver chooses its "
    "own number of threads, and py3dbp has no time limit."
)
ALONE = "No peer was run: none is installed (see --peer-python), or none takes these rules."


def trials(settings: Settings) -> Iterator[Trial]:
    python = settings.peer_python or sys.executable
    installed = _drive(python)
    for name in settings.sets or ["ivancic47"]:
        for entry in data.named_set(settings, name)[: QUICK_COUNT if settings.quick else None]:
            for series, search in plugins.beside(settings, "bnp").items():
                yield solving(entry, series, settings, {"set": name, "packer": series}, **search)
            for peer, version in installed.items():
                if peer_plans.can_take(peer, entry.load()):
                    measure = partial(_run_peer, python, peer, entry, settings.seconds)
                    labels = {"set": name, "packer": f"{peer} {version}"}
                    yield Trial(str(entry.name), peer, measure, labels)


def _drive(python: str, *arguments: str, task: Any = None) -> Any:
    # -P keeps this folder's modules from shadowing a peer's.
    command = [python, "-P", peer_driver.__file__, *arguments]
    ended = subprocess.run(command, input=json.dumps(task), capture_output=True, text=True)
    if ended.returncode:
        last_words = ended.stderr.strip().rpartition("\n")[2]
        raise InputError(f"{python} ended with status {ended.returncode}: {last_words}")
    return json.loads(ended.stdout.splitlines()[-1])


def _run_peer(python: str, peer: str, entry: Entry, seconds: float) -> Figures:
    instance = entry.load()
    plan = _drive(python, peer, str(seconds), task=peer_plans.to_task(instance))
    solution, floated = peer_plans.to_solution(instance, plan)
    found = figures(instance, solution) | {"seconds": plan["seconds"], "floated": floated}
    found |= {"bound": None, "gap": None}
    bound, objective = plan["bound"], found["objective"]
    if bound is not None and objective is not None and math.isfinite(bound):
        gap = abs(objective - bound) / (max(objective, bound) or 1)
        found |= {"bound": bound, "gap": gap, "status": "feasible" if gap > 1e-9 else "optimal"}
    return found


def tables(rows: Rows) -> Iterator[Table]:
    body = [
        {"set": name, "packer": packer}
        | totals(group)
        | {"peak MB": None, "boxes let down": group.total("floated")}
        for (name, packer), group in rows.by("set", "packer").items()
    ]
    has_peer = any(series in peer_driver.PEERS for series in rows.values("series"))
    yield Table("peers", "Totals", body, [NOTE if has_peer else ALONE])


EXPERIMENT = Experiment(
    "peers", "bnp beside PackingSolver and py3dbp, if installed", trials, tables, alone=True
)
