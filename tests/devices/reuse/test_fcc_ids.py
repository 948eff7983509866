import pytest

from labmpe.devices import services
from labmpe.devices.fcc_ids import malformed_ids
from labmpe.devices.models import Device
from labmpe.lab import history
from tests.devices.reuse.hosts import add, empty_host, evaluation_of
from tests.devices.typist import Typist
from tests.reports import steps


def contained(host):
    return evaluation_of(host).device.contains_fcc_id


def radios_of(host):
    return [radio.id for radio in evaluation_of(host).radios]


def test_the_last_radio_of_a_module_takes_its_id_along_and_an_undo_brings_both_back(client, engineer, module):
    host = empty_host(engineer)
    me = Typist(engineer, host)
    me.type("device", "", "contains_fcc_id", "ABC-OTHER")
    for radio in radios_of(module):
        add(client, host, module, radios=[radio], together="all")
    first, second = radios_of(host)
    me.do("remove", kind="radio", uids=[first])
    assert contained(host) == "ABC-OTHER, XYZ-CM1"
    me.do("remove", kind="radio", uids=[second])
    assert contained(host) == "ABC-OTHER"
    assert me.snapshot.action.summary.endswith("; Took XYZ-CM1 out of Contains FCC ID")
    me.do("undo", action=me.snapshot.action.pk)
    assert (contained(host), radios_of(host)) == ("ABC-OTHER, XYZ-CM1", [second])


def test_undoing_copies_in_any_order_leaves_the_id_exactly_while_one_is_there(client, engineer, module):
    host, added = empty_host(engineer), []
    me = Typist(engineer, host)
    for radio in radios_of(module):
        add(client, host, module, radios=[radio], together="all")
        added.append(history.actions_on(host).first().pk)
    me.do("undo", action=added[0])
    first_undone = me.snapshot.action.pk
    assert (contained(host), len(radios_of(host))) == ("XYZ-CM1", 1)
    me.do("undo", action=added[1])
    assert (contained(host), radios_of(host)) == (None, [])
    me.do("undo", action=first_undone)
    assert (contained(host), len(radios_of(host))) == ("XYZ-CM1", 1)


def test_an_id_that_a_person_took_out_stays_out(client, engineer, module):
    host = empty_host(engineer)
    add(client, host, module, radios=["wlan"])
    me = Typist(engineer, host)
    me.type("device", "", "contains_fcc_id", "")
    me.do("add-radio")
    assert contained(host) is None


def test_an_id_stays_while_the_modes_are_in_another_radio_and_goes_in_a_duplicate_too(client, engineer, module):
    original = empty_host(engineer)
    add(client, original, module, radios=["wlan"])
    host = services.duplicate(actor=engineer, device_id=original.pk).device
    me, (copy,) = Typist(engineer, host), radios_of(host)
    heir = me.do("add-radio").uid
    me.do("merge-radio", uid=copy, into=heir)
    assert contained(host) == "XYZ-CM1"
    me.do("remove", kind="radio", uids=[heir])
    assert (contained(host), contained(original)) == (None, "XYZ-CM1")


def test_an_id_that_a_person_entered_before_the_copy_stays(client, engineer, module):
    host = empty_host(engineer)
    me = Typist(engineer, host)
    me.type("device", "", "contains_fcc_id", "xyz-cm1")
    add(client, host, module, radios=["wlan"])
    me.do("remove", kind="radio", uids=radios_of(host))
    assert contained(host) == "xyz-cm1"


def test_a_whole_evaluation_is_stored_as_it_is_given(client, engineer, module):
    host = empty_host(engineer)
    add(client, host, module, radios=["wlan"])
    steps.edit(engineer, host, lambda data: data.update(radios=[]))
    assert contained(host) == "XYZ-CM1"


@pytest.mark.parametrize("text", ["", "BCG-E3085A", "2AC7Z-ESP32WROOM32E", "A3LSMG991U", "XYZ-A; 2ABCD12345678901234"])
def test_an_id_in_the_form_of_47_cfr_2_926_is_accepted(text):
    assert malformed_ids(text) == []


@pytest.mark.parametrize("text", ["TBD", "2ABCD", "xyz-cm1", "XYZ CM1", "XY-Z1", "XYZ123456789012345", "2AB-C1"])
def test_any_other_is_not(text):
    assert malformed_ids(f"XYZ-A, {text}") == [text]


def test_a_duplicate_is_refused_an_id_in_another_form(client, module):
    page = client.post(f"/devices/{module.pk}/duplicate/", {"name": "Second", "fcc_id": "not an id"})
    assert "“not an id” is not in the form of an FCC ID" in page.text and Device.objects.count() == 1
    client.post(f"/devices/{module.pk}/duplicate/", {"name": "Second", "fcc_id": "2ac7z-esp32"})
    assert Device.objects.get(name="Second").fcc_id == "2AC7Z-ESP32"


@pytest.mark.parametrize("key", ["fcc_id", "contains_fcc_id"])
def test_a_report_for_the_fcc_warns_of_an_id_in_another_form_however_it_was_entered(client, engineer, module, key):
    steps.edit(engineer, module, lambda data: data.update(regimes=["fcc", "eu"], device={"name": "M", key: "<b>TBD"}))
    pages = [
        client.get(f"/reports/{steps.create(engineer, module, regimes=(regime,)).report_id}/").text
        for regime in ("fcc", "eu")
    ]
    assert ["“&lt;b&gt;TBD” is not in the form" in page for page in pages] == [True, False]
