"""The files in v1 are never edited: every later bnp must open them whole."""

import json
from pathlib import Path

import pytest

from feasibility.verify import verify
from instances.formats import read, read_solution

INSTANCE, SOLUTION = (
    Path(__file__).parent / "v1" / name for name in ("instance.json", "solution.json")
)


@pytest.mark.parametrize(("reader", "path"), [(read, INSTANCE), (read_solution, SOLUTION)])
def test_no_key_or_value_is_lost(reader, path):
    assert reader(path).to_dict() == json.loads(path.read_text("utf-8"))


def test_the_plan_is_still_valid():
    assert verify(read(INSTANCE), read_solution(SOLUTION)) == []
