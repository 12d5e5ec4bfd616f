import json
from pathlib import Path
from typing import NamedTuple

import pytest

from bnp.cli import main

ORDER = {
    "bins": [
        {"id": "small", "length": 10, "width": 10, "height": 5, "cost": 0.85},
        {"id": "large", "length": 10, "width": 10, "height": 10, "cost": 1.2, "max_weight": 10},
    ],
    "items": [{"id": "tin", "length": 5, "width": 5, "height": 5, "quantity": 6, "weight": 0.1}],
    "units": {"length": "cm", "weight": "kg"},
}


class Run(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def run(capfd, tmp_path, monkeypatch):
    """Runs a command line in a folder that holds `order.json`."""
    monkeypatch.chdir(tmp_path)
    Path("order.json").write_text(json.dumps(ORDER))
    return lambda line: Run(main(line.split()), *capfd.readouterr())
