"""The native searches that fill or decide one bin. Only valid loads come out."""

import itertools
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from functools import cached_property
from math import prod
from time import perf_counter
from typing import Self

from feasibility import _native
from feasibility._native import Limit, Load, Verdict
from feasibility.native_problem import Counts, make_bin_type, make_problem_data
from instances.problem import Problem, Size


class SingleBinSolver:
    """Fills bins and decides what fits. Every load that it returns has passed `accept` too."""

    def __init__(
        self,
        problem: Problem,
        limit: Limit,
        seed: int = 0,
        accept: Callable[[Load], bool] | None = None,
        bin_types: list[_native.BinType] | None = None,
    ) -> None:
        """`bin_types` are those of a solver for the same bins and items, to save making them."""
        self.problem = problem
        self.limit = limit
        self.accept = accept
        self.data = make_problem_data(problem)
        self.bin_types = bin_types or [make_bin_type(problem, k) for k in range(len(problem.bins))]
        self.seconds: defaultdict[str, float] = defaultdict(float)
        self.cuts = 0
        self._seeds = itertools.count(seed % 2**31 << 32)
        self._fillers: dict[int, _native.Filler] = {}
        self._oracles: dict[int, _native.Oracle] = {}

    def within(self, size: Size, index: int = 0) -> Self:
        """A solver whose loads of bin type `index` must keep to its corner of this size."""
        smaller = copy(self)
        smaller.bin_types = self.bin_types[:]
        smaller.bin_types[index] = make_bin_type(self.problem, index, size)
        smaller._fillers, smaller._oracles = {}, {}
        return smaller

    def lower(self, index: int, height: int) -> None:
        """The caller has proved that no load of bin type `index` is higher."""
        length, width, _ = self.bin_types[index].size
        self.bin_types = self.within((length, width, height), index).bin_types

    @cached_property
    def volumes(self) -> list[float]:
        return [float(item.volume) for item in self.problem.items]

    def seed(self) -> int:
        return next(self._seeds)

    @contextmanager
    def timed(self, part: str) -> Iterator[None]:
        start = perf_counter()
        try:
            yield
        finally:
            self.seconds[part] += perf_counter() - start

    def oracle(self, index: int) -> _native.Oracle:
        if index not in self._oracles:
            made = _native.Oracle(self.data, self.bin_types[index])
            self._oracles.setdefault(index, made)
        return self._oracles[index]

    def fill(
        self,
        index: int,
        values: Sequence[float],
        limits: Sequence[int],
        work: int,
        keep: int = 1,
        threads: int = 1,
    ) -> list[Load]:
        """Valuable loads of bin type `index` within `limits`, the best first."""
        if index not in self._fillers:
            self._fillers.setdefault(index, _native.Filler(self.data, self.bin_types[index]))
        filler = self._fillers[index]
        return self.accepted(
            filler.fill(values, limits, self.limit, work, self.seed(), keep, threads)
        )

    def decide(self, index: int, counts: Counts, work: int) -> tuple[Verdict, Load | None]:
        """The oracle's verdict. A packing that `accept` rejects proves nothing: it is unknown."""
        verdict, load = self.oracle(index).decide(counts, self.limit, work)
        if load is not None and (load := self._approve(load)) is None:
            verdict = Verdict.unknown
        return verdict, load

    def pack(self, index: int, counts: Counts, work: int) -> Load | None:
        """A load of exactly `counts`, if the filler finds one."""
        limits = [0] * len(self.problem.items)
        for item, count in counts:
            limits[item] = count
        loads = self.fill(index, self.volumes, limits, work)
        return loads[0] if loads and len(loads[0]) == sum(limits) else None

    def trim(self, load: Load, limits: Sequence[int]) -> Load | None:
        """As much of a load as `limits` allow."""
        if all(count <= limits[item] for item, count in load.counts):
            return load
        trimmed = self.accepted([_native.trim(self.data, self.bin_types[load.bin], load, limits)])
        return trimmed[0] if trimmed else None

    def accepted(self, loads: Iterable[Load]) -> list[Load]:
        """Each load, or the most of its first placements that `accept` takes. None is empty."""
        if self.accept is None:
            return [load for load in loads if len(load)]
        return [part for load in loads if (part := self._accepted_part(load)) is not None]

    def _accepted_part(self, load: Load) -> Load | None:
        while len(load):
            if (approved := self._approve(load)) is not None:
                return approved
            kept = 0 if len(load) == 1 else max(1, len(load) * 9 // 10)
            if self.limit.expired:
                kept = min(kept, len(load) // 2)
            first = Load(load.bin, load.placements[:kept])
            load = _native.trim(self.data, self.bin_types[load.bin], first, self.problem.demand)
        return None

    def _approve(self, load: Load) -> Load | None:
        if self.accept is None or self.accept(load):
            return load
        centred = self._centred(load)
        return centred if centred is not None and self.accept(centred) else None

    def _centred(self, load: Load) -> Load | None:
        """The load slid as one toward the middle of the floor, as far as the rules allow."""
        placed = load.placements
        masses = [self.problem.items[item].weight for item, _, _ in placed]
        if not any(masses):
            masses = [prod(size) for _, _, size in placed]
        shift = []
        for axis, side in enumerate(self.bin_types[load.bin].size[:2]):
            spans = [(low[axis], low[axis] + size[axis]) for _, low, size in placed]
            moment = sum(mass * sum(span) for mass, span in zip(masses, spans, strict=True))
            wanted = (side - moment // sum(masses)) // 2
            wanted *= axis in self.problem.traits.shift
            shift.append(max(-min(spans)[0], min(wanted, side - max(high for _, high in spans))))
        if not any(shift):
            return None
        moved = [(item, (x + shift[0], y + shift[1], z), size) for item, (x, y, z), size in placed]
        return Load(load.bin, moved)
