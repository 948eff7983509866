"""A node's workers share a fixed number of PostgreSQL connections."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import psycopg
import pytest

from tests.installation import LAZY_RENDERER, wait_for
from tests.visitor import Visitor

pytestmark = pytest.mark.processes
CONNECTED = (
    "SELECT count(*), count(*) FILTER (WHERE wait_event_type = 'Lock') FROM pg_stat_activity "
    "WHERE backend_type = 'client backend' AND datname = %s"
)


def crowd_in(lab, server, *, workers, threads):
    """Holds up 20 requests at each worker in the database. Gives their statuses and the server's connections then."""
    url = lab.environment["DATABASE_URL"]
    address, _, name = url.rpartition("/")
    wait_for(lambda: len(server.memory_mb()) == workers + 1, "the workers to start")
    pids, answers = set(server.memory_mb()) - {server.process.pid}, []
    with ThreadPoolExecutor(20 * workers) as crowd, psycopg.connect(f"{address}/postgres", autocommit=True) as watcher:
        with psycopg.connect(url) as holder:
            holder.execute("LOCK TABLE lab_user")
            for count, worker in enumerate(pids, 1):
                # Otherwise one worker could accept every request.
                with paused(pids - {worker}):
                    answers += [crowd.submit(Visitor(server).get, "/healthz") for _ in range(20)]
                    full = count * threads
                    wait_for(lambda n=full: watcher.execute(CONNECTED, [name]).fetchone()[1] >= n, "requests to wait")
            own = holder.info.backend_pid
        statuses = {answer.result().status for answer in answers}
        return statuses, watcher.execute(f"{CONNECTED} AND pid <> %s", [name, own]).fetchone()[0]


@contextmanager
def paused(pids):
    for pid in pids:
        os.kill(pid, signal.SIGSTOP)
    try:
        yield
    finally:
        for pid in pids:
            os.kill(pid, signal.SIGCONT)


@pytest.fixture
def quick(staffed):
    return lambda **settings: staffed("postgresql", program=LAZY_RENDERER, **settings)[0]


@pytest.mark.parametrize(("workers", "allowed", "used"), [(8, "", 80), (2, "3", 2)])
def test_a_crowd_at_every_worker_is_answered_within_the_nodes_connections(quick, workers, allowed, used):
    lab = quick(LABMPE_WORKERS=str(workers), LABMPE_DATABASE_CONNECTIONS=allowed)
    assert crowd_in(lab, lab.serve(), workers=workers, threads=used // workers) == ({200}, used)


def test_the_first_request_after_a_restart_of_postgresql_is_answered_although_the_whole_pool_broke(cluster, quick):
    lab = quick()
    server = lab.serve()
    assert crowd_in(lab, server, workers=1, threads=16) == ({200}, 16)
    with cluster.stopped("fast"):
        pass
    assert {Visitor(server).get("/healthz").status for _ in range(20)} == {200}


def test_fewer_connections_than_workers_are_refused_by_name(quick):
    refusal = quick(LABMPE_WORKERS="4", LABMPE_DATABASE_CONNECTIONS="3").run("serve", "--port", "0", status=2).stderr
    assert "LABMPE_DATABASE_CONNECTIONS must be a whole number from 4" in refusal
