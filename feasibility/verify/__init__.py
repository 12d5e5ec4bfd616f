"""Checks any solver's plan in exact arithmetic. It shares no code with the searches."""

from collections.abc import Mapping
from itertools import islice
from typing import Any

from feasibility.verify.loading import loading_faults
from feasibility.verify.terms import Terms
from feasibility.verify.totals import account_faults, claim_faults
from instances.model import Instance
from instances.solution import Solution

__all__ = ["verify"]

# A heap of n boxes in one place has n²/2 faults.
MAX_FAULTS_PER_BIN = 100


def verify(
    instance: Instance | Mapping[str, Any], solution: Solution | Mapping[str, Any]
) -> list[str]:
    """The plan's faults in plain words; an empty list means that it is valid.

    It checks the packings and the sums, not the proof behind the bound. A rule or objective that
    the instance leaves at its default is taken from the solution. Bins and placements are
    numbered from 1. A dict that does not have the contract's shape raises `InputError`.
    """
    if not isinstance(instance, Instance):
        instance = Instance.from_dict(instance)
    if not isinstance(solution, Solution):
        solution = Solution.from_dict(solution)
    terms = Terms(instance, solution)
    faults = []
    for number, packed in enumerate(solution.bins, 1):
        found = list(islice(loading_faults(terms, packed), MAX_FAULTS_PER_BIN + 1))
        if len(found) > MAX_FAULTS_PER_BIN:
            found[-1] = "further faults are not listed"
        faults += [f"bin {number}: {fault}" for fault in found]
    return [*faults, *account_faults(terms, solution), *claim_faults(terms, solution)]
