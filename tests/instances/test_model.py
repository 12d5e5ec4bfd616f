import dataclasses
import pickle
import subprocess
import sys

import pytest

from instances import limits
from instances.errors import InputError
from instances.model import Bin, Instance, Item, Rules, grid_step
from instances.solution import Cut, PackedBin, Solution

BIN = {"id": "b", "length": 9, "width": 9, "height": 9}
ITEM = {"id": "i", "length": 1, "width": 2, "height": 3}


def document(item=(), **rest):
    return {"bins": [BIN], "items": [ITEM | dict(item)]} | rest


def test_records_are_frozen_hashable_and_picklable():
    given = document({"tags": ["x"], "rotation": ["lwh"]}, rules={"apart": [["x", "y"]]})
    instance = Instance.from_dict(given)
    assert {instance} == {pickle.loads(pickle.dumps(instance)), Instance(**given)}
    assert instance.to_dict() == {"version": 1, "name": "instance"} | given
    with pytest.raises(dataclasses.FrozenInstanceError):
        instance.items[0].length = 5


def test_null_means_the_default():
    optional = [field.name for field in dataclasses.fields(Item) if field.kw_only]
    nulls = document(dict.fromkeys(optional), rules=None, name=None, objective=None, version=None)
    assert Instance.from_dict(nulls) == Instance([Bin("b", 9, 9, 9)], [Item("i", 1, 2, 3)])


def test_copies_are_validated_too():
    instance = Instance.from_dict(document())
    assert instance.override(pattern="robot").rules == Rules(pattern="robot")
    with pytest.raises(InputError, match="min_support: must be at most 1, not 75"):
        instance.override(min_support=75)
    with pytest.raises(InputError, match=r"width \(id 'i'\)"):
        dataclasses.replace(instance.items[0], width=0)


def test_only_the_id_and_sides_are_positional():
    with pytest.raises(TypeError, match="then keywords"):
        Item("i", 1, 2, 3, 4)


def test_frames_stand_for_lists():
    pandas = pytest.importorskip("pandas")
    items = [ITEM | {"group": 7}, ITEM | {"id": "j", "quantity": 2}]
    assert Instance(pandas.DataFrame([BIN]), pandas.DataFrame(items)) == Instance([BIN], items)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (document({"length": 0}), "items[0].length (id 'i'): must be above 0, not 0"),
        (document({"length": True}), "must be a number, not True"),
        (document({"length": None}), "items[0].length (id 'i'): is required"),
        (document({"length": 10**5000}), "must be at most"),
        (document({"weight": -1}), "must not be negative, not -1"),
        (document({"weight": float("inf")}), "must be a finite number"),
        (document({"quantity": 1.5}), "must be a whole number, not 1.5"),
        (document({"quantity": 10**10}), "must be at most 1,000,000,000"),
        (document({"qty": 1}), "items[0] (id 'i'): unknown key 'qty'; did you mean 'quantity'?"),
        (document({"rotation": "uprite"}), "did you mean 'upright'?"),
        (document({"rotation": []}), "a list of codes"),
        (document({"tags": "abc"}), "items[0].tags (id 'i'): must be a list"),
        (document({"id": ""}), "items[0].id: must be a text"),
        (document({"bins": ["c"]}), "bins of item 'i': unknown bin 'c'"),
        (document({"length": 1001, "width": 1e-6}), "length of 'i': 1001 is past the limit"),
        (document(rules={"patern": "robot"}), "rules: unknown key 'patern'; did you mean"),
        (document(objective="cheap"), "objective: must be 'min_cost'"),
        (document(items=[ITEM | {"id": 1}, ITEM | {"id": "1"}]), "items: duplicate id '1'"),
        (document(items=[ITEM] * (limits.MAX_ITEM_TYPES + 1)), "item types is past the limit"),
        (document(bins=[]), "at least one bin type"),
        (document(bins=[BIN, BIN | {"id": "c"}], objective="min_height"), "takes one bin type"),
        (document(version=2, colour=1), "version 2 is later"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_is_named(given, message):
    with pytest.raises(InputError) as caught:
        Instance.from_dict(given)
    assert message in str(caught.value)


@pytest.mark.parametrize(("side", "step"), [(500, 10**6), (0.25, 10**4), (1.000001, 1)])
def test_the_grid_is_the_finest_decimal_place(side, step):
    assert grid_step(Instance.from_dict(document({"length": side}))) == step


def test_another_solvers_keys_are_passed_over():
    solution = Solution.from_dict({"status": "feasible", "bins": [{"bin": 1, "x": 0}], "y": 0})
    assert solution == Solution(status="feasible", bins=(PackedBin(1),))


@pytest.mark.parametrize("depth", [limits.MAX_CUT_DEPTH, limits.MAX_CUT_DEPTH + 1])
def test_a_cut_tree_is_kept_as_deep_as_it_can_be_saved(depth):
    tree = 0
    for _ in range(depth):
        tree = Cut("x", (1,), (0, tree))
    solution = Solution(status="feasible", bins=(PackedBin("b", cuts=tree),))
    assert (solution.bins[0].cuts is None) == (depth > limits.MAX_CUT_DEPTH)
    copy = Solution.from_dict(pickle.loads(pickle.dumps(solution)).to_dict())
    assert copy.to_json() == solution.to_json()


def test_first_use_loads_no_heavy_library(pytestconfig):
    script = (
        "import sys, instances.formats as f; f.read([dict(L=1, W=1, H=1)], bins='1x1x1');"
        "assert not {'pydantic', 'numpy', 'openpyxl', 'charset_normalizer'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=pytestconfig.rootpath).returncode == 0
