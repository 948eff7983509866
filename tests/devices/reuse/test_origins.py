"""What a copy knows of its source, and a source of its copies."""

import pytest

from labmpe.devices import services
from labmpe.devices.reuse import origins
from labmpe.lab import history
from tests.devices.reuse.hosts import add, empty_host, evaluation_of
from tests.devices.typist import Typist


@pytest.fixture
def host(client, engineer, module):
    host = empty_host(engineer)
    add(client, host, module, radios=["wlan"])
    return host


def changes_for(host):
    found = origins.compare_with_sources(host)
    return [(change.label, change.shown_old, change.shown_new) for copy in found for change in copy.changes]


def keep(client, host, **more):
    (copy,) = origins.compare_with_sources(host)
    answers = {"origin": copy.origin.pk, "stamp": copy.listing.stamp} | more
    return client.post(f"/devices/{host.pk}/origins/", answers, follow=True)


def test_each_device_names_the_other_until_the_copy_is_undone(client, engineer, host, module):
    def named():
        own, theirs = (client.get(f"/devices/{each.pk}/origins/").text for each in (host, module))
        return [
            "Combo module" in own,
            "Thermostat" in theirs,
            "1 other device" in client.get(f"/devices/{module.pk}/").text,
        ]

    assert named() == [True] * 3
    for expected in (False, True):
        Typist(engineer, host).do("undo", action=history.actions_on(host).first().pk)
        assert named() == [expected] * 3


def test_the_origin_follows_a_merged_radio_and_a_duplicate(engineer, host, module):
    typist = Typist(engineer, host)
    typist.do("merge-radio", uid=evaluation_of(host).radios[0].id, into=typist.do("add-radio").uid)
    copy = services.duplicate(actor=engineer, device_id=host.pk).device
    assert [use.device for use in origins.uses_of(module)] == [host, copy]


def test_a_change_in_the_source_is_shown_and_not_applied(client, engineer, host, module):
    before, typist = evaluation_of(host), Typist(engineer, module)
    typist.type("measurement", "ch6", "chains_dbm.0", "23")
    typist.type("antenna", "a", "gains.all", "5")
    assert changes_for(host) == [("Gain at all frequencies (dBi)", "3", "5"), ("Chain 1 (dBm)", "20", "23")]
    assert "See what changed" in client.get(f"/devices/{host.pk}/").text
    keep(client, host)
    assert "See what changed" not in client.get(f"/devices/{host.pk}/").text
    assert evaluation_of(host) == before
    typist.type("device", "", "fcc_id", "XYZ-CM2")
    assert changes_for(host) == [("FCC ID", "XYZ-CM1", "XYZ-CM2")]


def test_a_change_to_something_that_was_not_copied_is_not_shown(client, engineer, module):
    host, typist = empty_host(engineer), Typist(engineer, module)
    add(client, host, module, radios=["wlan"], antennas="other")
    typist.type("measurement", "le19", "total_dbm", "9")
    typist.type("antenna", "a", "gains.all", "5")
    typist.do("move", kind="radio", uid="wlan", direction="down")
    assert [copy.needs_attention for copy in origins.compare_with_sources(host)] == [False]


def test_a_radio_that_the_source_has_lost_is_pointed_out(client, engineer, host, module):
    Typist(engineer, module).do("remove", kind="radio", uids=["wlan"])
    assert "The source no longer has this radio." in client.get(f"/devices/{host.pk}/origins/").text


def test_keeping_the_copy_does_not_hide_a_change_that_nobody_saw(client, engineer, host, module):
    for text in ("21", "25"):
        Typist(engineer, module).type("measurement", "ch6", "chains_dbm.0", text)
    assert "changed again" in keep(client, host, stamp="2").text
    assert changes_for(host) == [("Chain 1 (dBm)", "20", "25")]
