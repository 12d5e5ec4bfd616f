import json

import pytest

from instances.schema import FILES, json_schema

jsonschema = pytest.importorskip("jsonschema")


@pytest.fixture
def checked_in(pytestconfig):
    return lambda path: json.loads((pytestconfig.rootpath / path).read_text("utf-8"))


@pytest.mark.parametrize("name", FILES)
def test_the_published_schema_is_current(checked_in, name):
    assert checked_in(f"schemas/{name}") == json_schema(FILES[name]), (
        "run: python -m instances.schema schemas"
    )


@pytest.mark.parametrize("kind", ["instance", "solution"])
def test_the_schema_takes_a_file_with_every_key(checked_in, kind):
    schema = checked_in(f"schemas/{kind}.schema.json")
    jsonschema.validate(checked_in(f"tests/compatibility/v1/{kind}.json"), schema)


@pytest.mark.parametrize(
    ("change", "is_valid"),
    [({"quantity": None}, True), ({"qty": 1}, False), ({"length": 0}, False), ({"id": ""}, False)],
)
def test_the_schema_agrees_with_the_reader(checked_in, change, is_valid):
    document = checked_in("tests/compatibility/v1/instance.json")
    document["items"][0] |= change
    validator = jsonschema.Draft202012Validator(checked_in("schemas/instance.schema.json"))
    assert validator.is_valid(document) == is_valid
