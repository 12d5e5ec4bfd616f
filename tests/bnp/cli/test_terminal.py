"""Signals, pipes, encodings and progress."""

import io
import json
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import bnp
from bnp.cli import progress

ENVIRONMENT = os.environ | {"PYTHONPATH": str(Path(bnp.__file__).parents[1])}
HEAVY = {"numpy", "highspy", "pyscipopt", "networkx", "plotly", "matplotlib", "jinja2", "dask"}
NOTHING = bnp.Solution(status="unknown", bins=())


def start(*arguments, **settings):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "env": ENVIRONMENT}
    return subprocess.Popen([sys.executable, *arguments], text=True, **pipes | settings)


def test_ctrl_c_prints_and_writes_the_best_plan_so_far(run):
    Path("hard.json").write_text(run("example bo-8").out)
    with start("-m", "bnp", "solve", "hard.json", "-t", "600", "-o", "plan.json") as process:
        try:
            assert any("bound" in line and "cost none" not in line for line in process.stderr)
            process.send_signal(signal.SIGINT)
            out, err = process.communicate(timeout=120)
        finally:
            process.kill()
    assert process.returncode == 0 and "54 items" in out
    assert "Interrupted" in err and "Traceback" not in err
    assert run("verify hard.json plan.json").status == 0


def test_ctrl_c_on_line_writes_the_bins_as_they_stand(run, monkeypatch):
    pack_online = bnp.pack_online

    def interrupted(instance, cancel, **options):
        os.kill(os.getpid(), signal.SIGINT)
        cancel.wait(60)
        return pack_online(instance, cancel=cancel, **options)

    monkeypatch.setattr(bnp, "pack_online", interrupted)
    status, out, err = run("online order.json -o plan.json")
    assert status == 1 and "5 not packed" in out and "Interrupted" in err
    assert run("verify order.json plan.json").status == 0


def test_a_second_ctrl_c_quits_a_search_that_does_not_stop(run, monkeypatch):
    released = threading.Event()

    def deaf(_, cancel, **__):
        os.kill(os.getpid(), signal.SIGINT)
        cancel.wait()
        os.kill(os.getpid(), signal.SIGINT)
        released.wait(60)

    monkeypatch.setattr(bnp, "solve", deaf)
    monkeypatch.setattr(progress, "_ECHO_SECONDS", -1)
    before = signal.getsignal(signal.SIGINT)
    status = run("solve order.json -o plan.json").status
    released.set()
    assert status == 130 and not Path("plan.json").exists()
    assert signal.getsignal(signal.SIGINT) is before


@pytest.mark.parametrize("is_terminal", [False, True])
def test_progress_is_live_only_on_a_terminal(run, monkeypatch, is_terminal):
    shown = threading.Event()

    class Screen(io.StringIO):
        def isatty(self):
            return is_terminal

        def write(self, text):
            if "cost 4  bound 3  gap 25%  (dive)" in text:
                shown.set()
            return super().write(text)

    def slow(_, on_progress, **__):
        on_progress(bnp.Progress(0.1, 4, 3, "dive"))
        shown.wait(60)
        return NOTHING

    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(bnp, "solve", slow)
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(sys, "stderr", screen := Screen())
    assert json.loads(run("solve order.json --json").out)["status"] == "unknown"
    assert shown.is_set() and ("\x1b" in screen.getvalue()) == is_terminal


def test_quiet_shows_no_progress(run, monkeypatch):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    assert run("solve order.json -q").err == ""


def test_a_closed_pipe_is_no_fault(run):
    reader, writer = os.pipe()
    os.close(reader)
    process = start("-m", "bnp", "solve", "order.json", "-q", "-o", "plan.json", stdout=writer)
    os.close(writer)
    assert (process.communicate()[1], process.returncode) == ("", 0)
    assert Path("plan.json").exists()


def test_a_terminal_that_cannot_show_an_id_gets_its_code(run, monkeypatch):
    order = Path("order.json")
    order.write_text(order.read_text().replace("large", "箱"), "utf-8")
    monkeypatch.setattr(sys, "stdout", screen := io.TextIOWrapper(io.BytesIO(), "ascii"))
    assert run("solve order.json").status == 0
    assert rb"\u7bb1" in screen.buffer.getvalue()


def test_a_small_solve_loads_nothing_heavy(run):
    code = "import sys, bnp.cli; bnp.cli.main(['solve', 'order.json']); print(*sys.modules)"
    out, _ = start("-c", code).communicate()
    assert "optimal" in out and not HEAVY & set(out.split())
