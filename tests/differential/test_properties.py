"""What must hold on instances too large for any reference.

Where a change keeps every plan possible, no claim made after it may rule out a plan found before.
For two proved optima, that makes them equal or ordered.
"""

import random
from dataclasses import replace
from math import prod

import pytest

from instances.generators import generate
from instances.model import Bin, Instance, Item, Rules
from tests.differential import trial
from tests.reference.makers import OBJECTIVES, PATTERNS, cut_up, random_instance

WORK = 0.05


def shuffle(instance, rng):
    items, bins = (rng.sample(rows, len(rows)) for rows in (instance.items, instance.bins))
    return replace(instance, items=items, bins=bins)


def split_a_type(instance, rng):
    *others, most = sorted(instance.items, key=lambda item: item.quantity)
    part = rng.randint(0, most.quantity)
    twins = replace(most, quantity=most.quantity - part), replace(most, id="twin", quantity=part)
    return replace(instance, items=[*others, *twins])


def swap_length_and_width(instance, rng):
    def swap(record, **changes):
        return replace(record, length=record.width, width=record.length, **changes)

    def codes(item):
        letters = str.maketrans("lw", "wl")
        return [(y + x + z).translate(letters) for x, y, z in item.rotation_codes]

    items = [swap(item, rotation=codes(item)) for item in instance.items]
    return replace(instance, items=items, bins=list(map(swap, instance.bins)))


def add_a_bin_type(instance, rng):
    if instance.objective == "min_height":
        return instance
    extra = Bin("extra", *rng.sample(instance.bins[0].sides, 3), cost=rng.choice((0.5, 1, 2)))
    return replace(instance, bins=[*instance.bins, extra])


def add_a_rotation(instance, rng):
    code = "".join(rng.sample("lwh", 3))
    items = [replace(item, rotation=[*item.rotation_codes, code]) for item in instance.items]
    return replace(instance, items=items)


def relax_the_pattern(instance, rng):
    return instance.override(pattern=PATTERNS[max(PATTERNS.index(instance.rules.pattern) - 1, 0)])


SYMMETRIES = (shuffle, split_a_type, swap_length_and_width)
RELAXATIONS = (add_a_bin_type, add_a_rotation, relax_the_pattern)


@pytest.mark.parametrize("seed", range(15))
def test_a_change_that_keeps_every_plan_rules_none_out(seed):
    rng = random.Random(seed)
    instance = random_instance(rng, objective=OBJECTIVES[seed % 3], most=16, longest=12)
    before = trial.solve(instance, work_limit=WORK)
    for change in (*SYMMETRIES, *RELAXATIONS):
        changed = change(instance, rng)
        after = trial.solve(changed, work_limit=WORK)
        if before.complete:
            trial.assert_allows(changed, after, before.objective)
        if after.complete and change in SYMMETRIES:
            trial.assert_allows(instance, before, after.objective)


@pytest.mark.parametrize("support", [0, 1])
@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_a_planted_packing_is_not_ruled_out(objective, pattern, support):
    rng = random.Random(f"{objective} {pattern} {support}")
    length, width, height = size = [rng.randint(8, 40) for _ in range(3)]
    count = 1 if objective == "min_height" else rng.randint(1, 3)
    items = [
        Item(f"{k}-{n}", *piece, rotation=rng.choice(("fixed", "upright", "any")))
        for k in range(count)
        for n, piece in enumerate(cut_up(rng, size, rng.randint(5, 12)))
    ]
    ceiling = 2 * height if objective == "min_height" else height
    bins = [Bin("bin", length, width, ceiling, available=count)]
    instance = Instance(
        bins, items, Rules(pattern=pattern, min_support=support), objective=objective
    )
    planted = {"min_cost": count, "max_value": count * prod(size), "min_height": height}
    trial.assert_allows(instance, trial.solve(instance, work_limit=WORK), planted[objective])


@pytest.mark.parametrize("method", ["auto", "hansen", "direct"])
def test_planted_pinwheels_are_not_ruled_out(method):
    instance = generate("9", items=15)
    trial.assert_allows(instance, trial.solve(instance, method=method, work_limit=WORK), 3)
