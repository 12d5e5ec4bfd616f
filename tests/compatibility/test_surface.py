"""What a release has offered, every later one must offer too. Only add to `surface.json`."""

import inspect
import json
from pathlib import Path

import typer

import bnp
from bnp.cli.app import app

RELEASED = json.loads(Path(__file__).with_name("surface.json").read_text())


def parameters(function):
    """Positional parameters in order, and the keyword-only ones."""
    found = inspect.signature(function).parameters.values()
    return {
        "positional": [p.name for p in found if p.kind != p.KEYWORD_ONLY],
        "keywords": [p.name for p in found if p.kind == p.KEYWORD_ONLY],
        "required": [p.name for p in found if p.default is p.empty],
    }


def library():
    described = {}
    for name in bnp.__all__:
        thing = getattr(bnp, name)
        is_error = inspect.isclass(thing) and issubclass(thing, Exception)
        described[name] = parameters(lambda: None) if is_error else parameters(thing)
        members = dir(thing) if inspect.isclass(thing) and not is_error else []
        described[name]["members"] = [member for member in members if member[0] != "_"]
    return described


def commands():
    return {
        name: sorted(flag for option in command.params for flag in option.opts if flag[0] == "-")
        for name, command in typer.main.get_command(app).commands.items()
    }


def test_every_released_name_and_argument_is_still_there():
    now = library()
    for name, then in RELEASED["library"].items():
        positional = now[name]["positional"]
        assert positional[: len(then["positional"])] == then["positional"], name
        assert set(then["keywords"]) <= {*positional, *now[name]["keywords"]}, name
        assert set(now[name]["required"]) <= set(then["required"]), name
        assert set(then["members"]) <= set(now[name]["members"]), name


def test_every_released_command_and_flag_is_still_there():
    now = commands()
    for name, flags in RELEASED["commands"].items():
        assert set(flags) <= set(now[name]), name


def test_the_snapshot_has_everything_that_is_public():
    assert {"library": library(), "commands": commands()} == RELEASED
