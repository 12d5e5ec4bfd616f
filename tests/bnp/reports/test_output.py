import csv
import dataclasses
import json
import os
import pickle
import sys
import threading

import pytest

from bnp import Bin, InputError, Instance, Item, PackedBin, Placement, Solution, reports
from instances.decimals import LongDecimal
from tests.bnp.reports import plans


def csv_rows(tmp_path, plan):
    reports.write(*plan, tmp_path / "plan.csv")
    with open(tmp_path / "plan.csv", encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_json_keeps_every_digit(tmp_path):
    instance, solution = plans.order()
    solution = dataclasses.replace(solution, objective=LongDecimal("123456789012345.678901"))
    reports.write(instance, solution, tmp_path / "plan.JSON")
    assert '"objective": 123456789012345.678901' in (tmp_path / "plan.JSON").read_text()


def test_csv_has_a_row_for_each_unit_in_each_bin(tmp_path):
    rows = csv_rows(tmp_path, plans.order())
    assert [row["bin"] for row in rows] == list("11111222333")
    assert ",".join(rows[-1].values()) == "3,1,small,3,book,0,0,7.0,24,16,3.5,0.1,cm,kg"


def test_csv_too_long_for_a_spreadsheet_lists_like_bins_once(tmp_path):
    rows = csv_rows(tmp_path, plans.cubes((2, 1, 1), count=10**7))
    assert [row["count"] for row in rows] == ["10000000"] * 2


def test_csv_cells_are_never_formulas(tmp_path):
    labels = [row["item"] for row in csv_rows(tmp_path, plans.hostile())]
    assert labels[:5] == ["</script><b>", "'=1+1", "[red]", "$x^$", r"a\x1b[2J\nb"]


def test_csv_has_a_byte_order_mark_only_where_excel_needs_it(tmp_path):
    for label, marked in (("box", False), ("Büro", True)):
        instance = Instance([Bin("b", 1, 1, 1)], [Item(label, 1, 1, 1)])
        packed = PackedBin("b", 1, (Placement(label, 0, 0, 0, 1, 1, 1),))
        rows = csv_rows(tmp_path, (instance, Solution(status="feasible", bins=(packed,))))
        assert rows[0]["item"] == label
        assert (tmp_path / "plan.csv").read_bytes().startswith(b"\xef\xbb\xbf") == marked


@pytest.mark.parametrize("suffix", [".json", ".csv", ".html", ".png"])
def test_a_plan_with_no_bins_is_written(tmp_path, suffix):
    path = tmp_path / f"plan{suffix}"
    reports.write(plans.order()[0], Solution(status="unknown", bins=()), path)
    assert path.stat().st_size > 50


def test_a_plan_for_another_instance_is_refused(tmp_path):
    with pytest.raises(InputError, match="the bin 'large', which the instance lacks"):
        reports.write(plans.cubes((1, 1, 1))[0], plans.order()[1], tmp_path / "plan.csv")


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    path = tmp_path / "plan.json"
    path.write_text("old")

    def fill_the_disk(draft, content):
        draft.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(type(path), "write_bytes", fill_the_disk)
    with pytest.raises(InputError, match="No space left"):
        reports.write(*plans.order(), path)
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_a_link_stays_a_link_and_its_file_keeps_its_mode(tmp_path):
    target, link = tmp_path / "kept", tmp_path / "plan.json"
    target.touch(0o600)
    link.symlink_to(target)
    reports.write(*plans.order(), link)
    assert link.is_symlink()
    assert json.loads(target.read_text())["name"] == "order-17"
    assert target.stat().st_mode & 0o777 == 0o600


def test_a_pipe_stays_a_pipe(tmp_path):
    pipe, received = tmp_path / "pipe", []
    os.mkfifo(pipe)
    reports.check(pipe)
    reader = threading.Thread(target=lambda: received.append(pipe.read_text()), daemon=True)
    reader.start()
    reports.write(*plans.order(), pipe)
    reader.join()
    assert pipe.is_fifo()
    assert json.loads(received[0])["name"] == "order-17"


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("plan.pdf", "must end in one of .json, .csv, .html, .png"),
        ("nowhere/plan.json", "its folder does not exist"),
        ("folder.json", "it is a folder"),
    ],
)
def test_check_refuses_what_cannot_be_written(tmp_path, name, message):
    (tmp_path / "folder.json").mkdir()
    with pytest.raises(InputError, match=message):
        reports.check(tmp_path / name)


def test_check_leaves_nothing_behind(tmp_path):
    reports.check(tmp_path / "plan.png")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("module", "extra"), [("plotly", "html"), ("matplotlib", "png")])
def test_a_missing_library_names_its_extra(tmp_path, monkeypatch, module, extra):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(InputError, match=rf"{module}.*bnp\[{extra}\].*bnp\[all\]"):
        reports.check(tmp_path / f"plan.{extra}")


def test_a_showable_solution_is_the_plain_one_in_all_else():
    instance, plain = plans.order()
    shown = reports.showable(instance, plain)
    assert shown == plain and plain == shown and hash(shown) == hash(plain)
    assert shown != dataclasses.replace(plain, name="other")
    assert (repr(shown), shown.to_json()) == (repr(plain), plain.to_json())
    assert pickle.loads(pickle.dumps(shown)) == plain
    assert type(shown).from_dict(plain.to_dict()) == plain
    assert dataclasses.replace(shown, name="other")._repr_html_() is None
    with pytest.raises(dataclasses.FrozenInstanceError):
        shown.status = "optimal"


def test_a_notebook_without_plotly_shows_the_figures(monkeypatch):
    monkeypatch.setitem(sys.modules, "plotly", None)
    shown = reports.showable(*plans.order())._repr_html_()
    assert "11 items in 3 bins" in shown and "bnp[html]" in shown


def test_arguments_in_the_wrong_order_are_named(tmp_path):
    instance, solution = plans.order()
    with pytest.raises(InputError, match="in that order"):
        reports.write(solution, instance, tmp_path / "plan.csv")
