import pytest

import bnp
from experiments.measures import InvalidPlanError, figures
from experiments.peer_plans import can_take, to_solution, to_task
from experiments.rows import Rows
from experiments.studies import benchmarks, ivancic, oracles
from experiments.tables import Table

CUBES = bnp.Instance([bnp.Bin("b", 2, 2, 9, cost=3)], [bnp.Item("c", 2, 2, 2, quantity=2)])


def stacked(*heights):
    return {"bins": [[0, 1, [[0, [0, 0, z], [2, 2, 2]] for z in heights]]]}


def test_a_grid_is_pivoted_in_markdown_and_flat_in_csv():
    rows = [{"n": 10, "class": k, "ours": 1.5 * k, "paper": k, "none": None} for k in (1, 2)]
    table = Table("t", "Title", rows, grid=True)
    assert "| n | class 1 | class 2 |\n| --- | --- | --- |\n| 10 | 1.5 / 1 | 3 / 2 |" in (
        table.to_markdown()
    )
    assert table.to_csv() == "n,class,ours,paper\n10,1,1.5,1\n10,2,3.0,2\n"


def test_a_total_covers_the_same_instances_for_us_and_the_paper_or_is_blank():
    solved = {"series": "auto", "status": "optimal", "objective": 9, "bound": 9}
    rows = Rows([solved | {"number": 2}, solved | {"number": 28}])
    total = next(ivancic.tables(rows)).rows[-1]
    assert (total["Hansen"], total["bnp"], total["bnp proved"]) == (19, 18, 2)
    rows.append({"series": "auto", "number": 1, "error": "out of memory"})
    total = next(ivancic.tables(rows)).rows[-1]
    assert (total["Hansen"], total["bnp"]) == (44, None)


def test_as_known_follows_the_objectives_direction():
    rows = Rows(
        [
            {"objective_type": "min_cost", "objective": 5, "known": 4},
            {"objective_type": "max_value", "objective": 5, "known": 4},
            {"objective_type": "min_height", "objective": 4, "known": 4},
            {"status": "infeasible", "known": "infeasible"},
            {"status": "unknown", "known": "infeasible"},
        ]
    )
    assert benchmarks.totals(rows)["as known"] == "3 of 5"


def test_searches_that_contradict_each_other_are_counted():
    asked = {"instance": "q", "boxes": "9"}
    answers = [("general", "auto", "fits"), ("robot", "corners", "refuted")]
    answers += [("guillotine", "trees", "fits"), ("guillotine", "blocks", "refuted")]
    rows = Rows(
        asked | dict(zip(("pattern", "search", "verdict"), a, strict=True)) for a in answers
    )
    (table,) = oracles.tables(rows)
    assert [row["9"] for row in table.rows] == ["1 + 0", "0 + 1", "1 + 0", "0 + 1"]
    assert table.notes[-1].endswith(": 1.")


def test_a_peers_floating_boxes_are_let_down_but_its_overlaps_are_faults():
    solution, floated = to_solution(CUBES, stacked(6, 0))
    assert (floated, figures(CUBES, solution)["objective"]) == (1, 3)
    with pytest.raises(InvalidPlanError, match="overlap"):
        figures(CUBES, to_solution(CUBES, stacked(0, 1))[0])
    assert figures(CUBES, to_solution(CUBES, stacked(0))[0])["objective"] is None


def test_a_peer_gets_only_what_it_can_be_told():
    assert can_take("py3dbp", CUBES)
    assert not can_take("py3dbp", CUBES.override(objective="max_value"))
    assert not can_take("packingsolver", CUBES.override(min_support=0.5))


def trailer_of_stacks(**rules):
    axles = [bnp.Axle(x=0, max_load=9), bnp.Axle(x=6, max_load=9)]
    rules = {"rotation": "upright", "floor_only": True, "stackable": False} | rules
    stops = {"kept": None, "second": 7, "first": 3}
    items = [bnp.Item(name, 2, 2, 2, weight=1, stop=stop, **rules) for name, stop in stops.items()]
    return bnp.Instance([bnp.Bin("trailer", 6, 2, 4, door="end", axles=axles)], items)


def test_a_trailer_of_stacks_goes_to_a_peer_and_comes_back_in_a_loading_order():
    trailer = trailer_of_stacks()
    assert can_take("packingsolver", trailer)
    assert not can_take("py3dbp", trailer)
    assert not can_take("packingsolver", trailer_of_stacks(stackable=True))
    assert not can_take("packingsolver", trailer.override(clearance=1))
    assert [item["stop"] for item in to_task(trailer)["items"]] == [2, 1, 0]

    def plan_at(*xs):
        boxes = [[item, [x, 0, 0], [2, 2, 2]] for item, x in enumerate(xs)]
        return to_solution(trailer, {"bins": [[0, 1, boxes[::-1]]]})[0]

    assert figures(trailer, plan_at(0, 2, 4))["objective"] == 1
    with pytest.raises(InvalidPlanError):
        figures(trailer, plan_at(0, 4, 2))
