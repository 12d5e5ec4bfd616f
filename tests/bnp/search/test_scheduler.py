from bnp import Bin, Instance, Item
from bnp.search import scheduler
from bnp.search.scheduler import Task
from bnp.state import SearchState
from feasibility._native import Limit
from feasibility.single_bin import SingleBinSolver
from instances.problem import scale

SHORT, LONG = 10**5, 10**9


def work_before_the_long_slice(rivals):
    problem = scale(Instance([Bin("bin", 2, 2, 2)], [Item("item", 1, 1, 1)]))
    state, started = SearchState(SingleBinSolver(problem, Limit(work=LONG))), []

    def leaping():
        yield LONG
        started.append(state.limit.spent)

    def steady():
        while True:
            state.limit.charge(SHORT)
            yield

    tasks = [Task(leaping()), *(Task(steady()) for _ in range(rivals))]
    scheduler.run(state, tasks, 1, by_work=True)
    return started[0]


def test_a_long_slice_waits_until_the_others_have_had_their_share():
    assert abs(work_before_the_long_slice(1) - LONG / scheduler.LEAP) < 2 * SHORT


def test_a_long_slice_does_not_wait_for_nobody():
    assert work_before_the_long_slice(0) < SHORT
