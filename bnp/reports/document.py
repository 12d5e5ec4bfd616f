"""The solution as JSON."""

from instances.model import Instance
from instances.solution import Solution


def render(instance: Instance, solution: Solution) -> bytes:
    return f"{solution.to_json()}\n".encode()
