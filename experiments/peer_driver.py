"""Runs another packer: a task comes in as JSON on standard input, and its plan goes out.

    python peer_driver.py                the peers that are installed, with their versions
    python peer_driver.py PEER SECONDS   a plan

It imports nothing of bnp, so that any interpreter that has the peers can run it. A plan's bins
and items are indices into the task's lists, and a box is [item, corner, extents].
"""

import contextlib
import json
import sys
import time
from importlib import import_module, metadata
from typing import Any

Json = dict[str, Any]


def packingsolver(task: Json, seconds: float) -> Json:
    """Its `boxstacks` solver takes a trailer of stacks, and its `box` solver all else."""
    stacks = task["stacks"]
    api = import_module("packingsolver.boxstacks" if stacks else "packingsolver.box")
    goal, bound = "BinPacking", "bin_packing_bound"
    if task["objective"] == "max_value":
        goal, bound = "Knapsack", "knapsack_bound"
    elif len(task["bins"]) > 1:
        goal, bound = "VariableSizedBinPacking", "variable_sized_bin_packing_bound"
    model = api.InstanceBuilder()
    model.set_objective(getattr(api.Objective, goal))
    for kind in task["bins"]:
        limits = {"copies": kind["stock"], "maximum_weight": kind["max_weight"]}
        if stacks:
            limits["semi_trailer_truck_parameters"] = _semi_trailer(*kind["axles"])
        model.add_bin_type(*kind["sides"], cost=kind["cost"], **limits)
    for index, item in enumerate(task["items"]):
        names = ("".join("XYZ"[side] for side in turn) for turn in item["turns"])
        turns = [getattr(api.Rotation, name) for name in names]
        amounts = {"copies": item["quantity"], "weight": item["weight"], "profit": item["value"]}
        if stacks:
            amounts |= {
                "group_id": item["stop"],
                "stackability_id": index,
                "maximum_stackability": 1,
            }
        model.add_item_type(*item["sides"], rotations=turns, **amounts)
    if stacks:
        model.set_unloading_constraint(api.UnloadingConstraint.OnlyXMovements)
        for stop in {item["stop"] for item in task["items"]}:
            model.set_group_weight_constraints(stop, True)
    options = api.OptimizeParameters()
    options.time_limit = seconds
    options.verbosity_level = 0
    answer = api.optimize(model.build(), options)

    def box(placed: Any, *corner: int) -> list[Any]:
        side = dict(zip("XYZ", task["items"][placed.item_type_id]["sides"], strict=True))
        return [placed.item_type_id, corner, [side[letter] for letter in placed.rotation.name]]

    def boxes(one: Any) -> list[Any]:
        if stacks:
            return [box(p, s.x_start, s.y_start, p.z_start) for s in one.stacks for p in s.items]
        return [box(p, p.x, p.y, p.z) for p in one.items]

    used = map(answer.solution.bin, range(answer.solution.number_of_different_bins()))
    bins = [[one.bin_type_id, one.copies, boxes(one)] for one in used]
    unit = task["bins"][0]["cost"] if goal == "BinPacking" else 1
    return {"bins": bins, "bound": unit * getattr(answer, bound)}


def _semi_trailer(front: Json, rear: Json) -> Json:
    """A weightless truck whose middle axle is under the kingpin, so two axles share the load."""
    return {
        "front_axle_middle_axle_distance": 1,
        "front_axle_harness_distance": 1,
        "trailer_start_harness_distance": front["x"],
        "harness_rear_axle_distance": rear["x"] - front["x"],
        "middle_axle_maximum_weight": front["max_load"],
        "rear_axle_maximum_weight": rear["max_load"],
    }


def py3dbp(task: Json, seconds: float) -> Json:
    """It has no time limit. It is offered one bin at a time until nothing more goes in."""
    api = import_module("py3dbp")
    kind = task["bins"][0]
    packer = api.Packer()
    for index, item in enumerate(task["items"]):
        for _ in range(item["quantity"]):
            packer.add_item(api.Item(index, *item["sides"], item["weight"]))
    no_limit = sum(item["weight"] * item["quantity"] for item in task["items"]) + 1
    bins: list[Any] = []
    while packer.items and len(bins) < kind["stock"]:
        one = api.Bin("bin", *kind["sides"], kind["max_weight"] or no_limit)
        packer.bins = [one]
        packer.pack(bigger_first=True, distribute_items=True)
        if not one.items:
            break
        bins.append([0, 1, [[p.name, p.position, p.get_dimension()] for p in one.items]])
    return {"bins": bins, "bound": None}


PEERS = {"packingsolver": packingsolver, "py3dbp": py3dbp}


def _installed() -> dict[str, str]:
    found = {}
    for name in PEERS:
        with contextlib.suppress(metadata.PackageNotFoundError):
            found[name] = metadata.version(name)
    return found


def _plan(name: str, seconds: str) -> Json:
    task = json.load(sys.stdin)
    import_module(name)
    start = time.perf_counter()
    return PEERS[name](task, float(seconds)) | {"seconds": time.perf_counter() - start}


if __name__ == "__main__":
    print(json.dumps(_plan(*sys.argv[1:]) if sys.argv[1:] else _installed(), default=int))
