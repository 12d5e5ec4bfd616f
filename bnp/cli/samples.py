"""The commands that print an instance."""

from collections.abc import Mapping
from typing import Annotated

import typer

from bnp.cli import terminal
from instances.decimals import to_json
from instances.model import Instance

Listing = Annotated[bool, typer.Option("--list", help="List the choices instead.")]


def example(
    name: Annotated[str, typer.Argument(metavar="NAME", help="One from --list.")] = "order",
    listing: Listing = False,
) -> None:
    """Print a bundled instance.

    Examples:
    bnp example > order.json
    bnp example --list
    """
    from instances import examples

    terminal.result(_choices(examples.EXAMPLES) if listing else _readable(examples.example(name)))


def generate(
    kind: Annotated[str | None, typer.Argument(metavar="CLASS", help="One from --list.")] = None,
    items: Annotated[
        int | None, typer.Option("-n", "--items", metavar="N", min=1, help="How many items.")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", min=0, help="Seed of the draw.")] = 0,
    listing: Listing = False,
) -> None:
    """Print a random instance, on one line, so that several make a .jsonl file.

    Examples:
    bnp generate 4 --items 50 --seed 1 | bnp solve -
    bnp generate --list
    """
    from instances import generators

    if listing:
        terminal.result(_choices(generators.KINDS))
    elif kind is None:
        raise typer.BadParameter(f"name one of {', '.join(generators.KINDS)}", param_hint="CLASS")
    else:
        terminal.result(to_json(generators.generate(kind, items=items, seed=seed).to_dict()))


def _choices(descriptions: Mapping[str, str]) -> str:
    width = max(map(len, descriptions))
    return "\n".join(f"{name:{width}}  {text}" for name, text in descriptions.items())


def _readable(instance: Instance) -> str:
    """JSON to edit by hand: a line for each bin and item."""
    entries = []
    for key, value in instance.to_dict().items():
        if key in ("bins", "items"):
            rows = ",\n".join(f"    {to_json(row)}" for row in value)
            entries.append(f'  "{key}": [\n{rows}\n  ]')
        else:
            entries.append(f'  "{key}": {to_json(value)}')
    return "{\n" + ",\n".join(entries) + "\n}"
