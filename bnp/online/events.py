"""What the on-line packer tells its caller to do."""

from dataclasses import dataclass

from instances.solution import Placement


@dataclass(frozen=True, slots=True)
class Placed:
    """Put this unit in open bin `number`, of type `bin`. Both kinds of number count from 1."""

    arrival: int
    number: int
    bin: str | int
    placement: Placement


@dataclass(frozen=True, slots=True)
class Closed:
    """Bin `number` gets nothing more. Its placements are in loading order."""

    number: int
    bin: str | int
    placements: tuple[Placement, ...]


@dataclass(frozen=True, slots=True)
class Rejected:
    """This unit goes in no bin."""

    arrival: int
    item: str | int
    reason: str


Event = Placed | Closed | Rejected
