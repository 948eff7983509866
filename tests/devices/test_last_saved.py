"""A save that starts from what the process remembers gives what a full load and evaluation give."""

import random
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from django.db import transaction

from labmpe.devices import last_saved, services
from labmpe.devices.models import Device
from labmpe.devices.sheet import store
from labmpe.exposure import evaluate, read_evaluation, write_evaluation
from labmpe.exposure.evaluation.fileformat import as_data, validate
from tests import cast
from tests.devices.random_edits import random_edit
from tests.devices.typist import Typist


@pytest.fixture(autouse=True)
def entries(monkeypatch):
    monkeypatch.setattr(last_saved, "_entries", {})
    return last_saved._entries


@contextmanager
def another_worker():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(last_saved, "_entries", {})
        yield


@contextmanager
def rolled_back():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def contents(sheet):
    return [(i.key, i.parent, i.position, i.pk, i.values, list(i.family("gains."))) for i in sheet.in_order()]


def assert_as_if_loaded(snapshot):
    loaded = services.read(snapshot.device.pk)
    file = write_evaluation(loaded.evaluation)
    assert contents(snapshot.sheet) == contents(loaded.sheet)
    assert as_data(snapshot.evaluation) == as_data(loaded.evaluation)
    whole = evaluate(read_evaluation(file))
    assert snapshot.result.as_json() == whole.as_json()
    assert snapshot.result.radiated_powers == whole.radiated_powers
    assert loaded.device.verdict == whole.verdict


@pytest.mark.parametrize("seed", range(4))
def test_after_any_edits_here_or_elsewhere_or_rolled_back_a_save_equals_a_full_evaluation(engineer, device, seed):
    dice, me, from_memory = random.Random(seed), Typist(engineer, device), 0
    for _ in range(40):
        if (chance := dice.random()) < 0.2:
            with rolled_back():
                random_edit(me, dice)
        if 0.1 < chance < 0.3:
            with another_worker():
                random_edit(me, dice)
        entry, before, me.snapshot = last_saved._entries.get(device.pk), me.now().device, None
        random_edit(me, dice)
        if me.snapshot:
            assert_as_if_loaded(me.snapshot)
            from_memory += bool(entry and entry.token == before.content_token and me.snapshot.action)
    assert from_memory >= 5


def test_the_same_version_number_with_other_readings_is_not_taken_from_memory(engineer, device):
    """As after a rollback, or after a backup was restored and another worker has saved since."""
    me = Typist(engineer, device)
    with rolled_back():
        me.type("measurement", "ch6", "chains_dbm.0", "1")
    with another_worker():
        me.type("measurement", "ch6", "chains_dbm.0", "50")
    me.type("device", "", "model", "TR-2")
    assert me.snapshot.result.verdict == "fail"
    assert_as_if_loaded(me.snapshot)


def test_only_the_first_save_loads_the_tables(engineer, device, monkeypatch):
    loads, load, me = [], store.load, Typist(engineer, device)
    monkeypatch.setattr(store, "load", lambda device: loads.append(device.version) or load(device))
    for version, (base, text) in enumerate([("20", "21"), ("21", "not a number"), ("21", "22")], 1):
        cell = {"kind": "measurement", "uid": "ch6", "field": "chains_dbm.0", "base": base, "text": text}
        me.save(version=min(version, 2), cells=[cell])
    assert loads == [1]
    assert me.snapshot.device.version == 3


def test_the_first_save_after_the_page_was_opened_loads_nothing(engineer, device, client_of, monkeypatch):
    client_of(engineer).get(f"/devices/{device.pk}/")
    with monkeypatch.context() as patch:
        patch.setattr(store, "load", None)
        me = Typist(engineer, device)
        me.save(version=1, cells=[{"kind": "measurement", "uid": "ch6", "field": "mhz", "base": "2437", "text": ""}])
    assert me.snapshot.device.version == 2
    assert_as_if_loaded(me.snapshot)


def test_a_device_with_no_token_is_not_remembered(engineer, device, client_of, entries):
    """Two backups of the first release can hold different readings under the same version number."""
    Device.objects.update(content_token="")
    assert client_of(engineer).get(f"/devices/{device.pk}/").status_code == 200
    assert not entries


@pytest.mark.parametrize(
    ("kind", "uid", "field", "text", "code"),
    [
        ("radio", "r", "name", "Bluetooth", "unlikely-frequency"),
        ("device", "", "distance_cm", "5 mm", "unlikely-frequency"),
        ("measurement", "row", "mhz", "915", "out-of-band"),
    ],
)
def test_a_mode_that_had_no_finding_gets_one_when_it_or_what_is_around_it_changes(
    engineer, kind, uid, field, text, code
):
    row = {"id": "row", "mhz": 2.44, "total_dbm": -40}
    mode = {"name": "M", "band_mhz": [2.4, 2.48], "directional_gain_dbi": 0, "measurements": [row]}
    far = cast.router(radios=[{"id": "r", "name": "R", "modes": [mode]}], antennas=[], distance_cm=5000)
    me = Typist(engineer, cast.device_of(engineer, far))
    me.type("device", "", "model", "TR-2")
    assert me.snapshot.result.findings == []
    me.type(kind, uid, field, text)
    assert code in [finding.code for finding in me.snapshot.result.findings]
    me.type("antenna", me.do("add-antenna").uid, "type", "Loop")
    me.type("radio", me.do("add-radio").uid, "name", "Another")
    assert_as_if_loaded(me.snapshot)


def test_changing_a_returned_sheet_does_not_reach_the_next_save(engineer, device):
    me = Typist(engineer, device)
    me.type("device", "", "model", "TR-2")
    me.snapshot.sheet.items["measurement", "ch6"].put("chains_dbm.0", "1")
    me.type("mode", "ht20", "name", "Renamed")
    assert_as_if_loaded(me.snapshot)


def test_undoing_the_first_of_two_gains_in_a_band_leaves_what_the_tables_hold(engineer):
    def put(version, *gains):
        antenna = {"id": "a", "name": "A"} | ({"gains": [{"dbi": dbi} for dbi in gains]} if gains else {})
        evaluation = validate({"format": "labmpe/1", "device": {"name": "D"}, "antennas": [antenna]})
        if not version:
            return services.create(actor=engineer, evaluation=evaluation)
        return services.replace(actor=engineer, device_id=pk, version=version, evaluation=evaluation, summary="Put")

    pk = put(0, 1).device.pk
    put(1)
    first = put(2, 2).action
    put(3, 2, 5)
    undone = services.undo(actor=engineer, device_id=pk, action_id=first.pk)
    assert undone.sheet.items["antenna", "a"].family("gains.") == {"all": "5"}
    assert_as_if_loaded(undone)


def test_the_oldest_devices_are_forgotten_and_threads_never_share_a_sheet(engineer, entries, monkeypatch):
    snapshot = services.read(cast.device_of(engineer).pk)
    monkeypatch.setattr(last_saved, "MAX_ITEMS", 3 * len(snapshot.sheet.items))

    def save(pk):
        device = Device(pk=pk, version=1, content_token="same")
        entry = last_saved.take(device)
        last_saved.keep(device, snapshot.sheet.copy(), snapshot.result)
        return entry

    with ThreadPoolExecutor(16) as threads:
        taken = [entry.sheet for entry in threads.map(save, [n % 2 + 1 for n in range(400)]) if entry]
    assert len(set(taken)) == len(taken) > 0
    for pk in range(3, 9):
        save(pk)
    assert list(entries) == [6, 7, 8]
