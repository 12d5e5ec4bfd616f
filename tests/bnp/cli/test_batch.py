import csv
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import bnp
from bnp.cli import main
from tests.reference.toy_jobs import wait_for

ROOT = Path(__file__).parents[3]


def order(name, quantity=3, side=5):
    bins = [{"id": "=box", "length": 10, "width": 5, "height": 5, "cost": 0.1}]
    items = [{"id": "cube", "length": side, "width": 5, "height": 5, "quantity": quantity}]
    return {"name": name, "bins": bins, "items": items}


def as_lines(*orders):
    return "".join(json.dumps(one) + "\n" for one in orders)


def results(path):
    return [json.loads(line) for line in Path(path).read_text().splitlines()]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_solutions_errors_and_the_table(capsys):
    orders = [order("=1+1"), order("bad", side=-1), order("long", side=11), order("[red]", 2)]
    Path("in.jsonl").write_text(as_lines(*orders) + "{broken\n")
    flags = ["-o", "out.jsonl", "-o", "out.csv", "--pattern", "robot", "--jobs", "2"]
    assert main(["batch", "in.jsonl", *flags]) == 1
    found = {line["name"]: line for line in results("out.jsonl")}
    assert found["bad"].keys() == {"name", "error"}
    assert "line 2" in found["bad"]["error"]
    solution = bnp.Solution.from_dict(found["=1+1"])
    assert solution.rules.pattern == "robot"
    assert bnp.verify(bnp.Instance.from_dict(orders[0]), solution) == []
    rows = list(csv.DictReader(Path("out.csv").read_text().splitlines()))
    assert [[row[key] for key in ("order", "status", "cartons", "fill")] for row in rows] == [
        ["'=1+1", "optimal", "2", "75.0%"],
        ["bad", "error", "", ""],
        ["long", "infeasible", "0", ""],
        ["[red]", "optimal", "1", "100.0%"],
        ["in-5", "error", "", ""],
    ]
    assert (rows[0]["cost"], rows[0]["carton_types"]) == ("0.2", "2 x =box")
    printed = capsys.readouterr()
    assert printed.out.splitlines()[4].startswith("[red]  optimal")
    assert "error: bad:" in printed.err

    before = Path("out.jsonl").read_bytes(), Path("out.csv").read_bytes()
    assert main(["batch", "in.jsonl", *flags]) == 2
    assert main(["batch", "in.jsonl", *flags, "--resume"]) == 1
    assert (Path("out.jsonl").read_bytes(), Path("out.csv").read_bytes()) == before


def test_an_export_of_orders_with_solutions_on_standard_output(capsys):
    Path("export.csv").write_text(
        "order,sku,length,width,height\nA,x,5,5,5\nB,x,5,5,5\nA,y,6,5,5\n"
    )
    assert main(["batch", "export.csv", "--bin", "10x5x5", "-j", "1", "-q"]) == 0
    printed = capsys.readouterr()
    lines = map(json.loads, printed.out.splitlines())
    assert {line["name"]: line["objective"] for line in lines} == {"A": 2, "B": 1}
    assert printed.err == ""


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("twice.jsonl -o out.jsonl", "duplicate name 'a'"),
        ("missing.jsonl -o out.jsonl", "missing.jsonl"),
        ("in.jsonl -o in.jsonl --overwrite", "that is the input"),
        ("in.jsonl -o out.csv --resume", "--resume needs"),
        ("in.jsonl -o out.jsonl -o out.html", "bnp view"),
        ("in.jsonl -o out.jsonl -o nowhere/out.csv", "nowhere"),
        ("in.jsonl -o out.jsonl --resume --overwrite", "not both"),
    ],
)
def test_refusals_come_before_any_work(arguments, complaint, capsys):
    Path("in.jsonl").write_text(as_lines(order("a"), order("b")))
    Path("twice.jsonl").write_text(as_lines(order("a"), order("b"), order("a")))
    assert main(["batch", *arguments.split()]) == 2
    assert complaint in capsys.readouterr().err
    assert sorted(os.listdir()) == ["in.jsonl", "twice.jsonl"]


@pytest.mark.parametrize(("blow", "status"), [(signal.SIGKILL, -9), (signal.SIGINT, 130)])
def test_a_stopped_batch_resumes_with_every_result_once(tmp_path, blow, status):
    orders, out = [order(f"o{n:02}") for n in range(30)], tmp_path / "out.jsonl"
    with subprocess.Popen(
        [sys.executable, "-m", "bnp", "batch", "-", "-o", out, "-j", "1"],
        cwd=ROOT,
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        process_group=0,
        # A shell starts its background jobs deaf to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as first:
        try:
            first.stdin.write(as_lines(*orders[:20]).encode())
            first.stdin.flush()
            wait_for(lambda: out.exists() and out.read_text().count("\n") >= 3)
        finally:
            os.killpg(first.pid, blow)
        assert first.wait() == status
        assert b"Traceback" not in first.stderr.read()
    kept = out.read_text().rpartition("\n")[0]
    out.write_text(kept + '\n{"version": 1, "name": "o29", "sta')
    Path("in.jsonl").write_text(as_lines(*orders))
    assert main(["batch", "in.jsonl", "-o", "out.jsonl", "--resume", "-j", "1"]) == 0
    assert out.read_text().startswith(kept)
    assert sorted(line["name"] for line in results(out)) == [one["name"] for one in orders]
