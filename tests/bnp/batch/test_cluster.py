"""A real scheduler and two worker processes, on loopback."""

import threading
from contextlib import closing

import psutil
import pytest

import bnp
from bnp.batch.executor import execute
from bnp.batch.jobs import BatchError
from bnp.batch.pools import open_pool
from tests.reference.toy_jobs import PATIENCE, Toy, pid_at, wait_for

distributed = pytest.importorskip("distributed", reason="needs the extra `cluster`")


@pytest.fixture(scope="module")
def cluster():
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        # With no dashboard the scheduler still serves HTTP, by default on a fixed port.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        memory_limit=0,
    ) as cluster:
        yield cluster


def test_a_worker_with_another_version_is_refused_by_name(cluster):
    def set_version(version):
        __import__("bnp").__version__ = version

    address = cluster.scheduler_address
    with distributed.Client(address) as client, closing(open_pool(None, 1, address)) as pool:
        workers = list(client.nthreads())
        try:
            client.run(set_version, "0.0.1", workers=workers[:1])
            with pytest.raises(bnp.InputError, match=r"has bnp 0\.0\.1") as refusal:
                open_pool(None, 1, address)
            assert [worker in str(refusal.value) for worker in workers] == [True, False]
            client.run(set_version, "0.0.1")
            with pytest.raises(bnp.InputError, match=r"worker .* has bnp 0\.0\.1"):
                execute([Toy("after the first check")], pool, pytest.fail)
        finally:
            client.run(set_version, bnp.__version__)


def test_every_result_comes_once_when_a_worker_is_killed(cluster, tmp_path):
    gate, outcomes = tmp_path / "gate", []
    jobs = [Toy("held", gate=gate), Toy("crash", "crash"), *(Toy(str(n)) for n in range(20))]

    def kill_the_worker_that_holds_the_job():
        worker = psutil.Process(pid_at(gate)).parent()
        assert psutil.Process() in worker.parents()
        worker.kill()
        gate.touch()

    killer = threading.Thread(target=kill_the_worker_that_holds_the_job)
    killer.start()
    with closing(open_pool(None, 1, cluster.scheduler_address)) as pool:
        execute(jobs, pool, outcomes.append)
    killer.join()
    assert sorted(outcome.name for outcome in outcomes) == sorted(job.name for job in jobs)
    assert [outcome.name for outcome in outcomes if outcome.status == "error"] == ["crash"]


def test_a_result_that_cannot_be_fetched_stops_the_batch(cluster, monkeypatch):
    def hang_up(**_):
        raise ConnectionResetError

    monkeypatch.setitem(cluster.scheduler.handlers, "gather", hang_up)
    with closing(open_pool(None, 1, cluster.scheduler_address)) as pool:
        error = pool.submit(Toy("lost")).exception(PATIENCE)
    assert isinstance(error, BatchError)


def test_a_lost_scheduler_stops_the_batch(cluster, tmp_path):
    gate = tmp_path / "gate"
    with closing(open_pool(None, 1, cluster.scheduler_address)) as pool:
        held = pool.submit(Toy("held", gate=gate))
        pid_at(gate)
        for connection in list(cluster.scheduler.client_comms.values()):
            cluster.loop.add_callback(connection.abort)
        error = held.exception(PATIENCE)
        gate.touch()
    assert isinstance(error, BatchError)
    assert "lost the scheduler" in str(error)


def test_jobs_that_still_wait_are_dropped_when_the_batch_stops(cluster, tmp_path):
    gates = [tmp_path / f"gate{n}" for n in range(8)]
    with closing(open_pool(None, 1, cluster.scheduler_address)) as pool:
        for gate in gates:
            pool.submit(Toy(gate.name, gate=gate))
        wait_for(lambda: list(tmp_path.glob("*.pid")))
    wait_for(lambda: not cluster.scheduler.tasks)
    for gate in gates:
        gate.touch()
    with closing(open_pool(None, 1, cluster.scheduler_address)) as pool:
        assert pool.submit(Toy("next")).result(PATIENCE).status == "optimal"
    assert len(list(tmp_path.glob("*.pid"))) < len(gates)


def test_a_worker_that_does_not_answer_the_first_check_is_passed_over(cluster, monkeypatch):
    def probe(dask_worker):
        raise ConnectionResetError

    monkeypatch.setattr("bnp.batch.cluster._version_probe", lambda: probe)
    with closing(open_pool(None, 1, cluster.scheduler_address)) as pool:
        assert pool.submit(Toy("first")).result(PATIENCE).status == "optimal"
