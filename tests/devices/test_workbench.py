import json
import random
import re

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from labmpe.devices import services
from labmpe.devices.editing.batch import changes_since
from labmpe.devices.models import Device
from labmpe.devices.workbench.dialogs import DIALOGS
from labmpe.devices.workbench.state import View, WorkbenchState, row_key
from labmpe.devices.workbench.targets import target_of
from labmpe.exposure.evaluation.fileformat import as_data, validate
from tests import cast
from tests.devices.typist import Typist
from tests.exposure import builders
from tests.exposure.strategies import random_close_device, random_device

HOSTILE = '"><img src=x onerror=alert(1)>'


def post(client, user, device, **batch):
    page = WorkbenchState(services.read(device.pk), View(), editable=True)
    batch = {"user": user.pk, "version": page.snapshot.device.version, "view": {"layout": page.layout}} | batch
    with CaptureQueriesContext(connection) as queries:
        response = client.post(
            f"/devices/{device.pk}/save/", {"batch": json.dumps(batch)}, headers={"HX-Request": "true"}
        )
    response.queries = len(queries)
    return response


def reading(text, base="20"):
    return [{"kind": "measurement", "uid": "ch6", "field": "chains_dbm.0", "base": base, "text": text}]


def redrawn(response):
    return {re.search(r'id="([^"]*)"', html)[1] for html in response.json()["html"]}


def test_a_save_takes_as_many_queries_on_a_big_sheet_as_on_a_small_one(client_of, engineer, device):
    data = as_data(cast.router())
    rows = [{"mhz": 2412 + n, "chains_dbm": [10, n / 10]} for n in range(20)]
    data["radios"][0]["modes"] += [{"name": f"M{n}", "antennas": ["A", "B"], "measurements": rows} for n in range(25)]
    client = client_of(engineer)
    small, big = (
        post(client, engineer, d, cells=reading("21")) for d in (device, cast.device_of(engineer, validate(data)))
    )
    assert small.queries == big.queries < 30
    assert redrawn(big) == {"summary", "sums-fcc", "sum:fcc:group-", "measurement-ch6"}


def test_catching_up_brings_what_others_changed_and_nothing_when_they_have_not(client_of, engineer, colleague, device):
    client = client_of(engineer)
    assert post(client, engineer, device).status_code == 204
    gain = [{"kind": "antenna", "uid": "a", "field": "gains.all", "base": "3", "text": "4"}]
    post(client_of(colleague), colleague, device, cells=gain)
    assert redrawn(post(client, engineer, device, version=1)) >= {"antennas-panel", "rows-ht20"}


def test_edits_made_as_one_person_are_not_saved_as_another(client_of, engineer, colleague, device):
    assert post(client_of(colleague), engineer, device, cells=reading("21")).status_code == 401
    assert services.read(device.pk).device.version == 1


@pytest.mark.parametrize(
    "batch",
    [
        {"version": -1},
        {"cells": [{"kind": "user"}]},
        {"operation": "remove", "arguments": {"kind": "device", "uids": [""]}},
        {"operation": "move", "arguments": {"sheet": 1}},
        {"operation": "undo", "arguments": {"action": 10**30}},
        {"operation": "restore", "arguments": {"change": "x"}},
        {"operation": "explode"},
        {"operation": "remove", "arguments": {"kind": "mode", "uids": []}, "cells": [{"kind": "mode"}]},
    ],
)
def test_a_malformed_batch_is_refused(client_of, engineer, device, batch):
    assert post(client_of(engineer), engineer, device, **batch).status_code in (400, 422)


def test_names_and_ids_stay_text_everywhere(client_of, engineer):
    mode = {"id": HOSTILE, "name": HOSTILE, "configuration": HOSTILE, "antennas": [HOSTILE], "band_mhz": [2400, 2410]}
    mode["measurements"] = [{"id": HOSTILE, "channel": HOSTILE, "mhz": 2412, "total_dbm": 45}]
    named = {"id": HOSTILE, "name": HOSTILE}
    evaluation = cast.router(
        device={"name": HOSTILE, "model": HOSTILE, "applicant_address": "</textarea>" + HOSTILE},
        antennas=[named | {"gains": [{"dbi": 0}], "port": HOSTILE}],
        radios=[named | {"modes": [mode]}, {"name": "Other"}],
        simultaneous=[[HOSTILE, "Other"]],
    )
    client, home = client_of(engineer), f"/devices/{cast.device_of(engineer, evaluation).pk}/"
    pages = [client.get(path) for path in ("/devices/", home, f"{home}history/", f"{home}gains/")]
    pages += [
        client.get(f"{home}dialogs/{name}/", {"kind": "measurement", "uid": HOSTILE, "was": HOSTILE})
        for name in DIALOGS
    ]
    assert all(page.status_code == 200 and "<img src=x" not in page.text for page in pages)
    assert all("&lt;img src=x" in page.text for page in pages)


@pytest.mark.parametrize("seed", range(12))
def test_every_finding_leads_to_a_cell_that_is_on_the_page_or_in_the_mode_s_dialog(client_of, engineer, seed):
    check_that_findings_lead_to_cells(client_of, engineer, random_device(seed))


@pytest.mark.parametrize("seed", range(12))
def test_close_and_measured_devices_are_shown_with_every_working(client_of, engineer, seed):
    check_that_findings_lead_to_cells(client_of, engineer, random_close_device(seed))
    workbench = WorkbenchState(services.read(Device.objects.get().pk), View(), editable=True)
    client, home = client_of(engineer), f"/devices/{workbench.snapshot.device.pk}/"
    assert client.get(f"{home}gains/").status_code == client.get(f"{home}dialogs/remedies/").status_code == 200
    for regime_result in workbench.regimes:
        for kind, uid in [
            ("regime", ""),
            *(row_key(each.place) for each in workbench.snapshot.result.radiated_powers[:3]),
        ]:
            query = {"kind": kind, "uid": uid, "regime": regime_result.regime.id, "figure": "method"}
            assert '<ol class="steps">' in client.get(f"{home}dialogs/working/", query).text


def test_the_warnings_about_slips_lead_to_their_cells(client_of, engineer):
    modes = [
        builders.simple(10, regimes=["eu"], name="Abroad"),
        builders.simple(-20, 2.4, name="802.11b"),
        builders.simple(10, 2484, name="802.11g"),
        builders.simple(0, 2400, 40, name="Dish", distance_cm=19),
    ]
    codes = check_that_findings_lead_to_cells(client_of, engineer, builders.device(*modes))
    assert codes >= {"mode-in-no-regime", "unlikely-frequency", "exempt-but-over-limit"}


def check_that_findings_lead_to_cells(client_of, engineer, data):
    device = cast.device_of(engineer, validate(data))
    client, workbench = client_of(engineer), WorkbenchState(services.read(device.pk), View(), editable=True)
    page = client.get(f"/devices/{device.pk}/").text
    for kind, uid, field in {target_of(workbench, finding) for finding in workbench.snapshot.result.findings}:
        html = client.get(f"/devices/{device.pk}/dialogs/mode/", {"uid": uid}).text if kind == "mode" else page
        own = html.partition(f'data-kind="{kind}" data-uid="{uid}"')[2].partition("</tr>")[0]
        assert ('data-regime="' if field == "ratio" else f'data-f="{field}"') in own, (kind, uid, field)
    assert 'id="verdict"' in page
    return {finding.code for finding in workbench.snapshot.result.findings}


@pytest.mark.parametrize(("mhz", "part"), [("2440", "measurement-ch6"), ("2472", "rows-ht20"), ("", "measurement-ch6")])
def test_a_frequency_redraws_its_mode_only_if_it_moves_the_band(client_of, engineer, device, mhz, part):
    Typist(engineer, device).type("mode", "ht20", "band_mhz", "")
    cells = [{"kind": "measurement", "uid": "ch6", "field": "mhz", "base": "2437", "text": mhz}]
    assert part in redrawn(post(client_of(engineer), engineer, device, cells=cells))


def test_a_new_row_is_sent_alone_and_moves_no_other(client_of, engineer):
    rows = [{"id": f"r{n}", "mhz": 2412 + n, "total_dbm": 10} for n in range(30)]
    mode = {"id": "m", "name": "Sweep", "directional_gain_dbi": 0, "measurements": rows}
    device = cast.device_of(engineer, cast.router(radios=[{"name": "R", "modes": [mode]}]))
    arguments = {"uid": "m", "uids": ["0123456789"], "after": "r0"}
    answer = post(client_of(engineer), engineer, device, operation="add-rows", arguments=arguments).json()
    sent = re.findall(r'<tr id="measurement-(\w+)"( data-unchanged)?', answer["html"][-1])
    assert [uid for uid, _ in sent] == ["r0", "0123456789", *(f"r{n}" for n in range(1, 30))]
    assert [uid for uid, is_unchanged in sent if not is_unchanged] == ["0123456789"]
    assert [change.uid for change in changes_since(device, 1)] == ["0123456789"]


@pytest.mark.parametrize("seed", range(3))
def test_rows_keep_their_order_when_the_room_between_two_is_used_up(engineer, device, seed):
    dice, me = random.Random(seed), Typist(engineer, device)
    order = [row.uid for row in me.now().sheet.children("measurement", "ht20")]
    for _ in range(20):
        at, uids = dice.randrange(2), [f"{dice.getrandbits(40):010x}" for _ in range(dice.randint(1, 3))]
        me.do("add-rows", uid="ht20", uids=uids, after=order[at])
        order[at + 1 : at + 1] = uids
        assert [row.uid for row in me.now().sheet.children("measurement", "ht20")] == order


def test_a_row_can_be_moved_past_one_that_took_its_place_while_it_was_removed(engineer, device):
    me = Typist(engineer, device)
    last = me.now().sheet.children("measurement", "ht20")[-1].uid
    me.do("remove", kind="measurement", uids=[last])
    removal = me.snapshot.action.pk
    me.do("add-rows", uid="ht20", uids=["0123456789"])
    me.do("undo", action=removal)
    for direction, index in (("down", -2), ("up", -1)):
        with transaction.atomic():
            before = [row.uid for row in me.now().sheet.children("measurement", "ht20")]
            me.do("move", kind="measurement", uid=before[index], direction=direction)
            assert [row.uid for row in me.now().sheet.children("measurement", "ht20")][-2:] == before[:-3:-1]
            transaction.set_rollback(True)


@pytest.mark.parametrize(("first", "heading"), [("Chain 0", "Chain 0"), ("Ant 0", "Chain 1")])
def test_the_chain_columns_count_from_0_where_the_chains_are_named_so(client_of, engineer, first, heading):
    mode = {"name": "n", "antennas": [first, "B"], "measurements": [{"mhz": 2437, "chains_dbm": [20, 21]}]}
    antennas = [{"name": name, "gains": [{"dbi": 2}]} for name in (first, "B")]
    device = cast.device_of(engineer, cast.router(antennas=antennas, radios=[{"name": "WLAN", "modes": [mode]}]))
    page = client_of(engineer).get(f"/devices/{device.pk}/").text
    assert re.search(r"<th[^>]*>(Chain \d)", page)[1] == heading
