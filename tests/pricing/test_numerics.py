"""Numbers at which the tolerances of HiGHS and SCIP matter, held against exact arithmetic."""

import random
from operator import mul

import pytest

import bnp
from feasibility._native import Limit, Verdict
from feasibility.single_bin import SingleBinSolver
from instances.problem import scale
from pricing.checker import Checker
from pricing.knapsack import KnapsackPricer
from pricing.protocol import Column, Subproblem
from pricing.separation import Separator
from tests.differential import trial
from tests.reference import wide

# Items of this cross-section fill a bin's, so only their lengths count. Volumes pass 2**53.
SECTION = (999_999_937, 999_999_929)


def rods(lengths, quantities, values=None):
    rows = enumerate(zip(lengths, quantities, values or lengths, strict=True))
    return [
        bnp.Item(k, length, *SECTION, quantity=quantity, value=value, rotation="fixed")
        for k, (length, quantity, value) in rows
    ]


def solver_of(bin_type, items, limit=None):
    return SingleBinSolver(scale(bnp.Instance([bin_type], items), merge=False), limit or Limit())


def scip_bound(solver, values, threshold):
    checker = Checker(solver)
    checker.check = lambda *_, **__: Verdict.unknown
    return (
        KnapsackPricer(checker)
        .price(Subproblem(0, values, solver.problem.demand, threshold), 1)
        .upper
    )


def test_scip_keeps_a_load_that_gains_two_parts_in_a_million():
    values = [45035765138, 45035673410, 135107493409]
    values += [4503659898974011, 18014489229627104, 18014347463308914]
    items = rods([1, 1, 3, 100_002, 400_003, 399_999], [1, 2, 3, 3, 1, 1])
    best = values[0] + values[2] + values[5]
    assert scip_bound(solver_of(bnp.Bin("b", 400_003, *SECTION), items), values, best - 1) >= best


def test_scip_keeps_the_one_item_that_fills_the_bin():
    values = [2684, 536900440, 2**30, 536868227, 268168361, 536819909]
    items = rods([1, 200_010, 399_998, 199_998, 99_900, 199_980], [2, 3, 2, 1, 2, 3])
    assert scip_bound(solver_of(bnp.Bin("b", 399_998, *SECTION), items), values, 0) >= 2**30


def test_scip_keeps_a_full_load_of_very_light_units():
    weights, quantities, load = [6, 4, 4, 4], [431_673, 8, 1, 2], [323_901, 7, 1, 1]
    rows = enumerate(zip(weights, quantities, strict=True))
    items = [bnp.Item(k, 1, 1, 1, weight=w, quantity=q) for k, (w, q) in rows]
    full = sum(map(mul, weights, load))
    solver = solver_of(bnp.Bin("b", 2000, 2000, 2000, max_weight=full), items)
    values = [3314, 2209, 2209, 2209]
    assert scip_bound(solver, values, 1_072_354_367) >= sum(map(mul, values, load))


def test_scip_keeps_a_planted_load_of_any_size():
    for seed in range(25):
        rng = random.Random(seed)
        load = [rng.randint(1, 10 ** rng.randint(0, 6)) for _ in range(rng.randint(1, 4))]
        lengths = [rng.randint(10**8 // count // 2, 10**8 // count) for count in load]
        full = sum(map(mul, lengths, load))
        noise = rng.choice((0, 1e-7, 1e-5, 0.5))
        values = [int(2**50 * length / full * (1 + noise * rng.random())) for length in lengths]
        items = rods(lengths, [count + rng.randint(0, 1) for count in load])
        worth = sum(map(mul, values, load))
        upper = scip_bound(solver_of(bnp.Bin("b", full, *SECTION), items), values, worth - 1)
        assert upper >= worth, seed


def test_separation_ends_on_a_line_so_long_that_rounding_overfills_it():
    side = 99_998
    items = [bnp.Item(0, 1, 2, 2, quantity=side + 1, rotation="fixed")]
    solver = solver_of(bnp.Bin("b", side, 3, 3), items, Limit(work=10**7))
    row = Separator(solver).row(Column(0, ((0, side + 1),)), 4)
    assert row == [pytest.approx(1 / side, rel=1e-12)]


def widely_priced(rng):
    """Rods that differ by a few parts in 10**7, at prices from 1 to 10**9 and a little more."""

    def price():
        return rng.choice((1, 10 ** rng.randint(0, 9), 10**9, 2 * 10**9)) + rng.randint(0, 3)

    lengths = [rng.randint(2, 9) * 10**7 + rng.randint(-2, 2) for _ in range(3)]
    items = rods(lengths, [rng.randint(1, 3) for _ in lengths], [price() for _ in lengths])
    objective = rng.choice(("min_cost", "min_cost", "max_value"))
    bins = [
        bnp.Bin(k, rng.randint(9, 20) * 10**7 + 2, *SECTION, cost=price(), available=stock)
        for k, stock in enumerate((1, 2, 1 if objective == "max_value" else rng.choice((1, 9))))
    ]
    return bnp.Instance(bins, items, objective=objective)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", ["auto", "hansen"])
def test_prices_across_nine_orders_and_huge_volumes(method):
    proved = 0
    for seed in range(25):
        instance = widely_priced(random.Random(seed))
        solution = trial.solve(instance, method=method, work_limit=0.03)
        trial.assert_true_claims(instance, solution, wide.optimum(instance))
        proved += solution.status in ("optimal", "infeasible")
    assert proved >= 20
