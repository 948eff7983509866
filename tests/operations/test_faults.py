"""Real servers, killed and crowded, on both databases."""

from concurrent.futures import ThreadPoolExecutor
from hashlib import sha256

import pytest

from tests import cast
from tests.installation import LAZY_RENDERER, wait_for
from tests.operations import stored
from tests.operations.crowd import Crowd
from tests.operations.staff import FIRST_READING, Staff
from tests.visitor import Visitor

pytestmark = pytest.mark.processes


def test_twenty_engineers_save_at_once_and_every_save_is_there(staffed, kind):
    lab, staff = staffed(kind, program=LAZY_RENDERER, LABMPE_WORKERS="2")
    staff.go_to(lab.serve())
    with Crowd(staff.engineers) as crowd:
        crowd.everyone_saves(times=2)
    assert not crowd.failures
    saved = stored.typed_readings(lab)
    assert saved == crowd.acknowledged

    def type_over(person):
        answer = person.type_in(staff.engineers[1].device, 0, base=FIRST_READING, text=f"12.{person.id}1")
        return answer.expect(200).json()["outcomes"][0]

    with ThreadPoolExecutor(len(staff.engineers)) as pool:
        outcomes = list(pool.map(type_over, staff.engineers))
    assert sorted(outcome["state"] for outcome in outcomes) == ["conflict"] * 19 + ["saved"]
    (winner,) = {outcome["value"] for outcome in outcomes}
    assert stored.typed_readings(lab) == saved | {(staff.engineers[1].device, 0): [winner]}


def test_a_server_killed_under_load_starts_again_with_every_acknowledged_save(staffed, kind):
    lab, staff = staffed(kind)
    server = staff.go_to(lab.serve())
    with Crowd(staff.engineers) as crowd:
        crowd.everyone_saves()
        server.kill()
        acknowledged = {cell: list(saves) for cell, saves in crowd.acknowledged.items()}
        found = stored.typed_readings(lab)
        assert {cell: found[cell][: len(saves)] for cell, saves in acknowledged.items()} == acknowledged
        lab.serve(server.port)
        crowd.everyone_saves()
    assert set(crowd.failures) == {"no answer"}
    assert stored.typed_readings(lab) == crowd.acknowledged


def test_the_server_rides_out_a_restart_and_a_crash_of_postgresql(staffed, cluster):
    lab, staff = staffed("postgresql", program=LAZY_RENDERER)
    server = staff.go_to(lab.serve())
    with Crowd(staff.engineers) as crowd:
        crowd.everyone_saves()
        for mode in ("fast", "immediate"):
            with cluster.stopped(mode), ThreadPoolExecutor() as meanwhile:
                failed = crowd.failures.total()
                # Each request waits five seconds for a connection, so they are sent together.
                health = meanwhile.submit(Visitor(server).get, "/healthz")
                assert "The database is not available" in staff.reviewer.get("/devices/").expect(503).text
                health.result().expect(503)
                wait_for(lambda failed=failed: crowd.failures.total() > failed, "a save to fail")
            crowd.everyone_saves()
    assert set(crowd.failures) == {503}
    assert stored.typed_readings(lab) == crowd.acknowledged
    Visitor(server).get("/healthz").expect(200)


def test_what_is_edited_on_one_node_is_approved_and_downloaded_on_another(install, cluster):
    shared = {"DATABASE_URL": cluster.new_database(), "LABMPE_SECRET_KEY": "the same on every node " * 3}
    labs = [install(**shared), install(**shared)]
    # Both start on the empty database at once.
    first, second = (server.ready() for server in [lab.launch("serve", "--port", "0") for lab in labs])
    staff = Staff.seeded_in(labs[0])
    engineer, reviewer = staff.engineers[0], staff.reviewer
    engineer.server, reviewer.server = first, second

    signed_in = Visitor(first).sign_in("engineer-0", cast.PASSWORD)
    engineer.type_in(engineer.device, 3, base=FIRST_READING, text="17.25").expect(200)
    signed_in.server = second
    assert "17.25" in signed_in.get(f"/devices/{engineer.device}/").expect(200).text

    report = engineer.submit(engineer.device)
    issued = reviewer.approve(report).expect(200).json()
    from_first = engineer.pdf(report)
    first.kill()
    assert reviewer.pdf(report) == from_first
    assert sha256(from_first).hexdigest() == issued["sha256"]
    assert [list(lab.data.iterdir()) for lab in labs] == [[], []]
