import enum
from collections.abc import Sequence

class Limit:
    def __init__(self, seconds: float = 1e18, work: int = 9223372036854775807) -> None: ...
    def stop(self) -> None: ...
    def charge(self, work: int) -> None: ...
    def set_seconds(self, seconds: float) -> None: ...
    @property
    def spent(self) -> int: ...
    @property
    def elapsed(self) -> float: ...
    @property
    def seconds_left(self) -> float: ...
    @property
    def expired(self) -> bool: ...

class Pattern(enum.Enum):
    general = 0

    robot = 1

    guillotine = 2

class Traits:
    def __init__(
        self,
        removable: bool,
        may_float: bool,
        slide: bool,
        in_relaxation: bool,
        mirror: Sequence[bool],
        shift: Sequence[bool],
    ) -> None: ...

class ItemType:
    def __init__(
        self,
        orientations: Sequence[Sequence[int]],
        quantity: int,
        weight: int,
        uses: Sequence[int],
        group: int | None,
        tags: Sequence[int],
        conflicts: Sequence[int],
        fields: Sequence[tuple[str, Sequence[int]]],
    ) -> None: ...

class ProblemData:
    def __init__(
        self,
        items: Sequence[ItemType],
        pattern: Pattern,
        traits: Traits,
        per_box_traits: Traits,
        item_keys: Sequence[str],
        fields: Sequence[tuple[str, Sequence[int]]],
    ) -> None: ...

class BinType:
    def __init__(
        self,
        index: int,
        size: Sequence[int],
        capacities: Sequence[int | None],
        admits: Sequence[bool],
        fields: Sequence[tuple[str, Sequence[int]]],
    ) -> None: ...
    @property
    def index(self) -> int: ...
    @property
    def size(self) -> list[int]: ...
    @property
    def admits(self) -> list[bool]: ...
    def lets_in(self, size: Sequence[int]) -> bool: ...

class Load:
    def __init__(
        self, bin: int, placements: Sequence[tuple[int, Sequence[int], Sequence[int]]]
    ) -> None: ...
    @property
    def bin(self) -> int: ...
    @property
    def counts(self) -> list[tuple[int, int]]:
        """(item type, count), by rising type."""

    @property
    def placements(self) -> list[tuple[int, list[int], list[int]]]:
        """(item type, lowest corner, size), in loading order."""

    @property
    def table(self) -> list[list[int]]:
        """The placements by column: item type, x, y, z and size."""

    @property
    def height(self) -> int: ...
    def __len__(self) -> int: ...

class LoadBuilder:
    """One bin, box by box, under the placement rules."""

    def __init__(self, data: ProblemData, bin_type: BinType) -> None: ...
    def try_push(self, item: int, corner: Sequence[int], size: Sequence[int]) -> bool | None:
        """
        Adds a box that overlaps no other, if it may go there. None: it cannot tell.
        """

    def pop(self) -> None: ...

def finish(data: ProblemData, bin_type: BinType, load: Load) -> Load | None:
    """
    Boxes that do not overlap as a load in loading order, or None if a rule is broken.
    """

def trim(data: ProblemData, bin_type: BinType, load: Load, limits: Sequence[int]) -> Load:
    """
    As much of a valid load as stays valid within the limits, with whole groups only.
    """

class Verdict(enum.Enum):
    fits = 0

    refuted = 1

    excluded = 2

    unknown = 3

class Oracle:
    def __init__(self, data: ProblemData, bin_type: BinType, search: str = "auto") -> None: ...
    def decide(
        self, counts: Sequence[tuple[int, int]], limit: Limit, work: int
    ) -> tuple[Verdict, Load | None]: ...
    def relaxed(self, counts: Sequence[tuple[int, int]], limit: Limit, work: int) -> Verdict: ...
    def screen(self, counts: Sequence[tuple[int, int]]) -> bool: ...
    def places(
        self, counts: Sequence[tuple[int, int]], limit: Limit
    ) -> tuple[list[int], list[tuple[int, list[int], list[list[int]]]]] | None:
        """The room, and for each orientation its item, its size, and its starts on each axis."""

    def cover(
        self,
        counts: Sequence[tuple[int, int]],
        axes: Sequence[Sequence[int]],
        weights: Sequence[int],
        limit: Limit,
        work: int,
    ) -> Verdict: ...
    def remember(self, load: Load) -> None: ...

def search_names() -> list[str]: ...
def settle(
    bin: Sequence[int],
    kinds: Sequence[tuple[Sequence[Sequence[int]], int, bool]],
    pattern: Pattern,
    search: str,
    limit: Limit,
    work: int,
) -> tuple[Verdict, list[tuple[int, list[int], list[int]]]]:
    """
    Kinds are (orientations, count, floor only), largest first. Returns the verdict,
    and (kind, lowest corner, size) for each box if they fit.
    """

def corner_columns(
    data: ProblemData,
    bin_type: BinType,
    values: Sequence[float],
    limits: Sequence[int],
    limit: Limit,
    work: int,
    seed: int = 0,
    keep: int = 1,
) -> list[Load]:
    """Hansen's heuristic packings, the most valuable first."""

def martello_bounds(
    data: ProblemData, bin_type: BinType, counts: Sequence[tuple[int, int]], limit: Limit, work: int
) -> list[int]:
    """L0, L1 and L2."""

class Assignment:
    def __init__(self, oracle: Oracle, bins: int, seed: int = 0) -> None: ...
    def run(self, limit: Limit, work: int) -> Verdict: ...
    @property
    def plan(self) -> list[Load]: ...
    @property
    def nodes(self) -> int: ...

def tile(
    data: ProblemData,
    bin_type: BinType,
    counts: Sequence[tuple[int, int]],
    bins: int,
    limit: Limit,
    work: int,
    seed: int = 0,
) -> tuple[Verdict, list[Load]]:
    """Fills the bins to the brim, if the items have exactly their volume."""

class Filler:
    def __init__(self, data: ProblemData, bin_type: BinType) -> None: ...
    def fill(
        self,
        values: Sequence[float],
        limits: Sequence[int],
        limit: Limit,
        work: int,
        seed: int = 0,
        keep: int = 1,
        threads: int = 1,
    ) -> list[Load]:
        """
        Up to `keep` valid loads of most value, best first. All threads share `work`.
        """

class Decision:
    @property
    def closed(self) -> list[int]: ...
    @property
    def unit(self) -> int: ...
    @property
    def number(self) -> int: ...
    @property
    def type(self) -> int: ...
    @property
    def corner(self) -> list[int]: ...
    @property
    def size(self) -> list[int]: ...

class Conveyor:
    def __init__(
        self,
        rules: ProblemData,
        bin_types: Sequence[BinType],
        costs: Sequence[float],
        stock: Sequence[int],
        open_bins: int,
        hansen: bool,
    ) -> None: ...
    def show(self, type: ItemType, admitted: Sequence[bool]) -> int: ...
    def decide(self, ending: bool) -> Decision: ...

def least_waste_load(
    data: ProblemData, bin_type: BinType, counts: Sequence[int], limit: Limit, work: int
) -> Load:
    """One bin by Hansen's on-line rule, with all these units in view."""

class RuinAndRecreate:
    """Ruin and recreate. For one thread at a time."""

    def __init__(
        self,
        data: ProblemData,
        bin_types: Sequence[BinType],
        costs: Sequence[float],
        stock: Sequence[int],
        seed: int,
    ) -> None: ...
    def start(self, loads: Sequence[Load]) -> None:
        """
        Goes on from these loads, one for each bin, unless it knows a plan as good.
        """

    def run(self, limit: Limit, work: int) -> list[Load] | None:
        """
        Resumes, and returns as soon as it has a complete plan cheaper than any before.
        """

    def best(self) -> list[Load]:
        """
        The cheapest complete plan or, until there is one, the plan with the most volume.
        """

    def take_columns(self, most: int) -> list[Load]:
        """Distinct well-filled valid bins seen since the last call."""

class Enumerator:
    def __init__(self, data: ProblemData, bin_type: BinType, oracle: Oracle) -> None: ...
    def add_row(self, shares: Sequence[float]) -> None: ...
    def add_cut(self, counts: Sequence[tuple[int, int]]) -> None: ...
    def exclude(self, counts: Sequence[tuple[int, int]]) -> None: ...
    @property
    def nodes(self) -> int: ...
    def search(
        self,
        values: Sequence[int],
        limits: Sequence[int],
        terms: Sequence[tuple[Sequence[tuple[int, int]], int]],
        barred: Sequence[Sequence[tuple[int, int]]],
        threshold: int,
        limit: Limit,
        work: int,
        patience: int | None,
        care: int,
    ) -> tuple[list[list[tuple[int, int]]], int, bool]: ...

def tightest_scale(
    data: ProblemData, bin_type: BinType, counts: Sequence[tuple[int, int]]
) -> list[float]: ...
def best_line(
    pieces: Sequence[tuple[int, int, int]], side: int, limit: Limit, work: int
) -> list[int] | None:
    """Counts of the (length, most, value) pieces in the most valuable line."""

class Rearranger:
    """Packs the same units in the same bins, with less disorder."""

    def __init__(
        self,
        data: ProblemData,
        bin_types: Sequence[BinType],
        plan: Sequence[Load],
        work: int,
        seed: int,
    ) -> None: ...
    def cap(self, place: int, volume: float) -> None:
        """The load at this place in the plan may grow to this volume only."""

    def run(self, limit: Limit, work: int) -> bool:
        """Resumes. False once it is done."""

    def best(self) -> list[Load]:
        """The tidiest valid plan so far, or an empty list."""

def disorder(data: ProblemData, bin_types: Sequence[BinType], load: Load) -> float:
    """
    What a packer would hold against a load. It compares loads of the same units.
    """

def in_packing_order(data: ProblemData, bin_type: BinType, load: Load) -> Load:
    """
    A valid load in an order that a person can follow, unless a rule sets the order.
    """
