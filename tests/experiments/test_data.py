import pytest

from experiments import data, published
from experiments.declare import Settings
from instances.formats import read_many


def shape(entry):
    instance = entry.load()
    bins = [(kind.sides, kind.cost) for kind in instance.bins]
    return bins, [(i.sides, i.quantity, i.value, set(i.rotation_codes)) for i in instance.items]


def test_the_original_files_give_the_same_instances(shared_data):
    original = Settings(data=shared_data / "original")
    for name in ("ivancic47", "ivancic17"):
        ours, theirs = data.named_set(original, name), read_many(shared_data / f"{name}.jsonl")
        assert {e.name: shape(e) for e in ours} == {e.name: shape(e) for e in theirs}
    converted = {entry.name: entry for entry in data.okp(Settings(data=shared_data))}
    found = list(data.okp(original))
    assert (len(found), len(converted)) == (12 + 1 + 5, 47)
    for entry in found:
        assert shape(entry) == shape(converted[entry.name]), entry.name


@pytest.mark.parametrize(
    ("paper", "totals"),
    [
        ("ivancic", {"ivancic": 763, "bischoff": 740, "bound": 689, "bins": 710, "bins90": 731}),
        ("pallets", {"bins": 65 + 65, "columns": 7112 + 7088, "cuts": 76029 + 62213}),
    ],
)
def test_published_columns_add_up(paper, totals):
    assert {key: sum(row[key] for row in published.table(paper)) for key in totals} == totals


@pytest.mark.parametrize(
    ("paper", "figure", "total"),
    [
        ("hansen", "proved", 344),
        ("amossen", "proved-general", 723),
        ("amossen", "proved-robot", 694),
        ("amossen", "proved-guillotine", 769),
    ],
)
def test_published_counts_add_up(paper, figure, total):
    rows = [row for row in published.table(paper) if row["figure"] == figure]
    assert sum(row[kind] for row in rows for kind in "123456789") == total
