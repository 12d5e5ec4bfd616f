"""Prints a stub's names and parameters, which outlast the way that nanobind spells their types."""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path


def names(body: list[ast.stmt], prefix: str = "") -> Iterator[str]:
    for node in body:
        match node:
            case ast.ClassDef(name=name, body=members):
                yield prefix + name
                yield from names(members, f"{prefix}{name}.")
            case ast.FunctionDef(name=name, args=args) if name == "__init__" or name[0] != "_":
                keywords = [a.arg for a in (*args.args, *args.kwonlyargs) if a.arg != "self"]
                yield f"{prefix}{name}({', '.join(keywords)})"
            case ast.Assign(targets=[ast.Name(id=name)]) | ast.AnnAssign(target=ast.Name(id=name)):
                if name[0] != "_":
                    yield prefix + name


if __name__ == "__main__":
    print(*sorted(set(names(ast.parse(Path(sys.argv[1]).read_text("utf-8")).body))), sep="\n")
